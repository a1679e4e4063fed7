#include "sparse/integer/euclid_pivots.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <queue>
#include <utility>

#include "core/limits.hpp"
#include "normal_form/hermite/echelon_division.hpp"
#include "sparse/integer/scaled_rounds.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

class EuclidPivots {
 public:
  EuclidPivots(Rows<Integer> a, const Context& context)
      : context_(context),
        rows_(a.rows()),
        rows_of_(a.cols),
        counts_(a.cols),
        pivots_(a.ring, a.cols) {
    sort_rows(a);
    for (Index i = 0; i < a.rows(); ++i) {
      for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
        rows_[i].push_back({a.columns[k], std::move(a.values[k])});
        rows_of_[a.columns[k]].push_back(i);
      }
      count(rows_[i], 1);
    }
  }

  Peeled<Integer> run(const std::vector<bool>& is_allowed) && {
    is_open_ = is_allowed.empty() ? std::vector(counts_.size(), true) : is_allowed;
    for (Index col = 0; col < counts_.size(); ++col) enqueue(col);
    for (double least_cost = cost(); !queue_.empty() && !is_full();) {
      const auto [length, col] = queue_.top();
      queue_.pop();
      if (length != counts_[col]) {
        if (length < counts_[col]) enqueue(col);
      } else if (is_open_[col]) {
        is_open_[col] = false;
        eliminate(col);
        least_cost = std::min(least_cost, cost());
        if (cost() > tuning::euclid_cost_growth * least_cost) break;
      }
    }
    Peeling peeling{
        first_indices(pivots_.rows()), pivot_cols_, {}, unlisted(pivot_cols_, counts_.size())};
    std::ranges::reverse(peeling.pivot_rows);
    std::ranges::reverse(peeling.pivot_cols);
    for (forms::TermRow& row : rows_) {
      if (row.empty()) continue;
      peeling.other_rows.push_back(static_cast<Index>(pivots_.rows()));
      store(row);
    }
    return {std::move(peeling), std::move(pivots_)};
  }

 private:
  void enqueue(Index col) {
    if (is_open_[col] && counts_[col] != 0) queue_.emplace(counts_[col], col);
  }

  void count(const forms::TermRow& row, std::int64_t sign) {
    for (const forms::Term& term : row) {
      counts_[term.col] += sign;
      bits_ += sign * static_cast<std::int64_t>(term.value.bit_length());
    }
    entries_ += sign * std::ssize(row);
    if (!row.empty()) open_rows_ += sign;
  }

  [[nodiscard]] std::size_t open_cols() const { return counts_.size() - pivot_cols_.size(); }
  [[nodiscard]] bool is_full() const {
    return entries_ >= tuning::dense_density * static_cast<double>(open_rows_) * open_cols();
  }
  [[nodiscard]] double cost() const {
    return core_cost(open_rows_, open_cols(), static_cast<double>(bits_) / (entries_ + 1));
  }

  [[nodiscard]] const Integer* entry(Index row, Index col) const {
    const auto found = std::ranges::lower_bound(rows_[row], col, {}, &forms::Term::col);
    return found != rows_[row].end() && found->col == col ? &found->value : nullptr;
  }

  void store(forms::TermRow& row) {
    for (forms::Term& term : row) pivots_.push(term.col, std::move(term.value));
    pivots_.end_row();
    row = {};
  }

  void add_multiple(Index target, const Integer& factor, const forms::TermRow& source) {
    forms::TermRow& row = rows_[target];
    count(row, -1);
    forms::TermRow sum;
    sum.reserve(row.size() + source.size());
    auto next = row.begin();
    for (const forms::Term& term : source) {
      for (; next != row.end() && next->col < term.col; ++next) sum.push_back(std::move(*next));
      Integer value;
      if (next != row.end() && next->col == term.col) {
        value = std::move((next++)->value);
      } else {
        rows_of_[term.col].push_back(target);
      }
      forms::add_times(value, factor, term.value);
      if (!value.is_zero()) sum.push_back({term.col, std::move(value)});
    }
    std::move(next, row.end(), std::back_inserter(sum));
    row = std::move(sum);
    count(row, 1);
  }

  // Leaves a column alone if its entries have a common factor.
  void eliminate(Index col) {
    Indices rows = std::exchange(rows_of_[col], {});
    std::ranges::sort(rows);
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    const auto misses_column = [&](Index i) { return entry(i, col) == nullptr; };
    std::erase_if(rows, misses_column);
    Integer common;
    for (const Index i : rows) common = gcd(common, *entry(i, col));
    if (common != 1) return;
    for (; rows.size() > 1; std::erase_if(rows, misses_column)) {
      poll(context_);
      const Index best = *std::ranges::min_element(rows, [&](Index x, Index y) {
        const int order = fmpz_cmpabs(raw(*entry(x, col)), raw(*entry(y, col)));
        return order != 0 ? order < 0 : rows_[x].size() < rows_[y].size();
      });
      const Integer& pivot = *entry(best, col);
      for (const Index i : rows) {
        if (i == best) continue;
        const Integer quotient =
            forms::negated_quotient(*entry(i, col), abs(pivot), forms::Remainder::centred);
        add_multiple(i, quotient * pivot.sign(), rows_[best]);
      }
    }
    forms::TermRow& row = rows_[rows[0]];
    count(row, -1);
    for (const forms::Term& term : row) enqueue(static_cast<Index>(term.col));
    pivot_cols_.push_back(col);
    store(row);
  }

  using Candidate = std::pair<std::int64_t, Index>;

  const Context& context_;
  std::vector<forms::TermRow> rows_;  // Empty once they are pivots.
  std::vector<Indices> rows_of_;      // With repeats, and rows that have left the column.
  std::vector<std::int64_t> counts_;
  std::vector<bool> is_open_;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
  std::int64_t entries_ = 0;
  std::int64_t bits_ = 0;
  std::int64_t open_rows_ = 0;
  Rows<Integer> pivots_;
  Indices pivot_cols_;
};

}  // namespace

