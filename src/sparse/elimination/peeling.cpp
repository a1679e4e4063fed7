#include "sparse/elimination/peeling.hpp"

#include <cmath>

#include "core/limits.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

// A row with one open column makes that a pivot. When no such row is left, a column of a shortest
// row is set free, as in inactivation decoding (Shokrollahi, Lassen and Karp). Rows are served in
// the order in which they became short, so the search spreads from one place, like coreduction
// (Mrozek and Batko). That keeps the chains of pivots short, and hardly depends on the numbering.
class PivotSearch {
 public:
  PivotSearch(const Pattern& a, std::vector<bool> may_pivot, const Context& context)
      : a_(a),
        by_column_(transposed_pattern(a)),
        may_pivot_(std::move(may_pivot)),
        context_(context),
        is_open_(a.cols, 1),
        open_count_(a.rows()) {
    for (std::size_t i = 0; i < a.rows(); ++i) open_count_[i] = static_cast<Index>(a.length(i));
  }

  Peeling run() {
    const Peeling last = take_lone_entries();
    for (Index row = 0; row < a_.rows(); ++row) {
      if (open_count_[row] >= queues_.size()) queues_.resize(open_count_[row] + std::size_t{1});
      if (open_count_[row] != 0) queues_[open_count_[row]].rows.push_back(row);
    }
    for (std::size_t served = 0; shortest_ < queues_.size(); ++served) {
      if (tuning::is_time_to_poll(served)) poll(context_);
      Queue& queue = queues_[shortest_];
      if (queue.served == queue.rows.size()) {
        queue.rows.clear();
        queue.served = 0;
        ++shortest_;
      } else if (const Index row = queue.rows[queue.served++]; open_count_[row] == shortest_) {
        serve(row);
      }
    }
    for (Index col = 0; col < a_.cols; ++col) {
      if (is_open_[col] != 0) found_.free_cols.push_back(col);
    }
    std::reverse(found_.free_cols.begin(), found_.free_cols.end());
    for (std::size_t t = last.pivots(); t-- > 0;) {
      found_.pivot_rows.push_back(last.pivot_rows[t]);
      found_.pivot_cols.push_back(last.pivot_cols[t]);
    }
    found_.other_rows = unlisted(found_.pivot_rows, a_.rows());
    return std::move(found_);
  }

 private:
  struct Queue {
    Indices rows;
    std::size_t served = 0;
  };

  // An entry that is alone in its column is a pivot that no other row depends on.
  Peeling take_lone_entries() {
    Peeling taken;
    Indices rows_left(a_.cols);
    Indices lone;
    for (Index col = 0; col < a_.cols; ++col) {
      rows_left[col] = static_cast<Index>(by_column_.length(col));
      if (rows_left[col] == 1) lone.push_back(col);
    }
    for (std::size_t next = 0; next < lone.size(); ++next) {
      const Index col = lone[next];
      if (rows_left[col] != 1) continue;
      const Index row = *std::ranges::find_if(by_column_.columns_of(col),
                                              [&](Index i) { return open_count_[i] != 0; });
      const auto columns = a_.columns_of(row);
      if (!may_pivot_[a_.starts[row] + (std::ranges::find(columns, col) - columns.begin())])
        continue;
      taken.pivot_rows.push_back(row);
      taken.pivot_cols.push_back(col);
      open_count_[row] = 0;
      is_open_[col] = 0;
      for (const Index other : columns) {
        if (--rows_left[other] == 1) lone.push_back(other);
      }
    }
    return taken;
  }

  void serve(Index row) {
    // The pivot is best in a short column, and a long one shortens the most rows if it is set free.
    Index kept = no_index;
    for (std::size_t k = a_.starts[row]; k < a_.starts[row + 1]; ++k) {
      const Index col = a_.columns[k];
      if (is_open_[col] == 0 || !may_pivot_[k]) continue;
      if (kept == no_index || by_column_.length(col) <= by_column_.length(kept)) kept = col;
    }
    if (kept == no_index) return;
    if (open_count_[row] == 1) {
      found_.pivot_rows.push_back(row);
      found_.pivot_cols.push_back(kept);
      return close(kept);
    }
    const bool is_patient = open_count_[row] <= tuning::patient_row_length;
    Index longest = no_index;
    for (const Index col : a_.columns_of(row)) {
      if (is_open_[col] == 0 || col == kept) continue;
      if (!is_patient) {
        set_free(col);
      } else if (longest == no_index || by_column_.length(col) > by_column_.length(longest)) {
        longest = col;
      }
    }
    if (is_patient) set_free(longest);
  }

  void set_free(Index col) {
    found_.free_cols.push_back(col);
    close(col);
  }

