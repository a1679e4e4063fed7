#include <exalin/error.hpp>
#include <exalin/lll.hpp>
#include <exalin/rational_elimination.hpp>

#include <gtest/gtest.h>

#include <atomic>
#include <vector>

#include "integer/storage/entries.hpp"
#include "lattice/lll/exact_lll.hpp"
#include "lattice/lll/gradual_lll.hpp"
#include "lattice/lll/lll_stages.hpp"
#include "lattice/lll/window_lll.hpp"
#include "lattice/lll_checks.hpp"
#include "support/cases.hpp"
#include "support/rationals.hpp"

namespace exalin {
namespace {

using detail::stacked;
using test::expect_basis_of;
using test::expect_reduces;
using test::expect_reduces_both_ways;
using test::expect_unimodular;
using test::is_reduced_by_minors;
using test::products_of;
using test::random_integers;
using test::rows_with_profile;
using test::schoolbook_gram_schmidt;
using test::schoolbook_product;
using test::usual_delta;

const LllOptions with_transform{.transform = true};
const LllOptions with_everything{.transform = true, .gram_schmidt = true};

bool meets_definition(const GramSchmidt& data, const Rational& delta) {
  for (std::size_t i = 0; i < data.norms.size(); ++i) {
    if (data.norms[i] <= 0) return false;
    const std::vector<Rational>& mu = data.mu[i];
    for (std::size_t j = 0; j < i; ++j) {
      if (abs(mu[j]) > Rational(1, 2)) return false;
    }
    if (i > 0 && data.norms[i] < (delta - mu[i - 1] * mu[i - 1]) * data.norms[i - 1]) return false;
  }
  return true;
}

void expect_exact_data(const LllResult<RationalMatrix>& result, const RationalMatrix& gram,
                       const Rational& delta) {
  const GramSchmidt data = schoolbook_gram_schmidt(gram);
  EXPECT_TRUE(meets_definition(data, delta));
  EXPECT_EQ(result.gram_schmidt->mu, data.mu);
  EXPECT_EQ(result.gram_schmidt->norms, data.norms);
  expect_unimodular(result);
}

IntegerMatrix knapsack_rows(std::size_t n, std::size_t bits) {
  const IntegerMatrix weights = random_integers(n, 1, bits);
  IntegerMatrix rows(n, n + 1);
  for (std::size_t i = 0; i < n; ++i) {
    rows.set(i, 0, weights.at(i, 0));
    rows.set(i, i + 1, 1);
  }
  return rows;
}

IntegerMatrix q_ary_rows(std::size_t n, const Integer& q) {
  const IntegerMatrix residues = random_integers(n, n, q.bit_length());
  IntegerMatrix rows(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    rows.set(i, i, i < n / 2 ? Integer(1) : q);
    for (std::size_t j = n / 2; j < n && i < n / 2; ++j) rows.set(i, j, mod(residues.at(i, j), q));
  }
  return rows;
}

IntegerMatrix mixed_rows(const IntegerMatrix& rows) {
  return schoolbook_product(test::disguised_diagonal(std::vector<Integer>(rows.rows(), 1)), rows);
}

Rational delta_of(const test::Case& call) {
  for (std::size_t i = 1; i < call.args.size(); ++i) {
    const test::Json& argument = call.args[i];
    if (!argument.is_object() && argument != "linearcomb") return test::to_rational(argument);
  }
  return {3, 4};
}

Rational product_of_norms(const test::Json& norms) {
  Rational product = 1;
  for (const test::Json& norm : norms) product *= test::to_rational(norm);
  return product;
}

TEST(ExternalLll, MeetsGapsCasesForRows) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& call : test::read_cases("lattice", "LLLReducedBasis")) {
    SCOPED_TRACE(call.place);
    const RationalMatrix rows = test::to_rational_matrix(call.args[0]);
    const Rational delta = delta_of(call);
    const LllOptions options{delta, true, true};
    LllResult<RationalMatrix> result = lll(rows, options);
    if (call.args.back().is_object() && call.args.back().contains("B")) {
      std::vector<RationalMatrix> parts(2, RationalMatrix(0, rows.cols()));
      for (std::size_t i = 0; i < rows.rows(); ++i) {
        parts[i < call.args.back()["B"].size() ? 0 : 1].append_row(rows.row(i));
      }
      result = lll_resume(lll(parts[0], options), parts[1], options);
    }

    expect_exact_data(result, products_of(result.matrix), delta);
    EXPECT_EQ(schoolbook_product(RationalMatrix(*result.left), rows), result.matrix);
    EXPECT_TRUE(schoolbook_product(RationalMatrix(*result.relations), rows).is_zero());
    EXPECT_EQ(result.matrix.rows(), call.expect["B"].size());
    EXPECT_EQ(determinant(products_of(result.matrix)), product_of_norms(call.expect["B"]));
    EXPECT_TRUE(is_lll_reduced(test::to_rational_matrix(call.expect["basis"]), delta));
  }
}

