#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <set>
#include <utility>
#include <vector>

#include "dense/howell/tuning.hpp"
#include "ring/integer_access.hpp"
#include "support/schoolbook.hpp"
#include "support/schoolbook_normal_form.hpp"

namespace exalin {
namespace {

using Row = std::vector<Integer>;
using Shape = std::pair<std::size_t, std::size_t>;

// A product through `inner` dimensions, with rows and columns times divisors of the modulus, so
// that many pivots are no units.
Matrix with_zero_divisors(const Ring& ring, Shape shape, std::size_t inner, std::uint64_t seed) {
  const auto [m, n] = shape;
  detail::Random random(seed);
  const auto divisor = [&] {
    return gcd(power(static_cast<int>(1 + random.below(6)), random.below(4)), ring.size());
  };
  Matrix a = test::random(ring, m, inner, seed) * test::random(ring, inner, n, ~seed);
  Row col_factors(n);
  std::ranges::generate(col_factors, divisor);
  for (std::size_t i = 0; i < m; ++i) {
    const Integer row_factor = seed % 2 == 0 ? divisor() : 1;
    for (std::size_t j = 0; j < n; ++j) {
      a.set(i, j, a.at(i, j) * row_factor * col_factors[j] % ring.size());
    }
  }
  return a;
}

Matrix stack(const Matrix& upper, const Matrix& lower) {
  Matrix both = upper;
  both.resize_rows(upper.rows() + lower.rows());
  both.row_range(upper.rows(), lower.rows()).assign(lower);
  return both;
}

// The first column of each row that is not zero.
using test::leading_columns;

// The number of vectors that a Howell form spans.
Integer span_size(const Matrix& form) {
  Integer size = 1;
  std::size_t row = 0;
  for (const std::size_t col : leading_columns(form)) {
    size *= form.ring().size() / form.at(row++, col);
  }
  return size;
}

void expect_howell_with_transform(const Matrix& a) {
  const Matrix expected = test::schoolbook_howell(a);
  const Echelon form = echelon(a);
  EXPECT_EQ(form.matrix, expected);
  EXPECT_EQ(form.pivots, leading_columns(expected));

  const EchelonWithTransform full = echelon_with_transform(a);
  EXPECT_EQ(full.matrix, expected);
  EXPECT_EQ(full.pivots, form.pivots);
  EXPECT_EQ(test::schoolbook_product(full.left, a), expected);

  // In the kernel, in Howell form, and as large as the kernel.
  const Matrix kernel = left_kernel(a);
  EXPECT_TRUE(test::schoolbook_product(kernel, a).is_zero());
  ASSERT_EQ(test::schoolbook_howell(kernel), kernel);
  EXPECT_EQ(span_size(kernel) * span_size(expected), power(a.ring().size(), a.rows()));
  EXPECT_EQ(full.relations, kernel);
}

void expect_solving_and_reduction(const Matrix& a, std::uint64_t seed) {
  const Matrix form = test::schoolbook_howell(a);
  const Matrix inside = test::schoolbook_product(test::random(a.ring(), 3, a.rows(), seed), a);
  const std::optional<Matrix> x = solve(a, inside);
  ASSERT_TRUE(x);
  EXPECT_EQ(test::schoolbook_product(*x, a), inside);

  const Matrix any = test::random(a.ring(), 2, a.cols(), seed + 1);
  const bool is_inside = test::schoolbook_howell(stack(form, any)) == form;
  EXPECT_EQ(solve(a, any).has_value(), is_inside);
  EXPECT_EQ(is_in_row_space(any, a), is_inside);

  const ReductionWithTransform reduction = reduce_with_transform(any, a);
  EXPECT_EQ(reduction.matrix, reduce(any, a));
  EXPECT_EQ(test::schoolbook_sum(any, test::schoolbook_product(reduction.left, a)),
            reduction.matrix);
  EXPECT_EQ(reduction.relations, left_kernel(a));
  std::size_t row = 0;
  for (const std::size_t col : leading_columns(form)) {
    EXPECT_LT(std::max(reduction.matrix.at(0, col), reduction.matrix.at(1, col)),
              form.at(row++, col));
  }
}

TEST(Howell, AgreesWithTheSchoolbookOverEveryKindOfRing) {
  const std::vector<Shape> shapes{{0, 0}, {0, 3}, {3, 0},  {1, 1},   {1, 9},
                                  {9, 1}, {5, 5}, {7, 18}, {17, 13}, {40, 3}};
  std::vector<Ring> rings = test::boundary_residue_rings();
  rings.push_back(Ring::integers_mod(30030));
  for (const Ring& ring : rings) {
    for (const Shape& shape : shapes) {
      for (const std::size_t inner : {2, 20, 20}) {
        const std::uint64_t seed = test::next_seed();
        SCOPED_TRACE(test::describe(ring, shape.first, shape.second, inner, seed));
        const Matrix a = with_zero_divisors(ring, shape, inner, seed);
        expect_howell_with_transform(a);
        expect_solving_and_reduction(a, seed);
      }
    }
  }
}

// Every combination of the rows.
std::set<Row> span_of(const Matrix& a) {
  std::set<Row> span{Row(a.cols())};
  for (const Row& generator : a.to_rows()) {
    for (Row v : std::set<Row>(span)) {
      for (Integer multiple = 1; multiple < a.ring().size(); multiple += 1) {
        for (std::size_t j = 0; j < v.size(); ++j) v[j] = a.ring().add(v[j], generator[j]);
        span.insert(v);
      }
    }
  }
  return span;
}

TEST(Howell, HasItsDefiningPropertiesByBruteForce) {
  for (const int modulus : {4, 6, 8, 12}) {
    const Ring ring = Ring::integers_mod(modulus);
    const Matrix all_vectors(ring, [&] {
      const std::set<Row> all = span_of(Matrix::identity(ring, 3));
      return std::vector<Row>(all.begin(), all.end());
    }());
    for (int round = 0; round < 6; ++round) {
      const Matrix a = with_zero_divisors(ring, {3, 3}, 3, test::next_seed());
      SCOPED_TRACE(testing::Message() << a << " over " << ring);
      const Echelon form = echelon(a);
      const std::set<Row> span = span_of(a);
      for (std::size_t col = 0; col <= 3; ++col) {
        const auto first = static_cast<std::size_t>(std::ranges::lower_bound(form.pivots, col) -
                                                    form.pivots.begin());
        std::set<Row> expected = span;
        std::erase_if(expected, [&](const Row& v) {
          return !std::ranges::all_of(std::span(v).first(col), &Integer::is_zero);
        });
        EXPECT_EQ(span_of(Matrix(form.matrix.row_range(first, form.pivots.size() - first))),
                  expected);
      }

      const Matrix images = test::schoolbook_product(all_vectors, a);
      const Matrix reduced = reduce(all_vectors, a);
      const std::set<Row> kernel = span_of(left_kernel(a));
      std::size_t i = 0;
      for (const Row& v : all_vectors.to_rows()) {
        EXPECT_EQ(kernel.contains(v), images.row_range(i, 1).is_zero());
        EXPECT_EQ(span.contains(v), reduced.row_range(i++, 1).is_zero());
      }
    }
  }
}

// Unimodular, but with no unit on the diagonal to lean on.
Matrix scrambler(const Ring& ring, std::size_t size, std::uint64_t seed) {
  Matrix lower = test::random(ring, size, size, seed);
  Matrix upper = test::random(ring, size, size, ~seed);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      lower.set(j, i, i == j ? 1 : 0);
      upper.set(i, j, i == j ? 1 : 0);
    }
  }
  return upper * lower;
}

