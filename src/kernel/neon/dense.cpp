#include "kernel/generic/install.hpp"
#include "kernel/generic/install_tables.hpp"
#include "kernel/neon/instruction_set.hpp"
#include "kernel/neon/simd.hpp"
#include "kernel/neon/tuning.hpp"

namespace exalin::detail::neon {
namespace {
struct Local;
using LocalSimd = Simd<Local>;
}  // namespace

void install_dense(KernelTable& table) {
  Kernels& dense = table.dense;
  generic::install_common<LocalSimd, common_cutoffs>(dense);
  generic::install_tables<LocalSimd>(dense, table_cutoffs);
  dense.of(Layout::bits).description = "neon (tables, byte shuffles)";
  dense.of(Layout::trits).description = "neon (tables)";
  dense.of(Layout::u8).description = "neon (8-bit and 16-bit products)";
  dense.of(Layout::u16).description = "neon (16-bit products)";
}

}  // namespace exalin::detail::neon
