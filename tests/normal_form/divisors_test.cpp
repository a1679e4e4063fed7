#include <exalin/divisors.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "integer/local/schur_lifting.hpp"
#include "integer/local/tuning.hpp"
#include "normal_form/divisors/divisor_bound.hpp"
#include "ring/integer_access.hpp"
#include "support/cases.hpp"
#include "support/schoolbook.hpp"
#include "support/schoolbook_normal_form.hpp"

namespace exalin {

std::ostream& operator<<(std::ostream& out, const DivisorRun& run) {
  return out << run.value << '^' << run.count;
}

namespace {

using Counts = std::vector<std::size_t>;
using List = std::vector<Integer>;
using Runs = std::vector<DivisorRun>;
using test::IntegerRows;

List to_list(const Runs& runs) { return ElementaryDivisors{0, runs}.to_list(); }

// A unit triangular matrix with about `per_row` more entries of size 1 in a row.
IntegerMatrix triangular(std::size_t size, std::size_t per_row, detail::Random& random) {
  IntegerMatrix t = IntegerMatrix::identity(size);
  for (std::size_t i = 1; i < size; ++i) {
    for (std::size_t k = 0; k < per_row; ++k) {
      t.set(i, random.below(i), random.below(2) == 0 ? 1 : -1);
    }
  }
  return t;
}

// The divisors between two unimodular matrices. With `mixing` = 1 their inverses are short.
IntegerMatrix planted(std::size_t rows, std::size_t cols, const Runs& runs, std::uint64_t seed,
                      std::size_t mixing = 4) {
  detail::Random random(seed);
  const auto unimodular = [&](std::size_t size) {
    const IntegerMatrix lower = triangular(size, mixing, random);
    return transpose(triangular(size, mixing, random)) * lower;
  };
  IntegerMatrix middle(rows, cols);
  std::size_t i = 0;
  for (const Integer& divisor : to_list(runs)) {
    middle.set(rows - 1 - i, i, divisor);
    ++i;
  }
  const IntegerMatrix left = unimodular(rows);
  return left * middle * unimodular(cols);
}

PrimePart part_of(const Runs& runs, const Integer& prime) {
  PrimePart part;
  for (auto [value, count] : runs) {
    part.rank += count;
    for (std::size_t i = 0; (value % prime).is_zero(); ++i, value /= prime) {
      part.counts.resize(std::max(part.counts.size(), i + 1));
      part.counts[i] += count;
    }
  }
  return part;
}

void expect_prime_part(const IntegerMatrix& a, const Runs& runs, const Integer& prime) {
  const PrimePart part = prime_part(a, prime);
  const PrimePart expected = part_of(runs, prime);
  EXPECT_EQ(part.rank, expected.rank);
  EXPECT_EQ(part.counts, expected.counts) << "for the prime " << prime;
}

void expect_divisors(const IntegerMatrix& a, const Runs& runs, std::uint64_t seed = 0) {
  const ElementaryDivisors result = elementary_divisors(a, {.seed = seed});
  EXPECT_EQ(result.divisors, runs);
  EXPECT_EQ(result.rank, to_list(runs).size());
}

const Integer prime_61 = power(2, 61) - 1;
const Integer prime_89 = power(2, 89) - 1;
const Integer prime_107 = power(2, 107) - 1;

TEST(PrimePart, FindsPlantedPowersInEveryShape) {
  for (const Integer& p : List{2, 3, 5, 73, 79, 65537, prime_61, prime_89}) {
    for (const auto& [rows, cols] : {std::pair{9, 9}, {9, 14}, {14, 9}, {12, 12}}) {
      for (const std::size_t top : {3, 15, 16, 40}) {
        const std::uint64_t seed = test::next_seed();
        SCOPED_TRACE(testing::Message() << rows << " x " << cols << ", seed " << seed);
        const Runs runs{{top == 16 ? p : 1, 3}, {7 * p * p, 4}, {7 * power(p, top), 2}};
        expect_prime_part(planted(rows, cols, runs, seed), runs, p);
      }
    }
  }
}

TEST(PrimePart, LiftsANarrowRemainderAndRestartsForAWideOne) {
  const std::size_t size = 3 * detail::tuning::lifting_overhead_columns + 20;
  for (const Integer& p : List{2, 3, 101}) {
    const auto of_bits = [&](std::size_t bits) { return power(p, bits / (p.bit_length() - 1)); };
    const Runs narrow{{1, size - 12}, {p, 4}, {p * p, 4}, {of_bits(21), 3}, {of_bits(200), 1}};
    const Runs wide{{p, size / 4}, {of_bits(18), size - size / 4}};
    for (const Runs& runs : {narrow, wide}) {
      for (const std::size_t extra : {0, 2}) {
        const IntegerMatrix a = planted(size + extra, size + 2 * extra, runs, test::next_seed());
        bool has_lifted = false;
        const Context watch{.progress = [&](const Progress& progress) {
          has_lifted |= progress.phase == "p-adic lifting";
        }};
        EXPECT_TRUE(prime_part(a, p, watch) == part_of(runs, p)) << p;
        EXPECT_EQ(has_lifted, runs == narrow);
      }
    }
  }
}

TEST(SchurLifting, GivesTheLaterDivisorsFromEveryCut) {
  for (const Integer& p : List{2, 3, 7, prime_61}) {
    const Runs runs{{p, 6}, {p * p, 1}, {power(p, 4), 2}, {power(p, 9), 1}, {power(p, 12), 1}};
    const IntegerMatrix a = planted(13, 11, runs, test::next_seed());
    for (std::size_t levels = 1; levels <= 3; ++levels) {
      detail::LocalElimination factors(a, p, 5, 11, {});
      if (factors.cuts().size() < levels) break;
      factors.cut_to(factors.cuts()[levels - 1], {});
      detail::SchurLifting lifting(a, factors, {});
      lifting.lift_to(13, {});
      const auto [exponent, cofactor] = lifting.complement_modulo(13, {});
      List later = test::schoolbook_smith_diagonal(cofactor.to_rows(), power(p, 13 - exponent));
      for (Integer& divisor : later) divisor *= power(p, exponent);
      EXPECT_EQ(later, to_list({runs.begin() + static_cast<std::ptrdiff_t>(levels), runs.end()}));
    }
  }
}

TEST(PrimePart, WrongHintsGiveNothing) {
  const IntegerMatrix a{{4, 0, 0}, {0, 6, 0}, {0, 0, 0}};
  const std::size_t huge = ~std::size_t{0};
  for (const std::size_t rank : Counts{0, 1, 2, 3, huge}) {
    for (const std::size_t exponent : Counts{0, 1, 2, 3, huge}) {
      const std::optional<PrimePart> part = prime_part_with_hints(a, 2, {rank, exponent});
      ASSERT_EQ(part.has_value(), rank == 2 && exponent >= 2);
      EXPECT_TRUE(!part || part->counts == (Counts{2, 1}));
      EXPECT_EQ(prime_part_with_hints(a, 2, {.max_exponent = exponent}).has_value(), exponent >= 2);
    }
  }
}

TEST(Divisors, AgreeWithTheSchoolbookOnSmallMatrices) {
  for (std::uint64_t seed = 0; seed < 250; ++seed) {
    const std::size_t inner = seed / 25 % 5 + 1;
    const IntegerMatrix a = random_integer_matrix(seed % 5, inner, 2, {.seed = seed}) *
                            random_integer_matrix(inner, seed / 5 % 5, 3, {.seed = ~seed});
    SCOPED_TRACE(testing::Message() << a);
    List expected = test::schoolbook_smith_diagonal(a.to_rows());
    std::erase(expected, 0);
    EXPECT_EQ(elementary_divisors(a, {.seed = seed}).to_list(), expected);
    EXPECT_EQ(largest_divisor(a), expected.empty() ? 1 : expected.back());
    for (Integer& divisor : expected) divisor = gcd(divisor, power(6, 40));
    EXPECT_EQ(local_divisors(a, -12).to_list(), expected);
  }
}

TEST(Divisors, NeedNoFactoring) {
  const Integer hard = prime_89 * prime_107;
  const std::vector<Runs> plans{
      {{1, 5}, {2, 2}, {power(2, 200), 1}},
      {{1, 2}, {prime_89, 2}, {hard, 3}, {hard * hard * prime_89 * 6, 1}},
      {{hard, 8}},
      {{1, 3}, {Integer(65537) * 65539, 2}, {power(65537, 9) * 65539 * prime_61, 3}}};
  for (const Runs& runs : plans) {
    for (const auto& [rows, cols] : {std::pair{8, 8}, {8, 11}, {11, 8}, {10, 12}}) {
      const std::uint64_t seed = test::next_seed();
      SCOPED_TRACE(testing::Message() << rows << " x " << cols << ", seed " << seed);
      const IntegerMatrix a = planted(rows, cols, runs, seed);
      expect_divisors(a, runs, seed);
      EXPECT_EQ(local_divisors(a, runs.back().value).divisors, runs);
      List expected = to_list(runs);
      for (Integer& divisor : expected) divisor = gcd(divisor, power(prime_89 * 65537, 10));
      EXPECT_EQ(local_divisors(a, prime_89 * 65537).to_list(), expected);
    }
  }
}

TEST(Divisors, AreBoundedByTheInverseIfThatIsShortAndElseByTheDeterminant) {
  const Runs runs{{1, 150}, {6, 100}, {120, 48}, {720, 2}};
  for (const std::size_t mixing : {1, 40}) {
    const IntegerMatrix a = planted(300, 300, runs, test::next_seed(), mixing);
    if (mixing == 1) {
      EXPECT_TRUE(detail::bound_divisors(a, {}).is_largest);
      EXPECT_EQ(largest_divisor(a), 720);
    }
    expect_divisors(a, runs);
  }
  const IntegerMatrix a = random_integer_matrix(30, 30, 8);
  const detail::DivisorBound bound = detail::bound_divisors(a, {});
  EXPECT_EQ(bound.product, abs(test::schoolbook_determinant(a.to_rows())));
}

TEST(Divisors, SurviveUnluckyPrimes) {
  Integer unlucky = 1;
  for (int n = 2; n < 30'000; ++n) unlucky *= is_probable_prime(n) ? n : 1;
  expect_divisors({{1, 1, 0}, {1, 1 + unlucky, 0}, {0, 0, 0}}, {{1, 1}, {unlucky, 1}});
  EXPECT_EQ(prime_part({{1, 1}, {1, 1 + unlucky * power(2, 20)}}, 2).counts, Counts(21, 1));
}

TEST(Divisors, WrongHintsGiveNothing) {
  const IntegerMatrix a{{2, 0, 0}, {0, 3, 0}, {0, 0, 0}};
  for (const int multiple : {6, -6, 12, 30}) {
    EXPECT_EQ(elementary_divisors_with_hints(a, {2, multiple}).value().to_list(), (List{1, 6}));
  }
  EXPECT_FALSE(elementary_divisors_with_hints(a, {2, 4}));
  for (const std::size_t rank : {1, 3, 4}) EXPECT_FALSE(elementary_divisors_with_hints(a, {rank}));
  EXPECT_THROW((void)elementary_divisors_with_hints(a, {2, 0}), InvalidArgument);
}

TEST(Divisors, KnownPitfalls) {
  expect_divisors(IntegerMatrix(0, 0), {});
  expect_divisors(IntegerMatrix(0, 3), {});
  expect_divisors(IntegerMatrix(3, 3), {});
  expect_prime_part(IntegerMatrix(3, 0), {}, 2);
  expect_divisors({{-4, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 6, 0}, {0, 0, 0, 10}}, {{2, 2}, {60, 1}});
  expect_divisors({{-power(2, 63)}}, {{power(2, 63), 1}});
  expect_divisors({{power(2, 32), 1}, {-1, power(2, 32)}}, {{1, 1}, {power(2, 64) + 1, 1}});
  expect_divisors({{1, 0}, {0, 30031}}, {{1, 1}, {30031, 1}});
  expect_divisors({{4, 2}, {2, 3}}, {{1, 1}, {8, 1}});

  const Ring field = Ring::finite_field(1009);
  IntegerMatrix explosive(30, 28);
  for (std::size_t i = 1; i <= 30; ++i) {
    for (std::size_t j = 1; j <= 28; ++j) {
      explosive.set(i - 1, j - 1, field.power(3, i * i * j + j * j + i) % 21 - 10);
    }
  }
  expect_divisors(explosive, {{1, 28}});
}

TEST(Divisors, OfTheLaplaciansOfAPaleyGraphAndACube) {
  IntegerMatrix paley(401, 401);
  for (std::size_t i = 0; i < 401; ++i) {
    paley.set(i, i, 200);
    for (std::size_t root = 1; root <= 200; ++root) paley.set(i, (i + root * root) % 401, -1);
  }
  expect_divisors(paley, {{1, 200}, {100, 1}, {40100, 199}});

  IntegerMatrix cube(512, 512);
  for (std::size_t i = 0; i < 512; ++i) {
    cube.set(i, i, 9);
    for (std::size_t bit = 1; bit < 512; bit *= 2) cube.set(i, i ^ bit, -1);
  }
  const Runs runs{{1, 256},  {2, 86},   {6, 34},     {12, 9},    {60, 1},     {240, 16},  {480, 26},
                  {960, 47}, {6720, 1}, {13440, 26}, {53760, 1}, {215040, 7}, {645120, 1}};
  expect_divisors(cube, runs);
  expect_prime_part(cube, runs, 2);
}

TEST(Divisors, BadArgumentsAndLimitsAreErrors) {
  const IntegerMatrix a = scale(random_integer_matrix(60, 60, 8), 2);
  for (const Integer& n : List{-2, 0, 1, 4, 561, prime_61 * prime_89, power(2, 100'000) + 1}) {
    EXPECT_THROW((void)prime_part(a, n), InvalidArgument);
  }
  EXPECT_THROW((void)rank_modulo(a, 1), InvalidArgument);
  EXPECT_THROW((void)local_divisors(a, 0), InvalidArgument);
  EXPECT_THROW((void)inverse_denominator(a, 61), InvalidArgument);
  EXPECT_THROW((void)inverse_denominator(IntegerMatrix(2, 3), 1), InvalidArgument);
  EXPECT_FALSE(inverse_denominator({{1, 0}, {0, 0}}, 1));

  const IntegerMatrix full = random_integer_matrix(90, 90, 8);
  EXPECT_THROW((void)prime_part(full, 2, {.memory_limit = 10'000}), MemoryLimitExceeded);
  EXPECT_THROW((void)elementary_divisors(full, {.memory_limit = 10'000}), MemoryLimitExceeded);
  EXPECT_THROW((void)rank_modulo(full, 6, {.memory_limit = 10'000}), MemoryLimitExceeded);
  std::atomic<bool> cancel = false;
  const Context stop_at_first_report{.cancel = &cancel,
                                     .progress = [&](const Progress&) { cancel = true; }};
  EXPECT_THROW((void)elementary_divisors(a, stop_at_first_report), Interrupted);
  EXPECT_THROW((void)prime_part(a, 2, stop_at_first_report), Interrupted);
  EXPECT_THROW((void)cheap_factors(prime_89 * prime_107, ~std::size_t{0}, stop_at_first_report),
               Interrupted);
}

TEST(RankModulo, GroupsThePrimesByRank) {
  using Ranks = std::vector<ModularRank>;
  EXPECT_EQ(rank_modulo({{2, 0}, {0, 1}}, 12), (Ranks{{4, 1}, {3, 2}}));
  EXPECT_EQ(rank_modulo(IntegerMatrix(0, 4), 12), (Ranks{{12, 0}}));
  const Runs runs{{2, 3}, {2 * prime_89, 4}, {6 * prime_89 * prime_61, 2}};
  EXPECT_EQ(rank_modulo(planted(10, 12, runs, 1), 72 * prime_61 * prime_89 * prime_107),
            (Ranks{{8, 0}, {prime_89, 3}, {9 * prime_61, 7}, {prime_107, 9}}));
}

TEST(CheapFactors, FactorSmallNumbersWhollyAndLeaveHardOnes) {
  for (int n = 999'000; n <= 1'000'000; ++n) {
    List expected;
    int rest = n;
    for (int p = 2; p * p <= rest; ++p) {
      for (; rest % p == 0; rest /= p) expected.emplace_back(p);
    }
    if (rest > 1) expected.emplace_back(rest);
    ASSERT_EQ(cheap_factors(n), expected);
  }
  EXPECT_EQ(cheap_factors(-12), (List{-2, 2, 3}));
  const Integer hard = prime_89 * prime_107;
  EXPECT_EQ(cheap_factors(hard * hard * 65521 * 100'003), (List{65521, 100'003, hard, hard}));
  EXPECT_EQ(cheap_factors(hard * 100'003, 0), (List{hard * 100'003}));
}

// The public cases and inputs.

IntegerMatrix matrix_of(const test::Json& value) {
  if (value.is_object()) return {value["shape"][0].get<std::size_t>(), value["shape"][1]};
  IntegerRows rows;
  for (const test::Json& row : value) rows.push_back(test::to_integers(row));
  return IntegerMatrix(rows);
}

std::optional<std::size_t> optional_argument(const test::Case& c, std::size_t index) {
  if (index >= c.args.size()) return std::nullopt;
  return c.args[index].get<std::size_t>();
}

TEST(ExternalEdimCases, PrimeParts) {
  EXALIN_REQUIRE_SHARED();
  for (const std::string name : {"Rk", "RkI", "RkII", "RkExp", "RkExpSmall", "HavasSterling"}) {
    for (const test::Case& c : test::read_cases("edim", "ElementaryDivisorsPPart" + name)) {
      SCOPED_TRACE(c.place);
      const bool takes_rank = name != "HavasSterling";
      const PrimePartHints hints{takes_rank ? optional_argument(c, 2) : std::nullopt,
                                 optional_argument(c, takes_rank ? 3 : 2)};
      std::optional<PrimePart> part =
          prime_part_with_hints(matrix_of(c.args[0]), test::to_integer(c.args[1]), hints);
      ASSERT_EQ(part.has_value(), !c.expect.is_null());
      if (!part) continue;
      if (takes_rank && part->rank != 0) part->counts.push_back(0);
      EXPECT_EQ(part->counts, c.expect.get<Counts>());
    }
  }
}

TEST(ExternalEdimCases, AllDivisorsAndTheLargest) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& c : test::read_cases("edim", "ExponentSquareIntMatFullRank")) {
    const IntegerMatrix a = matrix_of(c.args[0]);
    const std::optional<std::size_t> rows = optional_argument(c, 2);
    EXPECT_EQ(rows ? inverse_denominator(a, *rows) : largest_divisor(a), test::to_integer(c.expect))
        << c.place;
  }
  for (const test::Case& c : test::read_cases("edim", "ElementaryDivisorsSquareIntMatFullRank")) {
    EXPECT_EQ(elementary_divisors(matrix_of(c.args[0])).to_list(), test::to_integers(c.expect))
        << c.place;
  }
  for (const test::Case& c : test::read_cases("edim", "ElementaryDivisorsIntMatDeterminant")) {
    SCOPED_TRACE(c.place);
    Integer multiple = c.args[1].is_array() ? 1 : test::to_integer(c.args[1]);
    for (const test::Json& pair : c.args[1].is_array() ? c.args[1] : test::Json::array()) {
      multiple *= power(test::to_integer(pair[0]), pair[1].get<std::uint64_t>());
    }
    const IntegerMatrix a = matrix_of(c.args[0]);
    const List expected = test::to_integers(c.expect);
    EXPECT_EQ(
        elementary_divisors_with_hints(a, {optional_argument(c, 2), multiple}).value().to_list(),
        expected);
    EXPECT_EQ(local_divisors(a, multiple).to_list(), expected);
  }
}

TEST(ExternalEdimCases, Utilities) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& c : test::read_cases("edim", "CheapFactorsInt")) {
    SCOPED_TRACE(c.place);
    const Integer n = test::to_integer(c.args[0]);
    const List factors = cheap_factors(n, optional_argument(c, 1).value_or(2000));
    Integer product = 1;
    for (const Integer& factor : factors) product *= factor;
    EXPECT_EQ(product, n);
    // The effort is free, but reveals no less than EDIM's on these numbers.
    EXPECT_GE(factors.size() + (n.bit_length() > 128 ? 1 : 0), c.expect.size());
    EXPECT_TRUE(!c.unique || factors == test::to_integers(c.expect));
  }
  for (const test::Case& c : test::read_cases("edim", "RankMod")) {
    SCOPED_TRACE(c.place);
    const Integer modulus = test::to_integer(c.args[1]);
    const test::Json expected =
        c.expect.is_array() ? c.expect : test::Json::array({{c.args[1], c.expect}});
    Integer product = 1;
    for (const auto& [factor, rank] : rank_modulo(matrix_of(c.args[0]), modulus)) {
      product *= factor;
      for (const test::Json& pair : expected) {
        EXPECT_EQ(gcd(factor, test::to_integer(pair[0])) != 1, rank == pair[1].get<std::size_t>());
      }
    }
    EXPECT_EQ(product, modulus);
  }
}

IntegerMatrix read_square(const std::string& name, std::size_t size) {
  std::ifstream in(test::shared_path("inputs/" + name));
  IntegerMatrix a(size, size);
  std::int64_t entry = 0;
  for (std::size_t i = 0; i < size * size && in >> entry; ++i) a.set(i / size, i % size, entry);
  return a;
}

TEST(ExternalEdimCases, ExampleMatrices) {
  EXALIN_REQUIRE_SHARED();
  expect_divisors(read_square("edim-34.txt", 34),
                  {{2, 6}, {6, 15}, {12, 3}, {48, 6}, {144, 1}, {1008, 2}, {15120, 1}});
  const IntegerMatrix a = read_square("edim-242.txt", 242);
  const Runs runs{{1, 49},   {3, 99},   {6, 7},     {30, 9},     {60, 9},    {120, 2},
                  {360, 10}, {720, 22}, {3600, 12}, {14400, 14}, {28800, 7}, {115200, 2}};
  expect_divisors(a, runs);
  EXPECT_EQ(prime_part(a, 2).counts, (Counts{94, 78, 69, 57, 23, 23, 9, 2, 2}));
}

}  // namespace
}  // namespace exalin
