#include <exalin/divisors.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/sublattice.hpp>

#include <atomic>

#include "core/random.hpp"
#include "integer/elimination/primes.hpp"
#include "normal_form/form_checks.hpp"
#include "normal_form/hermite/hermite_basis.hpp"
#include "normal_form/hermite/tuning.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

using namespace test;
using List = std::vector<Integer>;

constexpr Shorten both_ways[] = {Shorten::by_size_reduction, Shorten::by_lll};

// Small input never reaches the dense method through the public function.
IntegerMatrix dense_hermite(const IntegerMatrix& a, const Context& context = {}) {
  return detail::forms::to_dense(detail::forms::dense_hermite_basis(a, context), a.rows());
}

void check_forms(const IntegerMatrix& a) {
  const IntegerMatrix hermite = schoolbook_hermite(a);
  ASSERT_EQ(hermite_form(a), hermite) << a;
  ASSERT_EQ(dense_hermite(a), hermite) << a;
  ASSERT_EQ(smith_form(a), schoolbook_smith(a)) << a;
}

void check_transforms(const IntegerMatrix& a, Shorten shorten) {
  SCOPED_TRACE(a);
  check_hermite_transform(a, hermite_form_with_transform(a, shorten), shorten);
  check_smith_transforms(a, smith_form_with_transforms(a, shorten), schoolbook_smith(a));
}

// Entries for which `keep(i, j)` is false become zero. The diagonal has no zero.
template <class Keep>
IntegerMatrix patterned(std::size_t size, std::size_t bits, const Keep& keep) {
  IntegerMatrix a = random_integers(size, size, bits);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      if (!keep(i, j)) a.set(i, j, 0);
    }
    if (keep(i, i) && a.at(i, i).is_zero()) a.set(i, i, 6);
  }
  return a;
}

IntegerMatrix scrambled(const IntegerMatrix& a) {
  return disguised_diagonal(std::vector<Integer>(a.rows(), 1)) * a;
}

// A random matrix that is its own Hermite form, with pivots in the first columns.
IntegerMatrix planted_hermite(const std::vector<Integer>& pivots, std::size_t cols) {
  IntegerMatrix h = random_integers(pivots.size(), cols, 20);
  for (std::size_t j = 0; j < pivots.size(); ++j) {
    for (std::size_t i = 0; i < pivots.size(); ++i) {
      h.set(i, j, i < j ? mod(power(h.at(i, j), 9), pivots[j]) : i == j ? pivots[j] : 0);
    }
  }
  return h;
}

TEST(NormalForms, AgreeWithSchoolbookOnAllTernary3By3Matrices) {
  for (int code = 0; code < 19683; ++code) {
    IntegerMatrix a(3, 3);
    for (int k = 0, rest = code; k < 9; ++k, rest /= 3) a.set(k / 3, k % 3, rest % 3 - 1);
    const IntegerMatrix hermite = schoolbook_hermite(a);
    ASSERT_EQ(hermite_form(a), hermite) << a;
    ASSERT_EQ(smith_form(a), schoolbook_smith(a)) << a;
    ASSERT_EQ(left_kernel(a), schoolbook_kernel(a)) << a;
    if (code % 23 != 0) continue;
    ASSERT_EQ(dense_hermite(a), hermite) << a;
    ASSERT_NO_FATAL_FAILURE(check_transforms(a, both_ways[code % 2]));
  }
}

TEST(NormalForms, AgreeWithSchoolbookOnSmallShapes) {
  for (const IntegerMatrix& a : small_samples(7)) {
    ASSERT_NO_FATAL_FAILURE(check_forms(a));
    ASSERT_EQ(centred_hermite_form(a), schoolbook_hermite(a, true)) << a;
    const IntegerMatrix triangular = triangular_form(a);
    ASSERT_TRUE(is_echelon(triangular)) << a;
    ASSERT_EQ(schoolbook_hermite(triangular), schoolbook_hermite(a)) << a;
    for (const Shorten shorten : both_ways) ASSERT_NO_FATAL_FAILURE(check_transforms(a, shorten));
  }
}

