#pragma once
#include <exalin/polynomial.hpp>

#include <cstddef>

#include "integer/polynomial/weighted_matrix.hpp"

// The polynomials of the M of a WeightedMatrix, from their residues.

namespace exalin::detail {

/// The minimal polynomial modulo one prime. Its degree is a lower bound, and nearly always right.
[[nodiscard]] Polynomial minimal_image(const WeightedMatrix& a, const Context& context);

/// Whether the minimal polynomial is proved to have the degree of its image, and to be the
/// characteristic one but for a power of x. That is so for the size, and for the rank plus 1.
[[nodiscard]] bool is_nearly_cyclic(const WeightedMatrix& a, const Polynomial& image,
                                    const Context& context);

/// D times the characteristic polynomial. If M is nearly cyclic, `degree` is that of its minimal
/// polynomial, and else 0.
[[nodiscard]] Polynomial remaindered_characteristic(const WeightedMatrix& a, std::size_t degree,
                                                    const Context& context);
/// Its rough time for a cyclic M, with coefficients of this length.
[[nodiscard]] double remaindered_nanoseconds(const WeightedMatrix& a, double bits);

/// The minimal polynomial of an integer matrix, given a lower bound for its degree.
[[nodiscard]] Polynomial remaindered_minimal(const IntegerMatrix& a, std::size_t least_degree,
                                             const Context& context);
/// The characteristic polynomial of that matrix.
[[nodiscard]] Polynomial characteristic_from_minimal(const IntegerMatrix& a,
                                                     const Polynomial& minimal,
                                                     const Context& context);

/// How often a factor over Z divides an image. The prime does not divide its leading coefficient.
[[nodiscard]] std::size_t multiplicity_in(Polynomial image, const Polynomial& factor);

}  // namespace exalin::detail
