#pragma once
#include <algorithm>
#include <cstddef>
#include <functional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "core/archive.hpp"
#include "core/limits.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/storage/rows.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {

/// Gauss-Jordan elimination of one row of A after the other, for systems that stay sparse in a good
/// order (Laporta, "High-precision calculation of multiloop Feynman integrals by difference
/// equations"). Each pivot column has a rule that expresses it in columns with higher keys. A rule
/// is brought up to date only when it is used, and is then stored like that, as paths are shortened
/// in union-find. So a chain of rules is walked once, however many rows lead to it.
///
/// It races a rival method of a known time, and gives up once it is likely to lose.
template <class Arithmetic>
class LazyReduction {
 public:
  using Value = typename Arithmetic::Value;
  using Element = typename Arithmetic::Element;

  struct Term {
    void transfer(Archive& archive) { archive(col, value); }

    Index col = 0;
    Element value{};
  };
  using Terms = std::vector<Term>;

  enum class Outcome { pivot, dependent, no_unit, given_up };
  /// With a trace, dependent rows can be expressed in the others.
  enum class Trace { kept, unwanted };

  /// The keys of the columns are distinct. `pause` is called now and then, in a state fit to save.
  LazyReduction(const Rows<Value>& a, std::span<const Index> keys, Trace trace, double rival_time,
                std::function<void()> pause, const Context& context)
      : a_(a),
        keys_(keys),
        arithmetic_(a.ring),
        keeps_trace_(trace == Trace::kept),
        rival_time_(rival_time),
        room_(allowed_memory(context) / 4),
        pause_(std::move(pause)),
        context_(context),
        rules_(a.cols),
        stamps_(a.cols, no_index),
        nodes_(keeps_trace_ ? a.cols : 0) {
    sums_.resize(a.cols);
  }

  [[nodiscard]] std::size_t pivots() const { return pivots_; }
  [[nodiscard]] bool is_pivot(Index col) const { return stamps_[col] != no_index; }
  [[nodiscard]] double time() const { return time_; }

  /// A row whose column of least key has no rule yet becomes that rule as it is.
  Outcome insert(Index i) {
    load(i);
    Element inverse = lead_inverse();
    const bool is_as_given = !Arithmetic::is_zero(inverse);
    if (!is_as_given) {
      if (!may_go_on() || !reduce_row()) return Outcome::given_up;
      ++rows_reduced_;
      if (row_.empty()) return Outcome::dependent;
      inverse = lead_inverse();
      if (Arithmetic::is_zero(inverse)) return Outcome::no_unit;
    }
    const Index col = row_.back().col;
    row_.pop_back();
    const Element factor = arithmetic_.negate(inverse);
    scale(row_, factor);
    if (keeps_trace_) {
      scale(used_, factor);
      used_.push_back({i, std::move(inverse)});
      add_node(col);
    }
    ++pivots_;
    stamps_[col] = is_as_given ? as_given : pivots_;
    store(col, row_, is_as_given);
    return Outcome::pivot;
  }

  /// Appends row i, without the pivot columns. False, here and below, if it has given up.
  bool append_reduced(Index i, Rows<Value>& target) {
    load(i);
    if (!may_go_on(false) || !reduce_row()) return false;
    for (const Term& term : row_) target.push(term.col, term.value);
    target.end_row();
    return true;
  }

  /// Appends the row of the reduced echelon form with this pivot, which comes first.
  bool append_pivot_row(Index col, Rows<Value>& target) {
    if (!update(col)) return false;
    target.push(col, 1);
    for (const Term& term : rules_[col]) target.push(term.col, arithmetic_.negate(term.value));
    target.end_row();
    return true;
  }

  /// Takes the columns without a pivot whose key is below this out of all rules.
  void drop_free_columns(std::size_t first_kept) {
    for (Terms& rule : rules_) {
      std::erase_if(rule,
                    [&](const Term& t) { return keys_[t.col] < first_kept && !is_pivot(t.col); });
    }
  }