TEST(NormalForms, AgreeWithSchoolbookOnStructuredMatrices) {
  constexpr std::size_t n = 24;
  detail::Random random(5);
  const IntegerMatrix dense = random_integers(n, n, 6);
  IntegerMatrix spiked = dense;
  spiked.set(3, 7, power(3, 630));
  spiked.set(11, 2, -power(5, 430));
  const std::vector<IntegerMatrix> all{
      dense,
      spiked,
      dense - transpose(dense),
      scale(dense, power(6, 30)),
      kronecker(random_integers(4, 4, 30), IntegerMatrix::identity(6)),
      random_integers(n + 9, n, 5) * dense,
      random_integers(n, n + 9, 5),
      random_integers(n, n / 2, 5) * random_integers(n / 2, n, 5),
      patterned(n, 8, [](auto i, auto j) { return i <= j; }),
      patterned(n, 8, [](auto i, auto j) { return i >= j; }),
      patterned(n, 8, [](auto i, auto j) { return i <= j + 1 && j <= i + 1; }),
      patterned(n, 8, [](auto i, auto j) { return i == j; }),
      patterned(n, 4, [](auto i, auto j) { return i <= j || j >= n / 3; }),
      patterned(n, 4, [](auto i, auto j) { return i <= j && i != n / 2; }),
      patterned(2 * n, 0, [&](auto, auto) { return random.below(7) == 0; }),
  };
  for (const IntegerMatrix& a : all) {
    SCOPED_TRACE(&a - all.data());
    ASSERT_NO_FATAL_FAILURE(check_forms(a));
    ASSERT_NO_FATAL_FAILURE(check_transforms(a, Shorten::by_size_reduction));
  }
}

void check_planted_forms(std::size_t units) {
  const Integer huge = power(2, 150) + 1;
  for (const std::vector<Integer>& last : std::vector<std::vector<Integer>>{
           {1}, {2, 2, 2, 3, 3}, {huge}, {6, huge, 2 * huge}, std::vector<Integer>(12, huge)}) {
    std::vector<Integer> pivots(units, 1);
    pivots.insert(pivots.end() - 5, last.begin(), last.end());
    const IntegerMatrix h = planted_hermite(pivots, pivots.size() + 3);
    const IntegerMatrix a = on_top_of(random_integers(4, h.rows(), 3) * h, scrambled(h));
    IntegerMatrix expected = h;
    expected.resize_rows(a.rows());
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
      EXPECT_EQ(dense_hermite(a, {.seed = seed}), expected);
      EXPECT_EQ(dense_hermite(row_slice(a, 4, a.rows()), {.seed = seed}), h);
    }
  }
}

TEST(NormalForms, AgreeWithSchoolbookOnFewLongRows) {
  for (const auto& [rows, cols] : {std::pair{3, 3}, {3, 5}, {5, 3}, {4, 4}}) {
    const std::size_t rank = rows == 4 ? 3 : std::min(rows, cols);
    for (const Integer& factor : {Integer(1), Integer(12), Integer(41 * 43), power(7, 900)}) {
      const IntegerMatrix a = random_integers(rows, rank, 1500) *
                              diagonal_matrix(rank, rank, {1, factor, factor}) *
                              random_integers(rank, cols, rows == cols ? 1500 : 2);
      check_forms(a);
      check_transforms(a, Shorten::by_size_reduction);
    }
  }
}

TEST(HermiteForm, FindsPlantedFormsForEverySeed) {
  check_planted_forms(8);
  check_planted_forms(std::max<std::size_t>(5, detail::tuning::small_system_size));
}

// Their inverses have short entries, and are a cheaper proof than the determinant.
TEST(HermiteForm, HandlesKroneckerPowers) {
  const IntegerMatrix a{{2, 1, 0}, {1, 4, 1}, {0, 1, 2}};
  const IntegerMatrix h = hermite_form(a);
  IntegerMatrix dense = a;
  IntegerMatrix triangular = h;
  for (int k = 1; k < 5; ++k) {
    dense = kronecker(dense, a);
    triangular = kronecker(triangular, h);
  }
  EXPECT_EQ(dense_hermite(dense), schoolbook_hermite(upside_down(triangular)));
}

