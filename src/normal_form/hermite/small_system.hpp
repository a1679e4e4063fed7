#pragma once
#include "normal_form/hermite/congruences.hpp"

// Cramer's rule by plain elimination, modulo a few long primes or without fractions. For a few
// dozen rows that costs less than setting up the packed elimination and the lifting.

namespace exalin::detail::forms {

/// Whether this is the faster way for systems of `size` unknowns with entries from A.
[[nodiscard]] bool suits_small_system(const IntegerMatrix& a, std::size_t size,
                                      const Context& context);

/// For [B | R] with an invertible B: the X with BX = R, over the size of det B. So up to sign its
/// numerators are minors of [B | R].
[[nodiscard]] CommonFractions solve_small_system(const IntegerMatrix& augmented,
                                                 const Context& context);

/// A multiple of the index of the lattice of A, in which the given rows are invertible. With more
/// rows it is mostly short. 0 if A does not suit.
[[nodiscard]] Integer gcd_of_some_minors(const IntegerMatrix& a, std::span<const std::size_t> rows,
                                         const Context& context);

}  // namespace exalin::detail::forms