  /// Right after a dependent row: appends its coordinates in the rows that gave pivots. Each node
  /// of the trace passes its weight on to those that it was made of, from the last to the first.
  bool append_coordinates(Rows<Value>& target) {
    weights_.resize(a_.rows() + node_ends_.size());
    std::priority_queue<Index> waiting;
    const auto pass_on = [&](std::span<const Term> parts, const Element& weight) {
      for (const Term& part : parts) {
        if (weights_.add(arithmetic_, part.col, weight, part.value)) waiting.push(part.col);
      }
      const auto words = static_cast<double>(Arithmetic::long_words(weight));
      time_ += static_cast<double>(parts.size() + 4) * Arithmetic::term_time(words);
    };
    pass_on(used_, 1);
    for (; !waiting.empty() && may_go_on(false);) {
      const Index node = waiting.top();
      waiting.pop();
      const Element weight = weights_.take(arithmetic_, node);
      if (Arithmetic::is_zero(weight)) continue;
      if (node < a_.rows()) {
        target.push(node, weight);
        charge_entries(1, Arithmetic::long_words(weight));
        continue;
      }
      const std::size_t t = node - a_.rows();
      const std::size_t first = t == 0 ? 0 : node_ends_[t - 1];
      pass_on(std::span(links_).subspan(first, node_ends_[t] - first), weight);
    }
    target.end_row();
    return waiting.empty() && may_go_on(false);
  }

  void transfer(Archive& archive) {
    archive(rules_, stamps_, pivots_, rows_reduced_, time_, bytes_, nodes_, node_ends_, links_);
    if (archive.is_loading()) next_pause_ = time_ + pause_interval();
  }

 private:
  static constexpr Index as_given = 0;

  struct Sums {
    void resize(std::size_t count) {
      values.resize(count);
      is_touched.resize(count);
    }
    /// Whether this is the first product there.
    bool add(const Arithmetic& arithmetic, Index place, const Element& a, const Element& b) {
      arithmetic.add_product(values[place], a, b);
      return !std::exchange(is_touched[place].value, true);
    }
    Element take(const Arithmetic& arithmetic, Index place) {
      is_touched[place].value = false;
      return arithmetic.take(values[place]);
    }

    struct Flag {
      bool value = false;
    };
    std::vector<typename Arithmetic::Sum> values;
    std::vector<Flag> is_touched;
  };

  void load(Index i) {
    const RowView<Value> row = a_.row(i);
    row_.clear();
    used_.clear();
    for (std::size_t k = 0; k < row.size(); ++k) {
      row_.push_back({row.columns[k], Arithmetic::element(row.values[k])});
    }
  }

  // Moves the term of least key to the end. Zero if that cannot be a new pivot.
  Element lead_inverse() {
    if (row_.empty()) return {};
    const auto key = [&](const Term& term) { return keys_[term.col]; };
    std::swap(*std::ranges::min_element(row_, {}, key), row_.back());
    return is_pivot(row_.back().col) ? Element() : arithmetic_.inverse(row_.back().value);
  }

  void scale(Terms& terms, const Element& unit) const {
    for (Term& term : terms) term.value = arithmetic_.multiply(term.value, unit);
  }

  bool reduce_row() {
    for (const Term& term : row_) {
      if (is_pivot(term.col) && !update(term.col)) return false;
    }
    substitute_rules(row_);
    std::swap(row_, combined_);
    return true;
  }

  // Frees the rule of a column from all pivot columns, after the rules that it refers to.
  bool update(Index start) {
    if (stamps_[start] == pivots_) return true;
    path_.assign(1, {start, 0});
    while (!path_.empty()) {
      const Index col = path_.back().first;
      const Terms& rule = rules_[col];
      const auto is_stale = [&](const Term& t) { return stamps_[t.col] < pivots_; };
      const auto next = std::find_if(rule.begin() + path_.back().second, rule.end(), is_stale);
      if (next != rule.end()) {
        path_.back().second = static_cast<Index>(next - rule.begin()) + 1;
        path_.emplace_back(next->col, 0);
        continue;
      }
      path_.pop_back();
      time_ += tuning::word_term_time / 4 * static_cast<double>(rule.size());
      if (stamps_[col] == as_given) ++rows_reduced_;
      stamps_[col] = pivots_;
      if (std::ranges::none_of(rule, [&](const Term& t) { return is_pivot(t.col); })) continue;
      substitute_rules(rule);
      if (keeps_trace_) {
        used_.push_back({nodes_[col], 1});
        add_node(col);
      }
      store(col, combined_, false);
      if (!may_go_on()) return false;
    }
    return true;
  }

