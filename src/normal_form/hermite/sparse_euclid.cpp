#include "normal_form/hermite/sparse_euclid.hpp"

#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "normal_form/hermite/echelon_division.hpp"
#include "normal_form/hermite/tuning.hpp"

namespace exalin::detail::forms {
namespace {

std::size_t euclid_budget(std::size_t rows, std::size_t cols) {
  return tuning::euclid_base_work + tuning::euclid_work_per_entry * rows * cols;
}

std::size_t longest_term(const TermRow& row) {
  std::size_t bits = 0;
  for (const Term& term : row) bits = std::max(bits, bit_length_of(term.value));
  return bits;
}

class RowEuclid {
 public:
  RowEuclid(TermMatrix a, std::size_t budget, const Context& context)
      : context_(context), budget_(budget), top_{a.cols, {}}, waiting_(a.cols) {
    for (TermRow& terms : a.rows) {
      const std::size_t bits = longest_term(terms);
      put_back({std::move(terms), bits + tuning::euclid_growth_bits});
    }
  }

  /// Whether the budget sufficed. If not, only the two figures below mean anything.
  bool eliminate_before(std::size_t end_col) {
    for (std::size_t noted_work = 0; next_col_ < end_col; ++next_col_) {
      if (!eliminate_column()) return false;
      if ((next_col_ + 1) % tuning::euclid_forecast_cols == 0) {
        // Fill-in only grows, so the next columns will take no less.
        const std::size_t pace =
            (work_ - std::exchange(noted_work, work_)) / tuning::euclid_forecast_cols;
        if (has_grown_ && pace * (end_col - next_col_) / 2 > budget_left()) return false;
      }
      if (has_grown_) continue;
      short_cols_ = next_col_ + 1;
      short_pivots_ = top_.rows.size();
    }
    return true;
  }

  /// The columns that were finished before any row grew, and their pivots.
  [[nodiscard]] std::size_t short_cols() const { return short_cols_; }
  [[nodiscard]] std::size_t short_pivots() const { return short_pivots_; }
  [[nodiscard]] std::size_t budget_left() const { return budget_ - std::min(budget_, work_); }

  PartialEchelon result() && {
    TermMatrix rest{top_.cols - next_col_, {}};
    for (std::vector<Row>& rows : waiting_) {
      for (Row& row : rows) {
        for (Term& term : row.terms) term.col -= next_col_;
        rest.rows.push_back(std::move(row.terms));
      }
    }
    return {std::move(top_), next_col_, std::move(rest)};
  }

 private:
  struct Row {
    TermRow terms;
    std::size_t short_bits;

    [[nodiscard]] const Integer& lead() const { return terms.front().value; }
  };

  void put_back(Row row) {
    if (row.terms.empty()) return;
    has_grown_ = has_grown_ || longest_term(row.terms) > row.short_bits;
    waiting_[row.terms.front().col].push_back(std::move(row));
  }

  // a + factor * b.
  TermRow plus_multiple(TermRow a, const Integer& factor, const TermRow& b) {
    TermRow sum;
    sum.reserve(a.size() + b.size());
    auto next = a.begin();
    for (const Term& term : b) {
      for (; next != a.end() && next->col < term.col; ++next) sum.push_back(std::move(*next));
      Integer value = next != a.end() && next->col == term.col ? std::move((next++)->value) : 0;
      add_times(value, factor, term.value);
      if (is_long(value)) {
        work_ += 4 + (factor.bit_length() / 64 + 1) * (term.value.bit_length() / 64 + 1) / 8;
      }
      if (!value.is_zero()) sum.push_back({term.col, std::move(value)});
    }
    std::move(next, a.end(), std::back_inserter(sum));
    work_ += a.size() + b.size();
    return sum;
  }

  // All steps of Euclid's algorithm on two rows at once.
  void combine_pair(Row& pivot, Row& other) {
    Integer common;
    Integer s;
    Integer t;
    fmpz_xgcd(raw(common), raw(s), raw(t), raw(pivot.lead()), raw(other.lead()));
    TermRow cleared = plus_multiple(plus_multiple({}, pivot.lead() / common, other.terms),
                                    -other.lead() / common, pivot.terms);
    pivot.terms = plus_multiple(plus_multiple({}, s, pivot.terms), t, other.terms);
    other.terms = std::move(cleared);
  }

  // Puts the row with the least leading entry first, and makes that positive.
  static void choose_pivot(std::vector<Row>& rows) {
    const auto is_better = [](const Row& x, const Row& y) {
      const int order = fmpz_cmpabs(raw(x.lead()), raw(y.lead()));
      return order != 0 ? order < 0 : x.terms.size() < y.terms.size();
    };
    const auto best = std::ranges::min_element(rows, is_better);
    if (best != rows.begin()) std::swap(*best, rows.front());
    if (rows.front().lead() > 0) return;
    for (Term& term : rows.front().terms) flip_sign(term.value);
  }