// A Howell form that has the given pivots, with 0 for none. Each row is a multiple of its pivot,
// which gives the Howell property.
Matrix planted_form(const Ring& ring, const std::vector<int>& pivots, std::uint64_t seed) {
  detail::Random random(seed);
  const auto modulus = static_cast<int>(*ring.size().to_int64());
  Matrix form(ring, 0, pivots.size());
  for (std::size_t col = 0; col < pivots.size(); ++col) {
    if (pivots[col] == 0) continue;
    std::vector<std::uint64_t> row(pivots.size());
    row[col] = pivots[col];
    for (std::size_t j = col + 1; j < row.size(); ++j) {
      row[j] = random.below(pivots[j] == 0 ? modulus : pivots[j]) / row[col] * row[col];
    }
    form.resize_rows(form.rows() + 1);
    form.set_row(form.rows() - 1, row);
  }
  return form;
}

TEST(Howell, RecoversAPlantedFormAcrossPanelsAndBlocks) {
  const std::size_t panel = detail::tuning::howell_panel;
  const std::vector<std::pair<int, std::vector<int>>> plans{
      {32, {1, 1, 1, 1, 2, 4, 16}}, {360, {1, 1, 1, 0, 0, 2, 9, 20}}, {6, {0, 0, 0, 0, 1, 2, 3}}};
  std::size_t cols = std::max(detail::tuning::howell_reduction_rows, panel) + 2;
  for (const auto& [modulus, choices] : plans) {
    const Ring ring = Ring::integers_mod(modulus);
    const std::uint64_t seed = test::next_seed();
    SCOPED_TRACE(test::describe(ring, 0, cols, 0, seed));
    detail::Random random(seed);
    std::vector<int> pivots(cols);
    for (int& pivot : pivots) pivot = choices[random.below(choices.size())];
    const Matrix form = planted_form(ring, pivots, seed);
    const Matrix padded = stack(form, Matrix(ring, 5, cols));
    const Matrix a = scrambler(ring, padded.rows(), seed) * padded;

    const EchelonWithTransform result = echelon_with_transform(a);
    EXPECT_TRUE(result.matrix == form);
    EXPECT_TRUE(test::is_product(result.left, a, form));
    EXPECT_TRUE((result.relations * a).is_zero());
    EXPECT_EQ(span_size(result.relations) * span_size(form), power(modulus, a.rows()));
    EXPECT_TRUE(is_in_row_space(a, form));
    cols = panel + 70;
  }
}

