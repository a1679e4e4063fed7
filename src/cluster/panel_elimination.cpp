#include "cluster/panel_elimination.hpp"

#include <numeric>

#include "cluster/tuning.hpp"
#include "core/positions.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/product/product.hpp"

namespace exalin::detail {

PanelElimination::PanelElimination(Team& team, Share& a, Integer prime,
                                   EliminationProgress progress, const Context& context)
    : team_(team),
      a_(a),
      prime_(std::move(prime)),
      progress_(std::move(progress)),
      context_(context),
      is_pivot_col_(a.cols.length()) {
  for (const std::size_t col : progress_.pivot_cols) is_pivot_col_[col] = true;
  for (const std::size_t row : progress_.pivot_rows) {
    if (a_.rows.owns(row)) a_.swap_places(own_pivots_++, a_.place_of(row));
  }
}

std::vector<std::size_t> PanelElimination::free_columns(std::size_t first, std::size_t end) const {
  std::vector<std::size_t> cols = positions_between(first, end);
  std::erase_if(cols, [&](std::size_t col) { return is_pivot_col_[col]; });
  return cols;
}

std::size_t PanelElimination::count_own(std::span<const std::size_t> rows) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(rows, [&](std::size_t row) { return a_.rows.owns(row); }));
}

void PanelElimination::eliminate_round(std::size_t width) {
  if (progress_.end_col == progress_.first_col) {
    progress_.end_col = std::min(a_.cols.length(), progress_.first_col + width);
  }
  const std::vector<std::size_t> cols = free_columns(progress_.first_col, progress_.end_col);
  const Block panel =
      panel_.share(team_, a_.cols, block_of(a_.entries).rows_from(own_pivots_), cols);
  Sample sample = draw_sample(panel);
  const BlockLu lu(std::move(sample.entries), context_);
  if (lu.rank() != 0) clear_by(lu, sample.rows, cols, panel);
  if (sample.has_all_units || lu.rank() == cols.size()) progress_.first_col = progress_.end_col;
}

// Each row of the grid gives in proportion to the rows that it has, which keeps the load even.
PanelElimination::Sample PanelElimination::draw_sample(const ConstBlock& panel) {
  std::vector<std::size_t> candidates;
  for (std::size_t i = 0; i < panel.rows; ++i) {
    const std::size_t unit =
        panel.ring->is_field ? first_nonzero(panel, i) : first_non_multiple(panel, i, 0, prime_);
    if (unit < panel.cols) candidates.push_back(i);
  }
  std::vector<std::size_t> counts = team_.share_number(team_.down(), candidates.size());
  const std::size_t total = std::reduce(counts.begin(), counts.end());
  const std::size_t wanted = panel.cols + tuning::spare_sample_rows;
  if (wanted < total) {
    for (std::size_t& count : counts) count = (count * wanted + total - 1) / total;
  }

  std::vector<std::size_t> drawn;
  std::vector<std::size_t> rows;
  for (std::size_t k = 0, count = counts[team_.down().own]; k < count; ++k) {
    drawn.push_back(candidates[k * candidates.size() / count]);
    rows.push_back(a_.row_at(own_pivots_ + drawn.back()));
  }
  rows = team_.share_list(team_.down(), rows, counts);
  Matrix entries = select_rows(panel, drawn);
  if (team_.down().size() > 1) entries = share_rows(team_, a_.rows, block_of(entries), rows);
  return {std::move(entries), rows, rows.size() == total};
}

