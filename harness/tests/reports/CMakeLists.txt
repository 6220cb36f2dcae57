mwispec_test(reports mwispec_reports)
add_dependencies(reports_tests mwispec)
