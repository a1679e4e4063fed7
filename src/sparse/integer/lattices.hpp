#pragma once
#include <exalin/normal_form.hpp>

#include "sparse/elimination/lattice_jobs.hpp"

// Kernels, solutions and normal forms over Z. Each takes rounds of structural pivots while they
// make the problem smaller, gives the core to the dense code, and substitutes back.

namespace exalin::detail::sparse {

/// As rows, a basis of the rational x with Ax = 0: any, or the one in reduced echelon form.
[[nodiscard]] Rows<Rational> rational_kernel(Rows<Integer> a, const Context& context);
[[nodiscard]] Rows<Rational> echelon_kernel(Rows<Integer> a, const Context& context);

/// The integer vectors modulo the rows of A.
[[nodiscard]] AbelianGroup quotient_by_rows(Rows<Integer> a, const Context& context);

}  // namespace exalin::detail::sparse
