#include <exalin/lll.hpp>

#include <gtest/gtest.h>

#include "lattice/lll/fixed_cholesky.hpp"
#include "lattice/lll_checks.hpp"

namespace exalin {
namespace {

using test::expect_reduces_both_ways;
using test::is_reduced_by_minors;
using test::products_of;
using test::random_integers;
using test::rows_with_profile;
using test::usual_delta;

TEST(LllProof, RejectsABasisThatJustFails) {
  for (const std::size_t bits : {2, 30, 70, 500, 5000}) {
    SCOPED_TRACE(bits);
    const Integer k = Integer(1) << bits;
    const auto with_mu = [&](const Integer& entry) {
      return IntegerMatrix{{2 * k, 0, 0}, {1, 2 * k, 0}, {3, entry, 5 * k}};
    };
    EXPECT_TRUE(is_lll_reduced(with_mu(k)));
    EXPECT_TRUE(is_lll_reduced(with_mu(-k)));
    EXPECT_FALSE(is_lll_reduced(with_mu(k + 1)));
    EXPECT_FALSE(is_lll_reduced(with_mu(-k - 1)));
    expect_reduces_both_ways(with_mu(k + 1));

    EXPECT_TRUE(is_lll_reduced_gram(IntegerMatrix{{100 * k, k}, {k, 99 * k}}));
    EXPECT_FALSE(is_lll_reduced_gram(IntegerMatrix{{100 * k, k}, {k, 99 * k - 1}}));
    EXPECT_FALSE(is_lll_reduced(IntegerMatrix{{k, 1, 0}, {0, k, 1}, {k, k + 1, 1}}));
  }
}

TEST(LllProof, AgreesWithTheDefinitionNearReducedBases) {
  int rejected = 0;
  for (std::size_t trial = 0; trial < 200; ++trial) {
    IntegerMatrix rows = lll(random_integers(6, 6, 1 + trial % 5)).matrix;
    const std::size_t row = trial % rows.rows();
    rows.set(row, trial / 6 % 6, rows.at(row, trial / 6 % 6) + 1);
    const bool is_reduced = is_reduced_by_minors(products_of(rows), usual_delta);
    EXPECT_EQ(is_lll_reduced(rows), is_reduced) << rows;
    rejected += is_reduced ? 0 : 1;
  }
  EXPECT_GT(rejected, 20);
  EXPECT_LT(rejected, 180);
}

// With all mu = -1/2 and the steepest profile, a reduced basis is as ill-conditioned as can be.
TEST(LllProof, RaisesItsPrecisionForTheWorstBases) {
  constexpr std::size_t n = 40;
  IntegerMatrix rows(n, n);
  for (std::size_t j = 0; j < n; ++j) {
    rows.set(j, j, Integer(2) << 3 * (n - j));
    for (std::size_t i = j + 1; i < n; ++i) rows.set(i, j, -(Integer(1) << 3 * (n - j)));
  }
  EXPECT_TRUE(is_lll_reduced(rows, {17, 64}));
  EXPECT_FALSE(is_lll_reduced(rows, {1701, 6400}));
  expect_reduces_both_ways(rows);
}

void expect_intervals_hold(const IntegerMatrix& factor, std::size_t precision) {
  const detail::FixedCholesky found =
      detail::fixed_cholesky(products_of(factor), precision, 8, detail::ErrorBound::proved, {});
  ASSERT_EQ(found.rows.size(), factor.rows());
  for (std::size_t i = 0; i < factor.rows(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const Integer truth = factor.at(i, j) << static_cast<std::size_t>(-found.unit_exponent);
      EXPECT_LE(abs(found.rows[i][j] - truth), found.radii[i]);
    }
  }
}

TEST(LllProof, HasIntervalsThatHoldTheTrueFactor) {
  // Its rows are longer than a burst of digit products.
  IntegerMatrix large(110, 110);
  for (std::size_t i = 0; i < large.rows(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) large.set(i, j, j < i ? -1000 - int(i * j) : 1 << 20);
  }
  const IntegerMatrix skew = rows_with_profile({30, 28, 40, 20, 25, 22, 31, 18, 19, 20});
  for (const std::size_t precision : {174, 200, 580, 581}) {
    SCOPED_TRACE(precision);
    expect_intervals_hold(skew, precision);
  }
  expect_intervals_hold(large, 116);
}

}  // namespace
}  // namespace exalin
