#pragma once
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <optional>

// LLL on a Gram matrix, at whatever precision it takes. The Cholesky factor is computed and
// size-reduced in fixed point, and windows on its diagonal go to the fast path: first the whole,
// then narrower ones if doubles are too short for that.

namespace exalin::detail {

/// The delta for the fast path, so that its rounding errors leave the true one met.
[[nodiscard]] double delta_for_doubles(const Rational& delta);

/// U G U^T.
[[nodiscard]] IntegerMatrix transformed_gram(const IntegerMatrix& transform,
                                             const IntegerMatrix& gram, const Context& context);

/// A unimodular transform after which the size conditions hold to about `accuracy` bits, and
/// Lovasz's unless delta is within 2^-20 of 1. That is not proved. Nothing if the matrix does not
/// look positive definite, which it does if no eigenvalue is below 1.
[[nodiscard]] std::optional<IntegerMatrix> window_lll(const IntegerMatrix& gram,
                                                      const Rational& delta, std::size_t accuracy,
                                                      std::size_t window_rows,
                                                      const Context& context);

}  // namespace exalin::detail
