#include "sparse/elimination/ordered_elimination.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

#include "core/step.hpp"
#include "sparse/elimination/lazy_reduction.hpp"
#include "sparse/elimination/term_arithmetic.hpp"
#include "sparse/storage/archiving.hpp"

namespace exalin::detail::sparse {
namespace {

template <class Value>
bool is_worth_a_start(const Rows<Value>& a, double rival_time, const Context& context) {
  return rival_time >= 2 * tuning::least_sparse_time * static_cast<double>(a.nonzeros()) &&
         3 * a.bytes() + 64 * static_cast<double>(a.cols) < allowed_memory(context) / 2;
}

// By descending least key, and the short ones first.
Indices simplest_rows_first(const Pattern& a, std::span<const Index> keys) {
  std::vector<std::pair<std::uint64_t, Index>> weights;
  weights.reserve(a.rows());
  for (Index i = 0; i < a.rows(); ++i) {
    Index least = no_index;
    for (const Index col : a.columns_of(i)) least = std::min(least, keys[col]);
    if (least != no_index) weights.emplace_back(std::uint64_t{~least} << 32 | a.length(i), i);
  }
  std::sort(weights.begin(), weights.end());
  Indices rows(weights.size());
  for (std::size_t k = 0; k < rows.size(); ++k) rows[k] = weights[k].second;
  return rows;
}

// The later the rows first use a column, the lower its key; of those in one row, the shortest.
Indices keys_by_first_use(const Pattern& a, const Pattern& by_column) {
  Indices keys(a.cols, no_index);
  auto next = static_cast<Index>(a.cols);
  Indices fresh;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    fresh.clear();
    for (const Index col : a.columns_of(i)) {
      if (keys[col] == no_index) fresh.push_back(col);
    }
    std::ranges::sort(fresh, std::greater<>(),
                      [&](Index col) { return std::pair(by_column.length(col), col); });
    for (const Index col : fresh) keys[col] = --next;
  }
  return keys;
}

template <class Arithmetic>
std::optional<OrderedForm> ordered_form(const Rows<Integer>& a, const OrderedJob& job,
                                        const Context& context) {
  using Reduction = LazyReduction<Arithmetic>;
  Step step(context, job.rival_time * tuning::most_race_share, "elimination in order", a,
            Indices(job.keys.begin(), job.keys.end()), job.first_wanted,
            Indices(job.wanted_pivots.begin(), job.wanted_pivots.end()));
  OrderedForm found{{a.ring, a.cols}, {a.ring, a.cols}, {}};
  bool has_won = false;
  if (!step.recall(has_won, found.form, found.rest, found.used_rows, found.time)) {
    Reduction reduction(
        a, job.keys, Reduction::Trace::unwanted, job.rival_time, [&] { step.reach(); }, context);
    const Indices rows = simplest_rows_first(a, job.keys);
    Indices without_unit;
    std::size_t done = 0;
    step.resume(reduction, done, without_unit, found.used_rows);
    const auto run = [&] {
      for (; done < rows.size() && reduction.pivots() < a.cols; ++done) {
        const auto outcome = reduction.insert(rows[done]);
        if (outcome == Reduction::Outcome::given_up) return false;
        if (outcome == Reduction::Outcome::pivot) found.used_rows.push_back(rows[done]);
        if (outcome == Reduction::Outcome::no_unit) without_unit.push_back(rows[done]);
      }
      if (job.first_wanted != 0 && a.ring.is_field()) reduction.drop_free_columns(job.first_wanted);
      Indices cols(job.wanted_pivots.begin(), job.wanted_pivots.end());
      if (cols.empty()) cols = first_indices(a.cols);
      std::erase_if(cols, [&](Index col) { return !reduction.is_pivot(col); });
      std::ranges::sort(cols, {}, [&](Index col) { return job.keys[col]; });
      return std::ranges::all_of(
                 cols, [&](Index j) { return reduction.append_pivot_row(j, found.form); }) &&
             std::ranges::all_of(without_unit,
                                 [&](Index i) { return reduction.append_reduced(i, found.rest); });
    };
    has_won = run();
    if (!has_won) found.form = found.rest = {a.ring, a.cols};
    found.time = reduction.time();
    step.finish(has_won, found.form, found.rest, found.used_rows, found.time);
  }
  if (!has_won) return std::nullopt;
  return found;
}

template <class Arithmetic, class Value>
std::optional<Rows<Value>> form_by_columns(const Rows<Value>& a, std::size_t first_wanted,
                                           double rival_time, const Context& context) {
  using Reduction = LazyReduction<Arithmetic>;
  const Rows<Value> columns = transposed(a, context);
  const Indices keys = keys_by_first_use(columns, a);
  Step step(context, rival_time * tuning::most_race_share, "elimination by columns", a,
            first_wanted);
  Indices pivots;
  Indices dependent;
  Rows<Value> coordinates(a.ring, a.cols);
  std::size_t done = 0;
  if (!step.recall(done, pivots, dependent, coordinates)) {
    const bool has_wanted = first_wanted < a.cols;
    Reduction reduction(
        columns, keys, has_wanted ? Reduction::Trace::kept : Reduction::Trace::unwanted, rival_time,
        [&] { step.reach(); }, context);
    step.resume(reduction, done, pivots, dependent, coordinates);
    for (; done < a.cols; ++done) {
      if (done < first_wanted && pivots.size() == a.rows()) continue;
      const auto outcome = reduction.insert(static_cast<Index>(done));
      if (outcome == Reduction::Outcome::given_up) break;
      if (outcome == Reduction::Outcome::pivot) {
        pivots.push_back(static_cast<Index>(done));
      } else if (done >= first_wanted) {
        if (!reduction.append_coordinates(coordinates)) break;
        dependent.push_back(static_cast<Index>(done));
      }
    }
    step.finish(done, pivots, dependent, coordinates);
  }
  if (done < a.cols) return std::nullopt;
  const Rows<Value> tails = spread(transposed(coordinates, context), dependent, a.cols);
  Rows<Value> form(a.ring, a.cols);
  for (const Index pivot : pivots) {
    form.push(pivot, 1);
    form.append_row(tails.row(pivot));
  }
  return form;
}

}  // namespace