  [[gnu::flatten]] void close(Index col) {
    is_open_[col] = 0;
    for (const Index row : by_column_.columns_of(col)) {
      if (open_count_[row] == 0 || --open_count_[row] == 0) continue;
      queues_[open_count_[row]].rows.push_back(row);
      shortest_ = std::min<std::size_t>(shortest_, open_count_[row]);
    }
  }

  const Pattern& a_;
  Pattern by_column_;
  std::vector<bool> may_pivot_;
  const Context& context_;
  std::vector<std::uint8_t> is_open_;
  Indices open_count_;
  std::vector<Queue> queues_;  // By the open count that a row had when it joined.
  std::size_t shortest_ = 1;
  Peeling found_;
};

// The columns whose values the other rows depend on.
std::vector<bool> columns_behind_residuals(const Peeling& peeling, const Pattern& a) {
  std::vector<bool> is_needed(a.cols);
  const auto need = [&](Index row) {
    for (const Index col : a.columns_of(row)) is_needed[col] = true;
  };
  for (const Index row : peeling.other_rows) need(row);
  for (std::size_t t = peeling.pivots(); t-- > 0;) {
    if (is_needed[peeling.pivot_cols[t]]) need(peeling.pivot_rows[t]);
  }
  return is_needed;
}

// A row leads to the places of its terms, and those to their entries. In a scattered numbering
// each of these loads misses the cache, so they are asked for in stages, some rows ahead.
template <class Value>
void prefetch_terms(const Rows<Value>& matrix, std::span<const Index> later_rows,
                    const Indices& slot_of, const Rows<Value>& solved) {
  constexpr std::size_t stage = 3;
  if (later_rows.size() <= 4 * stage) return;
  const auto prefetch_entries = [](const Rows<Value>& rows, std::size_t i) {
    const std::size_t end = std::min(rows.starts[i + 1], rows.starts[i] + 64);
    for (std::size_t k = rows.starts[i]; k < end + 7; k += 8) {
      __builtin_prefetch(rows.columns.data() + std::min(k, end));
      __builtin_prefetch(rows.values.data() + std::min(k, end));
    }
    asm volatile("");  // Else GCC finds that this has no effect.
  };
  __builtin_prefetch(&matrix.starts[later_rows[4 * stage]]);
  prefetch_entries(matrix, later_rows[3 * stage]);
  for (const Index col : matrix.columns_of(later_rows[2 * stage])) {
    if (slot_of[col] != no_index) __builtin_prefetch(&solved.starts[slot_of[col]]);
  }
  for (const Index col : matrix.columns_of(later_rows[stage])) {
    if (slot_of[col] != no_index) prefetch_entries(solved, slot_of[col]);
  }
}

}  // namespace

bool has_mostly_signs(const Rows<Rational>& a) {
  const auto signs = std::ranges::count_if(a.values, [](auto& value) { return is_sign(value); });
  return static_cast<double>(signs) >= tuning::sign_share * static_cast<double>(a.nonzeros());
}

template <class Value>
Peeled<Value> peel(Rows<Value> a, const Context& context) {
  require_memory(context, a.bytes() + 10.0 * a.nonzeros() + 24.0 * (a.rows() + a.cols),
                 "the search for pivots");
  report_progress(context, "structural pivots", 0);
  std::vector<bool> may_pivot(a.nonzeros(), true);
  bool is_choosy = !a.ring.is_field();
  if constexpr (std::is_same_v<Value, Rational>) is_choosy = has_mostly_signs(a);
  const Scalars<Value> scalars(a.ring);
  const bool is_finite = a.ring.is_finite();
  for (std::size_t k = 0; is_choosy && k < a.nonzeros(); ++k) {
    if (!(is_finite ? scalars.is_unit(a.values[k]) : is_sign(a.values[k]))) may_pivot[k] = false;
  }
  Peeling peeling = PivotSearch(a, std::move(may_pivot), context).run();
  return {std::move(peeling), std::move(a)};
}

template <class Value>
Peeled<Value> transposed(const Peeled<Value>& a, const Context& context) {
  return {{{a.pivot_cols.rbegin(), a.pivot_cols.rend()},
           {a.pivot_rows.rbegin(), a.pivot_rows.rend()},
           a.free_cols,
           a.other_rows},
          transposed(a.matrix, context)};
}

