#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "core/positions.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/structure/combinations.hpp"
#include "integer/structure/contents.hpp"
#include "integer/structure/parts.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"
#include "support/schoolbook_normal_form.hpp"

namespace exalin {
namespace {

using detail::Lines;

// Entries so long that only its pattern makes such a matrix singular.
IntegerMatrix generic_with_zeros(std::size_t rows, std::size_t cols, std::size_t percent) {
  std::mt19937_64 random(test::next_seed());
  IntegerMatrix a(rows, cols);
  for (std::size_t k = 0; k < rows * cols; ++k) {
    if (random() % 100 < percent) a.set(k / cols, k % cols, random() / 8 + 1);
  }
  return a;
}

// Whether walks along the nonzero entries of a square lead from everywhere to everywhere.
bool is_strongly_connected(const IntegerMatrix& a) {
  IntegerMatrix walks = IntegerMatrix::identity(a.rows());
  for (std::size_t k = 1; k < a.rows(); ++k) walks = walks + walks * a;
  return walks.count_nonzeros() == a.rows() * a.rows();
}

void expect_triangular(const IntegerMatrix& a, const std::vector<Lines>& parts) {
  std::size_t size = 0;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    size += parts[k].rows.size();
    for (std::size_t later = k + 1; later < parts.size(); ++later) {
      EXPECT_TRUE(submatrix(a, parts[k].rows, parts[later].cols).is_zero());
    }
  }
  EXPECT_EQ(size, a.rows());
}

TEST(Structure, TriangularPartsAreTheFinestAndGiveTheDeterminant) {
  for (std::size_t trial = 0; trial < 600; ++trial) {
    const IntegerMatrix a = generic_with_zeros(trial % 10, trial % 10, 15 + trial % 7 * 12);
    SCOPED_TRACE(testing::PrintToString(a));
    const Integer determinant = test::schoolbook_determinant(a.to_rows());
    const auto parts = detail::triangular_parts(a, {});
    ASSERT_EQ(parts.has_value(), !determinant.is_zero());
    if (!parts) continue;
    expect_triangular(a, *parts);
    Integer product = detail::is_odd_arrangement(*parts) ? -1 : 1;
    for (const Lines& part : *parts) {
      const IntegerMatrix block = submatrix(a, part.rows, part.cols);
      product *= test::schoolbook_determinant(block.to_rows());
      // A block cannot be split exactly if none of its cofactors vanishes.
      const std::vector<std::size_t> rest = detail::positions_between(1, block.rows());
      for (std::size_t j = 0; j < block.cols(); ++j) {
        std::vector<std::size_t> others = detail::all_positions(block.cols());
        std::erase(others, j);
        EXPECT_NE(test::schoolbook_determinant(submatrix(block, rest, others).to_rows()), 0);
        EXPECT_NE(test::schoolbook_determinant(submatrix(block, others, rest).to_rows()), 0);
      }
    }
    EXPECT_EQ(product, determinant);
  }
}

TEST(Structure, StrongComponentsAreConnectedAndOrdered) {
  for (std::size_t trial = 0; trial < 300; ++trial) {
    const IntegerMatrix a = generic_with_zeros(trial % 10, trial % 10, 5 + trial % 7 * 12);
    SCOPED_TRACE(testing::PrintToString(a));
    const std::vector<Lines> parts = detail::strong_components(a, {});
    expect_triangular(a, parts);
    for (const Lines& part : parts) {
      EXPECT_EQ(part.rows, part.cols);
      EXPECT_TRUE(is_strongly_connected(submatrix(a, part.rows, part.cols)));
    }
  }
}

TEST(Structure, IndependentPartsAreConnectedAndHoldAllEntries) {
  for (std::size_t trial = 0; trial < 300; ++trial) {
    const IntegerMatrix a = generic_with_zeros(trial % 10, trial % 9, 5 + trial % 7 * 5);
    SCOPED_TRACE(testing::PrintToString(a));
    for (const std::vector<Lines>& parts :
         {detail::independent_parts(a), detail::independent_parts(detail::pattern_of(a))}) {
      std::size_t entries = 0;
      for (const Lines& part : parts) {
        const IntegerMatrix block = submatrix(a, part.rows, part.cols);
        entries += block.count_nonzeros();
        EXPECT_FALSE(block.is_zero());
        EXPECT_TRUE(is_strongly_connected(block * transpose(block)));
        EXPECT_TRUE(is_strongly_connected(transpose(block) * block));
      }
      EXPECT_EQ(entries, a.count_nonzeros());
    }
  }
}

TEST(Structure, ContentsLeavePrimitiveLines) {
  for (const std::size_t bits : {1, 3, 6, 12, 40, 150}) {
    const std::vector<Integer> left = test::random_integers(1, 5, bits).row(0);
    const std::vector<Integer> right = test::random_integers(1, 4, bits).row(0);
    const auto scaled = [](const auto& down, const IntegerMatrix& x, const auto& across) {
      return detail::scale_rows(detail::scale_columns(x, across, {}), down, {});
    };
    const IntegerMatrix a = scaled(left, test::random_integers(5, 4, 2), right);
    const std::vector<Integer> rows = detail::row_contents(a, {});
    const std::vector<Integer> cols =
        detail::column_contents(detail::divided_by(a, rows, {}, {}), {});
    const IntegerMatrix core = detail::divided_by(a, rows, cols, {});
    EXPECT_EQ(scaled(rows, core, cols), a);
    for (const IntegerMatrix& side : {core, transpose(core)}) {
      for (const std::vector<Integer>& row : side.to_rows()) {
        Integer common;
        for (const Integer& entry : row) common = gcd(common, entry);
        EXPECT_LE(common, 1);
      }
    }
  }
  EXPECT_EQ(detail::content_of(IntegerMatrix{{0, -12}, {18, 30}}, {}), 6);
}

TEST(Structure, RowsRepeatUpToSign) {
  for (const Integer& x : {Integer(5), Integer(1) << 40, Integer(1) << 200}) {
    const IntegerMatrix a{{0, 0}, {x, -1}, {x, 1}, {-x, 1}, {0, 0}, {x, 1}, {x + x, 2}};
    EXPECT_EQ(detail::distinct_rows(a), (std::vector<std::size_t>{1, 2, 6}));
  }
}

TEST(Structure, LinesThatDifferLateOrHaveOneEntryAreFound) {
  IntegerMatrix a = kronecker(IntegerMatrix{{1}, {1}, {-1}}, test::random_integers(1, 300, 20));
  a.set(1, 299, 0);
  EXPECT_EQ(detail::distinct_lines(transpose(a)).cols, (std::vector<std::size_t>{0, 1}));
  EXPECT_FALSE(detail::distinct_lines(a).has_lone_entry);
  a.set(2, 299, 0);
  EXPECT_EQ(detail::distinct_lines(a).rows, (std::vector<std::size_t>{0, 1}));
  EXPECT_TRUE(detail::distinct_lines(a).has_lone_entry);
}

TEST(Structure, PlainCombinationsAreFoundAndChecked) {
  IntegerMatrix factors = test::random_integers(12, 6, 3);
  for (std::size_t k = 0; k < 36; ++k) factors.set(3 + k / 6, k % 6, k / 6 == k % 6 ? 1 : 0);
  // Modulo the prime, this row looks like a copy of a short one.
  for (std::size_t j = 0; j < 6; ++j) factors.set(11, j, detail::combination_prime + (j == 0));
  const IntegerMatrix a = factors * test::random_integers(6, 7, 10);
  const detail::PlainCombinations found = detail::plain_combinations(a, {});
  EXPECT_EQ(found.dropped, (std::vector<std::size_t>{0, 1, 2, 9, 10}));
  EXPECT_EQ(found.coefficients, submatrix(factors, found.dropped, detail::all_positions(6)) *
                                    submatrix(IntegerMatrix::identity(7), detail::all_positions(6),
                                              detail::all_positions(7)));
  EXPECT_TRUE((found.relations({}) * a).is_zero());
}

}  // namespace
}  // namespace exalin
