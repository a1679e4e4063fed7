#include "dense/elimination/panel.hpp"

#include <algorithm>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/product/product.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t longest_search = 4096;

// Gauss-Jordan elimination of rows [entries | combination of the pivot rows]. The work matrix holds
// the pivot rows so far, followed by a batch of candidates.
class PanelSearch {
 public:
  PanelSearch(const ConstBlock& a, std::span<const std::size_t> first_rows, const Context& context)
      : a_(a),
        first_rows_(first_rows),
        ring_(*a.ring),
        context_(context),
        most_(std::min(a.rows, a.cols)),
        offset_((a.cols + ring_.column_alignment() - 1) / ring_.column_alignment() *
                ring_.column_alignment()),
        work_(zero_matrix(ring_, most_ + 1, offset_ + most_)),
        factors_(zero_matrix(ring_, most_, 1)),
        divisor_(ring_.characteristic) {}

  PanelPivots run() {
    for (std::size_t next = 0; next < a_.rows && rank() < most_;) {
      const std::vector<std::size_t> batch = find_candidates(next);
      eliminate(batch);
    }
    std::vector<std::size_t> order = all_positions(rank());
    std::sort(order.begin(), order.end(), [&](auto s, auto t) { return cols_[s] < cols_[t]; });
    if (is_odd_permutation(order)) determinant_ = ring_.negate(determinant_);
    std::sort(cols_.begin(), cols_.end());
    const ConstBlock work = block_of(work_);
    Matrix inverse = select_rows(column_range(work, offset_, rank()), order);
    Matrix reduced = select_rows(column_range(work, 0, a_.cols), order);
    return {std::move(rows_), std::move(cols_), std::move(inverse), std::move(reduced),
            determinant_};
  }

 private:
  [[nodiscard]] std::size_t rank() const { return cols_.size(); }

  [[nodiscard]] ConstBlock row_of_a(std::size_t row) const {
    return a_.row(row < first_rows_.size() ? first_rows_[row] : row);
  }

  // The first column of a row with a unit, or x.cols.
  std::size_t first_unit(const ConstBlock& x, std::size_t row) {
    std::size_t col = first_nonzero(x, row);
    for (; !ring_.is_field && col < x.cols; ++col) {
      // Modulo a prime power, this soon spares all gcds.
      col = first_non_multiple(x, row, col, divisor_);
      if (col == x.cols) break;
      const Integer common = gcd(get(x, row, col), ring_.characteristic);
      if (common == 1) break;
      const Integer smaller = gcd(common, divisor_);
      divisor_ = smaller == 1 ? common : smaller;
    }
    return col;
  }

  // Clears the pivot columns of `x`, which may be just the entries, without the combination.
  void reduce(const Block& x) const {
    if (rank() == 0) return;
    const Matrix coefficients = select_columns(x, cols_);
    subtract_product(x, block_of(coefficients),
                     column_range(block_of(work_).row_range(0, rank()), 0, x.cols), context_);
  }

  // As many rows from `next` on as there is room for, of those that keep a unit when reduced.
  std::vector<std::size_t> find_candidates(std::size_t& next) {
    std::vector<std::size_t> batch;
    const std::size_t room = most_ - rank();
    for (std::size_t length = room + 8; next < a_.rows && batch.size() < room;
         length = std::min(4 * length, longest_search)) {
      poll(context_);
      ConstBlock rows = a_.row_range(next, std::min(length, a_.rows - next));
      const bool is_copied = rank() != 0 || next < first_rows_.size();
      Matrix reduced = zero_matrix(ring_, is_copied ? rows.rows : 0, a_.cols);
      if (is_copied) {
        copy(block_of(reduced), rows);
        for (std::size_t i = 0; i < rows.rows && next + i < first_rows_.size(); ++i) {
          copy(block_of(reduced).row(i), row_of_a(next + i));
        }
        reduce(block_of(reduced));
        rows = block_of(reduced);
      }
      for (std::size_t i = 0; i < rows.rows && batch.size() < room; ++i, ++next) {
        if (first_unit(rows, i) != rows.cols) batch.push_back(next);
      }
    }
    return batch;
  }

  void eliminate(std::span<const std::size_t> batch) {
    const Block work = block_of(work_).row_range(0, rank() + batch.size());
    const Block entries = column_range(work, 0, a_.cols);
    const Block spare = block_of(work_).row(most_);
    const Block factors = block_of(factors_).row_range(0, work.rows);
    const std::size_t start = rank();
    set_zero(work.rows_from(start));
    for (std::size_t i = 0; i < batch.size(); ++i) copy(entries.row(start + i), row_of_a(batch[i]));
    reduce(work.rows_from(start));
    for (std::size_t i = start; i < work.rows; ++i) {
      const std::size_t col = first_unit(entries, i);
      if (col == a_.cols) continue;
      const Integer pivot = get(work, i, col);
      determinant_ = ring_.multiply(determinant_, pivot);
      set(work, i, offset_ + rank(), 1);
      set_zero(spare);
      add_multiple(spare, ring_.inverse(pivot).value(), work.row(i));
      copy_columns(factors, 0, work, col, 1);
      subtract_product(work, factors, spare, context_);
      copy(work.row(rank()), spare);
      rows_.push_back(batch[i - start]);
      cols_.push_back(col);
    }
  }

  ConstBlock a_;
  std::span<const std::size_t> first_rows_;
  const RingData& ring_;
  const Context& context_;
  std::size_t most_;    // The most pivots there can be.
  std::size_t offset_;  // The column at which the combination starts.
  Matrix work_;
  Matrix factors_;
  std::vector<std::size_t> rows_;
  std::vector<std::size_t> cols_;
  Integer determinant_ = 1;
  Integer divisor_;  // Of the modulus, and not 1: its multiples are no units.
};

}  // namespace

PanelPivots find_panel_pivots(const ConstBlock& stored, const Context& context,
                              std::span<const std::size_t> first_rows) {
  return PanelSearch(stored, first_rows, context).run();
}

}  // namespace exalin::detail