TEST(ExternalLll, MeetsGapsCasesForGramMatrices) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& call : test::read_cases("lattice", "LLLReducedGramMat")) {
    SCOPED_TRACE(call.place);
    const test::Json& lists = call.args[0];
    RationalMatrix given(lists.size(), lists.size());
    RationalMatrix full = given;
    for (std::size_t i = 0; i < lists.size(); ++i) {
      for (std::size_t j = 0; j < lists[i].size(); ++j) {
        given.set(i, j, test::to_rational(lists[i][j]));
        full.set(i, j, given.at(i, j));
        full.set(j, i, given.at(i, j));
      }
    }
    const Rational delta = delta_of(call);

    const LllResult<RationalMatrix> result = lll_gram(given, {delta, true, true});

    expect_exact_data(result, result.matrix, delta);
    const RationalMatrix left(*result.left);
    EXPECT_EQ(schoolbook_product(schoolbook_product(left, full), transpose(left)), result.matrix);
    EXPECT_TRUE(schoolbook_product(RationalMatrix(*result.relations), full).is_zero());
    EXPECT_EQ(result.matrix.rows(), call.expect["B"].size());
    EXPECT_EQ(determinant(result.matrix), product_of_norms(call.expect["B"]));
  }
}

TEST(Lll, FindsTheRelationsOfDependentRows) {
  const IntegerMatrix rows{{6, 10}, {9, 15}, {0, 0}, {15, 25}};
  const LllResult<IntegerMatrix> result = lll(rows, with_transform);
  const IntegerMatrix basis{{3, 5}};
  EXPECT_TRUE(result.matrix == basis || result.matrix == -basis);
  EXPECT_EQ(result.relations->rows(), 3);
  expect_basis_of(rows, result);
}

TEST(Lll, ReducesFibonacciNumbersBeyondTheRangeOfDoubles) {
  std::vector<Integer> f{0, 1};
  while (f.size() <= 2001) f.push_back(f[f.size() - 1] + f[f.size() - 2]);
  const IntegerMatrix basis = lll(IntegerMatrix{{f[2001], f[2000]}, {f[2000], f[1999]}}).matrix;
  EXPECT_EQ(products_of(basis), IntegerMatrix::identity(2));
}

TEST(Lll, ReducesEveryRankAtEveryLength) {
  for (const std::size_t bits : {1, 2, 7, 20, 31, 52, 62, 64, 130, 300, 1100, 10000}) {
    const std::size_t m = bits > 2000 ? 4 : bits > 200 ? 5 : 7;
    for (std::size_t rank = 0; rank <= m; ++rank) {
      SCOPED_TRACE(testing::Message() << bits << " bits, rank " << rank);
      const std::size_t cols = rank + bits % 3;
      expect_reduces_both_ways(schoolbook_product(random_integers(m, rank, (bits + 1) / 2),
                                                  random_integers(rank, cols, bits / 2)));
      if (bits < 2000) expect_reduces_both_ways(test::random_integers_of_rank(m, m, rank, bits));
    }
  }
}

