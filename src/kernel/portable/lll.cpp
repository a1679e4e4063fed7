#include "kernel/generic/lll.hpp"
#include "kernel/portable/instruction_set.hpp"
#include "kernel/portable/simd.hpp"

namespace exalin::detail::portable {
namespace {
struct LllTag;
}  // namespace

void install_lll(KernelTable& table) { table.lll = generic::RealKernels<Simd<LllTag>>::table(); }

}  // namespace exalin::detail::portable