// The sizes are past those at which rows are reduced in blocks, and divided in several batches.
TEST(HermiteForm, ReducesLargeTriangularMatrices) {
  for (const std::size_t n : {std::size_t{130}, detail::tuning::division_rows + 3}) {
    std::vector<Integer> pivots = random_integers(1, n, 6).row(0);
    for (Integer& pivot : pivots) pivot = abs(pivot) + 1;
    const IntegerMatrix h = planted_hermite(pivots, n + 5);
    IntegerMatrix u = patterned(n, 1, [](auto i, auto j) { return i < j; });
    for (std::size_t i = 0; i < n; ++i) u.set(i, i, 1);
    EXPECT_EQ(hermite_form(u * h, {.threads = 2}), h);
    EXPECT_TRUE(is_in_lattice(u * h, h));
    EXPECT_FALSE(is_in_lattice(u * h, scale(h, 2)));
  }
}

TEST(HermiteForm, SurvivesUnluckyPrimes) {
  Integer n = 1;
  for (std::size_t attempt = 0; attempt < 4; ++attempt) n *= detail::elimination_prime(attempt);
  for (const IntegerMatrix& a : std::vector<IntegerMatrix>{{{1, 1}, {1, 1 + n}},
                                                           {{1, 1}, {0, power(2, 60) + 33}},
                                                           {{0, n}, {0, 0}},
                                                           {{n, 1}},
                                                           {{1, 2, 0}, {1, 2 + n, 1}}}) {
    check_forms(a);
    check_transforms(a, Shorten::by_size_reduction);
    check_transforms(transpose(a), Shorten::by_size_reduction);
    const IntegerMatrix unit = IntegerMatrix::identity(detail::tuning::small_system_size + 1);
    EXPECT_EQ(dense_hermite(kronecker(a, unit)), schoolbook_hermite(kronecker(a, unit)));
  }
}

