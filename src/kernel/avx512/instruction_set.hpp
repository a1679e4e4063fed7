#pragma once
#include "kernel/instruction_set.hpp"

namespace exalin::detail::avx512 {

void install_dense(KernelTable& table);
void install_integer(KernelTable& table);
void install_lll(KernelTable& table);
void install_sparse(KernelTable& table);
void install_tree(KernelTable& table);
void install_gfni(KernelTable& table);
void install_vnni(KernelTable& table);

inline InstructionSet instruction_set() {
#ifdef __x86_64__
  const auto has_avx512 = []() -> bool {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  };
  const auto has_gfni = []() -> bool { return __builtin_cpu_supports("gfni"); };
  const auto has_vnni = []() -> bool { return __builtin_cpu_supports("avx512vnni"); };
  return {.own = {"avx512",
                  has_avx512,
                  {install_dense, install_integer, install_lll, install_sparse, install_tree}},
          .base = "avx2",
          .extensions = {{"gfni", has_gfni, {install_gfni}}, {"vnni", has_vnni, {install_vnni}}}};
#else
  return {.own = {"avx512"}, .base = "avx2", .extensions = {{"gfni"}, {"vnni"}}};
#endif
}

}  // namespace exalin::detail::avx512
