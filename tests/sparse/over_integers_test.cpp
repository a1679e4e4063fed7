#include <exalin/any_operations.hpp>
#include <exalin/rational_elimination.hpp>
#include <exalin/sparse_divisors.hpp>
#include <exalin/sublattice.hpp>

#include <gtest/gtest.h>

#include <cmath>
#include <string>

#include "backend/cheap_primes.hpp"
#include "sparse/integer/contents.hpp"
#include "sparse/samples.hpp"
#include "sparse/storage/storage.hpp"

// The judge is the dense code, which its own tests hold against schoolbook versions.

namespace exalin {
namespace {

struct NamedSample {
  std::string name;
  SparseMatrix matrix;
};

SparseMatrix random_diagonal(std::size_t size, const Integer& bound) {
  detail::Random random(test::next_seed());
  SparseMatrix a(Ring::integers(), size, size);
  for (std::size_t i = 0; i < size; ++i) a.set(i, i, 1 + detail::random_below(random, bound));
  return a;
}

SparseMatrix random_incidence(std::size_t edges, std::size_t vertices) {
  detail::Random random(test::next_seed());
  SparseBuilder builder(Ring::integers(), edges, vertices);
  for (std::size_t i = 0; i < edges; ++i) {
    builder.add(i, random.below(vertices), 1);
    builder.add(i, random.below(vertices), -1);
  }
  return builder.finish();
}

// Entries from 2 to `bound` + 1 in size: within `reach` of the diagonal, or else three to a row.
SparseMatrix without_units(std::size_t rows, std::size_t cols, std::size_t reach,
                           const Integer& bound) {
  detail::Random random(test::next_seed());
  SparseBuilder builder(Ring::integers(), rows, cols);
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t k = 0; k <= 2 * std::max<std::size_t>(reach, 1); ++k) {
      const std::size_t col = reach == 0 ? (k == 0 ? i % cols : random.below(cols)) : i + k - reach;
      const Integer size = 2 + detail::random_below(random, bound);
      if (col < cols) builder.add(i, col, random.below(2) == 0 ? size : -size);
    }
  }
  return builder.finish();
}

std::vector<NamedSample> integer_samples() {
  const Ring integers = Ring::integers();
  const SparseMatrix edges = random_incidence(230, 100);
  const SparseMatrix few_edges = random_incidence(150, 150);
  const SparseMatrix laplacian = transpose(edges) * edges;
  const SparseMatrix thick = test::random_sparse(integers, 130, 130, 9, test::Entries::signs);
  const SparseMatrix tall = test::random_sparse(integers, 120, 50, 5, test::Entries::signs);
  const SparseMatrix band = without_units(70, 70, 2, 5);
  const SparseMatrix low = without_units(110, 40, 0, 4) * without_units(40, 100, 0, 3);
  const SparseMatrix triangular = union_of_rows(std::vector{
      union_of_columns(std::vector{band, SparseMatrix(integers, 70, 60)}),
      union_of_columns(std::vector{without_units(60, 70, 0, 3), without_units(60, 60, 5, 3)})});
  // The first primes of eliminations make a column vanish, and another repeat.
  const Integer unlucky = Integer(detail::elimination_prime(0)) * detail::elimination_prime(1);
  SparseMatrix hidden = take_rows(tall, std::vector<std::size_t>{7, 8});
  hidden.add_to_entry(0, 3, unlucky);
  hidden = union_of_rows(std::vector{take_rows(tall, test::random_order(30)), hidden});
  SparseMatrix almost_low = low;
  almost_low.add_to_entry(100, 90, unlucky);
  return {{"Laplacian", laplacian},
          {"Laplacian with scaled rows", random_diagonal(100, 6) * laplacian},
          {"weighted Laplacian", transpose(edges) * random_diagonal(230, 9) * edges},
          {"Laplacian with trees", transpose(few_edges) * few_edges},
          {"scaled Laplacian", random_diagonal(100, 40) * laplacian * random_diagonal(100, 3)},
          {"twice an incidence matrix", scale(edges, 2)},
          {"scaled edges", random_diagonal(230, 6) * edges},
          {"scaled vertices", edges * random_diagonal(100, 12)},
          {"long factors", random_incidence(60, 30) * random_diagonal(30, Integer(1) << 70)},
          {"many primes", without_units(80, 80, 1, 2) * random_diagonal(80, 1000)},
          {"full complement", thick},
          {"full complement with scaled columns", thick * random_diagonal(130, 4)},
          {"tall", tall},
          {"wide", transpose(tall)},
          {"band", band},
          {"tall band", without_units(61, 60, 1, 2)},
          {"band of long entries", without_units(40, 40, 1, Integer(1) << 70)},
          {"no units", without_units(90, 90, 0, 5)},
          {"long pivots", without_units(60, 60, 0, 1 << 20)},
          {"tall without units", without_units(100, 60, 0, 5)},
          {"low rank", low},
          {"block triangular", test::shuffled(triangular)},
          {"blocks", test::shuffled(block_diagonal(std::vector{band, scale(tall, 3), laplacian}))},
          {"unlucky rows", hidden},
          {"unlucky columns", transpose(hidden)},
          {"unlucky low rank", almost_low}};
}

