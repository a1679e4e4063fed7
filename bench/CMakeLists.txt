# bench/run builds these when it needs them; the target `bench` builds them all. The peers are a
# project of their own, in peers/, so that nothing else has to find, compile or lint them.
add_library(bench_support STATIC EXCLUDE_FROM_ALL worker/job.cpp worker/finite_checks.cpp
                                                  worker/finite_inputs.cpp)
target_include_directories(bench_support PUBLIC .)
target_link_libraries(bench_support PUBLIC exalin)

# The tests use these too.
file(GLOB presentation_sources CONFIGURE_DEPENDS presentations/*.cpp)
add_library(presentations STATIC EXCLUDE_FROM_ALL ${presentation_sources})
compile_by_folder(presentations ${presentation_sources})
target_include_directories(presentations PUBLIC .)
target_link_libraries(presentations PUBLIC exalin)

add_custom_target(bench)
# worker/TOPIC_jobs.cpp is the program bench_TOPIC; likewise tools/NAME.cpp is bench_NAME.
file(GLOB program_sources CONFIGURE_DEPENDS worker/*_jobs.cpp tools/*.cpp)
foreach(source IN LISTS program_sources)
  get_filename_component(name ${source} NAME_WE)
  string(REPLACE "_jobs" "" name bench_${name})
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE bench_support)
  if(name STREQUAL "bench_cutoffs")
    target_link_libraries(${name} PRIVATE exalin_internal)
  elseif(name MATCHES "^bench_(presentation|whole)$")
    target_link_libraries(${name} PRIVATE presentations)
  endif()
  add_dependencies(bench ${name})
endforeach()
