#pragma once
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <utility>
#include <vector>

#include "core/positions.hpp"
#include "core/random.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"

// Matrices over Q with scaled lines, in blocks, and out of order.

namespace exalin::test {

/// Nonzero fractions.
inline std::vector<Rational> random_factors(std::size_t count, std::size_t bits) {
  const IntegerMatrix parts = random_integers(count, 2, bits);
  std::vector<Rational> factors(count);
  for (std::size_t i = 0; i < count; ++i) {
    factors[i] = Rational(2 * parts.at(i, 0) + 1, 2 * parts.at(i, 1) + 1);
  }
  return factors;
}

/// An empty list stands for ones.
inline RationalMatrix with_scaled_lines(const RationalMatrix& a, const std::vector<Rational>& rows,
                                        const std::vector<Rational>& cols) {
  std::vector<std::vector<Rational>> entries = a.to_rows();
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t j = 0; j < a.cols(); ++j) {
      entries[i][j] *= (rows.empty() ? 1 : rows[i]) * (cols.empty() ? 1 : cols[j]);
    }
  }
  return RationalMatrix(entries);
}

inline RationalMatrix block_diagonal(const std::vector<RationalMatrix>& blocks) {
  std::size_t width = 0;
  for (const RationalMatrix& block : blocks) width += block.cols();
  RationalMatrix result(0, width);
  std::size_t first = 0;
  for (const RationalMatrix& block : blocks) {
    for (std::size_t i = 0; i < block.rows(); ++i) {
      std::vector<Rational> row(width);
      for (std::size_t j = 0; j < block.cols(); ++j) row[first + j] = block.at(i, j);
      result.append_row(row);
    }
    first += block.cols();
  }
  return result;
}

inline std::vector<std::size_t> shuffled_positions(std::size_t count) {
  detail::Random random(next_seed());
  std::vector<std::size_t> order = detail::all_positions(count);
  for (std::size_t i = 1; i < count; ++i) std::swap(order[i], order[random.below(i + 1)]);
  return order;
}

inline RationalMatrix shuffled(const RationalMatrix& a) {
  const std::vector<std::size_t> rows = shuffled_positions(a.rows());
  return submatrix(a, rows, shuffled_positions(a.cols()));
}

/// Rows and columns alike.
inline RationalMatrix renumbered(const RationalMatrix& a) {
  const std::vector<std::size_t> order = shuffled_positions(a.rows());
  return submatrix(a, order, order);
}

}  // namespace exalin::test
