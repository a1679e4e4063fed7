find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

# Optimising CLI11 would take a tenth of the build. As a library that is linked last, its
# unoptimised copies of inline functions do not displace those of exalin.
add_library(exalin_arguments STATIC arguments.cpp)
target_compile_options(exalin_arguments PRIVATE -O0)
target_link_libraries(exalin_arguments PRIVATE CLI11::CLI11)

# All that exalin and exalin-mpi have in common.
file(GLOB command_sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
list(FILTER command_sources EXCLUDE REGEX "/(arguments|main)\\.cpp$")
# Not an archive: nothing refers to the file of a command, so the linker would leave it out.
add_library(exalin_cli OBJECT ${command_sources})
compile_by_folder(exalin_cli ${command_sources})
target_compile_options(exalin_cli PRIVATE -O1)
target_include_directories(exalin_cli PRIVATE .)
target_link_libraries(exalin_cli PUBLIC exalin_cluster exalin
                      PRIVATE exalin_arguments fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)

add_executable(exalin_command main.cpp)
set_target_properties(exalin_command PROPERTIES OUTPUT_NAME exalin
                                                RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(exalin_command PRIVATE exalin_cli)

if(EXALIN_BUILD_MPI)
  add_subdirectory(mpi)
endif()
