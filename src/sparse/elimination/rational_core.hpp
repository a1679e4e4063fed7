#pragma once
#include "sparse/elimination/field_core.hpp"

// The rank, the kernel {x : Sx = 0} and the column lattice of a Schur complement S over Z or Q.
// Columns that are independent modulo a prime are independent. The coordinates of all others in
// them come from a few exact rows of S, and are proved by applying S to them.

namespace exalin::detail::sparse {

/// Nothing if the prime divides a pivot.
[[nodiscard]] std::optional<Peeled<Integer>> peeled_residues(const Peeled<Integer>& a,
                                                             std::uint64_t prime);
/// Over a finite field: rows of S that cross these independent columns in an invertible block.
[[nodiscard]] Indices crossing_rows(const Peeled<Integer>& a, const Indices& cols,
                                    const Context& context);

/// The rank, or a lower bound for it that is at least `bound`.
[[nodiscard]] std::size_t rational_core_rank(const Peeled<Rational>& a, std::size_t bound,
                                             const Context& context);

/// A basis, as rows.
[[nodiscard]] Rows<Rational> rational_core_kernel(const Peeled<Rational>& a,
                                                  const Context& context);

/// Columns of S that generate the lattice of all its columns. Mostly few more than its rank.
[[nodiscard]] Indices generating_columns(const Peeled<Integer>& a, const Context& context);

}  // namespace exalin::detail::sparse
