#include "kernel/avx512/instruction_set.hpp"
#include "kernel/avx512/simd.hpp"
#include "kernel/avx512/tuning.hpp"
#include "kernel/generic/affine_product.hpp"

namespace exalin::detail::avx512 {
namespace {

struct Local;
struct LocalSimd : Simd<Local> {
  static V affine(V bytes, V matrices) { return _mm512_gf2p8affine_epi64_epi8(bytes, matrices, 0); }
  static V xor_of_three(V a, V b, V c) { return _mm512_ternarylogic_epi64(a, b, c, 0x96); }
  /// The first `count` words, at least one; the others are zero, or are left alone.
  static V load_words(const std::byte* source, std::size_t count) {
    return _mm512_maskz_loadu_epi64((1U << count) - 1, source);
  }
  static void store_words(std::byte* target, std::size_t count, V words) {
    _mm512_mask_storeu_epi64(target, (1U << count) - 1, words);
  }
};

}  // namespace

void install_gfni(KernelTable& table) {
  generic::install_gfni<LocalSimd>(table.dense, "avx512 (GFNI)", gfni_cutoffs);
}

}  // namespace exalin::detail::avx512
