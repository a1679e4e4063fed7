#pragma once
#include <cstddef>
#include <vector>

#include "normal_form/hermite/term_matrix.hpp"

// The elementary divisors of a square Hermite basis.

namespace exalin::detail::forms {

/// The rows and columns of the pivots above 1. They have all elementary divisors above 1.
struct LargePivotPart {
  std::vector<std::size_t> positions;
  EchelonBasis square;
};

[[nodiscard]] LargePivotPart large_pivot_part(const EchelonBasis& hermite);

/// A divisor of the largest one, and mostly that itself.
[[nodiscard]] Integer likely_largest_divisor(const EchelonBasis& hermite, const Context& context);

[[nodiscard]] std::vector<Integer> triangular_divisors(const EchelonBasis& hermite,
                                                       const Context& context);

}  // namespace exalin::detail::forms
