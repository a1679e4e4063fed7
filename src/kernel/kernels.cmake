# Each folder that the registry lists is compiled for its own instruction set. Its flags.cmake sets,
# after the folder's name:
#   _processors      a regular expression for the architectures that have it;
#   _flags           for all of its files;
#   _extensions      each of which has a file of its name, with the further flags _NAME_flags.
set(kernel_dir ${CMAKE_CURRENT_LIST_DIR})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${kernel_dir}/registry.cpp)
file(READ ${kernel_dir}/registry.cpp registry)
string(REGEX MATCHALL "[a-z0-9]+::instruction_set" registered_sets "${registry}")
list(TRANSFORM registered_sets REPLACE "::.*" "")
set(instruction_sets)
set(kernel_sources)
foreach(isa IN LISTS registered_sets)
  include(${kernel_dir}/${isa}/flags.cmake)
  if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "${${isa}_processors}")
    continue()
  endif()
  list(APPEND instruction_sets ${isa})
  file(GLOB ${isa}_sources CONFIGURE_DEPENDS ${kernel_dir}/${isa}/*.cpp)
  list(APPEND kernel_sources ${${isa}_sources})
  set_property(SOURCE ${${isa}_sources} APPEND PROPERTY COMPILE_OPTIONS ${${isa}_flags})
  foreach(extension IN LISTS ${isa}_extensions)
    set_property(SOURCE ${kernel_dir}/${isa}/${extension}.cpp APPEND
                 PROPERTY COMPILE_OPTIONS ${${isa}_${extension}_flags})
  endforeach()
endforeach()
# LLL finds the same basis on every processor only if all of them round alike.
file(GLOB lll_kernel_sources ${kernel_dir}/*/lll.cpp)
set_property(SOURCE ${lll_kernel_sources} APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=off)
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_options(exalin PRIVATE -ffp-contract=off)
endif()

add_library(exalin_kernels OBJECT ${kernel_sources})
target_link_libraries(exalin_kernels PRIVATE exalin_internal)
# Nothing reads the floating-point flags, and minding them keeps loops with a choice from vectors.
target_compile_options(exalin_kernels PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O3> -fno-trapping-math)
target_sources(exalin PRIVATE $<TARGET_OBJECTS:exalin_kernels>)
set_property(SOURCE ${kernel_dir}/registry.cpp APPEND
             PROPERTY COMPILE_DEFINITIONS EXALIN_VERSION="${PROJECT_VERSION}")
# The tests link a probe of their own in place of this one.
set_property(SOURCE ${kernel_dir}/processor.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
