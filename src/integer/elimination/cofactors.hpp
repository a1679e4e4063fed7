#pragma once
#include <exalin/integer_matrix.hpp>

#include "integer/elimination/small_matrix.hpp"

// Laplace's expansion, with each minor of the first and of the last rows found once. It takes
// about n 2^n products, but no division and one short factor in most, which wins on very few rows.

namespace exalin::detail {

/// For a square of at most `tuning::cofactor_capacity` rows.
[[nodiscard]] Integer determinant_by_minors(const IntegerMatrix& a, const Context& context);
/// The same; the adjugate and the determinant.
[[nodiscard]] ScaledInverse adjugate_by_minors(const IntegerMatrix& a, const Context& context);

}  // namespace exalin::detail
