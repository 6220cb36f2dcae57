mwispec_library(upper mwispec_base)
