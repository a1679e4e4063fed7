#pragma once
#include <exalin/sparse_matrix.hpp>

#include "sparse/storage/rows.hpp"

// The parts of the sparse product that also serve operands stored densely.

namespace exalin::detail::sparse {

/// The time of AB in sparse arithmetic alone, for operands that match.
[[nodiscard]] double time_in_sparse_rows(const SparseMatrix& a, const SparseMatrix& b);

/// Over a finite ring: AB as combinations of the rows of B, and the time of that.
[[nodiscard]] Matrix product_by_rows(const SparseMatrix& a, ConstMatrixView b,
                                     const Context& context);
[[nodiscard]] double time_by_rows(const Ring& ring, std::size_t nonzeros, std::size_t cols);

}  // namespace exalin::detail::sparse
