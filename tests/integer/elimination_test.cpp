#include <exalin/decomposition.hpp>
#include <exalin/rational_elimination.hpp>

#include <array>
#include <cmath>
#include <limits>

#include "integer/elimination/content_elimination.hpp"
#include "integer/elimination/determinant.hpp"
#include "integer/elimination/long_prime_determinant.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/elimination/scaling.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/lifting/tuning.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"
#include "ring/primes.hpp"
#include "support/cases.hpp"
#include "support/rationals.hpp"
#include "support/scoped_value.hpp"
#include "support/structured.hpp"

namespace exalin {
namespace {

using test::random_fractions;
using test::random_integers;
using test::schoolbook_elimination;
using test::schoolbook_product;
using test::schoolbook_transpose;
using test::to_rational_matrix;

// The product of the first primes that elimination will try.
Integer unlucky(std::size_t attempts) {
  Integer product = 1;
  for (std::size_t i = 0; i < attempts; ++i) product *= detail::elimination_prime(i);
  return product;
}

bool uses_only(const RationalMatrix& x, const std::vector<std::size_t>& cols) {
  return submatrix(x, detail::all_positions(x.rows()), cols).count_nonzeros() == x.count_nonzeros();
}

void expect_solutions(const RationalMatrix& a, const std::vector<std::size_t>& profile_rows) {
  const RationalSolver solver(a);
  EXPECT_EQ(solver.independent_rows(), profile_rows);
  for (const std::size_t count : {std::size_t{1}, detail::tuning::direct_right_sides + 1}) {
    RationalMatrix b = schoolbook_product(random_fractions(count, a.rows(), 3), a);
    if (profile_rows.size() == a.cols()) b = random_fractions(count, a.cols(), 3);
    const auto x = solve(a, b);
    ASSERT_TRUE(x);
    EXPECT_TRUE(schoolbook_product(*x, a) == b);
    EXPECT_TRUE(uses_only(*x, profile_rows));
    EXPECT_TRUE(solver.solve(b) == x);
    EXPECT_TRUE(solve_right(schoolbook_transpose(a), schoolbook_transpose(b)) ==
                schoolbook_transpose(*x));
    if (profile_rows.size() == a.cols()) continue;
    b.set_row(count - 1, random_fractions(1, a.cols(), 30).row(0));
    EXPECT_FALSE(solve(a, b));
    EXPECT_FALSE(solver.solve(b));
  }
}

void expect_all_agree_with_schoolbook(const RationalMatrix& a) {
  const auto expected = schoolbook_elimination(a);
  const std::vector<std::size_t> rows = schoolbook_elimination(schoolbook_transpose(a)).pivots;
  const std::size_t r = rows.size();
  EXPECT_EQ(rank(a), r);
  const RankProfile profile = rank_profile(a);
  EXPECT_EQ(profile.rows, rows);
  EXPECT_EQ(profile.cols, expected.pivots);

  const auto [form, pivots, left, kernel] = echelon_with_transform(a);
  EXPECT_TRUE(form == expected.echelon);
  EXPECT_EQ(pivots, expected.pivots);
  EXPECT_TRUE(schoolbook_product(left, a) == form);
  EXPECT_TRUE(uses_only(left, rows));
  EXPECT_EQ(kernel.rows(), a.rows() - r);
  EXPECT_TRUE(schoolbook_product(kernel, a).is_zero());
  EXPECT_TRUE(schoolbook_elimination(kernel).echelon == kernel);
  EXPECT_TRUE(right_kernel(schoolbook_transpose(a)) == schoolbook_transpose(kernel));
  expect_solutions(a, rows);

  if (a.rows() != a.cols()) return;
  EXPECT_EQ(determinant(a), expected.determinant);
  const auto inverted = inverse(a);
  ASSERT_EQ(inverted.has_value(), r == a.rows());
  EXPECT_TRUE(!inverted || *inverted == left);
}

TEST(RationalElimination, AgreesWithSchoolbook) {
  using Shape = std::array<std::size_t, 2>;
  for (const auto [m, n] : {Shape{0, 0}, Shape{0, 3}, Shape{3, 0}, Shape{1, 1}, Shape{2, 5},
                            Shape{7, 3}, Shape{6, 6}, Shape{13, 13}}) {
    const std::size_t full = std::min(m, n);
    for (const std::size_t bits : {1, 12, 15, 70}) {
      for (const std::size_t r : {std::size_t{0}, full / 2, full}) {
        SCOPED_TRACE(testing::Message() << m << " x " << n << ", rank " << r << ", bits " << bits);
        expect_all_agree_with_schoolbook(
            RationalMatrix(test::random_integers_of_rank(m, n, r, bits)));
      }
    }
    SCOPED_TRACE(testing::Message() << m << " x " << n << ", fractions");
    expect_all_agree_with_schoolbook(random_fractions(m, n, 4));
    expect_all_agree_with_schoolbook(
        schoolbook_product(random_fractions(m, full / 2, 3), random_fractions(full / 2, n, 3)));
  }
}

TEST(RationalElimination, AgreesWithSchoolbookWithAndWithoutFractions) {
  for (const double weight : {0.0, 1e9}) {
    const test::ScopedValue method(detail::tuning::fraction_free_weight, weight);
    for (const std::size_t n : {1, 2, 3, 4, 5, 6, 7}) {
      SCOPED_TRACE(testing::Message() << "size " << n << ", weight " << weight);
      const std::size_t bits = n <= 3 ? 1600 : 80;
      IntegerMatrix a = random_integers(n, n, bits);
      a.set(0, 0, 0);
      expect_all_agree_with_schoolbook(RationalMatrix(a));
      expect_all_agree_with_schoolbook(
          RationalMatrix(test::random_integers_of_rank(n + 1, n + 2, n, bits / 2)));
    }
  }
}

TEST(RationalElimination, AgreesWithSchoolbookOnScaledLinesAndBlocks) {
  const test::ScopedValue always(detail::tuning::scaling_search_share, 1e9);
  for (const RationalMatrix& plain :
       {RationalMatrix(random_integers(7, 7, 2)), random_fractions(5, 5, 2),
        RationalMatrix(test::random_integers_of_rank(7, 8, 4, 3)),
        test::shuffled(
            test::block_diagonal({random_fractions(3, 3, 3), random_fractions(4, 4, 9)})),
        test::shuffled(test::block_diagonal(
            {random_fractions(4, 2, 3), RationalMatrix(1, 1), random_fractions(2, 4, 9)}))}) {
    expect_all_agree_with_schoolbook(plain);
    const std::vector<Rational> rows = test::random_factors(plain.rows(), 70);
    const std::vector<Rational> cols = test::random_factors(plain.cols(), 70);
    expect_all_agree_with_schoolbook(test::with_scaled_lines(plain, rows, {}));
    expect_all_agree_with_schoolbook(test::with_scaled_lines(plain, {}, cols));
    expect_all_agree_with_schoolbook(test::with_scaled_lines(plain, rows, cols));
  }
}

TEST(RationalElimination, AgreesWithSchoolbookOnBlocksThatADependentRowJoins) {
  const test::ScopedValue always(detail::tuning::plain_relation_size, std::size_t{2});
  const test::ScopedValue never_cheap(detail::tuning::short_search_nanoseconds, 0.0);
  const RationalMatrix blocks =
      test::block_diagonal({random_fractions(3, 5, 6), random_fractions(2, 4, 6)});
  // With the second change, the row is dependent modulo the first prime only.
  for (const Integer& change : {Integer(0), unlucky(1)}) {
    std::vector<Rational> sum = schoolbook_product(random_fractions(1, 5, 9), blocks).row(0);
    sum.back() += change;
    RationalMatrix a = blocks;
    a.append_row(sum);
    expect_all_agree_with_schoolbook(a);
    expect_all_agree_with_schoolbook(schoolbook_transpose(a));
    expect_all_agree_with_schoolbook(test::shuffled(a));
  }
}

TEST(Scaling, IsFoundDespiteZerosAndCancelling) {
  const RationalMatrix plain(random_integers(30, 30, 3));
  const RationalMatrix a =
      test::with_scaled_lines(plain, test::random_factors(30, 40), test::random_factors(30, 20));
  const detail::Unscaled core(a, {});
  EXPECT_LE(core.matrix().bit_length(), 20);
  EXPECT_TRUE(test::with_scaled_lines(RationalMatrix(core.matrix()), core.row_factors,
                                      core.column_factors) == a);
}

TEST(Scaling, IsFoundBesideAnUnscaledBorder) {
  IntegerMatrix a = scale(random_integers(45, 45, 3), 1000003);
  a.set_row(0, random_integers(1, 45, 3).row(0));
  for (std::size_t i = 0; i < a.rows(); ++i) a.set(i, 44, i == 0 ? 0 : 1);
  for (const IntegerMatrix& given : {a, transpose(a)}) {
    const detail::Unscaled core(given, {});
    EXPECT_LE(core.matrix().bit_length(), 5);
    EXPECT_TRUE(test::with_scaled_lines(RationalMatrix(core.matrix()), core.row_factors,
                                        core.column_factors) == RationalMatrix(given));
  }
}

TEST(RowBasis, KeepsShortCoordinatesApartFromLongOnes) {
  const test::ScopedValue always(detail::tuning::short_search_nanoseconds, 0.0);
  const test::ScopedValue lifting(detail::tuning::fraction_free_weight, 1e9);
  const IntegerMatrix a = random_integers(30, 30, 20);
  IntegerMatrix b = schoolbook_product(random_integers(20, 30, 2), a);
  b.set_row(3, random_integers(1, 30, 5).row(0));
  const detail::RowBasis basis = detail::proved_row_basis(scale(a, 3), {});
  EXPECT_EQ(basis.short_coordinates(b, {}).other_rows, std::vector<std::size_t>{3});
  EXPECT_TRUE(schoolbook_product(basis.coordinates(b, {}).value(), RationalMatrix(scale(a, 3))) ==
              RationalMatrix(b));
}

TEST(RationalRank, IsProvedFromEitherSide) {
  const test::ScopedValue always(detail::tuning::short_search_nanoseconds, 0.0);
  for (const double weight : {0.0, 1e9}) {
    const test::ScopedValue method(detail::tuning::fraction_free_weight, weight);
    IntegerMatrix a = schoolbook_product(random_integers(22, 12, 70), random_integers(12, 20, 1));
    for (const Integer& change : {Integer(0), unlucky(1)}) {
      a.set(21, 19, a.at(21, 19) + change);
      const std::vector<std::size_t> pivots = schoolbook_elimination(RationalMatrix(a)).pivots;
      EXPECT_EQ(rank(a), pivots.size());
      EXPECT_EQ(rank(transpose(a)), pivots.size());
      EXPECT_EQ(rank_profile(transpose(a)).rows, pivots);
    }
  }
}

TEST(RationalRank, TakesNoSumModuloAPrimeForARelation) {
  const test::ScopedValue always(detail::tuning::plain_relation_size, std::size_t{1});
  for (const Integer& change : {Integer(0), unlucky(1)}) {
    const IntegerMatrix a{{1, 2, 3}, {40, 7, 47}, {5, 900, 905 + change}};
    EXPECT_EQ(rank(a), change == 0 ? 2 : 3);
    EXPECT_EQ(rank(transpose(a)), change == 0 ? 2 : 3);
  }
}

TEST(IntegerDeterminant, ByContentsIsRightAndKeepsItsBudget) {
  constexpr double plenty = std::numeric_limits<double>::infinity();
  const std::size_t n = 24;
  IntegerMatrix powers(n, n);
  RationalMatrix cauchy(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      powers.set(i, j, power(Integer(i * i * i) - 700, j));
      cauchy.set(i, j, Rational(1, i * i + 3 * j + 1));
    }
  }
  for (const RationalMatrix& a : {RationalMatrix(powers), cauchy, random_fractions(9, 9, 2),
                                  RationalMatrix(test::random_integers_of_rank(9, 9, 8, 2))}) {
    const RationalMatrix mixed = test::shuffled(a);
    const Rational expected = schoolbook_elimination(mixed).determinant;
    EXPECT_EQ(determinant(mixed), expected);
    EXPECT_EQ(Rational(detail::determinant_by_contents(mixed.row_numerators(), plenty, {}).value(),
                       detail::product_of(mixed.row_denominators())),
              expected);
  }
  EXPECT_TRUE(detail::determinant_by_contents(powers, 2e6, {}));
  EXPECT_FALSE(detail::determinant_by_contents(random_integers(n, n, 300), 2e6, {}));
}

TEST(RationalElimination, TakesLongStepsForLongEntries) {
  const test::ScopedValue lifting(detail::tuning::fraction_free_weight, 1e12);
  const std::size_t bits = detail::tuning::long_step_bits + 100;
  expect_all_agree_with_schoolbook(RationalMatrix(random_integers(2, 2, bits)));
  expect_all_agree_with_schoolbook(RationalMatrix(test::random_integers_of_rank(3, 2, 1, bits)));
}

TEST(RationalElimination, SurvivesUnluckyPrimes) {
  for (std::size_t attempts = 1; attempts <= 6; ++attempts) {
    SCOPED_TRACE(attempts);
    const Integer n = unlucky(attempts);
    // The rank drops; all vanishes; the row profile moves; the column profile moves.
    expect_all_agree_with_schoolbook({{1, 1}, {1, 1 + n}});
    expect_all_agree_with_schoolbook({{0, n}, {0, 0}});
    expect_all_agree_with_schoolbook({{n, 0}, {1, 1}, {0, 1}});
    expect_all_agree_with_schoolbook({{n, 1, 0}, {0, 1, 1}});
    std::vector<Integer> diagonal(14, 1);
    diagonal[3] = n;
    EXPECT_EQ(determinant(test::disguised_diagonal(diagonal)), n);
    diagonal[5] = 0;
    expect_all_agree_with_schoolbook(RationalMatrix(test::disguised_diagonal(diagonal)));
  }
}

TEST(RationalElimination, TakesNoAgreementOfResiduesAsProof) {
  const test::ScopedValue lifting(detail::tuning::fraction_free_weight, 1e12);
  // Each of these looks like a short answer for the first hundred digits.
  const Integer n = power(detail::elimination_prime(0), 100);
  const RationalMatrix a{{1, 1}, {1, 2 + n}};
  EXPECT_EQ(inverse(a), (RationalMatrix{{{2 + n, 1 + n}, {-1, 1 + n}}, {{-1, 1 + n}, {1, 1 + n}}}));
  EXPECT_EQ(detail::proved_row_basis({{3}}, {}).coordinates({{1 + n}}, {}),
            (RationalMatrix{{{1 + n, 3}}}));
  EXPECT_FALSE(solve({{3, 6}}, {{1, 2 + n}}));
  EXPECT_EQ(rank(IntegerMatrix{{3, 6}, {1, 2 + n}}), 2);

  Integer product = 1;
  for (detail::RemainderPrimes primes; product.bit_length() < 6000;) product *= primes.next();
  IntegerMatrix diagonal = IntegerMatrix::identity(2);
  diagonal.set(1, 1, 1 + product);
  EXPECT_EQ(
      detail::determinant_given_bound(diagonal, 1, detail::minor_bound_bits(diagonal, {}), {}),
      1 + product);
}

TEST(RationalSolve, FindsPlantedSolutionsInManyBatches) {
  const IntegerMatrix a = random_integers(67, 67, 8);
  for (const std::size_t bits : {3, 100}) {
    const IntegerMatrix x = random_integers(2 * detail::tuning::lifted_rows + 5, 67, bits);
    EXPECT_TRUE(RationalSolver(scale(a, 6)).solve(schoolbook_product(x, a)) ==
                RationalMatrix(x, std::vector<Integer>(x.rows(), 6)));
  }
}

TEST(RationalSolve, FindsFactorsThatTheFirstDenominatorMisses) {
  const IntegerMatrix a = test::disguised_diagonal({1, 1, 2, 1, 3, 1, 5, 49});
  const RationalMatrix expected = *inverse(a);
  EXPECT_TRUE(schoolbook_product(expected, RationalMatrix(a)) == RationalMatrix::identity(8));
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    ASSERT_TRUE(inverse(a, {.threads = 1, .seed = seed}) == expected);
    ASSERT_TRUE(solve(expected, RationalMatrix::identity(8), {.seed = seed}) == RationalMatrix(a));
  }
}

