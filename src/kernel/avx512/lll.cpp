#include "kernel/generic/lll.hpp"
#include "kernel/avx512/instruction_set.hpp"
#include "kernel/avx512/simd.hpp"

namespace exalin::detail::avx512 {
namespace {
struct LllTag;
}  // namespace

void install_lll(KernelTable& table) { table.lll = generic::RealKernels<Simd<LllTag>>::table(); }

}  // namespace exalin::detail::avx512