  bool eliminate_column() {
    std::vector<Row> rows = std::exchange(waiting_[next_col_], {});
    if (rows.empty()) return true;
    choose_pivot(rows);
    while (rows.size() > 1) {
      poll(context_);
      Row& pivot = rows.front();
      if (tuning::euclid_rounds * (rows.size() - 1) * pivot.terms.size() > budget_left()) {
        return false;
      }
      std::size_t kept = 1;
      for (Row& row : std::span(rows).subspan(1)) {
        if (rows.size() == 2 && !(row.lead() % pivot.lead()).is_zero()) {
          combine_pair(pivot, row);
        } else {
          const Integer factor = negated_quotient(row.lead(), pivot.lead(), Remainder::centred);
          row.terms = plus_multiple(std::move(row.terms), factor, pivot.terms);
        }
        if (row.terms.empty() || row.terms.front().col != next_col_) {
          put_back(std::move(row));
        } else {
          std::swap(rows[kept++], row);
        }
      }
      rows.resize(kept);
      choose_pivot(rows);
    }
    top_.rows.push_back(std::move(rows.front().terms));
    return true;
  }

  const Context& context_;
  std::size_t budget_;
  std::size_t work_ = 0;
  EchelonBasis top_;
  std::vector<std::vector<Row>> waiting_;  // By leading column.
  std::size_t next_col_ = 0;
  bool has_grown_ = false;
  std::size_t short_cols_ = 0;
  std::size_t short_pivots_ = 0;
};

}  // namespace

std::optional<PartialEchelon> cheap_echelon(const IntegerMatrix& a, double least_share,
                                            const Context& context) {
  if (a.rows() == 0 || a.cols() == 0) return PartialEchelon{{a.cols(), {}}, a.cols(), {}};
  const std::size_t budget = euclid_budget(a.rows(), a.cols());
  const std::size_t terms = a.count_nonzeros();
  const std::size_t first_column = select_columns(a, all_positions(1)).count_nonzeros();
  const std::size_t row_terms = terms / a.rows();
  // A dense corner takes a few rounds for each of its columns.
  const std::size_t rounds = std::max(tuning::euclid_rounds, 2 * std::min(first_column, row_terms));
  if (rounds * first_column * row_terms > budget) return std::nullopt;
  require_memory(context, 2 * stored_bytes(a) + static_cast<double>(3 * terms * sizeof(Term)),
                 "the echelon form");

  RowEuclid whole(to_terms(a), budget, context);
  if (whole.eliminate_before(a.cols())) return std::move(whole).result();
  if (static_cast<double>(whole.short_pivots()) <
      least_share * static_cast<double>(std::min(a.rows(), a.cols()))) {
    return std::nullopt;
  }
  RowEuclid start(to_terms(a), budget, context);
  start.eliminate_before(whole.short_cols());
  return std::move(start).result();
}

std::optional<EchelonBasis> echelon_within(TermMatrix a, std::size_t most_work,
                                           const Context& context) {
  const std::size_t cols = a.cols;
  const std::size_t budget = std::min(most_work, euclid_budget(a.rows.size(), cols));
  RowEuclid euclid(std::move(a), budget, context);
  if (!euclid.eliminate_before(cols)) return std::nullopt;
  return std::move(euclid).result().top;
}

// Echelon forms of the rows and of the columns take turns. An entry that is alone in its row and
// its column is done, and leaves.
std::optional<std::vector<Integer>> cheap_diagonal(TermMatrix a, const Context& context) {
  std::size_t budget = euclid_budget(a.rows.size(), a.cols);
  std::vector<Integer> diagonal;
  while (!a.rows.empty()) {
    const std::size_t cols = a.cols;
    const std::size_t overhead = count_terms(a) + cols;
    if (overhead > budget) return std::nullopt;
    RowEuclid euclid(std::move(a), budget - overhead, context);
    if (!euclid.eliminate_before(cols)) return std::nullopt;
    budget = euclid.budget_left();
    EchelonBasis basis = std::move(euclid).result().top;
    std::vector<std::size_t> column_sizes(cols);
    for (const TermRow& row : basis.rows) {
      for (const Term& term : row) ++column_sizes[term.col];
    }
    TermMatrix rest{cols, {}};
    for (TermRow& row : basis.rows) {
      if (row.size() == 1 && column_sizes[row.front().col] == 1) {
        diagonal.push_back(std::move(row.front().value));
      } else {
        rest.rows.push_back(std::move(row));
      }
    }
    a = transposed_terms(std::move(rest));
    std::erase_if(a.rows, [](const TermRow& row) { return row.empty(); });
  }
  return diagonal;
}

}  // namespace exalin::detail::forms
