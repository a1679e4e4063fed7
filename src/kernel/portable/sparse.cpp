#include "kernel/generic/sparse_steps.hpp"
#include "kernel/portable/instruction_set.hpp"
#include "kernel/portable/simd.hpp"

namespace exalin::detail::portable {
namespace {
struct SparseTag;
}  // namespace

void install_sparse(KernelTable& table) {
  table.sparse = generic::sparse_kernels<Simd<SparseTag>>();
}

}  // namespace exalin::detail::portable
