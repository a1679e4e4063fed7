#include "kernel/generic/tree.hpp"
#include "kernel/avx2/instruction_set.hpp"

#include <immintrin.h>

namespace exalin::detail::avx2 {
namespace {

class Avx2Packer {
 public:
  using Doubles = generic::Vector<double, 32>;

  static unsigned at_most(Doubles a, Doubles b) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LE_OQ));
  }

  // The instruction moves halves of doubles.
  explicit Avx2Packer(unsigned mask)
      : count(__builtin_popcount(mask)),
        sources_((Ints{} + 2 * table.positions[mask]) >> Ints{0, 0, 4, 4, 8, 8, 12, 12} |
                 Ints{0, 1, 0, 1, 0, 1, 0, 1}) {}
  Doubles operator()(Doubles lanes) const {
    return _mm256_castps_pd(
        _mm256_permutevar8x32_ps(_mm256_castpd_ps(lanes), generic::as<__m256i>(sources_)));
  }

  unsigned count;

 private:
  using Ints = generic::Vector<int, 32>;
  static constexpr generic::PackingTable<int, 4, 4> table{};
  Ints sources_;
};

}  // namespace

void install_tree(KernelTable& table) { table.expand_tree = generic::expand_tree<Avx2Packer>; }

}  // namespace exalin::detail::avx2
