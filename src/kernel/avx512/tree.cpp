#include "kernel/generic/tree.hpp"
#include "kernel/avx512/instruction_set.hpp"

#include <immintrin.h>

namespace exalin::detail::avx512 {
namespace {

// A permutation from a table is one operation for each row, where vcompresspd is two.
class Avx512Packer {
 public:
  using Doubles = generic::Vector<double, 64>;

  static unsigned at_most(Doubles a, Doubles b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }

  explicit Avx512Packer(unsigned mask)
      : count(__builtin_popcount(mask)),
        sources_((Words{} + table.positions[mask]) >> Words{0, 4, 8, 12, 16, 20, 24, 28}) {}
  Doubles operator()(Doubles lanes) const { return _mm512_permutexvar_pd(sources_, lanes); }

  unsigned count;

 private:
  using Words = generic::Vector<long long, 64>;
  static constexpr generic::PackingTable<long long, 8, 4> table{};
  Words sources_;
};

}  // namespace

void install_tree(KernelTable& table) { table.expand_tree = generic::expand_tree<Avx512Packer>; }

}  // namespace exalin::detail::avx512
