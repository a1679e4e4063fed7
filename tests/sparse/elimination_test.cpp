#include <exalin/any_matrix.hpp>
#include <exalin/arithmetic.hpp>
#include <exalin/matrix_tools.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/rational_elimination.hpp>
#include <exalin/sublattice.hpp>

#include <gtest/gtest.h>

#include "integer/elimination/primes.hpp"
#include "sparse/elimination/rational_core.hpp"
#include "sparse/samples.hpp"
#include "sparse/storage/storage.hpp"

// The judge is the dense code, which its own tests hold against schoolbook versions.

namespace exalin {
namespace {

using test::Entries;
using test::random_sparse;

const Ring sparse_zz = Ring::integers();
const Ring sparse_qq = Ring::rationals();

// One for each kind of lane, with moduli that fill it, and for each kind of scalar.
std::vector<Ring> sparse_test_rings() {
  std::vector<Ring> rings;
  for (const char* name : {"GF(2)", "GF(3)", "GF(251)", "GF(42013)", "GF(4294967291)",
                           "GF(18446744073709551557)", "GF(618970019642690137449562111)", "GF(4)",
                           "GF(3^11)", "Z/8", "Z/12", "Z/256", "Z/65536", "Z/2^32", "Z/2^64"}) {
    rings.push_back(Ring::parse(name));
  }
  return rings;
}

// Empty and tiny ones; then sparse complements, full ones, low rank, blocks, and no units.
std::vector<SparseMatrix> sparse_samples(const Ring& ring, std::size_t size) {
  std::vector<SparseMatrix> list{{ring, 0, 3}, {ring, 3, 0}, {ring, 0, 0}, {ring, 40, 50}};
  for (const Entries entries : {Entries::signs, Entries::any}) {
    const auto random = [&](std::size_t rows, std::size_t cols, std::size_t per_row) {
      return random_sparse(ring, rows, cols, per_row, entries);
    };
    list.push_back(random(7, 7, 3));
    list.push_back(random(size, size, 2) + SparseMatrix::identity(ring, size));
    list.push_back(random(size, size, 9));
    list.push_back(random(size / 2, 2 * size, 5));
    list.push_back(random(2 * size, size / 2, 3) * random(size / 2, size, 4));
    std::vector<SparseMatrix> blocks;
    for (std::size_t k = 0; k < 3; ++k) blocks.push_back(random(size / 3, size / 3, size / 3));
    list.push_back(test::shuffled(block_diagonal(blocks)));
  }
  if (!ring.is_field()) list.insert(list.end(), {scale(list[6], 2), scale(list[8], 4)});
  return list;
}

template <class Dense>
Dense dense_of(const SparseMatrix& a) {
  return std::get<Dense>(change_storage(a, Storage::dense));
}

template <class Dense>
void expect_dense_arithmetic(const SparseMatrix& a) {
  const SparseMatrix b = random_sparse(a.ring(), a.rows(), a.cols(), 3, Entries::any);
  const SparseMatrix c = random_sparse(a.ring(), a.cols(), 3, 1, Entries::any);
  const SparseMatrix small = random_sparse(a.ring(), 2, 3, 2, Entries::any);
  const auto x = dense_of<Dense>(a);
  EXPECT_EQ(SparseMatrix(x), a);
  EXPECT_EQ(a + b, SparseMatrix(x + dense_of<Dense>(b)));
  EXPECT_EQ(a - b, SparseMatrix(x - dense_of<Dense>(b)));
  EXPECT_EQ(a * c, SparseMatrix(x * dense_of<Dense>(c)));
  EXPECT_EQ(transpose(a), SparseMatrix(transpose(x)));
  EXPECT_EQ(kronecker(c, small),
            SparseMatrix(kronecker(dense_of<Dense>(c), dense_of<Dense>(small))));
}

template <class Dense>
void expect_dense_elimination_on_route(const SparseMatrix& a) {
  const Ring& ring = a.ring();
  SCOPED_TRACE(testing::Message() << a.rows() << " x " << a.cols() << " over " << ring << " with "
                                  << a.count_nonzeros());
  expect_dense_arithmetic<Dense>(a);
  const auto x = dense_of<Dense>(a);
  if (ring.is_field() || !ring.is_finite()) {
    const std::size_t r = rank(x);
    EXPECT_EQ(rank(a), r);
    EXPECT_EQ(rank_profile(a).rows, rank_profile(x).rows);
    EXPECT_EQ(rank_profile(a).cols, rank_profile(x).cols);
    EXPECT_EQ(rank_up_to(a, r + 1), r);
    EXPECT_EQ(rank_up_to(a, r - r / 10), r - r / 10);
  }
  if (a.rows() == a.cols()) {
    EXPECT_EQ(determinant(a), Rational(determinant(x)));
  }
  const SparseEchelonWithTransform form = echelon_with_transform(a);
  const auto dense_form = echelon_with_transform(x);
  EXPECT_TRUE(form.matrix == SparseMatrix(dense_form.matrix));
  EXPECT_EQ(form.pivots, dense_form.pivots);
  EXPECT_TRUE(form.relations == SparseMatrix(dense_form.relations));
  EXPECT_TRUE(form.left * to_ring(a, form.matrix.ring()) == form.matrix);

  const SparseMatrix kernel = left_kernel(a);
  EXPECT_TRUE(kernel == SparseMatrix(left_kernel(x)));
  EXPECT_TRUE(right_kernel(transpose(a)) == transpose(kernel));
  const SparseMatrix inside = random_sparse(ring, 3, a.rows(), 4, Entries::any) * a;
  const SparseMatrix other = random_sparse(ring, 2, a.cols(), 4, Entries::any);
  const std::optional<SparseMatrix> solution = solve(a, inside);
  ASSERT_TRUE(solution);
  EXPECT_TRUE(*solution * a == inside);
  const bool is_solvable = solve(x, dense_of<Dense>(other)).has_value();
  EXPECT_EQ(solve(a, other).has_value(), is_solvable);
  EXPECT_EQ(is_in_row_space(other, a), is_solvable);
  const SparseMatrix rest = reduce(other + take_rows(inside, std::vector<std::size_t>{0, 1}), a);
  if constexpr (std::is_same_v<Dense, IntegerMatrix>) {
    EXPECT_TRUE(rest == SparseMatrix(reduce_modulo_lattice(dense_of<Dense>(other), x)));
    EXPECT_TRUE(hermite_form(a) == SparseMatrix(hermite_form(x)));
    EXPECT_EQ(elementary_divisors(a), elementary_divisors(x));
  } else {
    EXPECT_TRUE(rest == SparseMatrix(reduce(dense_of<Dense>(other), x)));
  }
  if (!ring.is_field()) return;
  EXPECT_TRUE(form.left == SparseMatrix(dense_form.left));
  EXPECT_TRUE(*solution == SparseMatrix(*solve(x, dense_of<Dense>(inside))));
  const SparseMatrix few = left_kernel_vectors(a, 2);
  EXPECT_TRUE((few * a).is_zero());
  EXPECT_EQ(few.rows(), std::min<std::size_t>(2, kernel.rows()));
  EXPECT_EQ(rank(dense_of<Dense>(few)), few.rows());
}

// The routes take turns.
template <class Dense>
void expect_dense_elimination(const SparseMatrix& a) {
  const auto kind = static_cast<test::SparseRoute::Kind>(a.count_nonzeros() % 3);
  SCOPED_TRACE(kind);
  const test::SparseRoute route(kind);
  expect_dense_elimination_on_route<Dense>(a);
}

TEST(SparseElimination, AgreesWithDenseOverFiniteRings) {
  for (const Ring& ring : sparse_test_rings()) {
    const bool is_quick = ring.degree() == 1 && ring.size().bit_length() < 34;
    for (const SparseMatrix& a : sparse_samples(ring, is_quick ? 60 : 36)) {
      expect_dense_elimination<Matrix>(a);
    }
  }
}

TEST(SparseElimination, AgreesWithDenseOverZAndQ) {
  for (const SparseMatrix& a : sparse_samples(sparse_zz, 48)) {
    expect_dense_elimination<IntegerMatrix>(a);
  }
  for (const SparseMatrix& a : sparse_samples(sparse_qq, 39)) {
    expect_dense_elimination<RationalMatrix>(a);
  }
}

// Here the complements are too full for sparse arithmetic, and are applied in lanes.
TEST(SparseElimination, AgreesWithDenseAfterFillIn) {
  for (const char* name : {"GF(2)", "GF(3)", "GF(7)", "GF(42013)", "GF(4294967291)", "Z/9"}) {
    const Ring ring = Ring::parse(name);
    const auto random = [&](std::size_t rows, std::size_t cols, std::size_t per_row) {
      return random_sparse(ring, rows, cols, per_row, Entries::any);
    };
    expect_dense_elimination<Matrix>(random(240, 240, 14));
    expect_dense_elimination<Matrix>(random(200, 110, 4) * random(110, 330, 8));
  }
  const auto signs = [&](std::size_t rows, std::size_t cols, std::size_t per_row) {
    return random_sparse(sparse_zz, rows, cols, per_row, Entries::signs);
  };
  for (const SparseMatrix& a : {signs(250, 250, 8), signs(330, 200, 3) * signs(200, 260, 5)}) {
    const IntegerMatrix x = to_dense_integers(a);
    EXPECT_EQ(elementary_divisors(a), elementary_divisors(x));
    EXPECT_EQ(rank(a), rank(x));
    if (a.rows() == a.cols()) {
      EXPECT_EQ(determinant(a), determinant(x));
    }
    // Independent, enough, and with all divisors 1: a basis of the whole kernel.
    const SparseMatrix kernel = left_kernel_basis(a);
    EXPECT_TRUE((kernel * a).is_zero());
    EXPECT_EQ(elementary_divisors(to_dense_integers(kernel)).to_list(),
              std::vector<Integer>(a.rows() - rank(x), 1));
  }
}

TEST(SparseElimination, FindsTheRankOfScaledLinesInThePrimeField) {
  const Ring field = Ring::finite_field(9);
  const auto diagonal = [&](std::size_t size) {
    SparseMatrix d(field, size, size);
    for (std::size_t i = 0; i < size; ++i) d.set(i, i, 1 + i * i % 7);
    return d;
  };
  const SparseMatrix plain = random_sparse(field, 90, 50, 2, Entries::signs) *
                             random_sparse(field, 50, 80, 3, Entries::signs);
  SparseMatrix a = diagonal(90) * plain * diagonal(80);
  const test::SparseRoute route(test::SparseRoute::by_pivots);
  EXPECT_EQ(rank(a), rank(to_dense_matrix(plain)));
  for (std::size_t i = 0; i < 5; ++i) a.add_to_entry(80 + i, 7 * i, 4);
  EXPECT_EQ(rank(a), rank(to_dense_matrix(a)));
}

// A recurrence whose values outgrow lanes of 16, 32 and 64 bits in turn.
TEST(SparseElimination, NoticesOverflowInIntegerLanes) {
  namespace sparse = detail::sparse;
  for (const std::size_t steps : {5, 12, 14, 15, 16, 29, 30, 31, 32, 61, 62, 63, 64, 90}) {
    constexpr sparse::Index width = 80;
    sparse::Peeled<Integer> a{{}, {sparse_zz, width + steps}};
    a.free_cols = sparse::first_indices(width);
    for (sparse::Index t = 0; t <= steps; ++t) {
      for (sparse::Index j = 0; j < width && t == 0; ++j) a.matrix.push(j, 1);
      if (t > 0) a.matrix.push(width + t - 1, -2);
      if (t < steps) a.matrix.push(width + t, -1);
      if (t < steps) a.pivot_cols.push_back(width + t);
      (t < steps ? a.pivot_rows : a.other_rows).push_back(t);
      a.matrix.end_row();
    }
    // So many full vectors that lanes are cheaper.
    sparse::Rows<Integer> x(sparse_zz, width);
    for (std::size_t i = 0; i < 70; ++i) {
      for (std::size_t j = 0; j < width; ++j) x.push(j, j == 0 ? 2 : j % 2 == 0 ? 1 : -1);
      x.end_row();
    }
    EXPECT_EQ(images_of(a, x, sparse::Image::residual, {}).values,
              std::vector(70, power(-2, steps)));
  }
}

TEST(SparseElimination, SurvivesUnluckyPrimes) {
  namespace sparse = detail::sparse;
  const Integer unlucky = Integer(detail::elimination_prime(0)) * detail::elimination_prime(1);
  SparseMatrix a = random_sparse(sparse_zz, 60, 40, 4, Entries::signs) *
                   random_sparse(sparse_zz, 40, 70, 5, Entries::signs);
  a.add_to_entry(3, 4, unlucky);
  EXPECT_EQ(elementary_divisors(a), elementary_divisors(to_dense_integers(a)));
  // With fractions as pivots, which the public functions take in much larger matrices only.
  for (const Rational& factor : {Rational(3, 2), Rational(unlucky), Rational(1, unlucky)}) {
    const SparseMatrix b = scale(to_ring(a, sparse_qq), factor);
    const auto peeled = peel(sparse::nonzero_part<Rational>(b, {}).matrix, {});
    EXPECT_GT(peeled.pivots(), 0U);
    EXPECT_EQ(peeled.pivots() + rational_core_rank(peeled, sparse::no_bound, {}),
              rank(to_dense_integers(a)));
  }
}

TEST(BlockWiedemann, FindsRankAndKernel) {
  namespace sparse = detail::sparse;
  for (const char* name : {"GF(2)", "GF(3)", "GF(4)", "GF(42013)", "GF(2305843009213693951)"}) {
    const Ring field = Ring::parse(name);
    const auto random = [&](std::size_t rows, std::size_t cols, std::size_t per_row) {
      return random_sparse(field, rows, cols, per_row, Entries::any);
    };
    const std::vector doubled{random(40, 40, 0), SparseMatrix::identity(field, 140)};
    for (const SparseMatrix& a : {random(140, 140, 9), random(400, 60, 2) * random(60, 260, 6),
                                  random(20, 90, 20), block_diagonal(doubled)}) {
      SCOPED_TRACE(testing::Message() << name << ", " << a.rows() << " rows");
      const auto all = unpeeled(sparse::working_form<Integer>(a, sparse::first_indices(a.rows()),
                                                              sparse::first_indices(a.cols()), {}));
      const Matrix x = to_dense_matrix(a);
      const std::size_t r = rank(x);
      const auto proved = block_wiedemann(all, a.cols(), sparse::no_bound, {});
      EXPECT_EQ(proved.rank.rank, r);
      EXPECT_EQ(proved.rank.error_bound, 0);
      EXPECT_EQ(rank(proved.kernel), a.cols() - r);
      EXPECT_TRUE((x * transpose(proved.kernel)).is_zero());
      if (a.rows() != 400) continue;
      const auto probable = block_wiedemann(all, 0, sparse::no_bound, {}).rank;
      EXPECT_EQ(probable.rank, r);
      EXPECT_TRUE(probable.error_bound > 0 && probable.error_bound < 0x1p-59);
    }
  }
}

TEST(BlockWiedemann, TakesOverAtTheMemoryLimit) {
  const Ring field = Ring::finite_field(251);
  const std::size_t size = 2600;
  std::vector<std::size_t> rows = test::random_order(size);
  for (std::size_t i = 0; i < 3; ++i) rows[i] = rows[size - 1 - i];
  const SparseMatrix a = take_rows(random_sparse(field, size, size, 28, Entries::signs), rows);
  bool has_run = false;
  const Context tight{.memory_limit = 5'600'000, .progress = [&](const Progress& progress) {
                        has_run = has_run || progress.phase.starts_with("Wiedemann");
                      }};
  const SparseMatrix kernel = left_kernel(a, tight);
  EXPECT_TRUE(std::exchange(has_run, false));
  EXPECT_EQ(kernel, SparseMatrix(left_kernel(to_dense_matrix(a))));
  EXPECT_EQ(rank(a, tight), size - kernel.rows());
  EXPECT_TRUE(has_run);
  EXPECT_THROW(static_cast<void>(rank(a, {.memory_limit = 2'500'000})), MemoryLimitExceeded);
}

TEST(SparseElimination, DoesNotDependOnThreads) {
  const SparseMatrix over_z = test::shuffled(test::chessboard(5, 5, 3).back());
  for (const Ring& ring : {sparse_zz, Ring::finite_field(3), Ring::finite_field(42013)}) {
    const SparseMatrix a = to_ring(over_z, ring);
    EXPECT_TRUE(left_kernel_basis(a, {.threads = 1}) == left_kernel_basis(a, {.threads = 4}));
  }
}

TEST(SparseElimination, HeedsTheContext) {
  const SparseMatrix a = random_sparse(Ring::finite_field(5), 500, 500, 8, Entries::any);
  const std::atomic<bool> stop = true;
  EXPECT_THROW(static_cast<void>(rank(a, {.cancel = &stop})), Interrupted);
  EXPECT_THROW(static_cast<void>(echelon(a, {.memory_limit = 50'000})), MemoryLimitExceeded);
  EXPECT_THROW(static_cast<void>(multiply(a, a, {.memory_limit = 300'000})), MemoryLimitExceeded);
}

TEST(SparseMatrix, FollowsItsNonzerosAtAnySize) {
  const std::size_t size = 100'000'000;
  const Context tight{.memory_limit = 1 << 20};
  for (const Ring& ring : {Ring::finite_field(2), Ring::integers_mod(12), sparse_zz, sparse_qq}) {
    SparseMatrix a(ring, size, size);
    for (std::size_t k = 1; k <= 10; ++k) a.set(size - k * k, k * 9'999'999, 1);
    EXPECT_EQ(echelon(a, tight).pivots.size(), 10U);
    EXPECT_EQ(determinant(a, tight), 0);
    EXPECT_EQ(multiply(a, transpose(a, tight), tight).count_nonzeros(), 10U);
    EXPECT_EQ(*solve(a, a, tight) * a, a);
    EXPECT_TRUE(reduce(a + a, a, tight).is_zero());
    EXPECT_THROW(static_cast<void>(left_kernel(a, tight)), MemoryLimitExceeded);
    EXPECT_THROW(static_cast<void>(change_storage(a, Storage::dense)), MemoryLimitExceeded);
    if (!ring.is_field()) continue;
    EXPECT_EQ(rank(a, tight), 10U);
    EXPECT_EQ(left_kernel_vectors(a, 5, tight).rows(), 5U);
  }
}

TEST(SparseMatrix, ChangesEntriesLikeADenseOne) {
  for (const Ring& ring : {Ring::finite_field(2), Ring::integers_mod(6), sparse_qq}) {
    detail::Random random(test::next_seed());
    SparseMatrix a(ring, 6, 5);
    std::vector<Rational> plain(30);
    for (int step = 0; step < 600; ++step) {
      const std::size_t k = random.below(30);
      const Rational value =
          ring.is_finite() ? Rational(random.below(2)) : Rational(random.below(2), 1 + step % 4);
      if (step % 3 != 0) {
        a.set(k / 5, k % 5, plain[k] = value);
      } else {
        plain[k] += value;
        if (ring.is_finite()) plain[k] = ring.from_integer(plain[k].numerator());
        ASSERT_EQ(a.add_to_entry(k / 5, k % 5, value), plain[k]);
      }
      SparseBuilder builder(ring, 6, 5);
      for (std::size_t j = 0; j < 30; ++j) builder.add(j / 5, j % 5, plain[j]);
      ASSERT_EQ(a, builder.finish());
      ASSERT_EQ(a.count_nonzeros(), 30U - std::count(plain.begin(), plain.end(), 0));
    }
  }
}

TEST(SparseMatrix, CleansItsInputAndRefusesWhatIsWrong) {
  const SparseMatrix typed(sparse_zz, 3, 3, {{1, 0}, {1, 0, 2, 2}, {2}},
                           {{1, 3}, {2, 1, 4, -4}, {5}});
  EXPECT_EQ(typed.count_nonzeros(), 5U);
  EXPECT_EQ(rank(typed), 3U);
  EXPECT_EQ(rank(to_ring(typed, Ring::finite_field(5))), 1U);
  EXPECT_TRUE(is_identity(SparseMatrix(sparse_zz, 2, 2, {{0}, {1}})));
  EXPECT_FALSE(is_diagonal(typed) || is_identity(scale(SparseMatrix::identity(sparse_zz, 2), 2)));

  SparseMatrix a = to_ring(typed, Ring::integers_mod(8));
  EXPECT_THROW(a.set(3, 0, 1), OutOfRange);
  EXPECT_THROW(a.set(0, 3, 1), OutOfRange);
  EXPECT_THROW(a.set(0, 0, 8), InvalidArgument);
  EXPECT_THROW(a.set(0, 0, Rational(1, 3)), InvalidArgument);
  EXPECT_THROW(SparseMatrix(sparse_zz, 2, 2, {{0}}), InvalidArgument);
  EXPECT_THROW(SparseMatrix(sparse_zz, 1, 2, {{2}}), OutOfRange);
  EXPECT_THROW(SparseMatrix(sparse_zz, std::size_t{1} << 32, 1), LimitExceeded);
  EXPECT_THROW(static_cast<void>(a + typed), InvalidArgument);
  EXPECT_THROW(static_cast<void>(a * SparseMatrix(a.ring(), 2, 3)), InvalidArgument);
  EXPECT_THROW(static_cast<void>(union_of_rows(std::vector{a, SparseMatrix(a.ring(), 3, 2)})),
               InvalidArgument);
  EXPECT_THROW(static_cast<void>(rank(a)), InvalidArgument);
  EXPECT_THROW(static_cast<void>(reduce_by_echelon(a, a)), InvalidArgument);
  EXPECT_THROW(
      static_cast<void>(to_ring(scale(to_ring(typed, sparse_qq), Rational(1, 2)), a.ring())),
      InvalidArgument);
}

}  // namespace
}  // namespace exalin
