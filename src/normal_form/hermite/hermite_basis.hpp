#pragma once
#include <cmath>
#include <optional>

#include "normal_form/hermite/echelon_division.hpp"

namespace exalin::detail::forms {

/// Some echelon basis of the lattice of the rows, for any shape and rank.
[[nodiscard]] EchelonBasis echelon_basis(const IntegerMatrix& a, const Context& context);

/// The nonzero rows of the Hermite form.
[[nodiscard]] EchelonBasis hermite_basis(const IntegerMatrix& a, Remainder remainder,
                                         const Context& context);

/// The same with entries in [0, pivot), without a first pass and without Euclid's algorithm.
/// A caller may know a bound on the binary logarithm of all minors.
[[nodiscard]] EchelonBasis dense_hermite_basis(const IntegerMatrix& a, const Context& context,
                                               double minor_bits = HUGE_VAL);
/// That of a square matrix, given the size of its determinant, which is not zero.
[[nodiscard]] EchelonBasis hermite_basis_with_index(const IntegerMatrix& a, const Integer& index,
                                                    const Context& context);

}  // namespace exalin::detail::forms
