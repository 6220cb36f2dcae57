# CMake's own choice, -O3, takes longer to compile, and this program mostly waits.
set(CMAKE_CXX_FLAGS_RELEASE_INIT "-O2 -DNDEBUG")
