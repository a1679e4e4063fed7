#pragma once
#include <exalin/polynomial.hpp>
#include <exalin/rational_matrix.hpp>

namespace exalin::detail {

/// A multiple of the minimal polynomial by a number, with integer coefficients.
[[nodiscard]] Polynomial minimal_by_blocks(const RationalMatrix& a, const Context& context);

}  // namespace exalin::detail