template <class Value>
std::optional<Rows<Value>> substitute(const Peeled<Value>& a, const Rows<Value>& x, Image image,
                                      double products, double entry_products,
                                      const Context& context) {
  if (!std::isinf(products) && x.cols >= tuning::trial_columns) {
    Indices some(x.cols / tuning::trial_stride);
    for (Index j = 0; j < some.size(); ++j) some[j] = j * tuning::trial_stride;
    if (!substitute(a, selected(x, first_indices(x.rows()), some), image,
                    products / tuning::trial_stride, entry_products, context)) {
      return std::nullopt;
    }
  }
  const Rows<Value>& matrix = a.matrix;
  const std::vector<bool> is_needed = image == Image::residual
                                          ? columns_behind_residuals(a, matrix)
                                          : std::vector<bool>(matrix.cols, true);
  Rows<Value> solved = x;
  Indices slot_of = positions_in(a.free_cols, matrix.cols);
  Accumulator<Value> sum(matrix.ring, x.cols);
  const Scalars<Value>& scalars = sum.scalars();
  double terms_left = 0;
  for (std::size_t t = 0; t < a.pivots(); ++t) {
    if (is_needed[a.pivot_cols[t]]) terms_left += matrix.length(a.pivot_rows[t]) - 1;
  }
  if (image == Image::residual) {
    for (const Index row : a.other_rows) terms_left += matrix.length(row);
  }

  double work = 0;
  double long_words = 0;
  for (std::size_t t = 0, checked = 0; t < a.pivots(); ++t) {
    if (!is_needed[a.pivot_cols[t]]) continue;
    prefetch_terms(matrix, std::span(a.pivot_rows).subspan(t), slot_of, solved);
    const RowView<Value> row = matrix.row(a.pivot_rows[t]);
    const Value scale = scalars.negate(scalars.inverse(*pivot_entry(a, t)));
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (row.columns[k] == a.pivot_cols[t]) continue;
      const RowView<Value> term = solved.row(slot_of[row.columns[k]]);
      sum.add_multiple(scalars.multiply(scale, row.values[k]), term);
      work += static_cast<double>(term.size());
    }
    terms_left -= static_cast<double>(row.size() - 1);
    slot_of[a.pivot_cols[t]] = static_cast<Index>(solved.rows());
    sum.move_to(solved);
    solved.end_row();
    if (t % 64 != 0 && solved.nonzeros() < checked + tuning::sparse_poll_entries) continue;
    for (; checked < solved.nonzeros(); ++checked) {
      long_words += static_cast<double>(extra_words(solved.values[checked]));
    }
    report_progress(context, "sparse substitution", static_cast<double>(t) / a.pivots());
    // Rows grow as the substitution goes on, so this forecast errs towards going on.
    const double mean_length = static_cast<double>(solved.nonzeros()) / solved.rows();
    const double bytes = matrix.bytes() + 3 * (solved.bytes() + 8 * long_words);
    if (std::isinf(products)) {
      require_memory(context, bytes, "the sparse substitution");
    } else if (work + 4 * long_words + mean_length * terms_left > products ||
               bytes > allowed_memory(context)) {
      return std::nullopt;
    }
  }
  if (image == Image::extension) return selected(solved, slot_of, first_indices(x.cols));

  const auto make = [&](std::size_t i, Accumulator<Value>& residual) {
    prefetch_terms(matrix, std::span(a.other_rows).subspan(i), slot_of, solved);
    const RowView<Value> row = matrix.row(a.other_rows[i]);
    for (std::size_t k = 0; k < row.size(); ++k) {
      residual.add_multiple(row.values[k], solved.row(slot_of[row.columns[k]]));
    }
  };
  if (!std::isinf(products)) {
    for (const Index row : a.other_rows) {
      for (const Index col : matrix.columns_of(row)) work += solved.length(slot_of[col]);
    }
    Rows<Value> sample(matrix.ring, x.cols);
    const std::size_t stride = a.other_rows.size() / tuning::fill_sample_rows | 1;
    for (std::size_t i = 0; i < a.other_rows.size() && work <= products; i += stride) {
      make(i, sum);
      sum.move_to(sample);
    }
    const auto entries = static_cast<double>(sample.nonzeros() * stride);
    const double bytes = matrix.bytes() + solved.bytes() + 4 * entries * (sizeof(Value) + 8);
    if (work + entry_products * entries > products || bytes > allowed_memory(context)) {
      return std::nullopt;
    }
  }
  return make_rows<Value>(matrix.ring, a.other_rows.size(), x.cols, make, "the Schur complement",
                          context);
}

template Peeled<Integer> peel(Rows<Integer>, const Context&);
template Peeled<Rational> peel(Rows<Rational>, const Context&);
template Peeled<Integer> transposed(const Peeled<Integer>&, const Context&);
template Peeled<Rational> transposed(const Peeled<Rational>&, const Context&);
template std::optional<Rows<Integer>> substitute(const Peeled<Integer>&, const Rows<Integer>&,
                                                 Image, double, double, const Context&);
template std::optional<Rows<Rational>> substitute(const Peeled<Rational>&, const Rows<Rational>&,
                                                  Image, double, double, const Context&);

}  // namespace exalin::detail::sparse