TEST(RationalSolve, KeepsLongEntriesApart) {
  IntegerMatrix a = random_integers(40, 40, 5);
  a.set(3, 7, -power(3, 2000));
  a.set(9, 7, power(5, 700));
  for (const std::size_t rows : {1, 30}) {
    IntegerMatrix b = random_integers(rows, 40, 5);
    b.set(0, 11, power(7, 1500));
    const RationalMatrix x = RationalSolver(a).solve(b).value();
    EXPECT_TRUE(RationalMatrix(schoolbook_product(x.row_numerators(), a), x.row_denominators()) ==
                RationalMatrix(b));
  }
  EXPECT_EQ(determinant(a), detail::fraction_free_determinant(a, {}));
}

TEST(RationalReduce, ClearsThePivotColumns) {
  const RationalMatrix a = random_fractions(3, 7, 5);
  const RationalMatrix b(test::random_integers_of_rank(5, 7, 3, 9));
  const auto [reduced, left, relations] = reduce_with_transform(a, b);
  EXPECT_EQ(reduced, reduce(a, b));
  EXPECT_EQ(reduced, a + schoolbook_product(left, b));
  EXPECT_TRUE(
      submatrix(reduced, detail::all_positions(3), schoolbook_elimination(b).pivots).is_zero());
  EXPECT_EQ(relations, left_kernel(b));
}

