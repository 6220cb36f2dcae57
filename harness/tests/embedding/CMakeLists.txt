mwispec_test(embedding mwispec_embedding mwispec_reference_as mwispec_reference_ue)
add_dependencies(embedding_tests mwispec)

# scripts/test-package builds the example against the installed package. This target only shows it to the linters.
file(GLOB example CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/gtest/*.cpp)
add_library(gtest_example OBJECT EXCLUDE_FROM_ALL ${example})
mwispec_configure(gtest_example)
target_link_libraries(gtest_example PRIVATE mwispec_embedding GTest::gtest)
