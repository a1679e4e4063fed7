#pragma once
#include <exalin/normal_form.hpp>
#include <exalin/rational.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "support/rationals.hpp"
#include "support/schoolbook_normal_form.hpp"

// Plain versions, and the properties that define forms and transforms.

namespace exalin::test {

inline IntegerMatrix row_slice(const IntegerMatrix& a, std::size_t first, std::size_t end) {
  IntegerMatrix result(0, a.cols());
  for (std::size_t i = first; i < end; ++i) result.append_row(a.row(i));
  return result;
}

inline IntegerMatrix on_top_of(IntegerMatrix upper, const IntegerMatrix& lower) {
  for (std::size_t i = 0; i < lower.rows(); ++i) upper.append_row(lower.row(i));
  return upper;
}

inline IntegerMatrix upside_down(const IntegerMatrix& a) {
  IntegerMatrix result(0, a.cols());
  for (std::size_t i = a.rows(); i-- > 0;) result.append_row(a.row(i));
  return result;
}

inline IntegerMatrix diagonal_matrix(std::size_t rows, std::size_t cols,
                                     const std::vector<Integer>& diagonal) {
  IntegerMatrix result(rows, cols);
  for (std::size_t i = 0; i < diagonal.size(); ++i) result.set(i, i, diagonal[i]);
  return result;
}

/// The nonzero rows of the Hermite form. Rows join one by one, and all are reduced each time, so
/// that the entries stay bounded (Kannan and Bachem).
inline IntegerMatrix schoolbook_basis(const IntegerMatrix& a, bool is_centred = false) {
  const std::size_t n = a.cols();
  IntegerRows by_pivot(n);
  const auto reduce = [&](std::vector<Integer>& row, std::size_t col) {
    const Integer& pivot = by_pivot[col][col];
    Integer rest = mod(row[col], pivot);
    if (is_centred && rest * 2 > pivot) rest -= pivot;
    const Integer quotient = (row[col] - rest) / pivot;
    for (std::size_t j = col; j < n && !quotient.is_zero(); ++j) {
      if (!by_pivot[col][j].is_zero()) row[j] -= quotient * by_pivot[col][j];
    }
  };
  for (std::vector<Integer>& row : a.to_rows()) {
    for (std::size_t col = 0; col < n && !row.empty(); ++col) {
      while (!row.empty() && !row[col].is_zero()) {
        if (!by_pivot[col].empty()) reduce(row, col);
        if (row[col].is_zero()) break;
        if (row[col] < 0) std::ranges::transform(row, row.begin(), std::negate<>());
        std::swap(row, by_pivot[col]);
      }
    }
    for (std::size_t i = n; i-- > 0;) {
      for (std::size_t col = i + 1; col < n && !by_pivot[i].empty(); ++col) {
        if (!by_pivot[col].empty() && !by_pivot[i][col].is_zero()) reduce(by_pivot[i], col);
      }
    }
  }
  IntegerMatrix basis(0, n);
  for (const std::vector<Integer>& row : by_pivot) {
    if (!row.empty()) basis.append_row(row);
  }
  return basis;
}

inline IntegerMatrix schoolbook_hermite(const IntegerMatrix& a, bool is_centred = false) {
  IntegerMatrix form = schoolbook_basis(a, is_centred);
  form.resize_rows(a.rows());
  return form;
}

/// The Hermite basis of the rows of [A | B] that are zero in A, without A.
inline IntegerMatrix schoolbook_image_of_kernel(const IntegerMatrix& a, const IntegerMatrix& b) {
  const IntegerMatrix both = schoolbook_basis(transpose(on_top_of(transpose(a), transpose(b))));
  IntegerMatrix result(0, b.cols());
  for (const std::vector<Integer>& row : both.to_rows()) {
    const std::span entries(row);
    if (std::ranges::all_of(entries.first(a.cols()), &Integer::is_zero)) {
      result.append_row(entries.subspan(a.cols()));
    }
  }
  return result;
}

inline IntegerMatrix schoolbook_kernel(const IntegerMatrix& a) {
  return schoolbook_image_of_kernel(a, IntegerMatrix::identity(a.rows()));
}

/// Hermite forms of the rows and of the columns take turns, as plain elimination explodes.
inline std::vector<Integer> schoolbook_divisors(IntegerMatrix a) {
  do {
    a = schoolbook_basis(transpose(schoolbook_basis(transpose(a))));
  } while (a.count_nonzeros() > a.rows());
  return schoolbook_smith_diagonal(a.to_rows());
}

inline IntegerMatrix schoolbook_smith(const IntegerMatrix& a) {
  return diagonal_matrix(a.rows(), a.cols(), schoolbook_divisors(a));
}

inline bool is_echelon(const IntegerMatrix& a) {
  std::size_t next = 0;
  for (const std::vector<Integer>& row : a.to_rows()) {
    std::size_t col = 0;
    while (col < row.size() && row[col].is_zero()) ++col;
    if (col < row.size() && (col < next || row[col] < 0)) return false;
    next = col + 1;
  }
  return true;
}

inline bool is_unimodular(const IntegerMatrix& a) {
  return a.rows() == a.cols() && abs(schoolbook_determinant(a.to_rows())) == 1;
}

/// Whether `basis` is LLL-reduced for 0.99, and `others` are size-reduced against it.
inline bool is_reduced_with(const IntegerMatrix& basis, const IntegerMatrix& others) {
  const IntegerMatrix all = on_top_of(basis, others);
  const IntegerMatrix gram = schoolbook_product(all, transpose(basis));
  std::vector<std::vector<Rational>> mu(all.rows());
  std::vector<Rational> norms;
  for (std::size_t i = 0; i < all.rows(); ++i) {
    for (std::size_t j = 0; j <= i && j < basis.rows(); ++j) {
      Rational dot = gram.at(i, j);
      for (std::size_t k = 0; k < j; ++k) dot -= mu[i][k] * mu[j][k] * norms[k];
      if (j == i) {
        const Rational last = i == 0 ? Rational(0) : mu[i].back();
        if (i > 0 && dot < (Rational(99, 100) - last * last) * norms.back()) return false;
        norms.push_back(dot);
      } else {
        mu[i].push_back(dot / norms[j]);
        if (mu[i].back() * mu[i].back() > Rational(1, 4)) return false;
      }
    }
  }
  return true;
}

inline void check_hermite_transform(const IntegerMatrix& a, const HermiteWithTransform& result,
                                    Shorten shorten) {
  ASSERT_EQ(result.matrix, schoolbook_hermite(a, shorten == Shorten::by_lll));
  ASSERT_TRUE(is_unimodular(result.left));
  ASSERT_EQ(schoolbook_product(result.left, a), result.matrix);
  const std::size_t rank = result.pivots.size();
  EXPECT_TRUE(row_slice(result.matrix, rank, a.rows()).is_zero());
  for (std::size_t i = 0; i < rank; ++i) EXPECT_GT(result.matrix.at(i, result.pivots[i]), 0);
  EXPECT_EQ(result.determinant_sign, a.rows() == a.cols()
                                         ? std::optional(schoolbook_determinant(a.to_rows()).sign())
                                         : std::nullopt);
  if (shorten == Shorten::by_lll) {
    EXPECT_TRUE(is_reduced_with(upside_down(row_slice(result.left, rank, a.rows())),
                                row_slice(result.left, 0, rank)));
  }
}

inline void check_smith_transforms(const IntegerMatrix& a,
                                   const SmithWithTransforms<IntegerMatrix>& result,
                                   const IntegerMatrix& expected) {
  ASSERT_EQ(result.matrix, expected);
  EXPECT_EQ(result.rank, expected.count_nonzeros());
  ASSERT_TRUE(is_unimodular(result.left));
  ASSERT_TRUE(is_unimodular(result.right));
  ASSERT_EQ(schoolbook_product(schoolbook_product(result.left, a), result.right), expected);
}

inline void check_extended_gcd(const std::vector<Integer>& numbers, const ExtendedGcd& result) {
  ASSERT_EQ(result.coefficients.size(), numbers.size());
  Integer common;
  for (const Integer& number : numbers) common = gcd(common, number);
  EXPECT_EQ(result.gcd, common);
  EXPECT_EQ(result.gcd, std::inner_product(numbers.begin(), numbers.end(),
                                           result.coefficients.begin(), Integer(0)));
}

/// Seeded matrices of all shapes up to this size: dense, of low rank, sparse, with many divisors.
inline std::vector<IntegerMatrix> small_samples(std::size_t size) {
  std::vector<IntegerMatrix> samples;
  for (std::size_t m = 0; m <= size; ++m) {
    for (std::size_t n = 0; n <= size; ++n) {
      const std::size_t full = std::min(m, n);
      samples.push_back(random_integers(m, n, (m + n) % 3 == 0 ? 70 : 4));
      samples.push_back(random_integers_of_rank(m, n, (full + 1) / 2, (m + n) % 4 == 0 ? 40 : 3));
      IntegerMatrix sparse = random_integers(m, n, 4);
      for (std::size_t k = 0; k < m * n; ++k) {
        if (abs(sparse.at(k / n, k % n)) < 12) sparse.set(k / n, k % n, 0);
      }
      samples.push_back(std::move(sparse));
      const IntegerMatrix middle = diagonal_matrix(full, full, random_integers(1, full, 5).row(0));
      samples.push_back(random_integers(m, full, 1) * middle * random_integers(full, n, 1));
    }
  }
  return samples;
}

}  // namespace exalin::test
