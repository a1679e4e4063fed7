#pragma once
#ifdef __x86_64__
#include <cpuid.h>
#endif

#include "kernel/instruction_set.hpp"

namespace exalin::detail::avx2 {

void install_dense(KernelTable& table);
void install_integer(KernelTable& table);
void install_lll(KernelTable& table);
void install_sparse(KernelTable& table);
void install_tree(KernelTable& table);
void install_gfni(KernelTable& table);
void install_vnni(KernelTable& table);

inline InstructionSet instruction_set() {
#ifdef __x86_64__
  const auto has_avx2 = []() -> bool {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
           __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  };
  const auto has_gfni = []() -> bool { return __builtin_cpu_supports("gfni"); };
  const auto has_vnni = [] {  // Clang before 18 has no name for this one.
    unsigned eax = 0;
    unsigned unused = 0;
    return __get_cpuid_count(7, 1, &eax, &unused, &unused, &unused) != 0 && (eax & 16) != 0;
  };
  return {.own = {"avx2",
                  has_avx2,
                  {install_dense, install_integer, install_lll, install_sparse, install_tree}},
          .base = "portable",
          .extensions = {{"gfni", has_gfni, {install_gfni}}, {"vnni", has_vnni, {install_vnni}}},
          .is_plain_as_cap = true};
#else
  return {.own = {"avx2"}, .base = "portable", .extensions = {{"gfni"}, {"vnni"}}};
#endif
}

}  // namespace exalin::detail::avx2
