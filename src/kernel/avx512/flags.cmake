set(avx512_processors ${avx2_processors})
set(avx512_flags ${avx2_flags} -mavx512f -mavx512bw -mavx512dq -mavx512vl)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 warns about its own AVX-512 header.
  list(APPEND avx512_flags -Wno-maybe-uninitialized -Wno-uninitialized)
endif()
set(avx512_extensions gfni vnni)
set(avx512_gfni_flags -mgfni)
set(avx512_vnni_flags -mavx512vnni)
