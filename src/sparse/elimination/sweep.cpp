#include "sparse/elimination/sweep.hpp"

#include <exalin/normal_form.hpp>
#include <exalin/rational_elimination.hpp>

#include <queue>
#include <type_traits>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "sparse/elimination/form_by_blocks.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/elimination/vector_lanes.hpp"
#include "sparse/storage/archiving.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

template <class Value>
struct SparseVector {
  SparseVector() = default;
  explicit SparseVector(RowView<Value> row)
      : columns(row.columns.begin(), row.columns.end()),
        values(row.values, row.values + row.size()) {}

  [[nodiscard]] bool empty() const { return columns.empty(); }
  [[nodiscard]] RowView<Value> view() const { return {columns, values.data()}; }
  void push(Index col, Value value) {
    columns.push_back(col);
    values.push_back(std::move(value));
  }
  void transfer(Archive& archive) { archive(columns, values); }

  Indices columns;
  std::vector<Value> values;
};

// Rows that each start with their pivot, and are zero in the pivot columns of all with a lower key.
template <class Value>
struct PivotRows {
  std::vector<SparseVector<Value>> by_key;
  Indices key_of_column;

  void transfer(Archive& archive) { archive(by_key, key_of_column); }

  /// Brings the entries in the pivot columns below the pivots, but for the row with key `spared`.
  /// Calls record(key, factor) for each row that it adds.
  template <class Record>
  void reduce(Accumulator<Value>& sum, Index spared, const Record& record,
              const Context& context) const {
    std::priority_queue<Index, Indices, std::greater<>> keys;
    for (std::size_t seen = 0, steps = 1;; ++steps) {
      for (; seen < sum.touched().size(); ++seen) {
        const Index col = sum.touched()[seen];
        const Index key = col < key_of_column.size() ? key_of_column[col] : no_index;
        if (key != no_index && key != spared) keys.push(key);
      }
      if (keys.empty()) return;
      if (steps % 1024 == 0) poll(context);
      const Index key = keys.top();
      keys.pop();
      const SparseVector<Value>& row = by_key[key];
      const Value quotient = sum.scalars().quotient(sum[row.columns[0]], row.values[0]);
      if (quotient.is_zero()) continue;
      const Value factor = sum.scalars().negate(quotient);
      sum.add_multiple(factor, row.view());
      record(key, factor);
    }
  }
};

Rows<Integer> form_of_residues(const Matrix& a, const Context& context) {
  return sparse_rows(block_of(echelon(a, context).matrix), context);
}

// Rows that start with a unit become pivots as they are (Faugere and Lachartre). The others are
// reduced and inserted, until the fill-in hands their Schur complement to the dense code. Over Z/n
// and Z, a pivot gives way to its gcd with a newcomer.
template <class Value>
class Sweep {
 public:
  using Vector = SparseVector<Value>;

  Sweep(Rows<Value> a, const Context& context)
      : a_(std::move(a)),
        context_(context),
        pivots_{std::vector<Vector>(a_.cols), Indices(a_.cols, no_index)},
        sums_(thread_count(context), {a_.ring, a_.cols}) {
    sort_rows(a_);
    for (const Value& value : a_.values) input_words_ = std::max(input_words_, extra_words(value));
  }

  Rows<Value> run(std::size_t first_wanted) {
    const Indices rows = take_leading_units();
    const std::size_t done = insert_while_sparse(rows);
    if (done < rows.size()) finish_densely(std::span(rows).subspan(done));
    const auto is_unit_or_empty = [](const Vector& row) {
      return row.empty() || row.values[0] == 1;
    };
    if (std::ranges::all_of(pivots_.by_key, is_unit_or_empty)) return solved_form(first_wanted);
    return reduced_form();
  }

 private:
  struct Growth {
    std::size_t rows = 0;
    std::size_t entries = 0;
    std::size_t longest_words = 0;
  };

  [[nodiscard]] const Scalars<Value>& scalars() const { return sums_[0].scalars(); }

