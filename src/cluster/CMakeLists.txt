# Distributed jobs, for the commands. Only the transport needs MPI.
file(GLOB cluster_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER cluster_sources EXCLUDE REGEX "/mpi_transport\\.cpp$")
list(APPEND cluster_sources ${PROJECT_SOURCE_DIR}/src/io/formats/distributed_cmat.cpp)
add_library(exalin_cluster STATIC ${cluster_sources})
set_target_properties(exalin_cluster PROPERTIES UNITY_BUILD ${EXALIN_UNITY} UNITY_BUILD_BATCH_SIZE 0)
# It spends its time in the library.
target_compile_options(exalin_cluster PRIVATE -O1)
target_link_libraries(exalin_cluster PUBLIC exalin PRIVATE exalin_internal)

if(EXALIN_BUILD_MPI)
  set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "The C interface is enough")
  find_package(MPI REQUIRED COMPONENTS CXX)
  add_library(exalin_mpi_transport STATIC mpi_transport.cpp)
  target_link_libraries(exalin_mpi_transport PUBLIC exalin_cluster PRIVATE exalin_internal MPI::MPI_CXX)
endif()
