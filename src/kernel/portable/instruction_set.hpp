#pragma once
#include "kernel/instruction_set.hpp"

namespace exalin::detail::portable {

void install_dense(KernelTable& table);
void install_integer(KernelTable& table);
void install_lll(KernelTable& table);
void install_sparse(KernelTable& table);
void install_tree(KernelTable& table);

inline InstructionSet instruction_set() {
  return {.own = {"portable",
                  [] { return true; },
                  {install_dense, install_integer, install_lll, install_sparse, install_tree}}};
}

}  // namespace exalin::detail::portable
