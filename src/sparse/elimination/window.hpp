#pragma once
#include <exalin/sparse_matrix.hpp>

#include <type_traits>
#include <utility>

#include "sparse/storage/conversion.hpp"
#include "sparse/storage/storage.hpp"

namespace exalin::detail::sparse {

/// Some rows and columns of a matrix, outside of which it is zero.
struct Window {
  explicit Window(const SparseMatrix& a) : Window(a, used_columns(a)) {}
  Window(const SparseMatrix& a, Indices columns)
      : whole(a), rows(used_rows(a)), cols(std::move(columns)) {}

  [[nodiscard]] double cells() const {
    return static_cast<double>(rows.size()) * static_cast<double>(cols.size());
  }
  [[nodiscard]] bool suits_dense_code() const {
    return sparse::suits_dense_code(whole.ring(), rows.size(), cols.size(), whole.count_nonzeros());
  }
  template <class Value>
  [[nodiscard]] Rows<Value> sparse(const Context& context) const {
    return working_form<Value>(whole, rows, cols, context);
  }
  template <class Value>
  [[nodiscard]] auto dense(const Context& context) const {
    if constexpr (std::is_same_v<Value, Rational>) {
      return dense_rationals(sparse<Value>(context), context);
    } else {
      return dense_residues(sparse<Value>(context), context);
    }
  }

  /// Over a field, repeats take no part in the rank profile, and so none in a solution.
  void drop_repeated_rows(const Context& context) {
    if (!whole.ring().is_field() || 4 * rows.size() < 5 * cols.size() || suits_dense_code()) return;
    with_value_type(whole.ring(), [&]<class Value>(const Value&) {
      rows = composed(rows, unrepeated_rows(sparse<Value>(context)));
    });
  }

  const SparseMatrix& whole;
  Indices rows;
  Indices cols;
};

/// A result that is much larger than the dense operands should not be made densely.
[[nodiscard]] inline bool is_outsized(double result_cells, double operand_cells) {
  return result_cells > 4 * operand_cells;
}

}  // namespace exalin::detail::sparse
