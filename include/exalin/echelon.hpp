#pragma once
#include <cstddef>
#include <optional>
#include <vector>

// What an elimination of A returns, for each type of matrix.

namespace exalin {
namespace detail {

[[nodiscard]] std::vector<std::optional<std::size_t>> heads_of(
    const std::vector<std::size_t>& pivots, std::size_t cols);

}  // namespace detail

/// The reduced row echelon form; over Z/n, the Howell form.
template <class MatrixType>
struct EchelonOf {
  MatrixType matrix;                ///< Without zero rows.
  std::vector<std::size_t> pivots;  ///< The column of each row's first nonzero entry.

  /// For each column, the row that has its pivot there.
  [[nodiscard]] std::vector<std::optional<std::size_t>> heads() const {
    return detail::heads_of(pivots, matrix.cols());
  }
};

template <class MatrixType>
struct EchelonWithTransformOf {
  MatrixType matrix;
  std::vector<std::size_t> pivots;
  MatrixType left;       ///< left * A = matrix. Over a field it uses the rank profile's rows only.
  MatrixType relations;  ///< The left kernel of A, over the ring of `matrix`.

  [[nodiscard]] std::vector<std::optional<std::size_t>> heads() const {
    return detail::heads_of(pivots, matrix.cols());
  }
  // NOLINTNEXTLINE(google-explicit-constructor): it serves wherever the form alone is wanted
  operator EchelonOf<MatrixType>() const { return {matrix, pivots}; }
};

/// A modulo the row space of B.
template <class MatrixType>
struct ReductionWithTransformOf {
  MatrixType matrix;
  MatrixType left;       ///< A + left * B = matrix.
  MatrixType relations;  ///< The left kernel of B, by which `left` can be varied.
};

}  // namespace exalin
