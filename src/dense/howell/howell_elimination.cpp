#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "core/step.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/howell/howell.hpp"
#include "dense/howell/howell_pivot.hpp"
#include "dense/howell/tuning.hpp"
#include "dense/product/product_methods.hpp"

// Elimination to a Howell basis at the speed of the product.
//
// For one column, a combination h = tX of a few of the rows X has the gcd d of the column there,
// and joins the basis. Then X becomes X - qh, where q is the column divided by d. That leaves q
// free modulo n/d, and the choice with tq = 1 - n/d keeps (n/d)h in the span of the new rows, which
// is the Howell property. So no row is ever added, and each step has the form X -> X - Q(TX),
// whether its pivot is a unit or not. Steps of that form compose, which makes the elimination
// recursive in the columns. After a unit pivot tX is zero, so one of the rows can be dropped.

namespace exalin::detail {
namespace {

// The steps for a range of columns. In transposed terms, a block Y of later columns has the
// entries Y[:, support] * mix in the new basis rows, and loses those times the multipliers Q.
struct Steps {
  std::size_t first;  // The number of earlier pivots in the panel.
  std::vector<std::size_t> support;
  Matrix mix;

  [[nodiscard]] std::size_t count() const { return mix.cols(); }
};

class HowellEliminator {
 public:
  // For a triangular form, (n/d)h is not kept: every pivot uses up one row.
  enum class Goal { howell_basis, triangular_form };

  HowellEliminator(Matrix transposed, Goal goal, const Context& context)
      : storage_(std::move(transposed)),
        rest_(block_of(storage_)),
        ring_(*rest_.ring),
        goal_(goal),
        context_(context),
        origins_(rest_.cols),
        is_used_(rest_.cols) {
    std::iota(origins_.begin(), origins_.end(), std::size_t{0});
  }

  HowellBasis basis(std::size_t pivot_end) && {
    const std::size_t cols = rest_.rows;
    const double input_bytes = 2 * packed_bytes(rest_);
    Step step(context_, nanoseconds(pivot_end), "Howell basis", storage_, pivot_end);
    HowellBasis result{zero_matrix(ring_, 0, 0), {}, {}};
    if (step.is_active()) result.step_key = step.key();
    if (step.recall(result)) return result;
    step.resume(*this);
    while (done_ < pivot_end && !rest_.empty()) {
      report_progress(context_, "Howell form",
                      static_cast<double>(done_) / static_cast<double>(pivot_end));
      pieces_.push_back(eliminate_panel(std::min(tuning::howell_panel, pivot_end - done_)));
      step.require_memory(context_, input_bytes + packed_bytes(ring_, pivots_.size(), cols),
                          "the Howell form");
      step.reach();
    }
    storage_ = zero_matrix(ring_, 0, 0);

    result.transposed = zero_matrix(ring_, cols, pivots_.size());
    result.pivots = std::move(pivots_);
    std::size_t first = 0;
    for (const Matrix& piece : pieces_) {
      const Block rows = block_of(result.transposed).rows_from(cols - piece.rows());
      if (piece.cols() != 0) copy(column_range(rows, first, piece.cols()), block_of(piece));
      first += piece.cols();
    }
    for (std::size_t row = 0; row < is_used_.size(); ++row) {
      if (is_used_[row]) result.used_rows.push_back(row);
    }
    step.finish(result);
    return result;
  }

  Integer determinant() && {
    const std::size_t size = rest_.rows;
    Step step(context_, nanoseconds(size), "determinant by gcds", storage_);
    Integer value;
    if (step.recall(value)) return value;
    step.resume(*this);
    while (done_ < size && !is_singular()) {
      report_progress(context_, "determinant",
                      static_cast<double>(done_) / static_cast<double>(size));
      eliminate_panel(std::min(tuning::howell_panel, size - done_));
      step.reach();
    }
    if (!is_singular()) {
      value = is_odd_permutation(dropped_origins_) ? ring_.negate(pivot_product_) : pivot_product_;
    }
    step.finish(value);
    return value;
  }