Indices keys_of_peeling(const Peeling& peeling, const Pattern& a) {
  Indices keys(a.cols, no_index);
  auto next = static_cast<Index>(a.cols);
  for (std::size_t t = 0; t < peeling.pivots(); ++t) {
    for (const Index col : a.columns_of(peeling.pivot_rows[t])) {
      if (keys[col] == no_index && col != peeling.pivot_cols[t]) keys[col] = --next;
    }
    keys[peeling.pivot_cols[t]] = --next;
  }
  for (Index& key : keys) {
    if (key == no_index) key = --next;
  }
  return keys;
}

std::optional<OrderedForm> eliminate_in_order(const Rows<Integer>& a, const OrderedJob& job,
                                              const Context& context) {
  if (!is_worth_a_start(a, job.rival_time, context)) return std::nullopt;
  return has_word_elements(a.ring) ? ordered_form<WordArithmetic>(a, job, context)
                                   : ordered_form<GeneralArithmetic<Integer>>(a, job, context);
}

template <class Value>
std::optional<Rows<Value>> eliminate_by_columns(const Rows<Value>& a, std::size_t first_wanted,
                                                double rival_time, const Context& context) {
  if (!is_worth_a_start(a, rival_time, context)) return std::nullopt;
  if constexpr (std::is_same_v<Value, Integer>) {
    if (has_word_elements(a.ring)) {
      return form_by_columns<WordArithmetic>(a, first_wanted, rival_time, context);
    }
  }
  return form_by_columns<GeneralArithmetic<Value>>(a, first_wanted, rival_time, context);
}

Indices leading_columns(const Pattern& form) {
  Indices leads(form.rows());
  for (std::size_t i = 0; i < leads.size(); ++i) leads[i] = form.columns_of(i).front();
  return leads;
}

template <class Value>
Rows<Value> kernel_from_form(const Rows<Value>& form, const Context& context) {
  const Indices pivots = leading_columns(form);
  const Rows<Value> tails = transposed(form, context);
  const Scalars<Value> scalars(form.ring);
  Rows<Value> kernel(form.ring, form.cols);
  for (const Index col : unlisted(pivots, form.cols)) {
    for (std::size_t k = tails.starts[col]; k < tails.starts[col + 1]; ++k) {
      kernel.push(pivots[tails.columns[k]], scalars.negate(tails.values[k]));
    }
    kernel.push(col, 1);
    kernel.end_row();
  }
  return kernel;
}

template std::optional<Rows<Integer>> eliminate_by_columns(const Rows<Integer>&, std::size_t,
                                                           double, const Context&);
template std::optional<Rows<Rational>> eliminate_by_columns(const Rows<Rational>&, std::size_t,
                                                            double, const Context&);
template Rows<Integer> kernel_from_form(const Rows<Integer>&, const Context&);
template Rows<Rational> kernel_from_form(const Rows<Rational>&, const Context&);

}  // namespace exalin::detail::sparse