  // Into `combined_`. With a trace, `used_` gets the nodes of the rules, and their factors.
  void substitute_rules(const Terms& terms) {
    const Element one = 1;
    std::size_t products = terms.size();
    used_.clear();
    touched_.clear();
    for (const Term& term : terms) {
      if (!is_pivot(term.col)) {
        if (sums_.add(arithmetic_, term.col, term.value, one)) touched_.push_back(term.col);
        continue;
      }
      for (const Term& part : rules_[term.col]) {
        if (sums_.add(arithmetic_, part.col, term.value, part.value)) touched_.push_back(part.col);
      }
      products += rules_[term.col].size();
      if (keeps_trace_) used_.push_back({nodes_[term.col], term.value});
    }
    combined_.clear();
    for (const Index col : touched_) {
      Element value = sums_.take(arithmetic_, col);
      if (!Arithmetic::is_zero(value)) combined_.push_back({col, std::move(value)});
    }
    // The sums may cancel, so the length of the numbers is read from the rules.
    std::size_t words = 0;
    for (const Term& term : terms) {
      const Terms& rule = rules_[term.col];
      words = std::max(words, Arithmetic::long_words((rule.empty() ? term : rule.back()).value));
    }
    time_ += static_cast<double>(products) * Arithmetic::term_time(static_cast<double>(words));
  }

  void add_node(Index col) {
    nodes_[col] = static_cast<Index>(a_.rows() + node_ends_.size());
    links_.insert(links_.end(), used_.begin(), used_.end());
    node_ends_.push_back(links_.size());
    bytes_ += 2.0 * sizeof(Term) * static_cast<double>(used_.size() + 1);
  }

  void store(Index col, const Terms& terms, bool is_as_given) {
    Terms& rule = rules_[col];
    if (!is_as_given && terms.size() > rule.capacity()) {
      const std::size_t more = terms.size() - rule.capacity();
      charge_entries(more, more * Arithmetic::long_words(terms.back().value));
    }
    rule.assign(terms.begin(), terms.end());
  }

  // Fill-in costs memory, and the time to hand it over.
  void charge_entries(std::size_t count, std::size_t long_words) {
    bytes_ += static_cast<double>(count * sizeof(Term) + 8 * long_words);
    time_ += tuning::filled_entry_time * static_cast<double>(count);
  }

  [[nodiscard]] double pause_interval() const {
    constexpr double longest = 1e8;
    const double one_pass = tuning::word_term_time * static_cast<double>(a_.nonzeros());
    return std::min(longest, one_pass / 2 + time_);
  }

  // Rules grow, so the time is taken to grow as the square of the rows that are done.
  bool may_go_on(bool is_fit_to_save = true) {
    if (time_ < next_poll_) return true;
    next_poll_ = time_ + static_cast<double>(tuning::sparse_poll_entries);
    poll(context_);
    const double done = static_cast<double>(rows_reduced_) / static_cast<double>(a_.rows());
    const double share = std::clamp(done * done, tuning::least_race_share, tuning::most_race_share);
    if (time_ > share * rival_time_ || bytes_ > room_ ||
        a_.rows() + node_ends_.size() > no_index / 2) {
      next_poll_ = 0;
      return false;
    }
    if (is_fit_to_save && time_ >= next_pause_) {
      next_pause_ = time_ + pause_interval();
      report_progress(context_, "elimination in order", std::min(done, 1.0));
      pause_();
    }
    return true;
  }

  const Rows<Value>& a_;
  std::span<const Index> keys_;
  Arithmetic arithmetic_;
  bool keeps_trace_;
  double rival_time_;
  double room_;
  std::function<void()> pause_;
  const Context& context_;

  std::vector<Terms> rules_;
  Indices stamps_;  // The number of pivots when a rule last held none; `no_index` without a rule.
  Index pivots_ = 0;
  std::size_t rows_reduced_ = 0;
  double time_ = 0;
  double bytes_ = 0;
  double next_poll_ = 0;
  double next_pause_ = pause_interval();

  // The first nodes of the trace are the rows of A. Each later one is a pivot row at some time, and
  // links to the nodes that it is a combination of.
  Indices nodes_;
  std::vector<std::size_t> node_ends_;
  Terms links_;

  Sums sums_;
  Sums weights_;
  Indices touched_;
  Terms row_;
  Terms combined_;
  Terms used_;
  std::vector<std::pair<Index, Index>> path_;  // Columns, and how far their rules have been read.
};

}  // namespace exalin::detail::sparse
