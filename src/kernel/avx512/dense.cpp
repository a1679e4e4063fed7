#include "kernel/avx512/instruction_set.hpp"
#include "kernel/avx512/simd.hpp"
#include "kernel/avx512/ternary_product.hpp"
#include "kernel/avx512/tuning.hpp"
#include "kernel/generic/binary_product.hpp"
#include "kernel/generic/install.hpp"

namespace exalin::detail::avx512 {
namespace {
struct Local;
using LocalSimd = Simd<Local>;
}  // namespace

void install_dense(KernelTable& table) {
  Kernels& dense = table.dense;
  generic::install_common<LocalSimd, common_cutoffs>(dense);
  dense.of(Layout::bits).packed_product = generic::BinaryProduct<LocalSimd>::run;
  dense.of(Layout::bits).description = "avx512 (byte shuffles)";
  dense.of(Layout::trits).packed_product = TernaryProduct<LocalSimd>::run;
  dense.of(Layout::bits).tile_rows = dense.of(Layout::trits).tile_rows = 2 * LocalSimd::width;
  dense.of(Layout::trits).packed_rows = ternary_shuffle_rows;
  dense.of(Layout::trits).packed_depth = ternary_shuffle_depth;
  dense.of(Layout::trits).description = "avx512 (byte shuffles, ternary logic)";
  dense.of(Layout::u8).description = "avx512 (8-bit and 16-bit products)";
  dense.of(Layout::u16).description = "avx512 (16-bit products)";
}

}  // namespace exalin::detail::avx512
