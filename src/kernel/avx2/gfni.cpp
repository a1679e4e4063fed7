#include "kernel/avx2/instruction_set.hpp"
#include "kernel/avx2/simd.hpp"
#include "kernel/avx2/tuning.hpp"
#include "kernel/generic/affine_product.hpp"

namespace exalin::detail::avx2 {
namespace {

struct Local;
struct LocalSimd : Simd<Local> {
  static V affine(V bytes, V matrices) { return _mm256_gf2p8affine_epi64_epi8(bytes, matrices, 0); }
  static V xor_of_three(V a, V b, V c) {
    a ^= b;
    keep_in_register(a);
    a ^= c;
    keep_in_register(a);
    return a;
  }
  /// The first `count` words, at least one; the others are zero, or are left alone.
  static V load_words(const std::byte* source, std::size_t count) {
    if (count == 4) return generic::load<V>(source);
    return _mm256_maskload_epi64(reinterpret_cast<const long long*>(source), first_words(count));
  }
  static void store_words(std::byte* target, std::size_t count, V words) {
    if (count == 4) return generic::store(target, words);
    _mm256_maskstore_epi64(reinterpret_cast<long long*>(target), first_words(count), words);
  }
  static V first_words(std::size_t count) { return V{0, 1, 2, 3} < static_cast<long long>(count); }
};

}  // namespace

void install_gfni(KernelTable& table) {
  generic::install_gfni<LocalSimd>(table.dense, "avx2 (GFNI)", gfni_cutoffs);
}

}  // namespace exalin::detail::avx2
