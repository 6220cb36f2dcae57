mwispec_library(roles mwispec_config mwispec_rules mwispec_upper)
target_link_libraries(mwispec_roles PRIVATE pugixml::pugixml)
