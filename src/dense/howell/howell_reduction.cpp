#include <algorithm>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/step.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/howell/howell.hpp"
#include "dense/howell/tuning.hpp"
#include "dense/product/product.hpp"

namespace exalin::detail {
namespace {

// Reduces some rows, given transposed, by the rows of a basis. A quotient depends on all earlier
// ones, as in a triangular solve, and so the pivots are halved recursively.
class RowReducer {
 public:
  // With `is_basis`, the rows are those of the basis from `first_pivot` on, and none reduces
  // itself.
  RowReducer(const Block& rows, const HowellBasis& basis, std::size_t first_pivot, bool is_basis,
             const Context& context)
      : rows_(rows),
        basis_(columns_from(block_of(basis.transposed), first_pivot)),
        pivots_(std::span(basis.pivots).subspan(first_pivot)),
        is_basis_(is_basis),
        context_(context),
        quotients_(zero_matrix(*rows.ring, pivots_.size(), rows.cols)) {}

  void run() {
    if (pivots_.empty()) return;
    reduce(0, pivots_.size());
    subtract(0, pivots_.size(), pivots_.back() + 1, rows_.rows);
  }

 private:
  // Finishes the columns from pivot `first` to pivot `end - 1`.
  void reduce(std::size_t first, std::size_t end) {
    if (end - first == 1) return divide(first);
    const std::size_t middle = first + (end - first) / 2;
    reduce(first, middle);
    subtract(first, middle, pivots_[middle - 1] + 1, pivots_[end - 1] + 1);
    reduce(middle, end);
  }

  void divide(std::size_t index) {
    const std::size_t col = pivots_[index];
    const Block column = column_range(rows_.row(col), 0, rows_changed_by(index + 1));
    const Block quotient = column_range(block_of(quotients_).row(index), 0, column.cols);
    if (column.empty()) return;
    const Integer pivot = get(basis_, col, index);
    divide_into(quotient, column, pivot);
    if (pivot == 1) return set_zero(column);
    add_multiple(column, rows_.ring->negate(pivot), quotient);
  }

  // Subtracts the multiples of basis rows [first, end) in columns [first_col, end_col).
  void subtract(std::size_t first, std::size_t end, std::size_t first_col, std::size_t end_col) {
    const std::size_t count = rows_changed_by(end);
    if (count == 0 || first_col == end_col) return;
    subtract_product(
        column_range(rows_.row_range(first_col, end_col - first_col), 0, count),
        column_range(basis_.row_range(first_col, end_col - first_col), first, end - first),
        column_range(block_of(quotients_).row_range(first, end - first), 0, count), context_);
  }

  // By the pivots before `end`.
  [[nodiscard]] std::size_t rows_changed_by(std::size_t end) const {
    return is_basis_ ? std::min(end - 1, rows_.cols) : rows_.cols;
  }

  Block rows_;
  ConstBlock basis_;
  std::span<const std::size_t> pivots_;
  bool is_basis_;
  const Context& context_;
  Matrix quotients_;
};

// Calls reduce(first, count) for bands of the rows of the result, as a step.
template <class Reduce, class... Inputs>
void reduce_in_bands(Matrix& result, const HowellBasis& basis, const Reduce& reduce,
                     const Context& context, const char* name, const Inputs&... inputs) {
  const ConstBlock source = block_of(basis.transposed);
  const double nanoseconds =
      product_nanoseconds(*source.ring, result.rows(), source.cols / 2, source.rows, context);
  Step step(context, nanoseconds, name, basis, inputs...);
  if (basis.step_key) step.hold(*basis.step_key, basis);
  const auto report_and_reduce = [&](std::size_t first, std::size_t count) {
    report_progress(context, "reduction",
                    static_cast<double>(first) / static_cast<double>(result.rows()));
    reduce(first, count);
  };
  step.run_in_rounds(result.rows(), tuning::howell_reduction_rows, report_and_reduce, result);
}

}  // namespace

Matrix howell_form(const HowellBasis& basis, std::size_t first_row, std::size_t first_col,
                   const Context& context) {
  const ConstBlock source = block_of(basis.transposed);
  Matrix result = zero_matrix(*source.ring, source.cols - first_row, source.rows - first_col);
  const auto reduce = [&](std::size_t done, std::size_t count) {
    Matrix rows = zero_matrix(*source.ring, source.rows, count);
    copy(block_of(rows), column_range(source, first_row + done, count));
    RowReducer(block_of(rows), basis, first_row + done, true, context).run();
    transpose_into(block_of(result).row_range(done, count), block_of(rows).rows_from(first_col),
                   context);
  };
  reduce_in_bands(result, basis, reduce, context, "Howell form", first_row, first_col);
  return result;
}

Matrix reduce_by_basis(const ConstBlock& a, const HowellBasis& basis, const Context& context) {
  Matrix result = zero_matrix(*a.ring, a.rows, basis.transposed.rows());
  const auto reduce = [&](std::size_t done, std::size_t count) {
    Matrix rows = zero_matrix(*a.ring, result.cols(), count);
    transpose_into(block_of(rows).row_range(0, a.cols), a.row_range(done, count), context);
    RowReducer(block_of(rows), basis, 0, false, context).run();
    transpose_into(block_of(result).row_range(done, count), block_of(rows), context);
  };
  reduce_in_bands(result, basis, reduce, context, "reduction by a Howell basis", a);
  return result;
}

}  // namespace exalin::detail
