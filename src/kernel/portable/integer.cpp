#include "kernel/generic/digits.hpp"
#include "kernel/portable/instruction_set.hpp"
#include "kernel/portable/simd.hpp"

namespace exalin::detail::portable {
namespace {
struct DigitTag;
}  // namespace

void install_integer(KernelTable& table) {
  table.integer = generic::DigitKernels<Simd<DigitTag>>::table();
}

}  // namespace exalin::detail::portable
