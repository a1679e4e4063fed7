#include "kernel/generic/digits.hpp"
#include "kernel/neon/instruction_set.hpp"
#include "kernel/neon/simd.hpp"

namespace exalin::detail::neon {
namespace {
struct DigitTag;
}  // namespace

void install_integer(KernelTable& table) {
  table.integer = generic::DigitKernels<Simd<DigitTag>>::table();
}

}  // namespace exalin::detail::neon