TEST(Howell, OfATallMatrixWhoseLastRowsSpanLess) {
  const Ring ring = Ring::integers_mod(12);
  const Matrix a = stack(test::random(ring, 30, 2, 1), scale(test::random(ring, 40, 2, 2), 2));
  expect_howell_with_transform(a);
  expect_solving_and_reduction(a, 3);
}

TEST(ResidueRings, DeterminantInverseAndSmithDiagonalAgreeWithTheSchoolbook) {
  for (const Ring& ring : test::boundary_residue_rings()) {
    for (const std::size_t size : {0, 1, 2, 6, 11}) {
      const std::uint64_t seed = test::next_seed();
      SCOPED_TRACE(test::describe(ring, size, size, size, seed));
      for (const Matrix& a : {test::random(ring, size, size, seed), scrambler(ring, size, seed),
                              with_zero_divisors(ring, {size, size}, size, seed)}) {
        const Integer expected = mod(test::schoolbook_determinant(a.to_rows()), ring.size());
        EXPECT_EQ(determinant(a), expected);
        const std::optional<Matrix> x = inverse(a);
        ASSERT_EQ(x.has_value(), gcd(expected, ring.size()) == 1);
        EXPECT_TRUE(!x || test::schoolbook_product(*x, a) == Matrix::identity(ring, size));
      }
      for (const Shape& shape : {Shape{size, 7}, Shape{9, size}}) {
        const Matrix a = with_zero_divisors(ring, shape, 8, seed + shape.first);
        EXPECT_EQ(smith_diagonal(a), test::schoolbook_smith_diagonal(a.to_rows(), ring.size()));
      }
    }
  }
}

