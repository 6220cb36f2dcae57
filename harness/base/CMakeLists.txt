mwispec_library(base fmt::fmt Threads::Threads)

# A lab report names the commit, so it is looked up at every build and not only when CMake configures.
set(version_source ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_custom_target(mwispec_version BYPRODUCTS ${version_source}
  COMMAND ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION} -DOUTPUT=${version_source}
          -P ${PROJECT_SOURCE_DIR}/cmake/version.cmake)
target_sources(mwispec_base PRIVATE ${version_source})
add_dependencies(mwispec_base mwispec_version)
