#pragma once
#include <exalin/any_matrix.hpp>

#include <optional>

// A matrix that is stored densely may be sparse all the same.

namespace exalin::detail::dispatch {

/// A sparse copy of a densely stored A, if its nonzeros are so few that a sparse method has its try
/// in a fraction of the time of a dense elimination. A full matrix is told from its first rows.
/// Nothing for an A that is stored sparsely. The caller gives its results the dense storage.
[[nodiscard]] std::optional<SparseMatrix> sparse_if_cheaper(const AnyMatrix& a,
                                                            const Context& context);

/// The same, if A is stored densely and has at most this many nonzeros.
[[nodiscard]] std::optional<SparseMatrix> sparse_if_at_most(const AnyMatrix& a, double nonzeros,
                                                            const Context& context);

struct SparsePair {
  SparseMatrix system;
  SparseMatrix sides;
};
/// `sparse_if_cheaper` for a system, if its right sides are stored densely too, and add few
/// entries. Integers beside fractions go to Q.
[[nodiscard]] std::optional<SparsePair> sparse_pair_if_cheaper(const AnyMatrix& system,
                                                               const AnyMatrix& sides,
                                                               const Context& context);

/// Of a matrix that is stored densely.
[[nodiscard]] SparseMatrix sparse_copy(AnyMatrixView a, const Context& context);

}  // namespace exalin::detail::dispatch
