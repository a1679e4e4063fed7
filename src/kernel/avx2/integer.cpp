#include "kernel/avx2/instruction_set.hpp"
#include "kernel/avx2/simd.hpp"
#include "kernel/generic/digits.hpp"

namespace exalin::detail::avx2 {
namespace {
struct DigitTag;
}  // namespace

void install_integer(KernelTable& table) {
  table.integer = generic::DigitKernels<Simd<DigitTag>>::table();
}

}  // namespace exalin::detail::avx2