TEST(IntegerDeterminant, AvoidsKnownPitfalls) {
  const Integer word = Integer(1) << 32;
  const Integer edge = Integer(1) << 53;
  const std::vector<std::pair<IntegerMatrix, Integer>> cases{
      {IntegerMatrix(), 1},
      {{{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {1, 0, 0, 0}}, -1},
      {{{word, 1}, {-1, word}}, word * word + 1},
      {{{edge + 1, edge}, {edge, edge - 1}}, -1},
      {{{1, -1, 1, -1}, {1, 1, 1, 1}, {1, 1, -1, -1}, {1, -1, -1, 1}}, -16}};
  for (const auto& [a, expected] : cases) {
    EXPECT_EQ(determinant(a), expected);
    EXPECT_EQ(detail::determinant_given_bound(a, 1, detail::minor_bound_bits(a, {}), {}), expected);
    EXPECT_EQ(determinant(kronecker(IntegerMatrix::identity(13), a)), power(expected, 13));
  }
  // Hadamard's bound is attained, just past half of the first prime.
  for (int entry = 2890; entry < 2900; ++entry) {
    EXPECT_EQ(detail::determinant_given_bound({{-entry}}, 1, std::log2(entry), {}), -entry);
  }
}

TEST(IntegerDeterminant, ByLongPrimesIsThePlantedOne) {
  const Integer first_prime = detail::long_prime(60, 0);
  for (const Integer& last : {Integer(0), -power(3, 2500), first_prime}) {
    std::vector<Integer> diagonal(9, 5);
    diagonal.back() = last;
    IntegerMatrix a = test::disguised_diagonal(diagonal);
    const double bits = static_cast<double>(hadamard_bound(a).bit_length());
    EXPECT_EQ(detail::determinant_by_long_primes(a, 1, bits, {}), power(5, 8) * last);
    EXPECT_EQ(detail::determinant_by_long_primes(a, last == 0 ? 1 : abs(last), bits, {}),
              power(5, 8) * last);
  }
  EXPECT_EQ(detail::determinant_by_long_primes({{0, 2}, {3, 1}}, 1, 4, {}), -6);
  IntegerMatrix a = random_integers(14, 14, 1000);
  EXPECT_EQ(determinant(a), detail::fraction_free_determinant(a, {}));
  a.set_row(0, a.row(5));
  EXPECT_EQ(determinant(a), 0);
}

TEST(IntegerDeterminant, NeedsNoInverseOfAMatrixFromItsOwnSeed) {
  const IntegerMatrix a = random_integer_matrix(40, 40, 8);
  bool lifts_many_sides = false;
  const Context context{.progress = [&](const Progress& progress) {
    lifts_many_sides = lifts_many_sides || progress.phase == "lifting";
  }};
  EXPECT_EQ(determinant(a, context), detail::fraction_free_determinant(a, {}));
  EXPECT_FALSE(lifts_many_sides);
}

TEST(IntegerDeterminant, IsThePlantedOneForManyDivisors) {
  for (const Integer& large : {Integer(1), Integer(1000003), power(3, 50) + 2}) {
    std::vector<Integer> diagonal;
    Integer expected = 1;
    for (std::size_t i = 0; i < 150; ++i) {
      diagonal.push_back(std::array<Integer, 5>{-1, 2, 12, 360, 7 * large}[i % 5]);
      expected *= diagonal.back();
    }
    diagonal[0] = 1;
    EXPECT_EQ(determinant(test::disguised_diagonal(diagonal)), -expected);
  }
}

TEST(RemainderPrimes, GoOnPastThoseOfSixteenBits) {
  const Integer value = -power(3, 70000);
  const auto residue = [&](std::uint64_t prime) { return std::vector{mod(value, prime)}; };
  EXPECT_TRUE(detail::remainder_until(111000, residue, "test", {}).front() == value);
}

TEST(RationalElimination, RefusesBadArguments) {
  const IntegerMatrix wide(2, 3);
  const RationalMatrix square = RationalMatrix::identity(2);
  EXPECT_THROW((void)determinant(wide), InvalidArgument);
  EXPECT_THROW((void)inverse(wide), InvalidArgument);
  EXPECT_THROW((void)solve(square, RationalMatrix(wide)), InvalidArgument);
  EXPECT_THROW((void)solve_right(square, RationalMatrix(3, 2)), InvalidArgument);
  EXPECT_THROW((void)reduce(square, RationalMatrix(wide)), InvalidArgument);
  EXPECT_THROW((void)RationalSolver(square).solve(wide), InvalidArgument);
  EXPECT_THROW((void)inverse_mod({{3}}, 4), InvalidArgument);
}

TEST(RationalElimination, HonoursTheContext) {
  const IntegerMatrix a = random_integers(100, 100, 40);
  EXPECT_THROW((void)inverse(a, {.memory_limit = 2 << 20}), MemoryLimitExceeded);
  std::atomic<bool> cancel = false;
  int later_reports = 0;
  const auto watch = [&](const Progress& progress) {
    EXPECT_TRUE(progress.fraction >= 0 && progress.fraction <= 1);
    if (cancel) ++later_reports;
    if (progress.phase == "lifting" && progress.fraction > 0.1) cancel = true;
  };
  EXPECT_THROW((void)inverse(a, {.cancel = &cancel, .progress = watch}), Interrupted);
  EXPECT_EQ(later_reports, 0);
  EXPECT_THROW((void)determinant(a, {.cancel = &cancel}), Interrupted);
}

IntegerMatrix integer_argument(const test::Case& c) {
  return to_integers(to_rational_matrix(c.args[0]));
}

TEST(ExternalEdimCases, InversesAndSolutions) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& c : test::read_cases("edim", "InverseRatMat")) {
    const auto result = inverse(to_rational_matrix(c.args[0]));
    EXPECT_TRUE(c.expect.is_null() ? !result : result == to_rational_matrix(c.expect)) << c.place;
  }
  for (const test::Case& c : test::read_cases("edim", "RationalSolutionIntMat")) {
    const auto x = RationalSolver(integer_argument(c)).solve(to_rational_matrix(c.args[1]));
    ASSERT_TRUE(x) << c.place;
    EXPECT_EQ(*x, to_rational_matrix(c.expect[0])) << c.place;
    EXPECT_EQ(x->denominator(), test::to_integer(c.expect[1])) << c.place;
  }
  for (const test::Case& c : test::read_cases("edim", "InverseIntMatMod")) {
    const auto result = inverse_mod(integer_argument(c), test::to_integer(c.args[1]));
    EXPECT_TRUE(c.expect.is_null() ? !result : result == to_integers(to_rational_matrix(c.expect)))
        << c.place;
  }
}

