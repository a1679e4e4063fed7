# The tests of a folder run once more with the cutoffs of shrunken_cutoffs.cpp. These do not, as
# they expect a certain method to take their input, or a basis that the cutoffs decide.
set(tests_of_the_usual_cutoffs
    ABackEnd.IsAskedFromTasksOnlyIfItWants
    Storage.IsChosenFromSizeAndDensity
    SmallMatrix.*
    SmallLll.IsRightOrDeclines
    Lll.FindsOneBasisOnAnyThreadsAndProcessor
    SmallDivisors.AreTheSchoolbookOnes
    PrimePart.LiftsANarrowRemainderAndRestartsForAWideOne)
list(JOIN tests_of_the_usual_cutoffs : tests_of_the_usual_cutoffs)

function(add_test_with_shrunken_cutoffs name)
  if(name MATCHES "^(core|kernel|cli|concurrency)_")
    return()
  elseif(name MATCHES "^cluster_")
    # The others count the saves of a job, which follow the cutoffs.
    set(subset ONLY Distributed.*:SharedPrimes.*)
  endif()
  add_google_test(${name} shrunken ${subset} EXCEPT ${tests_of_the_usual_cutoffs}
                  ARGUMENTS --shrink-cutoffs)
endfunction()
