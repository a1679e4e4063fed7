#include "kernel/generic/install.hpp"
#include "kernel/generic/install_tables.hpp"
#include "kernel/portable/instruction_set.hpp"
#include "kernel/portable/simd.hpp"
#include "kernel/portable/tuning.hpp"

namespace exalin::detail::portable {
namespace {
struct Local;
using LocalSimd = Simd<Local>;
}  // namespace

void install_dense(KernelTable& table) {
  Kernels& dense = table.dense;
  generic::install_common<LocalSimd, common_cutoffs>(dense);
  generic::install_tables<LocalSimd>(dense, table_cutoffs);
  dense.of(Layout::bits).description = "portable (tables)";
  dense.of(Layout::trits).description = "portable (tables)";
  dense.of(Layout::u8).description = "portable (16-bit products)";
  dense.of(Layout::u16).description = "portable (16-bit products)";
}

}  // namespace exalin::detail::portable
