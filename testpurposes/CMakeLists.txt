mwispec_library(scripts mwispec_run)
set_target_properties(mwispec_scripts PROPERTIES UNITY_BUILD ON)

# Nothing refers to a script: each registers itself. So whoever links this target gets them all.
add_library(mwispec_testpurposes INTERFACE)
target_link_libraries(mwispec_testpurposes INTERFACE $<LINK_LIBRARY:WHOLE_ARCHIVE,mwispec_scripts>)
