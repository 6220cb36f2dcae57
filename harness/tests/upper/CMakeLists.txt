mwispec_test(upper mwispec_upper)
