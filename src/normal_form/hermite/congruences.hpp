#pragma once
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <cstdint>

#include "normal_form/hermite/term_matrix.hpp"

// Lattices of full rank that are given by congruences, or modulo a number.

namespace exalin::detail::forms {

/// A wide matrix over one positive denominator.
struct CommonFractions {
  IntegerMatrix numerators;
  Integer denominator = 1;
};

[[nodiscard]] CommonFractions over_common_denominator(const RationalMatrix& a,
                                                      const Context& context);
[[nodiscard]] CommonFractions transposed_fractions(const CommonFractions& x,
                                                   const Context& context);
[[nodiscard]] CommonFractions stacked_fractions(const CommonFractions& upper,
                                                const CommonFractions& lower,
                                                const Context& context);
void cancel_common_factor(CommonFractions& x, const Context& context);
/// The product, in lowest terms.
[[nodiscard]] CommonFractions times(const TermMatrix& a, const CommonFractions& x,
                                    const Context& context);

/// Short random entries. They depend on the seed and the stream, but are unlike any that a caller
/// gets from that seed.
[[nodiscard]] IntegerMatrix probe_matrix(std::size_t rows, std::size_t cols, std::uint64_t stream,
                                         const Context& context);

/// Replaces a Hermite basis H by that of the vectors yH for which yx is an integer. x is a column.
void impose(EchelonBasis& basis, const CommonFractions& x, const Context& context);

/// The Hermite basis of the rows of A and of `modulus` times the identity.
[[nodiscard]] EchelonBasis basis_modulo(const IntegerMatrix& a, const Integer& modulus,
                                        const Context& context);

/// Whether a Howell form with this modulus beats going on after so many congruences.
[[nodiscard]] bool is_short_modulus(const Integer& modulus, std::size_t congruences);

struct IntegralCombinations {
  EchelonBasis basis;    ///< Of all y for which yX is integral. It need not be reduced.
  IntegerMatrix values;  ///< basis * X, wide.
};

[[nodiscard]] IntegralCombinations integral_combinations(CommonFractions x, const Context& context);

}  // namespace exalin::detail::forms
