file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(mwispec ${sources})
mwispec_configure(mwispec)
set_target_properties(mwispec PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(mwispec PRIVATE mwispec_testpurposes Boost::program_options
  $<TARGET_NAME_IF_EXISTS:mwispec_config> $<TARGET_NAME_IF_EXISTS:mwispec_reports>
  $<TARGET_NAME_IF_EXISTS:mwispec_reference_as> mwispec_reference_ue_driver)
