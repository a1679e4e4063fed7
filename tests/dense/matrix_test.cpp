#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>

#include <gtest/gtest.h>

#include <numeric>

#include "dense/storage/linear_combinations.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

using detail::block_of;

std::vector<Ring> rings_of_each_layout() {
  std::vector<Ring> rings = test::layout_fields();
  for (const char* name : {"Z/256", "Z/2^16", "Z/2^32", "Z/2^64", "GF(3^11)", "GF(2^70)"}) {
    rings.push_back(Ring::parse(name));
  }
  return rings;
}

TEST(Matrix, KeepsTheEntriesItIsGiven) {
  for (const Ring& ring : rings_of_each_layout()) {
    SCOPED_TRACE(ring.name());
    std::vector<std::vector<Integer>> rows(3, std::vector<Integer>(67));
    for (std::size_t j = 0; j < 67; ++j) rows[1][j] = mod(power(7, j) - 2, ring.size());
    rows[2][66] = ring.size() - 1;
    Matrix a(ring, rows);
    EXPECT_EQ(a.to_rows(), rows);
    EXPECT_EQ(a.count_nonzeros(), 68 - std::count(rows[1].begin(), rows[1].end(), 0));
    EXPECT_EQ(detail::first_nonzero(block_of(a), 2), 66);
    EXPECT_EQ(detail::first_nonzero(block_of(a), 0), 67);
    EXPECT_EQ(detail::nonzero_end(block_of(a), 2), 67);
    EXPECT_EQ(detail::nonzero_end(block_of(a), 0), 0);

    std::vector<std::uint64_t> words(67);
    if (ring.size() > Integer(1) << 64) {
      EXPECT_THROW(a.get_row(1, words), InvalidArgument);
      continue;
    }
    a.get_row(1, words);
    a.set_row(2, words);
    EXPECT_EQ(std::vector<Integer>(words.begin(), words.end()), rows[1]);
    EXPECT_EQ(a.to_rows()[2], rows[1]);
  }
}

TEST(Matrix, IsPackedAsPromised) {
  const auto bits_per_entry = [](int size) {
    const Matrix a(Ring::finite_field(size), 1, 640);
    return block_of(a).row_stride * 8 / 640;
  };
  EXPECT_EQ(bits_per_entry(2), 1);
  EXPECT_EQ(bits_per_entry(3), 2);
  EXPECT_EQ(bits_per_entry(4), 2);
}

TEST(Matrix, BadArgumentsChangeNothing) {
  const Ring field = Ring::finite_field(5);
  const Matrix original(field, {{1, 2}, {3, 4}});
  Matrix a = original;
  EXPECT_THROW(a.set(0, 0, 5), InvalidArgument);
  EXPECT_THROW(a.set(0, 0, -1), InvalidArgument);
  EXPECT_THROW(a.set(2, 0, 1), OutOfRange);
  EXPECT_THROW(a.set_row(0, std::vector<std::uint64_t>{0, 7}), InvalidArgument);
  EXPECT_THROW((void)a.row_range(1, ~std::size_t{0}), OutOfRange);
  EXPECT_THROW(a.assign(Matrix(Ring::finite_field(7), 2, 2)), InvalidArgument);
  EXPECT_THROW((void)(a * Matrix(field, 3, 2)), InvalidArgument);
  EXPECT_THROW((void)(a + Matrix(Ring::finite_field(25), 2, 2)), InvalidArgument);
  EXPECT_THROW(a.resize_rows(std::size_t{1} << 62), MemoryLimitExceeded);
  EXPECT_EQ(a, original);
  EXPECT_THROW(Matrix(field, {{1, 0}, {0, 1, 2}}), InvalidArgument);
  EXPECT_THROW(Matrix(Ring::integers(), 1, 1), InvalidArgument);
  EXPECT_THROW(Matrix(field, ~std::size_t{0}, ~std::size_t{0}), MemoryLimitExceeded);
}

TEST(Matrix, ResizesAndAssignsOverlappingRows) {
  const Ring field = Ring::finite_field(9);
  Matrix a(field, {{1, 2}, {3, 4}, {5, 6}});
  a.row_range(1, 2).assign(a.row_range(0, 2));
  EXPECT_EQ(a, Matrix(field, {{1, 2}, {1, 2}, {3, 4}}));
  a.row_range(0, 2).assign(a.row_range(1, 2));
  a.resize_rows(2);
  a.resize_rows(4);
  EXPECT_EQ(a, Matrix(field, {{1, 2}, {3, 4}, {0, 0}, {0, 0}}));
}

