#include <exalin/polynomial.hpp>
#include <exalin/rational_elimination.hpp>

#include <gtest/gtest.h>

#include "integer/elimination/determinant.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/product/product.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

IntegerMatrix seeded_integers(std::size_t rows, std::size_t cols, std::size_t bits) {
  return random_integer_matrix(rows, cols, bits, {.seed = test::next_seed()});
}

IntegerMatrix product_of_integers(const IntegerMatrix& a, const IntegerMatrix& b) {
  return detail::product_by_entries({a, a.bit_length(), b, b.bit_length()}, {});
}

TEST(SmallMatrix, ProductsAreRightUpToTheirLimits) {
  for (const std::size_t n : {1, 2, 7, 16, 17}) {
    for (const std::size_t bits : {0, 3, 6, 7, 13, 14, 15, 16}) {
      IntegerMatrix extreme(n, n);
      for (std::size_t k = 0; k < n * n; ++k) extreme.set(k / n, k % n, -(Integer(1) << bits));
      for (const IntegerMatrix& a : {extreme, seeded_integers(3, n, bits)}) {
        for (const IntegerMatrix& b : {extreme, seeded_integers(n, 5, bits)}) {
          EXPECT_EQ(a * b, product_of_integers(a, b));
        }
      }
    }
  }
}

// Powers of 2 in the pivots use up the room that the minors leave.
TEST(SmallMatrix, EliminationIsRightOrDeclines) {
  std::size_t taken = 0;
  std::size_t declined = 0;
  for (std::size_t n = 1; n <= 16; ++n) {
    for (std::size_t bits = 0; bits * n <= 140; bits += 1 + bits / 8) {
      for (const std::size_t twos : {std::size_t{0}, bits / 2, bits}) {
        const IntegerMatrix a = scale(seeded_integers(n, n, bits - twos), Integer(1) << twos);
        SCOPED_TRACE(a);
        const Integer expected = detail::fraction_free_determinant(a, {});
        const std::optional<Integer> found = detail::determinant_in_words(a);
        ++(found ? taken : declined);
        if (!found) continue;
        EXPECT_EQ(*found, expected);
        const auto inverse = detail::inverse_in_words(a);
        ASSERT_EQ(inverse.has_value(), !expected.is_zero());
        if (!inverse) continue;
        EXPECT_EQ(abs(inverse->denominator), abs(expected));
        EXPECT_EQ(product_of_integers(inverse->numerators, a),
                  scale(IntegerMatrix::identity(n), inverse->denominator));
      }
    }
  }
  EXPECT_GT(taken, 300);
  EXPECT_GT(declined, 100);
}

TEST(SmallMatrix, CharacteristicPolynomialsHaveTheValuesOfDeterminants) {
  for (std::size_t n = 1; n <= 16; ++n) {
    std::size_t bits = 0;
    for (;; bits += 1 + bits / 4) {
      const IntegerMatrix a = seeded_integers(n, n, bits);
      const auto coefficients = detail::characteristic_in_words(a);
      if (!coefficients) break;
      for (const int x : {0, -3, 1'000'003}) {
        EXPECT_EQ(evaluate(Polynomial(Ring::integers(), *coefficients), x),
                  detail::fraction_free_determinant(scale(IntegerMatrix::identity(n), x) - a, {}))
            << a;
      }
    }
    EXPECT_GT(bits, 2);
  }
}

TEST(SmallMatrix, RanksAgreeWithTheModularMethod) {
  for (std::size_t round = 0; round < 300; ++round) {
    const std::size_t inner = round % 7;
    const IntegerMatrix a =
        seeded_integers(1 + round % 11, inner, 1) * seeded_integers(inner, 1 + round % 13, 0);
    EXPECT_EQ(detail::rank_in_words(a), rank_profile(a).rows.size()) << a;
  }
}

}  // namespace
}  // namespace exalin