TEST(ExternalEdimCases, Utilities) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& c : test::read_cases("edim", "HadamardBoundIntMat")) {
    EXPECT_EQ(hadamard_bound(integer_argument(c)), test::to_integer(c.expect)) << c.place;
  }
  for (const test::Case& c : test::read_cases("edim", "RatNumberFromModular")) {
    const std::vector<Integer> args = test::to_integers(c.args);
    const auto result = reconstruct_rational(args[3], args[0], args[1], args[2]);
    EXPECT_TRUE(c.expect.is_null() ? !result : result == test::to_rational(c.expect)) << c.place;
  }
}

TEST(ExternalIntegerCases, DeterminantsColumnsAndInverses) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& c : test::read_cases("integer", "DeterminantIntMat")) {
    EXPECT_EQ(determinant(integer_argument(c)), test::to_integer(c.expect)) << c.place;
  }
  for (const test::Case& c : test::read_cases("integer", "LinearIndependentColumns")) {
    const IntegerMatrix a = integer_argument(c);
    EXPECT_EQ(rank_profile(a).cols, test::to_positions(c.expect)) << c.place;
    CyclotomicRows rows;
    for (const auto& row : a.to_rows()) rows.emplace_back(row.begin(), row.end());
    EXPECT_EQ(independent_columns(rows), test::to_positions(c.expect)) << c.place;
  }
  for (const test::Case& c : test::read_cases("integer", "InverseMatMod")) {
    const Ring field = Ring::finite_field(test::to_integer(c.args[1]));
    const auto result = inverse(to_ring(integer_argument(c), field));
    EXPECT_TRUE(c.expect.is_null()
                    ? !result
                    : result && lift(*result) == to_integers(to_rational_matrix(c.expect)))
        << c.place;
  }
}

}  // namespace
}  // namespace exalin
