#pragma once
#include <exalin/polynomial.hpp>
#include <exalin/rational_matrix.hpp>

#include <optional>
#include <vector>

#include "integer/polynomial/weighted_matrix.hpp"

// A matrix falls into blocks, and each block loses its scaling. Here a polynomial over Q is any
// multiple with integer coefficients.

namespace exalin::detail {

[[nodiscard]] Polynomial over_integers(std::vector<Integer> coefficients);
/// The polynomial of sA, from that of A.
[[nodiscard]] Polynomial with_roots_times(const Polynomial& f, const Rational& scalar,
                                          const Context& context);

[[nodiscard]] Polynomial characteristic_by_blocks(const RationalMatrix& a, const Context& context);
/// Of M. Its minimal polynomial's image may be known.
[[nodiscard]] Polynomial characteristic_of_core(const WeightedMatrix& a,
                                                std::optional<Polynomial> image,
                                                const Context& context);
/// Whether arithmetic on the entries themselves beats residues.
[[nodiscard]] bool has_few_rows(const WeightedMatrix& a);

}  // namespace exalin::detail
