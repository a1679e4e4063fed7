# The kernel module. In the checkout it joins the library's build, and the package is put together
# in gap/pkg/exalin of the build folder. In the package's own archive this is the top file, the
# library is in library/, and the module goes to bin/ beside it.
cmake_minimum_required(VERSION 3.22)
project(exalin_gap LANGUAGES CXX)

find_file(GAP_SYSINFO sysinfo.gap HINTS ${GAPROOT}
          PATHS /usr/lib/gap /usr/local/lib/gap /usr/share/gap /usr/lib64/gap)
if(GAP_SYSINFO)
  foreach(name GAParch GAP GAP_CPPFLAGS GAC_LDFLAGS)
    file(STRINGS ${GAP_SYSINFO} line REGEX "^${name}=")
    string(REGEX REPLACE "^${name}=\"?([^\"]*)\"?$" "\\1" ${name} "${line}")
  endforeach()
  separate_arguments(GAP_CPPFLAGS UNIX_COMMAND "${GAP_CPPFLAGS}")
  separate_arguments(GAC_LDFLAGS UNIX_COMMAND "${GAC_LDFLAGS}")
  set(gap_includes ${GAP_CPPFLAGS})
  list(FILTER gap_includes INCLUDE REGEX "^-I")
  list(TRANSFORM gap_includes REPLACE "^-I" "")
  list(FILTER GAP_CPPFLAGS EXCLUDE REGEX "^-I")
  # Newer versions name the folder `extra`, below the one with all headers. Those of another GAP
  # must never be taken.
  find_path(GAP_HEADERS vec8bit.h PATHS ${gap_includes} PATH_SUFFIXES src gap .. NO_DEFAULT_PATH)
endif()
if(NOT GAP_HEADERS AND PROJECT_IS_TOP_LEVEL)
  message(FATAL_ERROR
          "GAP or its headers were not found; give configure the folder of sysinfo.gap")
elseif(NOT GAP_HEADERS OR CMAKE_CROSSCOMPILING OR EXALIN_SANITIZE)
  # GAP's collector reads the whole stack, which AddressSanitizer does not allow.
  return()
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(package ${PROJECT_SOURCE_DIR})
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
  endif()
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  set(CMAKE_CXX_EXTENSIONS OFF)
  find_path(EXALIN_SOURCES include/exalin/exalin.hpp PATHS library .. REQUIRED NO_DEFAULT_PATH)
  add_subdirectory(${EXALIN_SOURCES} library EXCLUDE_FROM_ALL)
  find_package(fmt REQUIRED)
else()
  set(package ${PROJECT_BINARY_DIR}/pkg/exalin)
  file(MAKE_DIRECTORY ${package}/doc)
  file(GLOB linked RELATIVE ${PROJECT_SOURCE_DIR} *.g lib tst doc/*.xml)
  foreach(name IN LISTS linked)
    file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${name} ${package}/${name} SYMBOLIC)
  endforeach()
endif()

file(GLOB module_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(exalin_gap MODULE ${module_sources})
set_target_properties(exalin_gap PROPERTIES
  PREFIX "" OUTPUT_NAME exalin SUFFIX .so LIBRARY_OUTPUT_DIRECTORY ${package}/bin/${GAParch}
  CXX_VISIBILITY_PRESET hidden UNITY_BUILD ${EXALIN_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(exalin_gap SYSTEM PRIVATE ${GAP_HEADERS} ${gap_includes})
target_compile_options(exalin_gap PRIVATE ${GAP_CPPFLAGS})
target_link_libraries(exalin_gap PRIVATE exalin fmt::fmt)
target_link_options(exalin_gap PRIVATE ${GAC_LDFLAGS}
                    $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

if(PROJECT_IS_TOP_LEVEL)
  return()
endif()

file(GLOB manual_sources CONFIGURE_DEPENDS doc/*.xml)
add_custom_command(
  OUTPUT ${package}/doc/manual.six
  COMMAND ${GAP} -q -A -r --quitonbreak makedoc.g
  WORKING_DIRECTORY ${package}
  DEPENDS ${manual_sources} makedoc.g lib/names.gi)
add_custom_target(exalin_gap_package ALL DEPENDS exalin_gap ${package}/doc/manual.six)

if(EXALIN_BUILD_TESTS)
  foreach(part transcripts cases names session archive)
    add_test(NAME gap_${part}
             COMMAND ${PROJECT_SOURCE_DIR}/tst/run ${part} ${GAP} ${PROJECT_BINARY_DIR}
                     ${GAP_SYSINFO})
    set_tests_properties(gap_${part} PROPERTIES SKIP_RETURN_CODE 77)
  endforeach()
endif()
