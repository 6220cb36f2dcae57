# Helpers that keep each folder's CMakeLists.txt to a line or two.

function(mwispec_configure target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # Designated initialisers leave members at their defaults on purpose.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wno-missing-field-initializers
                                           $<$<BOOL:${MWISPEC_WERROR}>:-Werror>)
  # In a unity build every source is an included file, so g++ mistakes its private types for a header's.
  if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
  endif()
endfunction()

# mwispec_library(NAME dependencies...): every source below this folder becomes mwispec_NAME.
function(mwispec_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(mwispec_${name} STATIC ${sources})
  mwispec_configure(mwispec_${name})
  target_link_libraries(mwispec_${name} PUBLIC ${ARGN})
endfunction()

# mwispec_embed(TARGET FUNCTION FILE): defines `std::string_view FUNCTION()`, which returns the file's text.
function(mwispec_embed target function file)
  file(READ ${file} text)
  string(REGEX MATCH "^(.*)::([^:]+)$" _ ${function})
  set(namespace ${CMAKE_MATCH_1})
  set(name ${CMAKE_MATCH_2})
  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.cpp)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.cpp.in ${source} @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  target_sources(${target} PRIVATE ${source})
endfunction()

# mwispec_test(NAME dependencies...): every source in this folder becomes the GoogleTest program NAME_tests.
function(mwispec_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  mwispec_configure(${name}_tests)
  target_link_libraries(${name}_tests PRIVATE ${ARGN} mwispec_test_support GTest::gmock_main)
  if(name MATCHES "^peers_")
    set(start_first COST 100)  # Real peers keep a test waiting longest.
  endif()
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       NO_PRETTY_VALUES PROPERTIES LABELS ${name} TIMEOUT 600 ${start_first})
endfunction()