  static Vector taken_from(Accumulator<Value>& sum) {
    Vector result;
    sum.sort();
    sum.move_to(result);
    return result;
  }
  Vector combination(const Value& s, RowView<Value> x, const Value& t = 0, RowView<Value> y = {}) {
    sums_[0].add_multiple(s, x);
    sums_[0].add_multiple(t, y);
    return taken_from(sums_[0]);
  }
  Vector reduced(RowView<Value> row, Accumulator<Value>& sum, Index spared = no_index) const {
    sum.add_multiple(1, row);
    pivots_.reduce(
        sum, spared, [](Index, const Value&) {}, context_);
    return taken_from(sum);
  }

  void store(Vector row) {
    const Index col = row.columns[0];
    if (row.values[0] == 1) ++unit_pivots_;
    ++recent_.rows;
    recent_.entries += row.columns.size();
    for (const Value& value : row.values) {
      bytes_ += sizeof(Index) + sizeof(Value) + 8.0 * extra_words(value);
      recent_.longest_words = std::max(recent_.longest_words, extra_words(value));
    }
    bytes_ -=
        (sizeof(Index) + sizeof(Value)) * static_cast<double>(pivots_.by_key[col].columns.size());
    require_memory(context_, a_.bytes() + 2 * bytes_ + 64.0 * a_.cols, "the sparse echelon form");
    pivots_.key_of_column[col] = col;
    pivots_.by_key[col] = std::move(row);
  }

  // Returns the other rows, those that start furthest to the right first.
  Indices take_leading_units() {
    Indices rows = first_indices(a_.rows());
    std::erase_if(rows, [&](Index i) { return a_.length(i) == 0; });
    std::ranges::sort(rows, {}, [&](Index i) {
      return std::pair(std::uint64_t{~a_.columns_of(i)[0]} << 32 | a_.length(i), i);
    });
    Indices others;
    for (const Index i : rows) {
      const RowView<Value> row = a_.row(i);
      if (pivots_.by_key[row.columns[0]].empty() && scalars().is_unit(row.values[0])) {
        store(combination(scalars().inverse(row.values[0]), row));
      } else {
        others.push_back(i);
      }
    }
    return others;
  }

  // A rough time, which tells what is worth a checkpoint. The fill-in is not known beforehand.
  [[nodiscard]] double nanoseconds() const {
    return tuning::sparse_product_time * static_cast<double>(a_.nonzeros()) *
           static_cast<double>(a_.cols);
  }

  // Returns how many rows it has taken. The others are for the dense code.
  std::size_t insert_while_sparse(std::span<const Index> rows) {
    Step step(context_, nanoseconds(), "sweep", a_);
    std::size_t done = 0;
    if (step.recall(pivots_, unit_pivots_, bytes_, done)) return done;
    step.resume(pivots_, unit_pivots_, bytes_, done);
    while (done < rows.size()) {
      report_progress(context_, "sparse echelon form", static_cast<double>(done) / rows.size());
      // The dense code may be so fast that one whole batch would be too dear a trial.
      const std::size_t longest =
          a_.ring.is_finite() ? done + tuning::first_sweep_batch : rows.size();
      const std::size_t count = std::min({tuning::sweep_batch, longest, rows.size() - done});
      recent_ = {};
      insert_batch(rows.subspan(done, count));
      done += count;
      if (done == rows.size() || should_turn_dense(rows.size() - done)) break;
      step.reach();
    }
    step.finish(pivots_, unit_pivots_, bytes_, done);
    return done;
  }

  void insert_batch(std::span<const Index> rows) {
    std::vector<Vector> batch(rows.size());
    const std::size_t tasks = rows.size() < tuning::sweep_batch ? 1 : sums_.size();
    parallel_for(context_, tasks, [&](std::size_t task) {
      for (std::size_t i = task; i < rows.size(); i += tasks) {
        batch[i] = reduced(a_.row(rows[i]), sums_[task]);
      }
    });
    std::reverse(batch.begin(), batch.end());
    while (!batch.empty()) {
      poll(context_);
      Vector row = reduced(batch.back().view(), sums_[0]);
      batch.pop_back();
      if (row.empty()) continue;
      if (pivots_.by_key[row.columns[0]].empty() && scalars().is_unit(row.values[0])) {
        store(combination(scalars().inverse(row.values[0]), row.view()));
      } else if constexpr (std::is_same_v<Value, Integer>) {
        take_gcd(row, batch);
      }
    }
  }

