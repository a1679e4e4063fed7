# Sends `new` and `delete` through src/core/container_allocation.cpp, in all that links the library.
# The names are those of 64-bit Linux. Sizes come from the sized `delete`, which Clang before 19
# does not call unless asked.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(wrap_allocation -Wl,--wrap=_Znwm,--wrap=_ZnwmRKSt9nothrow_t,--wrap=_ZdlPvm)
  target_sources(exalin PRIVATE src/core/container_allocation.cpp)
  target_compile_options(exalin PUBLIC $<$<COMPILE_LANG_AND_ID:CXX,Clang>:-fsized-deallocation>)
  # The undefined name takes the file from the archive, wherever that stands among the libraries.
  string(APPEND wrap_allocation ,--undefined=__wrap__Znwm)
  target_link_options(exalin PUBLIC ${wrap_allocation})
endif()
