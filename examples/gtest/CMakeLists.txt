cmake_minimum_required(VERSION 3.20)
project(voicemail LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)

find_package(GTest REQUIRED)
find_package(Threads REQUIRED)
find_package(mwispec 0.1 REQUIRED)

add_executable(conformance_test conformance_test.cpp message.cpp voicemail.cpp)
target_link_libraries(conformance_test PRIVATE mwispec::mwispec GTest::gtest_main Threads::Threads)

enable_testing()
include(GoogleTest)
gtest_discover_tests(conformance_test WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
