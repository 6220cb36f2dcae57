mwispec_test(base)
