#include <exalin/matrix_tools.hpp>
#include <exalin/vector.hpp>

#include <functional>

#include "dense/storage/checks.hpp"
#include "dense/storage/vector_access.hpp"
#include "ring/integer_access.hpp"

// A matrix as a list of rows, and copies by lists of positions.

namespace exalin {
namespace {

using detail::block_of;
using detail::ConstBlock;

bool starts_inside(const ConstBlock& part, const ConstBlock& whole) {
  return std::greater_equal<>()(part.data, whole.data) &&
         std::less<>()(part.data, whole.row_data(whole.rows));
}

void require_equal_counts(std::size_t targets, std::size_t sources, std::string_view kind) {
  if (targets == sources) return;
  throw InvalidArgument(fmt::format("the copy has {} {} in its source, but {} in its target",
                                    sources, kind, targets));
}

}  // namespace

ConstVectorView ConstMatrixView::row(std::size_t index) const {
  detail::require_position(index, rows(), "row");
  return ConstVectorView(block_.row(index));
}

VectorView MatrixView::row(std::size_t index) {
  detail::require_position(index, rows(), "row");
  return VectorView(block_.row(index));
}

void Matrix::append_row(ConstVectorView source) { append_rows(source.as_matrix()); }

void Matrix::append_rows(ConstMatrixView source) {
  detail::require_match(block_, block_of(source), cols() == source.cols(), "adding rows",
                        "equal widths");
  // Growing may move this matrix, and with it the source.
  if (starts_inside(block_of(source), block_)) return append_rows(Matrix(source));
  const std::size_t first = rows();
  resize_rows(first + source.rows());
  detail::copy(block_.rows_from(first), block_of(source));
}

void Matrix::insert_row(std::size_t index, ConstVectorView source) {
  if (index > rows()) detail::require_position(index, rows(), "row");
  append_row(source);
  for (std::size_t i = rows() - 1; i > index; --i) detail::swap_rows(block_, i, i - 1);
}

Vector Matrix::remove_row(std::size_t index) {
  Vector removed(row(index));
  for (std::size_t i = index; i + 1 < rows(); ++i) detail::copy(block_.row(i), block_.row(i + 1));
  resize_rows(rows() - 1);
  return removed;
}

Matrix take_rows(ConstMatrixView a, std::span<const std::size_t> rows) {
  detail::require_positions(rows, a.rows(), "row");
  return detail::select_rows(block_of(a), rows);
}

void replace_rows(MatrixView target, std::span<const std::size_t> rows, ConstMatrixView source) {
  detail::require_match(block_of(target), block_of(source), target.cols() == source.cols(),
                        "replacing rows", "equal widths");
  require_equal_counts(rows.size(), source.rows(), "rows");
  detail::require_positions(rows, target.rows(), "row");
  const Matrix copy(source);
  detail::scatter_rows(block_of(target), rows, block_of(copy));
}

Matrix filter_rows(ConstMatrixView a, const std::function<bool(ConstVectorView)>& keep) {
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (keep(a.row(i))) kept.push_back(i);
  }
  return detail::select_rows(block_of(a), kept);
}

void copy_submatrix(MatrixView target, std::span<const std::size_t> target_rows,
                    std::span<const std::size_t> target_cols, ConstMatrixView source,
                    std::span<const std::size_t> source_rows,
                    std::span<const std::size_t> source_cols) {
  detail::require_same_ring(block_of(target), block_of(source), "the copy");
  require_equal_counts(target_rows.size(), source_rows.size(), "rows");
  require_equal_counts(target_cols.size(), source_cols.size(), "columns");
  detail::require_positions(target_rows, target.rows(), "row");
  detail::require_positions(target_cols, target.cols(), "column");
  const Matrix entries = submatrix(source, source_rows, source_cols);
  Matrix changed = detail::select_rows(block_of(target), target_rows);
  detail::scatter_columns(block_of(changed), target_cols, block_of(entries));
  detail::scatter_rows(block_of(target), target_rows, block_of(changed));
}

}  // namespace exalin
