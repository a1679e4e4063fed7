#pragma once
#include <exalin/sparse_matrix.hpp>

#include <optional>

// A matrix cA over Z/n has no units to serve as pivots, but its problems are those of A over
// Z/(n/c).

namespace exalin::detail::sparse {

/// The gcd of the modulus and all entries of a nonzero matrix over Z/n; else 1.
[[nodiscard]] Integer common_factor(const SparseMatrix& a);

/// A / c over Z/(n/c), if c divides all entries.
[[nodiscard]] std::optional<SparseMatrix> divided_residues(const SparseMatrix& a,
                                                           const Integer& factor,
                                                           const Context& context);

/// The entries of a result, as integers, times the factor. They stay below the larger modulus.
[[nodiscard]] SparseMatrix lifted_residues(SparseMatrix a, const Integer& factor, const Ring& ring);

}  // namespace exalin::detail::sparse