TEST(NormalForms, AvoidKnownPitfalls) {
  EXPECT_EQ(smith_form(diagonal_matrix(4, 4, {-4, 0, 6, 10})), diagonal_matrix(4, 4, {2, 2, 60}));
  EXPECT_EQ(hermite_form({{3, 5}, {2, 9}}), IntegerMatrix({{1, 13}, {0, 17}}));
  EXPECT_EQ(hermite_form({{3, 7, -4}, {0, 0, -6}, {0, 4, 5}}),
            IntegerMatrix({{3, 3, 3}, {0, 4, 5}, {0, 0, 6}}));
  EXPECT_EQ(lattice_basis({{0, 4, 6, 1}, {0, 6, 9, 2}, {0, 2, 3, 1}}),
            IntegerMatrix({{0, 2, 3, 0}, {0, 0, 0, 1}}));
  EXPECT_EQ(smith_form(diagonal_matrix(1, 1, {-power(2, 63)})).at(0, 0), power(2, 63));
  const IntegerMatrix cycle{{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {1, 0, 0, 0}};
  EXPECT_EQ(hermite_form_with_transform(cycle).determinant_sign, -1);

  const Ring ring = Ring::integers_mod(1009);
  IntegerMatrix exploding(30, 28);
  for (std::size_t i = 1; i <= 30; ++i) {
    for (std::size_t j = 1; j <= 28; ++j) {
      exploding.set(i - 1, j - 1, ring.power(3, i * i * j + j * j + i) % 21 - 10);
    }
  }
  const IntegerMatrix ones = diagonal_matrix(30, 28, std::vector<Integer>(28, 1));
  EXPECT_EQ(smith_form(exploding), ones);
  const auto result = smith_form_with_transforms(exploding);
  check_smith_transforms(exploding, result, ones);
  EXPECT_LE(result.left.bit_length(), hadamard_bound(exploding).bit_length());
}

TEST(Transforms, StayAsShortAsTheMinors) {
  for (const auto& [m, n] : {std::pair{40, 40}, {50, 30}, {30, 50}}) {
    const IntegerMatrix a = random_integers(m, n, 8);
    const std::size_t bits = hadamard_bound(m > n ? transpose(a) : a).bit_length();
    const auto smith = smith_form_with_transforms(a);
    EXPECT_LE(hermite_form_with_transform(a).left.bit_length(), bits);
    EXPECT_LE(std::max(smith.left.bit_length(), smith.right.bit_length()), bits);
  }
  // The kernel's 20 vectors share the 400 bits of a minor.
  const IntegerMatrix tall = random_integers(60, 40, 8);
  EXPECT_LE(hermite_form_with_transform(tall, Shorten::by_lll).left.bit_length(), 24U);
  EXPECT_LE(smith_form_with_transforms(tall, Shorten::by_lll).left.bit_length(), 24U);
}

TEST(SmithTransforms, HandleManyDivisorsForEverySeed) {
  std::vector<Integer> diagonal(18);
  std::iota(diagonal.begin(), diagonal.end(), 1);
  for (const Integer& last : {Integer(0), Integer(1), power(7, 300) + 2}) {
    diagonal.back() = last;
    const IntegerMatrix plain = diagonal_matrix(18, 18, diagonal);
    for (const IntegerMatrix& a : {plain, disguised_diagonal(diagonal)}) {
      for (std::uint64_t seed = 0; seed < 4; ++seed) {
        check_smith_transforms(a,
                               smith_form_with_transforms(a, both_ways[seed % 2], {.seed = seed}),
                               schoolbook_smith(plain));
      }
    }
  }
}

void check_smith_over_ring(const Matrix& a, const std::vector<Integer>& diagonal) {
  const Ring& ring = a.ring();
  const SmithWithTransforms<Matrix> result = smith_form_with_transforms(a);
  Matrix expected(ring, a.rows(), a.cols());
  for (std::size_t i = 0; i < diagonal.size(); ++i) expected.set(i, i, diagonal[i]);
  ASSERT_EQ(result.matrix, expected) << a;
  EXPECT_EQ(smith_form(a), expected);
  EXPECT_EQ(result.rank, expected.count_nonzeros());
  EXPECT_EQ(schoolbook_product(schoolbook_product(result.left, a), result.right), expected) << a;
  for (const Matrix& u : {result.left, result.right}) {
    const Integer det =
        ring.is_field() ? schoolbook_determinant(u) : schoolbook_determinant(u.to_rows());
    EXPECT_TRUE(ring.inverse(mod(det, ring.size())).has_value()) << a;
  }
}

TEST(SmithTransforms, HandleManyShortDivisorsBesideALongOne) {
  for (const int factor : {2, 6, 41 * 43}) {
    for (std::size_t trial = 0; trial < 4; ++trial) {
      IntegerMatrix a = scale(random_integers(14, 14, 30), factor);
      a.set_row(0, random_integers(1, 14, 30).row(0));
      a = scrambled(a);
      check_smith_transforms(a, smith_form_with_transforms(a), schoolbook_smith(a));
    }
  }
}

TEST(SmithTransforms, WorkOverResidueRings) {
  check_smith_over_ring(Matrix(Ring::integers_mod(16), {{4, 2}, {2, 3}}), {1, 8});
  check_smith_over_ring(Matrix(Ring::integers_mod(6), {{2, 3}, {3, 2}}), {1, 1});
  std::vector<IntegerMatrix> samples = small_samples(4);
  samples.push_back(patterned(20, 6, [](auto i, auto j) { return i == j; }));
  samples.push_back(scale(samples.back(), 6) * random_integers(20, 17, 2));
  for (const Integer& n : {Integer(4), Integer(6), Integer(360), Integer(30030), power(2, 64),
                           power(30, 20) * 7 * 11}) {
    SCOPED_TRACE(n);
    for (const IntegerMatrix& sample : samples) {
      const Matrix a = to_ring(sample, Ring::integers_mod(n));
      ASSERT_NO_FATAL_FAILURE(check_smith_over_ring(a, schoolbook_smith_diagonal(a.to_rows(), n)));
    }
  }
}

TEST(SmithTransforms, WorkOverFields) {
  for (const Ring& field : layout_fields()) {
    SCOPED_TRACE(field);
    check_smith_over_ring(random_with_rank(field, 9, 12, 5, next_seed()), {1, 1, 1, 1, 1});
  }
}

TEST(ExtendedGcd, CombinesTheNumbers) {
  for (const IntegerMatrix& a : small_samples(5)) {
    if (a.rows() == 0) continue;
    for (const Shorten shorten : both_ways) {
      const ExtendedGcd result = extended_gcd(a.row(0), shorten);
      check_extended_gcd(a.row(0), result);
      if (shorten != Shorten::by_lll) continue;
      EXPECT_TRUE(is_reduced_with(reduced_left_kernel(transpose(row_slice(a, 0, 1))),
                                  IntegerMatrix(IntegerRows{result.coefficients})));
    }
  }
  const std::vector<Integer> many = random_integers(1, 3000, 100).row(0);
  check_extended_gcd(many, extended_gcd(many));
}

TEST(AbelianInvariants, ArePrimePowersAndZeros) {
  EXPECT_EQ(abelian_invariants(List{4, -6, 2, 12, 1, 0}), (List{0, 2, 2, 3, 3, 4, 4}));
  const Integer p = power(2, 31) - 1;
  const Integer q = power(10, 12) + 39;
  const Integer r = power(2, 89) - 1;
  EXPECT_EQ(abelian_invariants(List{p * p * q * r, p * 1000003}), (List{1000003, p, q, p * p, r}));
  EXPECT_EQ(abelian_invariants(IntegerMatrix{{2, 4, 0}, {0, 12, 0}}), (List{0, 2, 3, 4}));
}

// The coordinates kill the relations and are inverse to the generators, so they map the group onto
// a sum of cyclic groups. As that has the group's invariants, the map is an isomorphism.
TEST(AbelianGroup, IsIsomorphicToThePresentedOne) {
  for (const IntegerMatrix& a : small_samples(6)) {
    SCOPED_TRACE(a);
    std::vector<Integer> orders = schoolbook_divisors(a);
    orders.resize(a.cols());
    std::erase(orders, Integer(1));
    const AbelianGroup group = abelian_group(a);
    ASSERT_EQ(group.orders, orders);
    const IntegerMatrix zeros = on_top_of(schoolbook_product(a, group.coordinates),
                                          schoolbook_product(group.generators, group.coordinates) -
                                              IntegerMatrix::identity(orders.size()));
    for (const std::vector<Integer>& row : zeros.to_rows()) {
      for (std::size_t j = 0; j < row.size(); ++j) ASSERT_EQ(gcd(row[j], orders[j]), orders[j]);
    }
  }
}

TEST(NormalForms, WorkInPlaceAndLeaveTheInputAfterAnError) {
  const IntegerMatrix a = random_integers(30, 30, 8);
  const std::atomic<bool> stop = true;
  for (const auto in_place :
       {hermite_form_in_place, triangular_form_in_place, smith_form_in_place}) {
    IntegerMatrix b = a;
    EXPECT_THROW(in_place(b, {.cancel = &stop}), Interrupted);
    EXPECT_THROW(in_place(b, {.memory_limit = 1000}), MemoryLimitExceeded);
    EXPECT_EQ(b, a);
    in_place(b, {});
    EXPECT_EQ(hermite_form(b), in_place == smith_form_in_place ? smith_form(a) : hermite_form(a));
    EXPECT_TRUE(is_echelon(b));
  }
  const Integer hard = (power(2, 521) - 1) * (power(2, 607) - 1);
  const auto soon = std::chrono::steady_clock::now() + std::chrono::milliseconds(50);
  EXPECT_THROW((void)abelian_invariants(std::vector{hard}, {.deadline = soon}), TimeLimitExceeded);
}

}  // namespace
}  // namespace exalin