void PanelElimination::clear_by(const BlockLu& lu, std::span<const std::size_t> sample_rows,
                                std::span<const std::size_t> panel_cols, Block panel) {
  const Block active = block_of(a_.entries).rows_from(own_pivots_);
  std::vector<std::size_t> rows;
  std::vector<std::size_t> own;  // Positions in `rows`.
  for (std::size_t k = 0; k < lu.rank(); ++k) {
    const std::size_t row = rows.emplace_back(sample_rows[lu.row_order()[k]]);
    const std::size_t col = panel_cols[lu.pivot_columns()[k]];
    progress_.pivot_rows.push_back(row);
    progress_.pivot_cols.push_back(col);
    is_pivot_col_[col] = true;
    if (!a_.rows.owns(row)) continue;
    swap_rows(panel, own.size(), a_.place_of(row) - own_pivots_);
    a_.swap_places(own_pivots_ + own.size(), a_.place_of(row));
    own.push_back(k);
  }
  own_pivots_ += own.size();
  progress_.round_ends.push_back(progress_.pivot_rows.size());
  std::optional<Matrix> narrowed;
  if (lu.rank() < panel.cols)
    panel = block_of(narrowed.emplace(select_columns(panel, lu.pivot_columns())));

  const auto clear = [&](const Block& x) {
    if (x.cols == 0) return;
    const Block own_top = x.row_range(0, own.size());
    std::optional<Matrix> shared;
    if (team_.down().size() > 1) shared = share_rows(team_, a_.rows, own_top, rows);
    const Block top = shared ? block_of(*shared) : own_top;
    divide_by_pivot_block(lu, top);
    if (shared) gather_rows(own_top, top, own);
    subtract_product(x.rows_from(own.size()), panel.rows_from(own.size()), top, context_);
  };
  // Over a field, the free columns of earlier panels are zero in these rows.
  const std::size_t first_free = active.ring->is_field ? progress_.first_col : 0;
  change_columns(active, free_columns(first_free, progress_.end_col), clear);
  if (progress_.end_col < a_.cols.length()) {
    const std::size_t first_later = a_.cols.count_before(progress_.end_col);
    if (first_later < active.cols) clear(columns_from(active, first_later));
  }
}

// All of a column of the grid have the same X, and each takes some of its columns.
void PanelElimination::divide_by_pivot_block(const BlockLu& lu, const Block& x) {
  const Group& group = team_.down();
  const auto slab = [&](std::size_t member) {
    const std::size_t words = (x.cols + 63) / 64;
    const std::size_t first = words * member / group.size() * 64;
    const std::size_t end = std::min(x.cols, words * (member + 1) / group.size() * 64);
    return column_range(x, first, end - first);
  };
  const Block own = slab(group.own);
  lu.eliminate(own, context_);
  lu.back_substitute(own, context_);
  if (group.size() == 1) return;
  std::vector<Team::Shape> shapes;
  for (std::size_t member = 0; member < group.size(); ++member) {
    shapes.push_back({x.rows, slab(member).cols});
  }
  team_.share_matrices(
      group, a_.entries.ring(), shapes,
      [&](std::size_t first, const Block& band) { copy(band, own.row_range(first, band.rows)); },
      [&](std::size_t member, std::size_t first, const ConstBlock& band) {
        if (member != group.own) copy(slab(member).row_range(first, band.rows), band);
      });
}

void PanelElimination::change_columns(const Block& rows, std::span<const std::size_t> cols,
                                      const std::function<void(const Block&)>& change) const {
  std::vector<std::size_t> own;
  for (const std::size_t col : cols) {
    if (a_.cols.owns(col)) own.push_back(a_.cols.local(col));
  }
  const std::size_t width = tuning::widest_panel(*rows.ring);
  for (std::size_t first = 0; first < own.size(); first += width) {
    const std::span some = std::span(own).subspan(first, std::min(width, own.size() - first));
    Matrix columns = select_columns(rows, some);
    change(block_of(columns));
    scatter_columns(rows, some, block_of(columns));
  }
}

void PanelElimination::solve_round() {
  const std::size_t round = progress_.round_ends.size() - ++progress_.solved_rounds;
  if (round == 0) return;
  const std::size_t first = progress_.round_ends[round - 1];
  const std::size_t count = progress_.round_ends[round] - first;
  const std::span rows = std::span(progress_.pivot_rows).subspan(first, count);
  const std::span cols = std::span(progress_.pivot_cols).subspan(first, count);
  const std::vector<std::size_t> free = free_columns(cols.front(), a_.cols.length());
  if (free.empty()) return;

  const std::size_t earlier = count_own(std::span(progress_.pivot_rows).first(first));
  const Block upper = block_of(a_.entries).row_range(0, earlier + count_own(rows));
  const ConstBlock factors = panel_.share(team_, a_.cols, upper.row_range(0, earlier), cols);
  change_columns(upper, free, [&](const Block& x) {
    const Matrix solved = share_rows(team_, a_.rows, x.rows_from(earlier), rows);
    subtract_product(x.row_range(0, earlier), factors, block_of(solved), context_);
  });
}

}  // namespace exalin::detail
