#pragma once
#include <functional>
#include <string_view>
#include <vector>

#include "kernel/instruction_set.hpp"

namespace exalin::detail {

/// Those of all architectures, each after its base.
[[nodiscard]] std::vector<InstructionSet> instruction_sets();

[[nodiscard]] bool processor_has(const Feature& feature);

/// The sets, with their extensions, that a processor has and these values of EXALIN_ISA and
/// EXALIN_WITHOUT leave. Errors: InvalidArgument.
[[nodiscard]] std::vector<InstructionSet> usable_sets(
    std::vector<InstructionSet> sets, const std::function<bool(const Feature&)>& has,
    std::string_view cap, std::string_view without);

/// The kernels for moduli of more than one word, which all instruction sets share.
void install_multiword(Kernels& table);

/// Filled at the first call, by each usable set in turn. Only tests write to it, to shrink cutoffs.
[[nodiscard]] KernelTable& kernel_table();

}  // namespace exalin::detail
