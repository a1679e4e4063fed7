#include "kernel/generic/modular_product.hpp"
#include "kernel/neon/instruction_set.hpp"
#include "kernel/neon/simd.hpp"

namespace exalin::detail::neon {
namespace {

struct Local;
struct LocalSimd : Simd<Local> {
  static V dot_bytes(V sum, V a, V b) {
    return as<V>(vdotq_u32(as<uint32x4_t>(sum), bytes(a), bytes(b)));
  }
};

}  // namespace

void install_dotprod(KernelTable& table) {
  table.dense.of(Layout::u8).packed_product =
      generic::ModularProduct<LocalSimd, generic::ByteSteps<LocalSimd, false>>::run;
  table.dense.of(Layout::u8).description = "neon (dot products)";
}

}  // namespace exalin::detail::neon