TEST(Lll, TakesEveryDelta) {
  const Rational tiny(1, Integer(1) << 100);
  for (const Rational& delta : {Rational(1, 4) + tiny, Rational(3, 4), 1 - tiny, Rational(1)}) {
    SCOPED_TRACE(delta.to_string());
    expect_reduces_both_ways(knapsack_rows(12, 100), delta);
    expect_reduces_both_ways(random_integers(14, 9, 2), delta);
    // Only exact arithmetic sees that the second row is the shorter.
    const Integer k = Integer(1) << 80;
    expect_reduces_both_ways(IntegerMatrix{{k + 1, 0}, {0, k}}, delta);
  }
}

TEST(Lll, ReducesOnBothSidesOfEachBlockSize) {
  for (const std::size_t n : {8, 9, 48, 49, 57, 72}) {
    SCOPED_TRACE(n);
    expect_reduces(q_ary_rows(n, n % 2 == 0 ? 1024 : 257));
  }
  // Too large for the plain checks.
  const IntegerMatrix rows = q_ary_rows(136, 4093);
  const detail::GradualReduction rough = detail::gradual_lll(rows, {0.991, true, true}, {});
  EXPECT_TRUE(rough.is_complete && is_lll_reduced(rough.rows));
  EXPECT_TRUE(rough.transform * rows == rough.rows);
  EXPECT_EQ(abs(determinant(rough.transform)), 1);
  expect_reduces_both_ways(knapsack_rows(20, 1500));
  expect_reduces_both_ways(knapsack_rows(50, 300));
}

TEST(Lll, ReducesProfilesWithCliffsAndGaps) {
  const std::vector<std::vector<std::size_t>> profiles = {
      {900, 800, 700, 600, 500, 400, 300, 200, 100, 0},
      {0, 100, 200, 300, 400, 500, 600, 700},
      {0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80},
      {40, 0, 3000, 2900, 2950, 10, 500, 0},
      {3, 3, 3, 3, 3, 5000}};
  for (const std::vector<std::size_t>& profile : profiles) {
    SCOPED_TRACE(testing::PrintToString(profile));
    const IntegerMatrix rows = rows_with_profile(profile);
    expect_reduces_both_ways(rows);
    expect_reduces_both_ways(mixed_rows(rows));
    expect_reduces(stacked(mixed_rows(rows), random_integers(2, rows.cols(), 30)));
    // The later stages would hide a fast path that gives up.
    EXPECT_TRUE(detail::gradual_lll(mixed_rows(rows), {0.99, false, true}, {}).is_complete);
  }
}

TEST(Lll, TakesManyGeneratorsInBatches) {
  for (const std::size_t m : {138, 139}) {
    SCOPED_TRACE(m);
    IntegerMatrix rows = scale(random_integers(m, 5, 6), 6);
    rows.set(m - 1, 2, 1);
    expect_reduces_both_ways(rows);
  }
  IntegerMatrix gram(150, 150);
  gram.set(0, 149, 1);
  gram.set(149, 0, 1);
  EXPECT_LLL_REFUSAL(lll_gram(gram), "indefinite");
}

TEST(Lll, ReducesBlocksMultiplesAndCombinationsApart) {
  const IntegerMatrix block = knapsack_rows(6, 40);
  const IntegerMatrix dependent = random_integers(7, 6, 9) * block;
  const IntegerMatrix blocks = kronecker(dependent, IntegerMatrix{{6, 0}, {0, 4}});
  const IntegerMatrix scaled = scale(knapsack_rows(13, 30), power(10, 30));
  IntegerMatrix combined = random_integers(4, 13, 1) * scaled;
  combined.resize_rows(5);
  for (const std::vector<Integer>& row : scaled.to_rows()) combined.append_row(row);
  for (const IntegerMatrix& rows : {blocks, scaled, combined}) expect_reduces_both_ways(rows);
  expect_reduces_both_ways(kronecker(block, IntegerMatrix::identity(2)), 1);

  const IntegerMatrix reduced =
      kronecker(IntegerMatrix{{200, 0}, {0, 199}}, scale(IntegerMatrix::identity(6), power(2, 40)));
  EXPECT_TRUE(is_lll_reduced(reduced, {9, 10}));
  EXPECT_EQ(lll(reduced, {{9, 10}}).matrix, reduced);
  EXPECT_THROW((void)lll_gram(kronecker(products_of(block), IntegerMatrix{{1, 0}, {0, -1}})),
               InvalidArgument);
}

