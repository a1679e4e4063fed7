#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>
#include <exalin/matrix_tools.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "dense/elimination/block_lu.hpp"
#include "dense/elimination/tuning.hpp"
#include "dense/small/tuning.hpp"
#include "kernel/kernels.hpp"
#include "kernel/tuning.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

using test::is_product;
using test::schoolbook_product;
using test::schoolbook_transpose;

std::size_t panel_width(const Ring& ring) {
  return detail::tuning::of(detail::RingData::of(ring).layout).panel;
}

using test::leading_columns;

// Shapes around one and two panels, at several ranks each.
template <class Check>
void for_planted_matrices(const std::vector<Ring>& fields, const Check& check) {
  for (const Ring& field : fields) {
    const std::size_t w = panel_width(field);
    const std::vector<std::pair<std::size_t, std::size_t>> shapes{
        {0, 0}, {0, 3}, {3, 0}, {1, 1}, {w, w}, {w + 1, w - 1}, {5, 2 * w + 1}, {2 * w + 3, w + 2}};
    for (const auto& [m, n] : shapes) {
      const std::size_t full = std::min(m, n);
      for (const std::size_t rank : {full / 2, full}) {
        const std::uint64_t seed = test::next_seed();
        SCOPED_TRACE(test::describe(field, m, n, rank, seed));
        check(test::random_with_rank(field, m, n, rank, seed), rank);
      }
    }
  }
}

TEST(Elimination, EchelonFormAndProfilesAreTheSchoolbookOnes) {
  for_planted_matrices(test::boundary_fields(), [](const Matrix& a, std::size_t planted) {
    const Matrix expected = test::schoolbook_echelon(a);
    const Echelon form = echelon(a);
    EXPECT_EQ(rank(a), planted);
    EXPECT_TRUE(form.matrix == expected);
    EXPECT_EQ(form.pivots, leading_columns(expected));
    const RankProfile profile = rank_profile(a);
    EXPECT_EQ(profile.cols, form.pivots);
    EXPECT_EQ(profile.rows, leading_columns(test::schoolbook_echelon(schoolbook_transpose(a))));
  });
}

TEST(Elimination, TransformAndKernelsAreComplete) {
  for_planted_matrices(test::layout_fields(), [](const Matrix& a, std::size_t planted) {
    const EchelonWithTransform form = echelon_with_transform(a);
    EXPECT_TRUE(is_product(form.left, a, form.matrix));
    EXPECT_EQ(form.matrix.rows(), planted);
    EXPECT_TRUE(test::is_reduced_echelon_without_zero_rows(form.matrix));

    const Matrix kernel = left_kernel(a);
    EXPECT_TRUE(kernel == form.relations);
    EXPECT_TRUE(is_product(kernel, a, Matrix(a.ring(), a.rows() - planted, a.cols())));
    EXPECT_TRUE(test::is_reduced_echelon_without_zero_rows(kernel));

    const Matrix right = right_kernel(a);
    EXPECT_TRUE(is_product(a, right, Matrix(a.ring(), a.rows(), a.cols() - planted)));
    EXPECT_TRUE(test::is_reduced_echelon_without_zero_rows(schoolbook_transpose(right)));
  });
}

TEST(Elimination, SolvesAndReducesExactlyTheRowSpace) {
  for_planted_matrices(test::layout_fields(), [](const Matrix& a, std::size_t planted) {
    Matrix b = schoolbook_product(test::random(a.ring(), 3, a.rows(), 1), a);
    EXPECT_TRUE(schoolbook_product(solve(a, b).value(), a) == b);
    const Matrix c = schoolbook_product(a, test::random(a.ring(), a.cols(), 2, 2));
    EXPECT_TRUE(schoolbook_product(a, solve_right(a, c).value()) == c);
    if (planted == a.cols()) return;

    const std::size_t free = detail::complement(rank_profile(a).cols, a.cols()).back();
    Matrix remainder(a.ring(), b.rows(), b.cols());
    remainder.set(1, free, 1);
    b = test::schoolbook_sum(b, remainder);
    EXPECT_FALSE(solve(a, b).has_value());
    EXPECT_TRUE(reduce(b, a) == remainder);
    const ReductionWithTransform reduction = reduce_with_transform(b, a);
    EXPECT_TRUE(reduction.matrix == remainder);
    EXPECT_TRUE(test::schoolbook_sum(b, schoolbook_product(reduction.left, a)) == remainder);
    EXPECT_EQ(reduction.relations.rows(), a.rows() - planted);
  });
}

