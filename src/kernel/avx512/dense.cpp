#include "kernel/avx512/simd.hpp"
#include "kernel/avx512/ternary_product.hpp"
#include "kernel/generic/binary_product.hpp"
#include "kernel/generic/install.hpp"
#include "kernel/processor.hpp"
#include "kernel/tuning.hpp"

namespace exalin::detail {
namespace {
struct Local;
using Simd = avx512::Simd<Local>;
}  // namespace

void install_avx512(Kernels& table) {
  generic::install_common<Simd>(table);
  table.isa = "avx512";
  table.of(Layout::bits).packed_product = generic::BinaryProduct<Simd>::run;
  table.of(Layout::bits).description = "avx512 (byte shuffles)";
  table.of(Layout::trits).packed_product = avx512::TernaryProduct<Simd>::run;
  table.of(Layout::bits).tile_rows = table.of(Layout::trits).tile_rows = 2 * Simd::width;
  table.of(Layout::trits).packed_rows = tuning::ternary_shuffle_rows;
  table.of(Layout::trits).packed_depth = tuning::ternary_shuffle_depth;
  table.of(Layout::trits).description = "avx512 (byte shuffles, ternary logic)";
  table.of(Layout::u8).description = "avx512 (8-bit and 16-bit products)";
  table.of(Layout::u16).description = "avx512 (16-bit products)";
}

}  // namespace exalin::detail