  // Between two panels, whatever their widths.
  void transfer(Archive& archive) {
    archive(done_, pivots_, pivot_product_, origins_, dropped_origins_, is_used_);
    if (archive.is_loading()) {
      rest_ = columns_from(block_of(storage_).rows_from(done_), dropped_origins_.size());
    }
    transfer_entries(archive, rest_);
    pieces_.resize(archive.number(pieces_.size()), zero_matrix(ring_, 0, 0));
    for (const Matrix& piece : pieces_) archive(piece);
  }

 private:
  [[nodiscard]] double nanoseconds(std::size_t pivot_end) const {
    return product_nanoseconds(ring_, rest_.rows, std::min(pivot_end, rest_.cols), rest_.cols) / 2;
  }

  [[nodiscard]] bool is_singular() const {
    return pivots_.size() < done_ || pivot_product_.is_zero();
  }

  // Returns the new basis rows from the panel's first column on, transposed.
  Matrix eliminate_panel(std::size_t width) {
    Matrix corner = zero_matrix(ring_, width, width);
    corner_ = block_of(corner);
    panel_pivots_ = 0;
    const std::optional<Steps> steps = eliminate_columns(0, width);

    Matrix piece = zero_matrix(ring_, rest_.rows, panel_pivots_);
    if (steps) {
      copy(block_of(piece).row_range(0, width), column_range(corner_, 0, panel_pivots_));
      apply(*steps, rest_.rows_from(width), block_of(piece).rows_from(width));
    }
    rest_ = rest_.rows_from(width);
    done_ += width;
    drop_spent_rows();
    return piece;
  }

  // Nothing if the columns are zero.
  std::optional<Steps> eliminate_columns(std::size_t first, std::size_t count) {
    if (count == 1) return eliminate_column(first);
    const std::size_t half = count / 2;
    std::optional<Steps> left = eliminate_columns(first, half);
    if (left) {
      const Block basis_entries = corner_.row_range(first + half, count - half);
      apply(*left, rest_.row_range(first + half, count - half),
            column_range(basis_entries, left->first, left->count()));
    }
    std::optional<Steps> right = eliminate_columns(first + half, count - half);
    if (left && right) return compose(*left, *right);
    return left ? std::move(left) : std::move(right);
  }

  std::optional<Steps> eliminate_column(std::size_t col) {
    const Block column = rest_.row(col);
    for (const std::size_t row : spent_but_nonzero_) set(column, 0, row, 0);
    std::optional<IdealGenerator> pivot = find_ideal_generator(column);
    if (!pivot) return std::nullopt;
    const std::vector<std::size_t>& rows = pivot->positions;
    const bool is_spent = pivot->divisor == 1 || goal_ == Goal::triangular_form;
    const Integer inverse_unit = *ring_.inverse(pivot->unit);

    // The multipliers take the place of a column that is done with.
    const Block multipliers = rest_.row(panel_pivots_);
    divide_into(multipliers, column, pivot->divisor);
    const Integer kept = is_spent ? 0 : ring_.characteristic / pivot->divisor;
    Integer leading = inverse_unit * (1 - kept);
    for (std::size_t i = 1; i < rows.size(); ++i) {
      leading -= pivot->weights[i] * get(multipliers, 0, rows[i]);
    }
    set(multipliers, 0, rows.front(), mod(leading, ring_.characteristic));

    Matrix mix = zero_matrix(ring_, rows.size(), 1);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      set(block_of(mix), i, 0, pivot->unit * pivot->weights[i] % ring_.characteristic);
      is_used_[origins_[rows[i]]] = true;
    }
    if (is_spent) spent_.push_back(rows.front());
    if (is_spent && rows.size() > 1) spent_but_nonzero_.push_back(rows.front());
    set(corner_, col, panel_pivots_, pivot->divisor);
    pivots_.push_back(done_ + col);
    pivot_product_ = ring_.multiply(pivot_product_, ring_.multiply(pivot->divisor, inverse_unit));
    return Steps{panel_pivots_++, std::move(pivot->positions), std::move(mix)};
  }

  [[nodiscard]] ConstBlock multipliers_of(const Steps& steps) const {
    return rest_.row_range(steps.first, steps.count());
  }

