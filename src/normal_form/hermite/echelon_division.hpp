#pragma once
#include "normal_form/hermite/term_matrix.hpp"

// Division with remainder of rows by an echelon basis.

namespace exalin::detail::forms {

/// Where the entries in the column of a pivot h end up: in [0, h), or in (-h/2, h/2].
enum class Remainder { nonnegative, centred };

/// The q for which value + q * divisor is such a remainder. The divisor is positive.
[[nodiscard]] Integer negated_quotient(const Integer& value, const Integer& divisor,
                                       Remainder remainder);

/// A = quotients * basis + remainders.
struct Division {
  IntegerMatrix quotients;
  IntegerMatrix remainders;
};

[[nodiscard]] Division divide_rows(const IntegerMatrix& a, const EchelonBasis& basis,
                                   Remainder remainder, const Context& context);

/// The C with A = C * basis, for rows of A that lie in the lattice.
[[nodiscard]] IntegerMatrix lattice_coordinates(const IntegerMatrix& a, const EchelonBasis& basis,
                                                const Context& context);

/// Reduces each row by those below it, which gives the Hermite form.
void reduce_above_pivots(EchelonBasis& basis, Remainder remainder, const Context& context);

}  // namespace exalin::detail::forms
