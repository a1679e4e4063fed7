#include "kernel/avx2/instruction_set.hpp"
#include "kernel/avx2/simd.hpp"
#include "kernel/avx2/tuning.hpp"
#include "kernel/generic/install.hpp"
#include "kernel/generic/install_tables.hpp"

namespace exalin::detail::avx2 {
namespace {
struct Local;
using LocalSimd = Simd<Local>;
}  // namespace

void install_dense(KernelTable& table) {
  Kernels& dense = table.dense;
  generic::install_common<LocalSimd, common_cutoffs>(dense);
  generic::install_tables<LocalSimd>(dense, table_cutoffs);
  dense.of(Layout::bits).description = "avx2 (tables, byte shuffles)";
  dense.of(Layout::trits).description = "avx2 (tables)";
  dense.of(Layout::u8).description = "avx2 (8-bit and 16-bit products)";
  dense.of(Layout::u16).description = "avx2 (16-bit products)";
}

}  // namespace exalin::detail::avx2
