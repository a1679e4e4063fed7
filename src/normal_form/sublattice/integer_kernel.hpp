#pragma once
#include <exalin/normal_form.hpp>

#include <optional>

#include "normal_form/hermite/echelon_division.hpp"

// Integer kernels. Solutions and transforms are read off the kernel of [-B; A], which is
// [I, X; 0, K] if XA = B can be solved, with K the kernel of A.

namespace exalin::detail::forms {

/// The Hermite basis of {x : xA = 0}.
[[nodiscard]] EchelonBasis kernel_basis(const IntegerMatrix& a, Remainder remainder,
                                        const Context& context);

struct KernelAndSolution {
  std::optional<IntegerMatrix> solution;  ///< With centred remainders modulo the kernel.
  EchelonBasis kernel;                    ///< The centred Hermite basis.
};

[[nodiscard]] KernelAndSolution solve_by_kernel(const IntegerMatrix& a, const IntegerMatrix& b,
                                                const Context& context);

/// An LLL-reduced basis of the kernel of A, given its Hermite basis.
[[nodiscard]] IntegerMatrix lll_kernel(const IntegerMatrix& a, const EchelonBasis& kernel,
                                       const Context& context);

/// The rows, changed by an LLL-reduced basis so that no Gram-Schmidt coefficient exceeds 1/2.
[[nodiscard]] IntegerMatrix size_reduced(IntegerMatrix rows, const IntegerMatrix& basis,
                                         const Context& context);

/// A unimodular U with UC = [I; 0], as its upper and lower rows.
struct Transform {
  IntegerMatrix upper;
  IntegerMatrix kernel;
};

/// For a C whose rows generate all integer vectors. The work is that of solving systems with the
/// last independent rows of C; in the second version, with the first.
[[nodiscard]] Transform completed_inverse(const IntegerMatrix& c, Shorten shorten,
                                          const Context& context);
[[nodiscard]] Transform completed_inverse_by_first_rows(const IntegerMatrix& c, Shorten shorten,
                                                        const Context& context);

/// U, with the kernel last to first if it is LLL-reduced, as Havas, Majewski and Matthews have it.
[[nodiscard]] IntegerMatrix joined(Transform transform, Shorten shorten);

}  // namespace exalin::detail::forms
