#pragma once
#include <exalin/rational_matrix.hpp>

namespace exalin::detail {

/// Whether a symmetric matrix is positive definite and LLL-reduced. Both answers are proved: by
/// intervals around its Cholesky factor, and exactly where they hold the boundary of a condition.
[[nodiscard]] bool proves_reduced(const IntegerMatrix& gram, const Rational& delta,
                                  const Context& context);

}  // namespace exalin::detail
