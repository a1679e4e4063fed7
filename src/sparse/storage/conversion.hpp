#pragma once
#include <exalin/rational_matrix.hpp>
#include <exalin/sparse_matrix.hpp>

#include "dense/storage/block.hpp"
#include "sparse/storage/rows.hpp"

// Between compressed rows and dense matrices.

namespace exalin::detail::sparse {

[[nodiscard]] Matrix dense_residues(const Rows<Integer>& a, const Context& context);
[[nodiscard]] IntegerMatrix dense_integers(const Rows<Integer>& a, const Context& context);
[[nodiscard]] RationalMatrix dense_rationals(const Rows<Rational>& a, const Context& context);

/// The rows come out sorted.
[[nodiscard]] Rows<Integer> sparse_rows(const ConstBlock& a, const Context& context);
[[nodiscard]] Rows<Integer> sparse_rows(const IntegerMatrix& a, const Context& context);
[[nodiscard]] Rows<Rational> sparse_rows(const RationalMatrix& a, const Context& context);

/// The rows x cols matrix that is zero but for A, at the listed positions, which ascend.
[[nodiscard]] SparseMatrix stored_form(ConstMatrixView a, std::span<const Index> row_of,
                                       std::size_t rows, std::span<const Index> col_of,
                                       std::size_t cols, const Context& context);
[[nodiscard]] SparseMatrix stored_form(const RationalMatrix& a, std::span<const Index> row_of,
                                       std::size_t rows, std::span<const Index> col_of,
                                       std::size_t cols, const Context& context);

/// Appends the nonzero entries of one row of a block, without closing the row.
void push_nonzeros(Rows<Integer>& target, const ConstBlock& a, std::size_t row);

/// Whether A is so small or so full that the dense code should take it as it is.
[[nodiscard]] bool suits_dense_code(const Ring& ring, std::size_t rows, std::size_t cols,
                                    std::size_t nonzeros);
template <class Value>
[[nodiscard]] bool suits_dense_code(const Rows<Value>& a) {
  return suits_dense_code(a.ring, a.rows(), a.cols, a.nonzeros());
}

}  // namespace exalin::detail::sparse
