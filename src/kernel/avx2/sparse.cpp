#include "kernel/avx2/instruction_set.hpp"
#include "kernel/avx2/simd.hpp"
#include "kernel/generic/sparse_steps.hpp"

namespace exalin::detail::avx2 {
namespace {
struct SparseTag;
}  // namespace

void install_sparse(KernelTable& table) {
  table.sparse = generic::sparse_kernels<Simd<SparseTag>>();
}

}  // namespace exalin::detail::avx2
