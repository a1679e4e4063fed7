# The examples in the README and in docs/ are tests.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(examples_script ${CMAKE_CURRENT_LIST_DIR}/examples.py)
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)

add_custom_command(OUTPUT manual.cpp DEPENDS ${examples_script} ${pages}
                   COMMAND Python3::Interpreter ${examples_script} program manual.cpp)
add_executable(manual_programs manual.cpp)
set_target_properties(manual_programs PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(manual_programs PRIVATE -O0)
target_link_libraries(manual_programs PRIVATE exalin::exalin)
add_test(NAME manual_programs COMMAND manual_programs)

if(EXALIN_BUILD_COMMAND)
  add_test(NAME manual_commands
           COMMAND Python3::Interpreter ${examples_script} commands ${PROJECT_BINARY_DIR})
endif()
# Those two builds never have the GAP package.
if(NOT CMAKE_CROSSCOMPILING AND NOT EXALIN_SANITIZE)
  add_test(NAME manual_gap COMMAND Python3::Interpreter ${examples_script} gap ${PROJECT_BINARY_DIR})
  set_tests_properties(manual_gap PROPERTIES SKIP_RETURN_CODE 77)
endif()
