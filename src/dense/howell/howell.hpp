#pragma once
#include <cstddef>
#include <optional>
#include <vector>

#include "dense/storage/archiving.hpp"

// The Howell form over Z/n, in two passes: elimination to a basis, and reduction by that basis.
// Both keep their matrices transposed, so that work on one column runs along memory.

namespace exalin::detail {

/// Rows in echelon form whose pivots divide n, and that have the Howell property: those with a
/// pivot from column j on generate all vectors of the row space that are zero before column j.
/// Entries above the pivots are not reduced.
struct HowellBasis {
  void transfer(Archive& archive) { archive(transposed, pivots, used_rows); }

  Matrix transposed;
  std::vector<std::size_t> pivots;
  std::vector<std::size_t> used_rows;  ///< Ascending: the basis combines these rows of A only.
  std::optional<Digest> step_key = std::nullopt;  ///< If the elimination was a step.
};

/// The rows with a pivot before column `pivot_end` of a Howell basis of A, given its transpose.
[[nodiscard]] HowellBasis howell_basis(Matrix transposed, std::size_t pivot_end,
                                       const Context& context);

/// Of a square matrix, by the same elimination.
[[nodiscard]] Integer determinant_by_gcds(Matrix a, const Context& context);

/// The columns from `first_col` on of the rows from `first_row` on of the Howell form.
[[nodiscard]] Matrix howell_form(const HowellBasis& basis, std::size_t first_row,
                                 std::size_t first_col, const Context& context);

/// The rows of A, padded with zeros to the width of the basis, and brought below its pivots.
[[nodiscard]] Matrix reduce_by_basis(const ConstBlock& a, const HowellBasis& basis,
                                     const Context& context);

}  // namespace exalin::detail
