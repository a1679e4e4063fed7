#pragma once
#include <exalin/sparse_matrix.hpp>

#include <initializer_list>
#include <span>
#include <string_view>

#include "sparse/storage/rows.hpp"

// Between a SparseMatrix, whose shape may be vast, and its working form.

namespace exalin::detail {

struct SparseAccess {
  /// For a nonzero entry of the ring that follows all others, row by row.
  static void append(SparseMatrix& a, std::size_t row, std::size_t col, const Integer& numerator,
                     const Integer& denominator = 1) {
    if (a.slots_.empty() || a.slots_.back().row != row) {
      a.slots_.push_back({static_cast<std::uint32_t>(row), 0, a.entries_.columns.size()});
    }
    ++a.slots_.back().size;
    a.entries_.push(static_cast<std::uint32_t>(col), numerator, denominator);
  }
  /// To fill a matrix in bulk: first the entries of a row, and then its slot.
  static SparseEntries& entries(SparseMatrix& a) { return a.entries_; }
  static void add_row(SparseMatrix& a, std::size_t row, std::size_t first, std::size_t size) {
    a.slots_.push_back({static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(size), first});
  }

  static std::span<const SparseMatrix::Slot> slots(const SparseMatrix& a) { return a.slots_; }

  /// Whether a position follows all entries of a matrix that only `append` has filled.
  static bool is_after_all(const SparseMatrix& a, std::size_t row, std::size_t col) {
    return a.slots_.empty() || row > a.slots_.back().row ||
           (row == a.slots_.back().row && col > a.entries_.columns.back());
  }
};

namespace sparse {

/// The bytes that a matrix with this many short entries takes.
[[nodiscard]] double stored_bytes(const Ring& ring, double entries, double nonzero_rows);
void require_entry(const Ring& ring, const Rational& value);
[[nodiscard]] Rational sum_in(const Ring& ring, const Rational& a, const Rational& b);
/// One ring, and `shapes_fit`. `job` reads like "the product", and `need` like "equal widths".
void require_match(const SparseMatrix& a, const SparseMatrix& b, bool shapes_fit,
                   std::string_view job, std::string_view need);

/// Calls visit(row, k) for each entry, row by row.
template <class Visit>
void for_each_entry(const SparseMatrix& a, const Visit& visit) {
  for (std::size_t i = 0; i < a.count_nonzero_rows(); ++i) {
    const SparseRow row = a.nonzero_row(i);
    for (std::size_t k = 0; k < row.size(); ++k) visit(row, k);
  }
}

/// The positions that some matrices use, ascending.
[[nodiscard]] Indices used_rows(const SparseMatrix& a);
[[nodiscard]] Indices used_columns(const SparseMatrix& a);
[[nodiscard]] Indices merged(const Indices& a, const Indices& b);

/// Whether a table over all columns costs about as little as the entries.
[[nodiscard]] inline bool affords_column_table(const SparseMatrix& a) {
  return a.cols() / 4 <= a.count_nonzeros();
}

/// Moves the values of the last entries, whose columns are there. `values` may only be destroyed.
void take_fractions(SparseEntries& entries, std::span<Rational> values);

/// It moves the entries, where the public function copies them.
[[nodiscard]] SparseMatrix into_transpose(SparseMatrix a, const Context& context);

/// The listed rows and columns of A. The columns ascend. A Rational takes entries over Z to Q.
template <class Value>
[[nodiscard]] Rows<Value> working_form(const SparseMatrix& a, std::span<const Index> rows,
                                       std::span<const Index> cols, const Context& context);

/// The rows and columns that are not zero.
template <class Value>
[[nodiscard]] Part<Value> nonzero_part(const SparseMatrix& a, const Context& context) {
  Indices rows = used_rows(a);
  Indices cols = used_columns(a);
  Rows<Value> matrix = working_form<Value>(a, rows, cols, context);
  return {std::move(matrix), std::move(rows), std::move(cols)};
}

/// The rows x cols matrix that is zero but for A, at the listed positions. `row_of` ascends.
template <class Value>
[[nodiscard]] SparseMatrix stored_form(Rows<Value> a, std::span<const Index> row_of,
                                       std::size_t rows, std::span<const Index> col_of,
                                       std::size_t cols, const Context& context);
/// The same with no zero rows added.
template <class Value>
[[nodiscard]] SparseMatrix stored_form(Rows<Value> a, std::span<const Index> col_of,
                                       std::size_t cols, const Context& context) {
  const Indices rows = first_indices(a.rows());
  return stored_form(std::move(a), rows, rows.size(), col_of, cols, context);
}

}  // namespace sparse
}  // namespace exalin::detail