TEST(ResidueRings, PlantedAnswersAcrossPanels) {
  const std::size_t size = detail::tuning::howell_panel + 9;
  for (const int modulus : {6, 1024, 5040}) {
    const Ring ring = Ring::integers_mod(modulus);
    SCOPED_TRACE(ring.name());
    const Matrix left = scrambler(ring, size, test::next_seed());
    const Matrix right = scrambler(ring, size, test::next_seed());
    const std::optional<Matrix> x = inverse(left);
    ASSERT_TRUE(x);
    EXPECT_TRUE(test::is_product(*x, left, Matrix::identity(ring, size)));

    Matrix middle = Matrix::identity(ring, size);
    middle.set(size / 2, size / 2, modulus - 2);
    EXPECT_EQ(determinant(left * middle * right), modulus - 2);

    Row diagonal;
    for (std::size_t i = 0; i < size; ++i) {
      diagonal.push_back(gcd(power(2, i / 50) * power(3, i / 120) * (i < 260 ? 1 : 0), modulus) %
                         modulus);
      middle.set(i, i, diagonal.back());
    }
    EXPECT_EQ(smith_diagonal(left * middle * right), diagonal);
  }
}

TEST(ResidueRings, KnownPitfalls) {
  const Matrix no_unit_entry(Ring::integers_mod(6), {{2, 3}, {3, 2}});
  EXPECT_EQ(determinant(no_unit_entry), 1);
  EXPECT_EQ(inverse(no_unit_entry), no_unit_entry);

  const Ring eight = Ring::integers_mod(8);
  EXPECT_EQ(echelon(Matrix(eight, {{4, 1}})).matrix, Matrix(eight, {{4, 1}, {0, 2}}));
  const Ring nine = Ring::integers_mod(9);
  EXPECT_EQ(left_kernel(Matrix(nine, {{6}})), Matrix(nine, {{3}}));
  EXPECT_EQ(smith_diagonal(Matrix(Ring::integers_mod(16), {{4, 2}, {2, 3}})), (Row{1, 8}));

  const Ring four = Ring::integers_mod(4);
  EXPECT_TRUE(is_in_row_space(Matrix(four, {{0, 2}}), Matrix(four, {{2, 1}})));
  EXPECT_EQ(right_kernel(Matrix(four, {{2, 0}, {1, 2}})), Matrix(four, {{2, 0}, {1, 2}}));
  const Matrix column(four, {{2}, {1}});
  EXPECT_EQ(solve_right(column, Matrix(four, {{2}, {3}})), Matrix(four, {{3}}));
}

TEST(ResidueRings, AModulusThatCannotBeFactoredSplitsWhereAnEntryShowsHow) {
  const Integer p = power(2, 127) - 1;
  const Integer q = power(2, 107) - 1;
  const Ring ring = Ring::integers_mod(p * q);
  const Matrix a(ring, {{p, q, 0}, {q, p, 0}, {p, p, p}});
  EXPECT_EQ(smith_diagonal(a), (Row{1, 1, p}));
  EXPECT_EQ(determinant(a), p * (p * p - q * q) % ring.size());
  expect_howell_with_transform(a);
}

TEST(ResidueRings, SmithDiagonalOverAField) {
  const Matrix a = test::random_with_rank(Ring::finite_field(9), 4, 5, 2, 1);
  EXPECT_EQ(smith_diagonal(a), (Row{1, 1, 0, 0}));
}

TEST(ResidueRings, BadArgumentsAndLimitsAreErrors) {
  const Ring ring = Ring::integers_mod(8);
  const Matrix a = test::random(ring, 40, 30, 1);
  EXPECT_THROW((void)rank(a), InvalidArgument);
  EXPECT_THROW((void)rank_profile(a), InvalidArgument);
  EXPECT_THROW((void)determinant(a), InvalidArgument);
  EXPECT_THROW((void)inverse(a), InvalidArgument);
  EXPECT_THROW((void)solve(a, Matrix(ring, 1, 40)), InvalidArgument);
  EXPECT_THROW((void)solve_right(a, Matrix(ring, 30, 1)), InvalidArgument);
  EXPECT_THROW((void)reduce(Matrix(Ring::integers_mod(4), 1, 30), a), InvalidArgument);
  EXPECT_THROW((void)left_kernel(a, {.memory_limit = 6000}), MemoryLimitExceeded);
  const std::atomic<bool> cancel = true;
  EXPECT_THROW((void)echelon(a, {.cancel = &cancel}), Interrupted);
  EXPECT_THROW((void)smith_diagonal(a, {.cancel = &cancel}), Interrupted);
}

}  // namespace
}  // namespace exalin
