#pragma once
#include <exalin/rational_matrix.hpp>

#include <optional>
#include <vector>

namespace exalin::detail {

/// Whether a symmetric matrix is positive definite and LLL-reduced. Both answers are proved: by
/// intervals around its Cholesky factor, and exactly where they hold the boundary of a condition.
[[nodiscard]] bool proves_reduced(const IntegerMatrix& gram, const Rational& delta,
                                  const Context& context);

/// The same for rows, from their leading bits alone. Nothing if those are all there is, or if they
/// leave a condition open.
[[nodiscard]] std::optional<bool> leading_bits_prove_reduced(const IntegerMatrix& rows,
                                                             const Rational& delta,
                                                             const Context& context);

/// Bounds on the binary logarithm of a Gram-Schmidt length.
struct LengthBounds {
  double low;
  double high;
};
/// For a positive definite matrix.
[[nodiscard]] std::vector<LengthBounds> proved_lengths(const IntegerMatrix& gram,
                                                       const Context& context);

}  // namespace exalin::detail