TEST(Elimination, IsRightOnBothSidesOfTheTinySizes) {
  for (const auto& [q, size] : {std::pair<int, std::size_t>{2, 32},
                                {2, 64},
                                {5, detail::tuning::tiny_inverse_size},
                                {251, detail::tuning::tiny_inverse_size}}) {
    const Ring field = Ring::finite_field(q);
    for (const std::size_t n : {size, size + 1}) {
      const Matrix a = test::random_with_rank(field, n, n, n, test::next_seed());
      const Matrix singular = test::random_with_rank(field, n, n, n - 1, test::next_seed());
      EXPECT_TRUE(is_product(inverse(a).value(), a, Matrix::identity(field, n))) << q << ' ' << n;
      EXPECT_FALSE(inverse(singular).has_value()) << q << ' ' << n;
      EXPECT_EQ(rank(singular), n - 1) << q;
      EXPECT_EQ(determinant(a), test::schoolbook_determinant(a)) << q << ' ' << n;
    }
  }
}

TEST(Elimination, FindsPlantedRanksOverGF2ForEveryNumberOfWords) {
  for (std::size_t size = 64; size <= detail::tuning::small_binary_size; size += 64) {
    for (const std::size_t n : {size, size + 1}) {
      for (const std::size_t planted : {std::size_t{1}, n / 2, n - 1, n}) {
        const Matrix a =
            test::random_with_rank(Ring::finite_field(2), n, n, planted, test::next_seed());
        EXPECT_EQ(rank(a), planted) << n;
        EXPECT_EQ(determinant(a), planted == n ? 1 : 0) << n;
      }
    }
  }
}

TEST(Elimination, DeterminantAndInverse) {
  for (const Ring& field : test::boundary_fields()) {
    for (const std::size_t n : {std::size_t{0}, std::size_t{1}, panel_width(field) + 3}) {
      const std::uint64_t seed = test::next_seed();
      SCOPED_TRACE(test::describe(field, n, n, n, seed));
      Matrix a = schoolbook_product(test::random_with_rank(field, n, n, n, seed),
                                    scale(Matrix::identity(field, n), field.size() - 1));
      EXPECT_EQ(determinant(a), test::schoolbook_determinant(a));
      EXPECT_TRUE(is_product(inverse(a).value(), a, Matrix::identity(field, n)));
      if (n < 2) continue;
      a.row_range(n - 1, 1).assign(a.row_range(1, 1));
      EXPECT_EQ(determinant(a), 0);
      EXPECT_FALSE(inverse(a).has_value());
    }
  }
}

TEST(Elimination, DeterminantHasTheSignOfAPermutation) {
  for (const char* name : {"GF(3)", "GF(9)", "GF(251)", "GF(65521)"}) {
    const Ring field = Ring::parse(name);
    for (const std::size_t n : {4, 128, 129, 301}) {
      detail::Random random(test::next_seed());
      Matrix a = Matrix::identity(field, n);
      Integer sign = 1;
      for (std::size_t i = 1; i < n; ++i) {
        const std::size_t other = random.below(i + 1);
        detail::swap_rows(detail::block_of(a), i, other);
        if (other != i) sign = field.negate(sign);
      }
      EXPECT_EQ(determinant(a), sign) << field << " " << n;
      EXPECT_TRUE(inverse(a).value() == schoolbook_transpose(a));
    }
  }
}

TEST(Elimination, SmallMatricesAgreeOnBothSidesOfTheirCutoff) {
  const Ring field = Ring::finite_field(251);
  const std::size_t cutoff = detail::kernels().small_rank_size;
  for (const std::size_t n : {cutoff, cutoff + 1}) {
    const Matrix a = test::random(field, n, n, n);
    EXPECT_EQ(determinant(a), test::schoolbook_determinant(a));
    EXPECT_EQ(rank(test::random_with_rank(field, n - n / 20 - 1, n, n / 3, n)), n / 3);
  }
}

// Many panels, with threads. The planted echelon form has full panels, empty ones and ragged ones.
TEST(Elimination, RecoversALargePlantedEchelonForm) {
  for (const char* name : {"GF(2)", "GF(3)", "GF(4)", "GF(251)", "GF(2147483647)"}) {
    const Ring field = Ring::parse(name);
    const std::size_t w = panel_width(field);
    const std::size_t n = 34 * w + 5;
    std::vector<std::size_t> pivots;
    for (std::size_t j = 0; j < n; ++j) {
      if (j < 5 * w || (j > 20 * w && j < 26 * w && j % 3 != 0)) pivots.push_back(j);
    }
    Matrix form = test::random(field, pivots.size(), n, 1);
    for (std::size_t i = 0; i < pivots.size(); ++i) {
      const detail::Block row = detail::block_of(form).row(i);
      const Matrix zeros(field, 1, n);
      detail::copy_columns(row, 0, detail::block_of(zeros), 0, pivots[i]);
      for (const std::size_t j : pivots) detail::set(row, 0, j, j == pivots[i] ? 1 : 0);
    }
    const Matrix a = test::random(field, pivots.size() + 3 * w, pivots.size(), 2) * form;
    for (const unsigned threads : {1, 2}) {
      EXPECT_TRUE(echelon(a, {.threads = threads}).matrix == form) << field;
    }
    const Matrix kernel = left_kernel(a);
    EXPECT_TRUE(is_product(kernel, a, Matrix(field, 3 * w, n))) << field;
    EXPECT_TRUE(test::is_reduced_echelon_without_zero_rows(kernel));
  }
}

