#include "lattice/lll/gram_schmidt.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "lattice/lll/tuning.hpp"
#include "lattice/lll_checks.hpp"
#include "ring/primes.hpp"
#include "support/rationals.hpp"

namespace exalin {
namespace {

using test::products_of;
using test::rows_with_profile;

constexpr std::size_t modular_rows = detail::tuning::modular_gram_schmidt_rows;

void expect_data_of(const IntegerMatrix& gram, const GramSchmidt& data) {
  const GramSchmidt expected = test::schoolbook_gram_schmidt(RationalMatrix(gram));
  EXPECT_TRUE(data.mu == expected.mu);
  EXPECT_TRUE(data.norms == expected.norms);
}

TEST(ExactGramSchmidt, AgreesWithSchoolbookOnBothSidesOfTheCutoff) {
  for (const std::size_t n : {modular_rows - 1, modular_rows}) {
    for (const std::size_t bits : {0, 36}) {
      const IntegerMatrix rows = random_integer_matrix(n, n + 9, bits, {.seed = n + bits});
      const auto result = lll(rows, {.gram_schmidt = true}, {.threads = 2});
      expect_data_of(test::schoolbook_product(result.matrix, transpose(result.matrix)),
                     *result.gram_schmidt);
    }
  }
}

TEST(ExactGramSchmidt, PassesOverPrimesThatDivideAMinor) {
  const std::size_t n = modular_rows;
  const std::uint64_t first =
      detail::prime_below(std::uint64_t{1} << detail::gram_schmidt_prime_bits(n));
  IntegerMatrix gram = scale(IntegerMatrix::identity(n), detail::prime_below(first));
  gram.set(0, 0, first);
  for (std::size_t i = 2; i < n; ++i) {
    gram.set(i, i - 1, -Integer(i));
    gram.set(i - 1, i, -Integer(i));
  }
  expect_data_of(gram, detail::exact_gram_schmidt(gram, {}));
}

TEST(ExactGramSchmidt, TakesEntriesOnBothSidesOfTheLongest) {
  for (const std::size_t more : {0, 1}) {
    IntegerMatrix gram = scale(IntegerMatrix::identity(modular_rows), 3);
    const std::size_t last = modular_rows - 1;
    gram.set(last, last, Integer(1) << (detail::tuning::modular_gram_schmidt_bits + more - 1));
    gram.set(0, last, -1);
    gram.set(last, 0, -1);
    expect_data_of(gram, detail::exact_gram_schmidt(gram, {}));
  }
}

TEST(GramSchmidtProfile, GivesThePlantedLengths) {
  const std::vector<std::size_t> planted{40, 0, 3000, 2900, 10, 500};
  const IntegerMatrix independent = rows_with_profile(planted);
  const std::vector<std::size_t> with_repeat{0, 1, 0, 2, 3, 4, 5};
  const IntegerMatrix rows =
      submatrix(independent, with_repeat, std::vector<std::size_t>{5, 4, 3, 2, 1, 0});
  const RationalMatrix eighths = scale(RationalMatrix(rows), Rational(1, 8));
  for (auto [profile, lost_bits] : {std::pair{gram_schmidt_profile(rows), 0.0},
                                    {gram_schmidt_profile_gram(products_of(rows)), 0.0},
                                    {gram_schmidt_profile(eighths), 3.0},
                                    {gram_schmidt_profile_gram(products_of(eighths)), 3.0}}) {
    ASSERT_EQ(profile.size(), rows.rows());
    EXPECT_EQ(profile[2], -HUGE_VAL);
    profile.erase(profile.begin() + 2);
    for (std::size_t i = 0; i < planted.size(); ++i) {
      EXPECT_NEAR(profile[i], static_cast<double>(planted[i]) - lost_bits, 1e-3);
    }
  }
  EXPECT_NEAR(gram_schmidt_profile(IntegerMatrix{{3, 4}})[0], std::log2(5), 1e-3);
  EXPECT_EQ(gram_schmidt_profile(IntegerMatrix(1, 2)), std::vector{-HUGE_VAL});
  EXPECT_LLL_REFUSAL(gram_schmidt_profile_gram(IntegerMatrix{{1, 2}, {2, 1}}), "indefinite");
}

}  // namespace
}  // namespace exalin
