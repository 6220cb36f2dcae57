mwispec_test(config mwispec_config rapidcheck)
add_dependencies(config_tests mwispec)
