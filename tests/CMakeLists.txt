find_package(GTest REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
compile_by_folder(test_support ${support_sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC EXALIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Tests spend their time in the library and in the schoolbook versions, not in their own code.
target_compile_options(test_support INTERFACE -O0)
target_link_libraries(test_support PUBLIC exalin exalin_internal GTest::gtest
                                          nlohmann_json::nlohmann_json ZLIB::ZLIB)

include(support/google_test.cmake)
include(support/shrunken_cutoffs.cmake)
include(kernel/kernel_paths.cmake)
include(manual/manual.cmake)
add_test(NAME bench_harness COMMAND ${Python3_EXECUTABLE} -B ${PROJECT_SOURCE_DIR}/bench/harness_test.py)
add_test(NAME every_cutoff_is_shrunk
         COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/support/check_cutoffs.py
                 ${PROJECT_SOURCE_DIR})

# Each folder is a program, such as dense_test. Without EXALIN_UNITY each file is one, such as
# dense_product_test.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
if(NOT EXALIN_BUILD_COMMAND)
  list(FILTER test_sources EXCLUDE REGEX "^(cli|cluster)/")
endif()
foreach(source IN LISTS test_sources)
  if(EXALIN_UNITY)
    string(REGEX REPLACE "/.*" "_test" name ${source})
  else()
    string(REGEX REPLACE "/(.*)\\.cpp$" "_\\1" name ${source})
  endif()
  list(APPEND test_programs ${name})
  list(APPEND ${name}_sources ${source})
endforeach()
list(REMOVE_DUPLICATES test_programs)

foreach(name IN LISTS test_programs)
  add_executable(${name} ${${name}_sources})
  compile_by_folder(${name} ${${name}_sources})
  target_link_libraries(${name} PRIVATE test_support)
  if(name MATCHES "^(core|ring|io|cli|cluster|concurrency)_")
    add_google_test(${name} "")
  else()
    add_test_on_each_kernel_path(${name})
  endif()
  add_test_with_shrunken_cutoffs(${name})
  if(name MATCHES "^cluster_")
    target_link_libraries(${name} PRIVATE exalin_cluster)
  endif()
  if(name MATCHES "^cli_")
    add_dependencies(${name} exalin_command)
    target_compile_definitions(${name} PRIVATE EXALIN_BINARY_DIR="${PROJECT_BINARY_DIR}")
  endif()
endforeach()
if(EXALIN_BUILD_COMMAND)
  add_subdirectory(cluster)
endif()

# These two belong to projects of their own. They are listed here for the linter.
add_library(linted_only OBJECT EXCLUDE_FROM_ALL fuzz/readers.cpp install/user.cpp)
target_link_libraries(linted_only PRIVATE exalin)
