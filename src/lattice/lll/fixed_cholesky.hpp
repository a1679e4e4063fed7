#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <optional>
#include <vector>

// The Cholesky factor L of a Gram matrix G, in fixed point of any precision p, with error bounds.
// Its entries are L_ij = mu_ij * sqrt(B_j).
//
// G is scaled by powers of two to a diagonal in [1/4, 1). Sums are exact and each entry is rounded
// once, so the computed factor M has G = M M^T + E with |E_ij| <= 3 / 2^p. Hence G = M (1 + F) M^T,
// where the Frobenius norm of F is at most f = 3 n^2 z^2 / 2^p, and z bounds the row sums of
// |M^-1|. For f < 1/4 the Cholesky factor K of 1 + F exists and is within f of 1 in that norm. Then
// L = M K, and as the rows of M are no longer than 1, each entry of M is within f of the truth.

namespace exalin::detail {

enum class ErrorBound {
  proved,    ///< z comes from the comparison matrix of M.
  estimated  ///< z is LINPACK's estimate, which is much smaller and almost always about right.
};

struct FixedCholesky {
  /// Row i has i + 1 entries, in units of 2^unit_exponent. The rows end before the first that the
  /// precision is too low for, or at which G stops being positive definite.
  std::vector<std::vector<Integer>> rows;
  /// For each row, a bound on the error of its entries.
  std::vector<Integer> radii;
  long unit_exponent = 0;
  /// If rows are missing, a higher precision that may do.
  std::size_t next_precision = 0;
};

/// The precision to try first for coefficients mu with `accuracy` bits after the point.
[[nodiscard]] std::size_t first_cholesky_precision(const IntegerMatrix& gram, std::size_t accuracy);

/// The rows in which all mu have that accuracy, which is at least 8.
[[nodiscard]] FixedCholesky fixed_cholesky(const IntegerMatrix& gram, std::size_t precision,
                                           std::size_t accuracy, ErrorBound bound,
                                           const Context& context);

/// All rows, to an estimated accuracy. Nothing if the precision `limit` is too low for that.
[[nodiscard]] std::optional<FixedCholesky> accurate_cholesky(const IntegerMatrix& gram,
                                                             std::size_t accuracy,
                                                             std::size_t limit,
                                                             const Context& context);

/// True proves that the symmetric matrix has an eigenvalue below 1. It is true for each matrix with
/// an eigenvalue below -1.
[[nodiscard]] bool shows_eigenvalue_below_one(const IntegerMatrix& gram, const Context& context);

}  // namespace exalin::detail
