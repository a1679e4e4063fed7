#pragma once
#include <optional>

#include "sparse/storage/rows.hpp"

// Structural pivots. Under permutations they make A = [L B; C D] with an invertible lower
// triangular L, at no cost in fill-in. What is left of A is its Schur complement S = D - C L^-1 B.
// S is often far too full to be stored, but it can be applied: values in the free columns determine
// those in the pivot columns one after the other, and the other rows then give S times them.

namespace exalin::detail::sparse {

struct Peeling {
  [[nodiscard]] std::size_t pivots() const { return pivot_rows.size(); }

  /// Pivot row t is zero in the pivot columns after t.
  Indices pivot_rows;
  Indices pivot_cols;
  /// The rows of S, and its columns with the last that was set free first. Eliminating S in that
  /// order undoes the latest choices, and so keeps its kernel short and sparse.
  Indices other_rows;
  Indices free_cols;
};

template <class Value>
struct Peeled : Peeling {
  Rows<Value> matrix;
};

/// Finds pivots among the units, in time linear in the entries.
template <class Value>
[[nodiscard]] Peeled<Value> peel(Rows<Value> a, const Context& context);
/// Without any pivots, so that S is A.
template <class Value>
[[nodiscard]] Peeled<Value> unpeeled(Rows<Value> a) {
  return {{{}, {}, first_indices(a.rows()), first_indices(a.cols)}, std::move(a)};
}
/// The entry of pivot t; null if it is not stored.
template <class Value>
[[nodiscard]] const Value* pivot_entry(const Peeled<Value>& a, std::size_t t) {
  const RowView<Value> row = a.matrix.row(a.pivot_rows[t]);
  const auto found = std::find(row.columns.begin(), row.columns.end(), a.pivot_cols[t]);
  return found == row.columns.end() ? nullptr : row.values + (found - row.columns.begin());
}
/// The same pivots in the transpose, whose Schur complement is the transpose of S.
template <class Value>
[[nodiscard]] Peeled<Value> transposed(const Peeled<Value>& a, const Context& context);

/// Whether so many entries are 1 or -1 that no others should be pivots over Q.
[[nodiscard]] bool has_mostly_signs(const Rows<Rational>& a);

/// What is wanted of a vector x over the free columns.
enum class Image {
  residual,   ///< Sx, over the other rows.
  extension,  ///< The vector over all columns that extends x, and that the pivot rows annul.
};

/// The images of the *columns* of X, as columns, by sparse arithmetic. Nothing if that would take
/// more than about `products`, or too much memory. With an infinite budget, the latter throws.
/// Each residual entry is charged as `entry_products` more.
template <class Value>
[[nodiscard]] std::optional<Rows<Value>> substitute(const Peeled<Value>& a, const Rows<Value>& x,
                                                    Image image, double products,
                                                    double entry_products, const Context& context);

}  // namespace exalin::detail::sparse
