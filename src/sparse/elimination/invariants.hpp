#pragma once
#include <exalin/divisors.hpp>

#include "integer/lifting/work_sharing.hpp"
#include "sparse/elimination/field_core.hpp"

// What needs no order of the columns. Each function takes rounds of structural pivots while their
// Schur complements stay sparse, splits what is left into independent blocks, and hands those to a
// core that only applies their complements. A Peeled argument has no zero row or column.

namespace exalin::detail::sparse {

/// Over a field: min(rank, bound).
template <class Value>
[[nodiscard]] FieldRank rank_of(Rows<Value> a, std::size_t bound, Proof proof,
                                const Context& context);
template <class Value>
[[nodiscard]] FieldRank rank_of(Peeled<Value> a, std::size_t bound, Proof proof,
                                const Context& context);

/// Of a square matrix.
[[nodiscard]] Integer determinant_of(Rows<Integer> a, const Context& context);
[[nodiscard]] Rational rational_determinant(Rows<Rational> a, const Context& context);
/// Gives its residues over Z to another process.
[[nodiscard]] std::unique_ptr<Service> open_sparse_determinant_service(Archive& setup,
                                                                       ServicePlace place,
                                                                       const Context& context);
inline constexpr ServiceKind sparse_determinant_service{1, open_sparse_determinant_service};

/// Over Z.
[[nodiscard]] ElementaryDivisors divisors_of(Rows<Integer> a, const Context& context);
[[nodiscard]] ElementaryDivisors divisors_of(Peeled<Integer> a, const Context& context);

/// As rows, at most `count` of the generators of {x : Ax = 0}. Over a field they are a basis. Not
/// over Z, which has `lattice_kernel`.
template <class Value>
[[nodiscard]] Rows<Value> kernel_of(Rows<Value> a, std::size_t count, const Context& context);

}  // namespace exalin::detail::sparse
