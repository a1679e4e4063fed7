#pragma once
#include <string_view>
#include <vector>

#include "kernel/integer_kernels.hpp"
#include "kernel/kernels.hpp"
#include "kernel/lll_kernels.hpp"
#include "kernel/sparse_kernels.hpp"
#include "kernel/tree_kernel.hpp"

// What the folder of an instruction set tells the registry, and the table that it fills.

namespace exalin::detail {

struct KernelTable {
  std::string_view isa;
  Kernels dense;
  IntegerKernels integer{};
  LllKernels lll{};
  SparseKernels sparse{};
  TreeKernel expand_tree = nullptr;
};

/// An instruction set's own instructions, or an extension of them. On another architecture it has
/// only its name.
struct Feature {
  std::string_view name;  ///< For EXALIN_ISA and EXALIN_WITHOUT.
  /// Whether the processor and the operating system support it. It runs on every processor.
  bool (*probe)() = nullptr;
  /// Each is compiled for the feature, and replaces the kernels and cutoffs that it improves.
  std::vector<void (*)(KernelTable&)> installers{};
};

struct InstructionSet {
  Feature own;
  /// The set that this one needs, and whose kernels fill its gaps.
  std::string_view base{};
  std::vector<Feature> extensions{};
  /// Whether EXALIN_ISA means the set without its extensions.
  bool is_plain_as_cap = false;
};

}  // namespace exalin::detail
