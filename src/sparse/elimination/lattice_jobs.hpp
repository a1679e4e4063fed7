#pragma once
#include <exalin/normal_form.hpp>

#include <optional>

#include "sparse/storage/rows.hpp"

// Kernels, solutions and canonical forms over Z. The methods are in src/sparse/integer.

namespace exalin::detail::sparse {

/// The Hermite form, with sorted rows and without zero rows.
[[nodiscard]] Rows<Integer> lattice_form(Rows<Integer> a, const Context& context);

/// As rows, a basis of {x : Ax = 0}; the canonical one is in Hermite form.
[[nodiscard]] Rows<Integer> lattice_kernel(Rows<Integer> a, bool is_canonical,
                                           const Context& context);

/// The integer vectors modulo the rows of A.
[[nodiscard]] AbelianGroup quotient_by_rows(Rows<Integer> a, const Context& context);

/// An X with XA = B, if there is one.
[[nodiscard]] std::optional<Rows<Integer>> lattice_solution(const Rows<Integer>& a,
                                                            const Rows<Integer>& b,
                                                            const Context& context);

/// The same from the kernel of B above A. This serves Z/n as well.
[[nodiscard]] std::optional<Rows<Integer>> solution_from_kernel(const Rows<Integer>& a,
                                                                const Rows<Integer>& b,
                                                                const Context& context);

}  // namespace exalin::detail::sparse