TEST(Lll, JudgesLongRowsByTheirLastBitIfItMust) {
  const Integer x = power(3, 2000);
  const auto pair = [&](const Integer& beside, const Integer& own) {
    return IntegerMatrix{{x * 10, 0}, {beside, own}};
  };
  for (const Integer& error : {Integer(1), x >> 40, x >> 4}) {
    EXPECT_TRUE(is_lll_reduced(pair(x * 5 - error, x * 20)));
    EXPECT_FALSE(is_lll_reduced(pair(x * 5 + error, x * 20)));
    EXPECT_TRUE(is_lll_reduced(pair(0, x * 9 + error), {81, 100}));
    EXPECT_FALSE(is_lll_reduced(pair(0, x * 9 - error), {81, 100}));
  }
}

TEST(Lll, TakesEmptyShapes) {
  for (const IntegerMatrix& rows : {IntegerMatrix(), IntegerMatrix(0, 3), IntegerMatrix(3, 0)}) {
    const LllResult<IntegerMatrix> result = lll(rows, with_everything);
    EXPECT_EQ(result.matrix, IntegerMatrix(0, rows.cols()));
    EXPECT_TRUE(result.gram_schmidt->norms.empty());
    expect_reduces_both_ways(rows);
  }
}

TEST(Lll, ReturnsOnlyWhatIsAskedFor) {
  const IntegerMatrix rows = random_integers(9, 6, 20);
  for (const auto& result : {lll(rows), lll_gram(products_of(rows))}) {
    EXPECT_FALSE(result.left || result.relations || result.gram_schmidt);
  }
  EXPECT_EQ(lll(rows).matrix, lll(rows, with_everything).matrix);
}

TEST(Lll, LeavesAReducedBasisAlone) {
  const Rational weak(3, 10);
  const IntegerMatrix basis{{10, 0, 0}, {5, 3, 0}, {-5, 1, 2}};
  EXPECT_EQ(lll(basis, {weak}).matrix, basis);
  EXPECT_EQ(lll_gram(products_of(basis), {weak}).matrix, products_of(basis));
  EXPECT_NE(lll(basis).matrix, basis);
}

TEST(Lll, FindsOneBasisOnAnyThreadsAndProcessor) {
  IntegerMatrix rows(100, 100);
  for (std::size_t i = 0; i < 100; ++i) {
    rows.set(i, i, i < 50 ? 1 : 4093);
    for (std::size_t j = 50; j < 100 && i < 50; ++j) {
      rows.set(i, j, mod(power(i * 100 + j, 17), 4093));
    }
  }
  const IntegerMatrix basis = lll(rows, {}, {.threads = 1}).matrix;
  EXPECT_TRUE(lll(rows, {}, {.threads = 3, .seed = 5}).matrix == basis);
  // Every kernel path must arrive at this digest. It changes with the tuning.
  Integer digest;
  for (const auto& row : basis.to_rows()) {
    for (const Integer& entry : row) digest = mod(digest * 31 + entry, 1000003);
  }
  EXPECT_EQ(digest, 785272);
}

TEST(Lll, ResumesWithMoreRows) {
  const IntegerMatrix first = scale(test::random_integers_of_rank(6, 7, 4, 30), 12);
  const IntegerMatrix second = random_integers(2, 7, 40);
  const IntegerMatrix third = random_integers(3, 7, 5);
  const auto middle = lll_resume(lll(first, with_transform), second, with_transform);
  expect_basis_of(stacked(stacked(first, second), third),
                  lll_resume(middle, third, with_transform));
  EXPECT_EQ(lll_resume(middle, IntegerMatrix(0, 7)).matrix, middle.matrix);
  EXPECT_LLL_REFUSAL(lll_resume(middle, IntegerMatrix(1, 6)), "length 6");
  EXPECT_LLL_REFUSAL(lll_resume(lll(first), second, with_transform), "has none");
}

