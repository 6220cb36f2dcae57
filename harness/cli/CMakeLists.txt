# The GoogleTest adapter reads its options as the program does.
set(shared_sources command.cpp plan_options.cpp)
add_library(mwispec_command_line STATIC ${shared_sources})
mwispec_configure(mwispec_command_line)
target_link_libraries(mwispec_command_line PUBLIC mwispec_run PRIVATE Boost::program_options)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources ${shared_sources})
add_executable(mwispec ${sources})
mwispec_configure(mwispec)
set_target_properties(mwispec PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(mwispec PRIVATE mwispec_testpurposes mwispec_command_line
  mwispec_config mwispec_reports
  mwispec_reference_as_driver mwispec_reference_ue_driver)