TEST(Matrix, SumsMultiplesAndTransposesAreTheSchoolbookOnes) {
  for (const Ring& ring : rings_of_each_layout()) {
    for (const std::size_t n : {0, 1, 64, 577}) {
      const std::uint64_t seed = test::next_seed();
      SCOPED_TRACE(test::describe(ring, 2, n, 0, seed));
      const Matrix a = test::random(ring, 2, n, seed);
      const Matrix b = test::random(ring, 2, n, ~seed);
      EXPECT_TRUE(a + b == test::schoolbook_sum(a, b));
      EXPECT_TRUE(test::schoolbook_sum(a - b, b) == a);
      EXPECT_TRUE(test::schoolbook_sum(-a, a).is_zero());
      EXPECT_TRUE(transpose(a) == test::schoolbook_transpose(a));
      EXPECT_TRUE(transpose(test::schoolbook_transpose(a)) == a);
      for (const Integer& s : {ring.size() - 1, ring.characteristic() / 2}) {
        const Matrix expected = test::schoolbook_product(Matrix(ring, {{s, 0}, {0, s}}), a);
        EXPECT_TRUE(scale(a, s) == expected);
        Matrix c = a;
        detail::scale_in_place(block_of(c), s);
        EXPECT_TRUE(c == expected);
      }
    }
  }
}

TEST(Matrix, TransposesAcrossTilesAndThreads) {
  for (const char* name : {"GF(2)", "GF(9)", "GF(2147483647)"}) {
    const Matrix a = test::random(Ring::parse(name), 579, 643, 1);
    EXPECT_TRUE(transpose(a) == test::schoolbook_transpose(a)) << name;
  }
}

TEST(Matrix, MovesColumnsInRunsAndOneByOne) {
  for (const char* name : {"GF(2)", "GF(9)", "GF(251)", "GF(65521)", "Z/2^64"}) {
    const Matrix a = test::random(Ring::parse(name), 40, 300, 1);
    std::vector<std::size_t> rows(40);
    std::iota(rows.rbegin(), rows.rend(), 0);
    for (const std::size_t step : {1, 7}) {
      std::vector<std::size_t> cols;
      for (std::size_t j = 0; j < 200; ++j) cols.push_back((j * step + 170) % 300);
      const Matrix part = submatrix(a, rows, cols);
      Matrix changed = a;
      detail::scatter_columns(block_of(changed), cols, block_of(part));
      Matrix expected_part(a.ring(), 40, 200);
      Matrix expected_change = a;
      for (std::size_t i = 0; i < 40; ++i) {
        for (std::size_t j = 0; j < 200; ++j) {
          expected_part.set(i, j, a.at(rows[i], cols[j]));
          expected_change.set(i, cols[j], a.at(rows[i], cols[j]));
        }
      }
      EXPECT_TRUE(part == expected_part) << name;
      EXPECT_TRUE(changed == expected_change) << name;
    }
  }
}

TEST(Matrix, RandomEntriesAreUniformAndFollowTheSeed) {
  for (const int size : {2, 3, 5, 9}) {
    const Ring field = Ring::finite_field(size);
    const Matrix a = random_matrix(field, 100, 90, {.seed = 1});
    EXPECT_TRUE(a == random_matrix(field, 100, 90, {.threads = 1, .seed = 1}));
    EXPECT_FALSE(a == random_matrix(field, 100, 90, {.seed = 2}));
    std::vector<double> counts(size);
    for (const auto& row : a.to_rows()) {
      for (const Integer& number : row) ++counts.at(number.to_uint64().value());
    }
    for (const double count : counts) EXPECT_NEAR(count, 9000.0 / size, 200);
  }
}

TEST(Context, StopsALongCallAndLeavesItsInput) {
  const Matrix a = test::random(Ring::finite_field(251), 600, 600, 1);
  const Matrix copy = a;  // NOLINT(performance-unnecessary-copy-initialization): the witness
  std::atomic<bool> stop = false;
  std::vector<double> fractions;
  const auto stop_halfway = [&](const Progress& progress) {
    fractions.push_back(progress.fraction);
    stop = progress.fraction > 0.5;
  };
  EXPECT_THROW((void)rank(a, {.cancel = &stop, .progress = stop_halfway}), Interrupted);
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));
  EXPECT_LT(fractions.back(), 0.7);
  EXPECT_THROW((void)multiply(a, a, {.cancel = &stop}), Interrupted);
  EXPECT_THROW((void)multiply(a, a, {.deadline = std::chrono::steady_clock::now()}),
               TimeLimitExceeded);
  EXPECT_THROW((void)multiply(a, a, {.memory_limit = 1 << 20}), MemoryLimitExceeded);
  EXPECT_THROW((void)inverse(a, {.memory_limit = 1 << 19}), MemoryLimitExceeded);
  EXPECT_TRUE(a == copy);
  EXPECT_TRUE(test::is_product(a, a, multiply(a, a, {.memory_limit = 1 << 22})));
}

}  // namespace
}  // namespace exalin
