#pragma once
#include <vector>

#include "normal_form/hermite/term_matrix.hpp"

namespace exalin::detail::forms {

/// A basis of all integer vectors whose multiples by `divisors` are a basis of a lattice.
struct AdaptedBasis {
  std::vector<Integer> divisors;  ///< The elementary ones.
  IntegerMatrix basis;
  IntegerMatrix inverse;      ///< Of the basis: the right transform of the Smith form.
  IntegerMatrix coordinates;  ///< A = coordinates * diag(divisors) * basis.
};

/// For the lattice of a matrix A with independent columns.
[[nodiscard]] AdaptedBasis adapted_basis(const IntegerMatrix& a, const Context& context);

}  // namespace exalin::detail::forms
