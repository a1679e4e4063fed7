# add_google_test(NAME VARIANT [PROGRAM target] [ENVIRONMENT ...] [ONLY filter] [EXCEPT filter]
#                 [ARGUMENTS ...])
# Adds the entry NAME.VARIANT to ctest, which shows as skipped if any of its tests was. So the suites
# External*, which need files or programs outside the repository, get NAME.VARIANT.external.
function(add_google_test name variant)
  cmake_parse_arguments(PARSE_ARGV 2 the "" "PROGRAM;ONLY;EXCEPT" "ENVIRONMENT;ARGUMENTS")
  if(NOT the_PROGRAM)
    set(the_PROGRAM ${name})
  endif()
  string(JOIN . entry ${name} ${variant})
  set(entries ${entry})
  set(has_external)
  foreach(source IN LISTS ${name}_sources)
    file(STRINGS ${source} lines REGEX "^TEST(_F)?\\(External")
    string(APPEND has_external ${lines})
  endforeach()
  if(has_external AND NOT the_ONLY)
    add_test(NAME ${entry}.external
             COMMAND ${the_PROGRAM} --gtest_filter=External*-${the_EXCEPT} ${the_ARGUMENTS})
    list(APPEND entries ${entry}.external)
  endif()
  if(has_external)
    string(JOIN : the_EXCEPT External* ${the_EXCEPT})
  endif()
  add_test(NAME ${entry}
           COMMAND ${the_PROGRAM} --gtest_filter=${the_ONLY}-${the_EXCEPT} ${the_ARGUMENTS})
  set_tests_properties(${entries} PROPERTIES ENVIRONMENT "${the_ENVIRONMENT}" SKIP_RETURN_CODE 77)
endfunction()