Peeled<Integer> peel_by_euclid(const Rows<Integer>& a, const std::vector<bool>& is_allowed,
                               const Context& context) {
  return EuclidPivots(a, context).run(is_allowed);
}

Rows<Integer> extended_modulo(const Peeled<Integer>& a, Rows<Integer> values,
                              const Rows<Integer>& basis, const Context& context) {
  std::size_t short_bits = 0;
  for (const Integer& value : basis.values) short_bits = std::max(short_bits, value.bit_length());
  Indices slot_of = positions_in(a.free_cols, a.matrix.cols);
  Accumulator<Integer> sum(values.ring, values.cols);
  const auto is_long = [&](Index col) { return sum[col].bit_length() > short_bits + 64; };
  for (std::size_t t = 0; t < a.pivots(); ++t) {
    report_progress(context, "back substitution", static_cast<double>(t) / a.pivots());
    const RowView<Integer> row = a.matrix.row(a.pivot_rows[t]);
    const Integer sign = -*pivot_entry(a, t);
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (row.columns[k] == a.pivot_cols[t]) continue;
      sum.add_multiple(sign * row.values[k], values.row(slot_of[row.columns[k]]));
    }
    const std::size_t reducing = std::ranges::any_of(sum.touched(), is_long) ? basis.rows() : 0;
    for (std::size_t i = 0; i < reducing; ++i) {
      const RowView<Integer> by = basis.row(i);
      const Integer quotient = sum[by.columns[0]] / by.values[0];
      if (!quotient.is_zero()) sum.add_multiple(-quotient, by);
    }
    slot_of[a.pivot_cols[t]] = static_cast<Index>(values.rows());
    sum.move_to(values);
    values.end_row();
  }
  return selected(values, slot_of, first_indices(values.cols));
}

}  // namespace exalin::detail::sparse
