#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>
#include <exalin/error.hpp>
#include <exalin/integer_matrix.hpp>
#include <exalin/sparse_elimination.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <vector>

namespace exalin {
namespace {

TEST(EchelonByRowOperations, HasAnInvertibleTransform) {
  for (const auto& [prime, modulus] : {std::pair(2, 8), std::pair(3, 27), std::pair(5, 5)}) {
    const Ring ring = Ring::integers_mod(modulus);
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      SCOPED_TRACE(testing::Message() << "modulus " << modulus << ", seed " << seed);
      const Matrix drawn = random_matrix(ring, 1 + seed % 7, 1 + seed % 5, {.seed = seed});
      const SparseMatrix a(scale(drawn, seed % 3 == 0 ? prime % modulus : 1));

      const auto [form, pivots, left, relations] = echelon_by_row_operations(a);

      EXPECT_EQ(multiply(left, a), form);
      EXPECT_EQ(multiply(relations, a).count_nonzeros(), 0U);
      const Rational unit = determinant(union_of_rows(std::vector{left, relations}));
      EXPECT_TRUE(ring.inverse(unit.numerator()));
      EXPECT_EQ(std::ranges::adjacent_find(pivots, std::greater_equal()), pivots.end());
      for (std::size_t i = 0; i < form.rows(); ++i) {
        EXPECT_EQ(form.row(i).columns().front(), pivots[i]);
        EXPECT_TRUE((Integer(modulus) % form.row(i).numerator(0)).is_zero());
      }
    }
  }
}

TEST(EchelonByRowOperations, RefusesOtherRings) {
  const SparseMatrix a(IntegerMatrix{{2}, {3}});
  for (const char* name : {"ZZ", "QQ", "GF(25)", "Z/6"}) {
    EXPECT_THROW((void)echelon_by_row_operations(to_ring(a, Ring::parse(name))), InvalidArgument)
        << name;
  }
}

}  // namespace
}  // namespace exalin