TEST(SparseOverZ, HasTheDenseKernelsFormsAndSolutions) {
  for (const auto& [name, a] : integer_samples()) {
    SCOPED_TRACE(name);
    const IntegerMatrix x = to_dense_integers(a);
    const SparseMatrix kernel(left_kernel(x));
    EXPECT_TRUE(left_kernel(a) == kernel);
    EXPECT_TRUE(SparseMatrix(hermite_form(to_dense_integers(left_kernel_basis(a)))) == kernel);
    EXPECT_TRUE(hermite_form(a) == SparseMatrix(hermite_form(x)));

    const SparseMatrix inside =
        test::random_sparse(a.ring(), 3, a.rows(), 5, test::Entries::any) * a;
    const std::optional<SparseMatrix> solution = solve(a, inside);
    ASSERT_TRUE(solution);
    EXPECT_TRUE(*solution * a == inside);
    // These have rational solutions, and mostly no others.
    EXPECT_EQ(solve(scale(a, 7), inside).has_value(),
              is_in_lattice(to_dense_integers(inside), scale(x, 7)));
    const SparseMatrix other = test::random_sparse(a.ring(), 1, a.cols(), 2, test::Entries::signs);
    EXPECT_EQ(solve(a, other).has_value(), is_in_lattice(to_dense_integers(other), x));
  }
}

TEST(SparseOverZ, HasTheDenseDeterminants) {
  for (auto [name, a] : integer_samples()) {
    if (a.rows() != a.cols()) continue;
    SCOPED_TRACE(name);
    EXPECT_EQ(determinant(a), determinant(to_dense_integers(a)));
    a.add_to_entry(0, 0, 1);
    a = test::shuffled(a + scale(SparseMatrix::identity(a.ring(), a.rows()), 12));
    const Integer whole = determinant(to_dense_integers(a));
    EXPECT_EQ(determinant(a), whole);
    const SparseMatrix factors = to_ring(random_diagonal(a.rows(), 1000), Ring::rationals());
    const SparseMatrix fractions = to_ring(a, Ring::rationals());
    const Rational expected = whole / determinant(to_dense_rationals(factors));
    EXPECT_EQ(determinant(*inverse(factors) * fractions), expected);
    EXPECT_EQ(determinant(fractions * *inverse(factors)), expected);
  }
}

TEST(SparseOverZ, HasTheDenseDivisors) {
  const Integer unfactored = Integer(4294967311) * 4294967357;
  for (const auto& [name, a] : integer_samples()) {
    SCOPED_TRACE(name);
    const IntegerMatrix x = to_dense_integers(a);
    const ElementaryDivisors all = elementary_divisors(x);
    EXPECT_EQ(elementary_divisors(a), all);
    EXPECT_EQ(prime_part(a, 2), prime_part(x, 2));
    EXPECT_EQ(local_divisors(a, -45), local_divisors(x, 45));
    EXPECT_EQ(rank_modulo(a, 84 * unfactored), rank_modulo(x, 84 * unfactored));
    const Ring residues = Ring::integers_mod(360);
    std::vector<Integer> diagonal = smith_diagonal(to_ring(x, residues));
    std::erase(diagonal, 0);
    EXPECT_EQ(elementary_divisors(AnyMatrix(to_ring(a, residues))).to_list(), diagonal);
  }
}