  // A column without a pivot has the characteristic as one, in a row that is otherwise zero.
  void take_gcd(const Vector& row, std::vector<Vector>& pending) {
    const Integer& modulus = a_.ring.characteristic();
    const Vector& old = pivots_.by_key[row.columns[0]];
    const Integer pivot = old.empty() ? modulus : old.values[0];
    const auto element = [&](const Integer& x) { return modulus == 0 ? x : mod(x, modulus); };
    Integer g;
    Integer s;
    Integer t;
    fmpz_xgcd(raw(g), raw(s), raw(t), raw(pivot), raw(row.values[0]));
    pending.push_back(
        combination(element(row.values[0] / g), old.view(), element(-(pivot / g)), row.view()));
    Vector better = combination(element(s), old.view(), element(t), row.view());
    if (modulus != 0) pending.push_back(combination(element(modulus / g), better.view()));
    store(reduced(better.view(), sums_[0], row.columns[0]));
  }

  [[nodiscard]] bool should_turn_dense(std::size_t rows) const {
    const auto open = static_cast<double>(a_.cols - unit_pivots_);
    const double length = std::max(tuning::sweep_dense_length, tuning::sweep_dense_share * open);
    const bool is_full = recent_.rows != 0 && recent_.entries >= length * recent_.rows;
    const double entry_bytes =
        a_.ring.is_finite() ? packed_bytes(RingData::of(a_.ring), 1, 512) / 512 : 16;
    return (is_full || recent_.longest_words > input_words_ + tuning::sweep_growth_words) &&
           4 * (entry_bytes * open * rows + bytes_) < allowed_memory(context_);
  }

  // The rows with the pivot 1 as structural pivots. The others are taken out, and follow them.
  Peeled<Value> as_peeled() {
    Peeled<Value> result{{}, {a_.ring, a_.cols}};
    for (auto col = static_cast<Index>(a_.cols); col-- > 0;) {
      Vector& row = pivots_.by_key[col];
      const bool is_unit = !row.empty() && row.values[0] == 1;
      (is_unit ? result.pivot_cols : result.free_cols).push_back(col);
      if (row.empty()) continue;
      (is_unit ? result.pivot_rows : result.other_rows).push_back(Index(result.matrix.rows()));
      result.matrix.append_row(row.view());
      if (is_unit) continue;
      row = {};
      pivots_.key_of_column[col] = no_index;
    }
    std::reverse(result.free_cols.begin(), result.free_cols.end());
    return result;
  }

  void finish_densely(std::span<const Index> rows) {
    Peeled<Value> system = as_peeled();
    for (const Index i : rows) {
      system.other_rows.push_back(static_cast<Index>(system.matrix.rows()));
      system.matrix.append_row(a_.row(i));
    }
    std::optional<Rows<Value>> form;
    if constexpr (std::is_same_v<Value, Integer>) {
      if (a_.ring.is_finite()) {
        form = form_of_residues(SchurOperator(system, context_).to_dense(context_), context_);
      }
    }
    if (!form) form = dense_form(whole_complement(system, context_), context_);
    form = spread(std::move(*form), system.free_cols, a_.cols);
    for (std::size_t i = 0; i < form->rows(); ++i) store(Vector(form->row(i)));
  }

  // If all pivots are 1, the rest of the form is minus the kernel, transposed.
  Rows<Value> solved_form(std::size_t first_wanted) {
    const Peeled<Value> system = as_peeled();
    pivots_ = {};
    Indices wanted = first_indices(system.free_cols.size());
    std::erase_if(wanted, [&](Index j) { return system.free_cols[j] < first_wanted; });
    Rows<Value> inputs = unit_rows<Value>(a_.ring, system.free_cols.size(), wanted);
    std::ranges::fill(inputs.values, scalars().negate(1));
    const Rows<Value> tails =
        spread(transposed(images_of(system, inputs, Image::extension, context_), context_),
               composed(system.free_cols, wanted), a_.cols);
    Rows<Value> form(a_.ring, a_.cols);
    for (std::size_t t = system.pivots(); t-- > 0;) {
      form.push(system.pivot_cols[t], 1);
      form.append_row(tails.row(system.pivot_cols[t]));
    }
    return form;
  }

