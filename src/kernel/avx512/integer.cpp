#include "kernel/avx512/instruction_set.hpp"
#include "kernel/avx512/simd.hpp"
#include "kernel/generic/digits.hpp"

namespace exalin::detail::avx512 {
namespace {
struct DigitTag;
}  // namespace

void install_integer(KernelTable& table) {
  table.integer = generic::DigitKernels<Simd<DigitTag>>::table();
}

}  // namespace exalin::detail::avx512
