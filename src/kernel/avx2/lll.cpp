#include "kernel/generic/lll.hpp"
#include "kernel/avx2/instruction_set.hpp"
#include "kernel/avx2/simd.hpp"

namespace exalin::detail::avx2 {
namespace {
struct LllTag;
}  // namespace

void install_lll(KernelTable& table) { table.lll = generic::RealKernels<Simd<LllTag>>::table(); }

}  // namespace exalin::detail::avx2
