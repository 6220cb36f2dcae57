mwispec_library(result mwispec_base)