TEST(Elimination, FindsALonePivotFarDownOrFarRight) {
  for (const char* name : {"GF(2)", "GF(9)", "GF(251)"}) {
    Matrix a(Ring::parse(name), 6000, 3);
    for (std::size_t i = 0; i < a.rows(); ++i) a.set(i, 1, 1);
    a.set(5990, 2, 1);
    EXPECT_EQ(rank_profile(a).rows, (std::vector<std::size_t>{0, 5990}));
    EXPECT_EQ(rank(a), 2);
    EXPECT_EQ(rank(transpose(a)), 2);
    a.set(1, 0, 1);
    a.set(2, 2, 1);
    EXPECT_EQ(rank(a), 3);
  }
}

// Every panel finds its pivots among rows that earlier panels have moved.
TEST(BlockLu, KeepsTheOrderOfRowsThatWait) {
  for (const Ring& field : test::layout_fields()) {
    const std::size_t n = 3 * panel_width(field) + 2;
    const std::uint64_t seed = test::next_seed();
    SCOPED_TRACE(test::describe(field, n, n, n, seed));
    Matrix triangle = test::random(field, n, n, seed);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j <= i; ++j) triangle.set(i, j, i == j ? 1 : 0);
    }
    std::vector<std::size_t> rows(2 * n);
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = i % n;
    std::mt19937_64 source(seed);
    std::shuffle(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(n), source);
    const Matrix square = take_rows(triangle, std::span(rows).first(n));
    EXPECT_EQ(determinant(square), test::schoolbook_determinant(square));

    std::shuffle(rows.begin(), rows.end(), source);
    const detail::BlockLu lu(take_rows(triangle, rows), {});
    std::vector<std::size_t> repeats;
    for (auto row = rows.begin(); row != rows.end(); ++row) {
      if (std::find(rows.begin(), row, *row) != row) repeats.push_back(row - rows.begin());
    }
    EXPECT_TRUE(std::ranges::equal(std::span(lu.row_order()).subspan(n), repeats));
  }
}

// A[order, pivots then free] = [P Q; R S] must give P X = Q and S = R X + complement, here in every
// so many of the free columns.
void expect_schur_complement(const Matrix& a, const detail::BlockLu& lu, std::size_t stride) {
  const auto sampled = [&](const Matrix& part) {
    std::vector<std::size_t> cols;
    for (std::size_t j = 0; j < part.cols(); j += stride) cols.push_back(j);
    return detail::select_columns(detail::block_of(part), cols);
  };
  const std::span order(lu.row_order());
  const auto upper = order.first(lu.rank());
  const auto lower = order.subspan(lu.rank());
  const Matrix x = sampled(lu.solved_free_columns({}));
  EXPECT_TRUE(is_product(submatrix(a, upper, lu.pivot_columns()), x,
                         sampled(submatrix(a, upper, lu.free_columns()))));
  EXPECT_TRUE(is_product(submatrix(a, lower, lu.pivot_columns()), x,
                         sampled(submatrix(a, lower, lu.free_columns()) - lu.schur_complement())));
}

std::size_t look_ahead_size(const Ring& ring) {
  return detail::tuning::look_ahead_slabs * detail::tuning::look_ahead_unit * panel_width(ring);
}