TEST(SparseOverZ, FindsLongAndUnfactoredPrimePowers) {
  const Integer first = 4294967311;
  const Integer second = 4294967357;
  SparseMatrix a =
      without_units(40, 40, 1, 3) + scale(SparseMatrix::identity(Ring::integers(), 40), 20);
  SparseMatrix factors = SparseMatrix::identity(a.ring(), 40);
  factors.set(3, 3, power(first, 5) << 200);
  factors.set(17, 17, first * second);
  a = a * factors * transpose(a);
  const IntegerMatrix x = to_dense_integers(a);
  const Integer primes = 2 * first * second;
  EXPECT_EQ(local_divisors(a, primes), local_divisors(x, primes));
  EXPECT_EQ(rank_modulo(a, primes), rank_modulo(x, primes));
  EXPECT_EQ(prime_part(a, first).counts, (std::vector<std::size_t>{2, 1, 1, 1, 1}));
  EXPECT_TRUE(prime_part_with_hints(a, first, {.rank = 40, .max_exponent = 5}));
  EXPECT_FALSE(prime_part_with_hints(a, first, {.max_exponent = 4}));
  EXPECT_FALSE(prime_part_with_hints(a, first, {.rank = 39}));
  EXPECT_EQ(largest_divisor(a), largest_divisor(x));
  EXPECT_EQ(inverse_denominator(a, 2), inverse_denominator(x, 2));
  const Integer size = determinant(x);
  EXPECT_EQ(elementary_divisors_with_hints(a, {40, size}), elementary_divisors(x));
  EXPECT_FALSE(elementary_divisors_with_hints(a, {.determinant_multiple = size / 2}));
  EXPECT_FALSE(elementary_divisors_with_hints(a, {.rank = 41}));

  EXPECT_THROW(static_cast<void>(prime_part(a, 4)), InvalidArgument);
  EXPECT_THROW(static_cast<void>(local_divisors(a, 0)), InvalidArgument);
  EXPECT_THROW(static_cast<void>(rank_modulo(a, 1)), InvalidArgument);
  EXPECT_THROW(static_cast<void>(elementary_divisors_with_hints(a, {40, 0})), InvalidArgument);
  EXPECT_THROW(static_cast<void>(prime_part(to_ring(a, Ring::finite_field(3)), 2)),
               InvalidArgument);
}

// The coordinates annul the relations and invert the generators, and the orders are right.
TEST(SparseOverZ, PresentsAbelianGroups) {
  for (const auto& [name, a] : integer_samples()) {
    SCOPED_TRACE(name);
    const AbelianGroup group = abelian_group(a);
    std::vector<Integer> orders = elementary_divisors(a).to_list();
    orders.resize(a.cols());
    std::erase(orders, 1);
    ASSERT_EQ(group.orders, orders);
    const auto vanishes = [&](const IntegerMatrix& values) {
      for (std::size_t k = 0; k < values.rows() * orders.size(); ++k) {
        const Integer value = values.at(k / orders.size(), k % orders.size());
        const Integer& order = orders[k % orders.size()];
        if (!(order.is_zero() ? value : value % order).is_zero()) return false;
      }
      return true;
    };
    EXPECT_TRUE(vanishes(to_dense_integers(a) * group.coordinates));
    EXPECT_TRUE(
        vanishes(group.generators * group.coordinates - IntegerMatrix::identity(orders.size())));
  }
}

TEST(SparseOverZ, StaysSparseOnALongCycle) {
  const std::size_t size = 6000;
  SparseBuilder builder(Ring::integers(), size, size);
  for (std::size_t i = 0; i < size; ++i) {
    builder.add(i, i, 2);
    builder.add(i, (i + 1) % size, -1);
    builder.add((i + 1) % size, i, -1);
  }
  const SparseMatrix a = builder.finish();
  const Context tight{.memory_limit = 12'000'000};
  EXPECT_EQ(abelian_group(a, tight).orders, (std::vector<Integer>{size, 0}));
  EXPECT_EQ(abelian_invariants(a, tight), (std::vector<Integer>{0, 3, 16, 125}));
  EXPECT_EQ(prime_part(a, 5, tight), (PrimePart{size - 1, {1, 1, 1}}));
  EXPECT_EQ(rank_modulo(a, 14, tight), (std::vector<ModularRank>{{2, size - 2}, {7, size - 1}}));
  EXPECT_EQ(hermite_form(a, tight).at(size - 2, size - 2), size);
}

TEST(SparseOverZ, BoundsMinorsByHadamard) {
  namespace sparse = detail::sparse;
  for (const std::size_t bits : {0, 61, 62, 700, 5000}) {
    const Integer large = Integer(1) << bits;
    const SparseMatrix a(IntegerMatrix{{3 * large, 4 * large}, {-4, 3}});
    const double found = sparse::hadamard_bits(sparse::nonzero_part<Integer>(a, {}).matrix);
    const double exact = std::log2(25) + static_cast<double>(bits);
    EXPECT_TRUE(found > exact && found < exact + 0.01) << bits;
  }
}

}  // namespace
}  // namespace exalin
