mwispec_test(net mwispec_sip rapidcheck)