  // `basis_entries` is zero before.
  void apply(const Steps& steps, const Block& columns, const Block& basis_entries) const {
    if (columns.empty()) return;
    const Matrix sources = select_columns(columns, steps.support);
    // Most of an appended identity matrix is not reached yet.
    std::size_t reached = columns.rows;
    while (reached != 0 && is_zero(block_of(sources).row(reached - 1))) --reached;
    const Block entries = basis_entries.row_range(0, reached);
    add_product(entries, block_of(sources).row_range(0, reached), block_of(steps.mix), context_);
    subtract_product(columns.row_range(0, reached), entries, multipliers_of(steps), context_);
  }

  [[nodiscard]] Steps compose(const Steps& left, const Steps& right) const {
    std::vector<std::size_t> support = left.support;
    std::vector<std::size_t> places;
    places.reserve(right.support.size());
    for (const std::size_t row : right.support) {
      places.push_back(static_cast<std::size_t>(std::ranges::find(support, row) - support.begin()));
      if (places.back() == support.size()) support.push_back(row);
    }
    Matrix mix = zero_matrix(ring_, support.size(), left.count() + right.count());
    const Block later = columns_from(block_of(mix), left.count());
    copy(column_range(block_of(mix), 0, left.count()).row_range(0, left.support.size()),
         block_of(left.mix));
    scatter_rows(later, places, block_of(right.mix));
    // The right steps combine rows that the left ones have changed.
    const Matrix changes = select_columns(multipliers_of(left), right.support);
    const Matrix coupling = product(block_of(changes), block_of(right.mix), context_);
    subtract_product(later.row_range(0, left.support.size()), block_of(left.mix),
                     block_of(coupling), context_);
    return {left.first, std::move(support), std::move(mix)};
  }

  // Pivots are sought from the front, so most spent rows are there already. The rows that are in
  // their way take the places of the others.
  void drop_spent_rows() {
    const std::size_t count = spent_.size();
    for (const std::size_t row : spent_) dropped_origins_.push_back(origins_[row]);
    std::ranges::sort(spent_);
    const auto boundary = std::ranges::lower_bound(spent_, count);
    const std::vector<std::size_t> movers = complement({spent_.begin(), boundary}, count);
    const std::span<const std::size_t> places(boundary, spent_.end());
    if (!movers.empty() && !rest_.empty()) {
      scatter_columns(rest_, places, block_of(select_columns(rest_, movers)));
    }
    for (std::size_t i = 0; i < movers.size(); ++i) origins_[places[i]] = origins_[movers[i]];
    origins_.erase(origins_.begin(), origins_.begin() + static_cast<std::ptrdiff_t>(count));
    rest_ = columns_from(rest_, count);
    spent_.clear();
    spent_but_nonzero_.clear();
  }

  Matrix storage_;
  Block rest_;  // The columns still to do of the rows still in use, transposed.
  const RingData& ring_;
  Goal goal_;
  const Context& context_;
  std::size_t done_ = 0;  // Columns.
  std::vector<std::size_t> pivots_;
  Integer pivot_product_ = 1;
  std::vector<std::size_t> origins_;  // For each row in use, its position in A.
  std::vector<std::size_t> dropped_origins_;
  std::vector<std::uint8_t> is_used_;
  std::vector<Matrix> pieces_;  // What `eliminate_panel` gave, for a basis.

  // Of the current panel.
  Block corner_;  // Its columns of its basis rows, transposed.
  std::size_t panel_pivots_ = 0;
  std::vector<std::size_t> spent_;  // Rows that have become combinations of the others.
  std::vector<std::size_t> spent_but_nonzero_;
};

}  // namespace

HowellBasis howell_basis(Matrix transposed, std::size_t pivot_end, const Context& context) {
  return HowellEliminator(std::move(transposed), HowellEliminator::Goal::howell_basis, context)
      .basis(pivot_end);
}

Integer determinant_by_gcds(Matrix a, const Context& context) {
  return HowellEliminator(std::move(a), HowellEliminator::Goal::triangular_form, context)
      .determinant();
}

}  // namespace exalin::detail
