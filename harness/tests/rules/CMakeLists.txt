mwispec_test(rules mwispec_rules rapidcheck)
add_dependencies(rules_tests mwispec)