TEST(Lll, UsesAForm) {
  const RationalMatrix form = products_of(test::random_fractions(5, 8, 4));
  const RationalMatrix rows = test::random_fractions(7, 5, 3);
  const LllResult<RationalMatrix> result = lll_with_form(rows, form, with_everything);
  expect_exact_data(
      result, schoolbook_product(schoolbook_product(result.matrix, form), transpose(result.matrix)),
      usual_delta);
  EXPECT_EQ(schoolbook_product(RationalMatrix(*result.left), rows), result.matrix);
  EXPECT_TRUE(schoolbook_product(RationalMatrix(*result.relations), rows).is_zero());

  const IntegerMatrix hyperbolic{{1, 0}, {0, -1}};
  EXPECT_EQ(lll_with_form(IntegerMatrix{{2, 1}}, hyperbolic).matrix, (IntegerMatrix{{2, 1}}));
  EXPECT_LLL_REFUSAL(lll_with_form(IntegerMatrix{{1, 2}}, hyperbolic), "indefinite");
  EXPECT_LLL_REFUSAL(lll_with_form(IntegerMatrix{{1, 1}}, hyperbolic), "singular");
  EXPECT_LLL_REFUSAL(lll_with_form(IntegerMatrix{{1, 1, 1}}, hyperbolic), "length of the rows");
}

TEST(Lll, NamesWhatIsWrongWithItsInput) {
  const IntegerMatrix unit = IntegerMatrix::identity(2);
  for (const Rational& delta : {Rational(1, 4), Rational(101, 100), Rational(-1)}) {
    EXPECT_LLL_REFUSAL(lll(unit, {delta}), "delta");
    EXPECT_LLL_REFUSAL(lll_gram(unit, {delta}), "delta");
    EXPECT_LLL_REFUSAL(is_lll_reduced(unit, delta), "delta");
  }
  EXPECT_LLL_REFUSAL(lll_gram(IntegerMatrix(2, 3)), "square");
  EXPECT_LLL_REFUSAL(lll_gram(IntegerMatrix{{2, 1}, {0, 2}}), "not symmetric");
  const Integer k = Integer(1) << 3000;
  IntegerMatrix barely = products_of(random_integers(9, 8, 200));
  barely.set(4, 4, barely.at(4, 4) - 1);
  for (const IntegerMatrix& gram :
       {IntegerMatrix{{1, 2}, {2, 1}}, IntegerMatrix{{-3}}, IntegerMatrix{{0, 1}, {1, 0}},
        IntegerMatrix{{k + 1, k}, {k, k - 1}}, IntegerMatrix{{1, k}, {k, 1}}, barely}) {
    EXPECT_LLL_REFUSAL(lll_gram(gram), "indefinite");
    EXPECT_FALSE(is_lll_reduced_gram(gram));
  }
}

TEST(Lll, HonoursTheContext) {
  const IntegerMatrix rows = knapsack_rows(30, 3000);
  std::atomic<bool> cancel = false;
  const auto cancel_midway = [&](const Progress& progress) { cancel = progress.fraction > 0.1; };
  EXPECT_THROW((void)lll(rows, {}, {.cancel = &cancel, .progress = cancel_midway}), Interrupted);
  EXPECT_THROW((void)lll(rows, {}, {.memory_limit = 50000}), MemoryLimitExceeded);
}

TEST(LllStages, ReduceWithNarrowWindowsOrNone) {
  const IntegerMatrix gram = products_of(knapsack_rows(14, 90));
  for (const std::size_t window_rows : {1, 2, 5, 8}) {
    SCOPED_TRACE(window_rows);
    const IntegerMatrix transform = *detail::window_lll(gram, usual_delta, 48, window_rows, {});
    EXPECT_EQ(abs(determinant(transform)), 1);
    EXPECT_TRUE(is_reduced_by_minors(detail::transformed_gram(transform, gram, {}), usual_delta));
  }
}

}  // namespace
}  // namespace exalin
