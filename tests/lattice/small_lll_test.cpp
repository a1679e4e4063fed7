#include <exalin/rational_elimination.hpp>

#include <gtest/gtest.h>

#include "lattice/lll/exact_lll.hpp"
#include "lattice/lll/lll_stages.hpp"
#include "lattice/lll/small_lll.hpp"

namespace exalin {
namespace {

bool is_reduced_in_integers(const IntegerMatrix& rows, const Rational& delta) {
  const auto data = detail::IntegralGramSchmidt::if_definite(detail::gram_of_rows(rows, {}), {});
  for (std::size_t i = 1; data && i < rows.rows(); ++i) {
    if (!data->meets_lovasz(i, delta)) return false;
    for (std::size_t j = 0; j < i; ++j) {
      if (!data->is_size_reduced(i, j)) return false;
    }
  }
  return data.has_value();
}

// Entries of few bits give exact ties, and dependent rows.
TEST(SmallLll, IsRightOrDeclines) {
  std::size_t taken = 0;
  for (std::size_t round = 0; round < 480; ++round) {
    const std::size_t n = 1 + round % 16;
    const Rational delta = round % 7 == 0 ? 1 : Rational(round % 2 == 0 ? 99 : 26, 100);
    const IntegerMatrix rows = random_integer_matrix(
        n, n + round % 5, std::vector{0, 1, 8, 15, 22, 23}[round / 16 % 6], {.seed = round});
    SCOPED_TRACE(rows);
    const auto result = detail::small_lll(rows, delta, true, {});
    if (!result) continue;
    ++taken;
    EXPECT_TRUE(is_reduced_in_integers(result->matrix, delta));
    EXPECT_EQ(*result->left * rows, result->matrix);
    EXPECT_EQ(abs(determinant(*result->left)), 1);
    EXPECT_EQ(lll(rows, {delta}).matrix, result->matrix);
    EXPECT_EQ(lll(result->matrix, {delta}).matrix, result->matrix);
  }
  EXPECT_GT(taken, 350);
}

// mu is 1/2 + step / (k^2 + 1), which is within the slack of the doubles.
TEST(SmallLll, DoesNotAcceptWhatJustFails) {
  const std::int64_t k = (1 << 22) + 1;
  for (const std::int64_t step : {-1, 0, 1}) {
    const IntegerMatrix rows{{k, 1, 0}, {(k - 1) / 2, (k + 1) / 2 + step, k}};
    EXPECT_EQ(is_reduced_in_integers(rows, {99, 100}), step <= 0);
    const IntegerMatrix basis = lll(rows).matrix;
    EXPECT_TRUE(is_reduced_in_integers(basis, {99, 100}));
    EXPECT_EQ(basis == rows, step <= 0);
  }
}

}  // namespace
}  // namespace exalin
