#pragma once
#include <optional>

#include "normal_form/hermite/echelon_division.hpp"
#include "normal_form/hermite/sparse_euclid.hpp"

namespace exalin::detail::forms {

/// Some echelon basis of the lattice of the rows, for any shape and rank.
[[nodiscard]] EchelonBasis echelon_basis(const IntegerMatrix& a, const Context& context);

/// The same, going on from a result of `cheap_echelon`.
[[nodiscard]] EchelonBasis finish_echelon(PartialEchelon start, const Context& context);

/// The nonzero rows of the Hermite form.
[[nodiscard]] EchelonBasis hermite_basis(const IntegerMatrix& a, Remainder remainder,
                                         const Context& context);

/// The same with entries in [0, pivot), and without trying Euclid's algorithm first.
[[nodiscard]] EchelonBasis dense_hermite_basis(const IntegerMatrix& a, const Context& context);

/// That of a square matrix, given the size of its determinant, which is not zero.
[[nodiscard]] EchelonBasis hermite_basis_with_index(const IntegerMatrix& a, const Integer& index,
                                                    const Context& context);

/// The Hermite basis if the columns are plainly independent, and else nothing, at little cost.
[[nodiscard]] std::optional<EchelonBasis> full_rank_hermite_basis(const IntegerMatrix& a,
                                                                  const Context& context);

}  // namespace exalin::detail::forms
