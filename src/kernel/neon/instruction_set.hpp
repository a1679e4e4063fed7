#pragma once
#if defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>
#endif

#include "kernel/instruction_set.hpp"

namespace exalin::detail::neon {

void install_dense(KernelTable& table);
void install_integer(KernelTable& table);
void install_dotprod(KernelTable& table);

inline InstructionSet instruction_set() {
#ifdef __aarch64__
  const auto has_dotprod = [] {
#if defined(__ARM_FEATURE_DOTPROD)
    return true;
#elif defined(__linux__)
    return (getauxval(AT_HWCAP) & HWCAP_ASIMDDP) != 0;
#else
    return false;
#endif
  };
  return {.own = {"neon", [] { return true; }, {install_dense, install_integer}},
          .base = "portable",
          .extensions = {{"dotprod", has_dotprod, {install_dotprod}}}};
#else
  return {.own = {"neon"}, .base = "portable", .extensions = {{"dotprod"}}};
#endif
}

}  // namespace exalin::detail::neon
