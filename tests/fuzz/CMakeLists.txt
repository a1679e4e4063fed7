# The fuzzer of the readers: a project of its own, as libFuzzer needs Clang. It compiles the readers
# and the scalars again, instrumented, and takes the rest from a finished build.
cmake_minimum_required(VERSION 3.22)
project(exalin_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(root ${CMAKE_CURRENT_SOURCE_DIR}/../..)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)

file(GLOB_RECURSE io_sources CONFIGURE_DEPENDS ${root}/src/io/*.cpp)
list(FILTER io_sources EXCLUDE REGEX "/(distributed_cmat\\.cpp$|pictures/)")
file(GLOB ring_sources CONFIGURE_DEPENDS ${root}/src/ring/*.cpp)
add_executable(fuzz_readers readers.cpp ${io_sources} ${ring_sources})
set_target_properties(fuzz_readers PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${io_sources} PROPERTIES UNITY_GROUP io)
set_source_files_properties(${ring_sources} PROPERTIES UNITY_GROUP ring)
target_include_directories(fuzz_readers PRIVATE ${root}/include ${root}/src)
target_compile_options(fuzz_readers PRIVATE -O1 -g1 -D_GLIBCXX_ASSERTIONS ${sanitizers})
target_link_options(fuzz_readers PRIVATE ${sanitizers})
target_link_libraries(fuzz_readers PRIVATE ${EXALIN_LIBRARY} flint gmp fmt minizip png tbb z)
