# Fails if code compiled for one instruction set could be linked in for all: the linker keeps a
# single copy of an inline function, whichever it meets first.
execute_process(COMMAND ${NM} --demangle --defined-only ${OBJECTS} OUTPUT_VARIABLE symbols
                COMMAND_ERROR_IS_FATAL ANY)
if(NOT symbols MATCHES " T exalin::detail::portable::install_dense")
  message(FATAL_ERROR "these are not the kernels: ${OBJECTS}")
endif()
string(REGEX MATCHALL " W [^\n]*" shared "${symbols}")
list(FILTER shared EXCLUDE REGEX "__clang_call_terminate")
if(shared)
  message(FATAL_ERROR "the kernels define inline functions that other code may share: ${shared}")
endif()