  Rows<Value> reduced_form() {
    const auto reduce_from_the_right = [&](std::size_t done, std::size_t count) {
      for (std::size_t k = done; k < done + count; ++k) {
        const auto col = static_cast<Index>(a_.cols - 1 - k);
        if (pivots_.by_key[col].empty()) continue;
        report_progress(context_, "back substitution", static_cast<double>(k) / a_.cols);
        store(reduced(pivots_.by_key[col].view(), sums_[0], col));
      }
    };
    Step step(context_, nanoseconds(), "sparse back substitution", a_.ring, pivots_);
    step.run_in_rounds(a_.cols, tuning::sweep_batch, reduce_from_the_right, pivots_, bytes_);
    Rows<Value> form(a_.ring, a_.cols);
    for (const Vector& row : pivots_.by_key) {
      if (!row.empty()) form.append_row(row.view());
    }
    return form;
  }

  Rows<Value> a_;
  const Context& context_;
  PivotRows<Value> pivots_;  // The key is the column.
  std::vector<Accumulator<Value>> sums_;
  std::size_t unit_pivots_ = 0;
  std::size_t input_words_ = 0;
  double bytes_ = 0;
  Growth recent_;  // Of the rows that the last batch stored.
};

}  // namespace

Rows<Integer> dense_form(const Rows<Integer>& a, const Context& context) {
  if (a.ring.is_finite()) return form_of_residues(dense_residues(a, context), context);
  Rows<Integer> form = sparse_rows(hermite_form(dense_integers(a, context), context), context);
  form.starts.erase(std::unique(form.starts.begin(), form.starts.end()), form.starts.end());
  return form;
}

Rows<Rational> dense_form(const Rows<Rational>& a, const Context& context) {
  return sparse_rows(echelon(dense_integers(integral_rows(a), context), context).matrix, context);
}

template <class Value>
Rows<Value> swept_form(Rows<Value> a, std::size_t first_wanted, const Context& context) {
  if (a.nonzeros() == 0) return {a.ring, a.cols};
  if (suits_dense_code(a)) return dense_form(a, context);
  if constexpr (std::is_same_v<Value, Integer>) {
    if (auto form = first_wanted == 0 ? form_by_blocks(a, context) : std::nullopt)
      return std::move(*form);
  }
  return Sweep<Value>(std::move(a), context).run(first_wanted);
}

template <class Value>
Rows<Value> reduced_by(const Rows<Value>& a, const Rows<Value>& b, bool wants_transform,
                       const Context& context) {
  PivotRows<Value> pivots{{}, Indices(a.cols, no_index)};
  for (Index i = 0; i < b.rows(); ++i) {
    pivots.by_key.emplace_back(b.row(i));
    pivots.key_of_column[b.columns_of(i).front()] = i;
  }
  const Value one = 1;
  const auto make = [&](std::size_t i, Accumulator<Value>& sum) {
    const auto record = [&](Index key, const Value& factor) {
      const auto col = static_cast<Index>(a.cols + key);
      if (wants_transform) sum.add_multiple(factor, {{&col, 1}, &one});
    };
    sum.add_multiple(one, a.row(i));
    pivots.reduce(sum, no_index, record, context);
  };
  return make_rows<Value>(a.ring, a.rows(), a.cols + b.rows(), make, "the reduction", context);
}

template Rows<Integer> swept_form(Rows<Integer>, std::size_t, const Context&);
template Rows<Rational> swept_form(Rows<Rational>, std::size_t, const Context&);
template Rows<Integer> reduced_by(const Rows<Integer>&, const Rows<Integer>&, bool, const Context&);
template Rows<Rational> reduced_by(const Rows<Rational>&, const Rows<Rational>&, bool,
                                   const Context&);

}  // namespace exalin::detail::sparse