// The rows of a triangle in random order, with or without repeats among them.
TEST(BlockLu, FindsPlantedRowsOnBothSidesOfLookingAhead) {
  for (const char* name : {"GF(2)", "GF(251)"}) {
    const Ring field = Ring::parse(name);
    for (const std::size_t n : {look_ahead_size(field) - 1, look_ahead_size(field) + 5}) {
      const std::uint64_t seed = test::next_seed();
      SCOPED_TRACE(test::describe(field, n, n, n, seed));
      Matrix triangle = random_matrix(field, n, n, {.seed = seed});
      const Matrix zeros(field, 1, n);
      for (std::size_t i = 0; i < n; ++i) {
        detail::copy_columns(detail::block_of(triangle).row(i), 0, detail::block_of(zeros), 0, i);
        triangle.set(i, i, 1);
      }
      std::vector<std::size_t> rows(n);
      std::iota(rows.begin(), rows.end(), 0);
      std::mt19937_64 source(seed);
      for (int swaps = 0; swaps < 101; ++swaps) {
        std::swap(rows[source() % (n / 2)], rows[n / 2 + source() % (n / 2)]);
      }
      EXPECT_EQ(determinant(take_rows(triangle, rows), {.threads = 2}), field.negate(1));

      std::vector<std::size_t> repeats;
      for (std::size_t place = 9; place < n; place += 100) {
        rows.insert(rows.begin() + static_cast<std::ptrdiff_t>(place), rows[source() % place]);
        repeats.push_back(place);
      }
      const detail::BlockLu lu(take_rows(triangle, rows), {.threads = 2});
      EXPECT_TRUE(std::ranges::equal(std::span(lu.row_order()).subspan(lu.rank()), repeats));
    }
  }
}

// Whole slabs are without a pivot, and over Z/n their columns must take the later ones.
TEST(BlockLu, LookingAheadLeavesTheSchurComplement) {
  for (const auto& [name, prime] : {std::pair{"GF(3)", 0}, {"GF(7)", 0}, {"Z/8", 2}, {"Z/45", 3}}) {
    SCOPED_TRACE(name);
    const Ring ring = Ring::parse(name);
    const std::size_t planted = 150;
    const std::size_t n = std::max(look_ahead_size(ring), 3 * planted) + 70;
    Matrix right = random_matrix(ring, planted, n, {.seed = 1});
    for (std::size_t i = 0; i < planted; ++i) {
      const Matrix zeros(ring, 1, n);
      detail::copy_columns(detail::block_of(right).row(i), 0, detail::block_of(zeros), 0,
                           i % 3 * (n / 3) + i);
    }
    const Matrix a = random_matrix(ring, n + 9, planted, {.seed = 2}) * right +
                     scale(random_matrix(ring, n + 9, n, {.seed = 3}), prime);
    const detail::BlockLu lu(a, {.threads = 2});
    const detail::BlockLu serial(a, {.threads = 1});
    EXPECT_EQ(lu.row_order(), serial.row_order());
    EXPECT_EQ(lu.pivot_columns(), serial.pivot_columns());
    EXPECT_EQ(lu.determinant_factor(), serial.determinant_factor());
    expect_schur_complement(a, lu, 61);
  }
}

TEST(BlockLu, LeavesTheSchurComplementOverResidueRings) {
  for (const Ring& ring : test::boundary_residue_rings()) {
    SCOPED_TRACE(ring.name());
    const std::size_t n = 4 * panel_width(ring) + 1;
    Integer prime = 2;
    while (!mod(ring.size(), prime).is_zero()) prime += 1;
    const Matrix a = test::schoolbook_sum(test::random_with_rank(ring, n + 2, n, n / 2, 1),
                                          scale(test::random(ring, n + 2, n, 2), prime));
    const detail::BlockLu lu(a, {});
    EXPECT_GT(lu.rank(), 0);
    EXPECT_LE(lu.rank(), n / 2);
    expect_schur_complement(a, lu, 1);
  }
}

TEST(TriangularSolve, ReadsOneTriangleOnly) {
  std::vector<Ring> rings = test::layout_fields();
  rings.push_back(Ring::integers_mod(360));
  for (const Ring& ring : rings) {
    for (const Triangle triangle : {Triangle::lower, Triangle::upper}) {
      SCOPED_TRACE(ring.name());
      const std::size_t n = 2 * panel_width(ring) + 3;
      Matrix full = test::random(ring, n, n, test::next_seed());
      Matrix t(ring, n, n);
      for (std::size_t i = 0; i < n; ++i) {
        if (!ring.inverse(full.at(i, i))) full.set(i, i, 1);
        for (std::size_t j = 0; j < n; ++j) {
          if (triangle == Triangle::lower ? j <= i : j >= i) t.set(i, j, full.at(i, j));
        }
      }
      const Matrix b = test::random(ring, 3, n, 1);
      const Matrix c = test::random(ring, n, 3, 2);
      EXPECT_TRUE(schoolbook_product(solve_triangular(full, triangle, b).value(), t) == b);
      EXPECT_TRUE(schoolbook_product(t, solve_triangular_right(full, triangle, c).value()) == c);
      full.set(n - 2, n - 2, ring.is_field() ? 0 : 3);
      EXPECT_FALSE(solve_triangular(full, triangle, b).has_value());
      EXPECT_THROW((void)solve_triangular(full, triangle, c), InvalidArgument);
    }
  }
}

}  // namespace
}  // namespace exalin
