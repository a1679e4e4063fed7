#include "sparse/storage/rows.hpp"

#include <atomic>
#include <bit>
#include <numeric>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/step.hpp"
#include "sparse/storage/archiving.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

// Calls place(entry of A, entry of the result) for each entry.
template <class Place>
void transpose_pattern(Pattern& result, const Pattern& a, const Place& place) {
  result.cols = a.rows();
  result.starts.assign(a.cols + 2, 0);
  for (const Index col : a.columns) ++result.starts[col + std::size_t{2}];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  result.columns.resize(a.nonzeros());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      const std::size_t target = result.starts[a.columns[k] + std::size_t{1}]++;
      result.columns[target] = static_cast<Index>(i);
      place(k, target);
    }
  }
  result.starts.pop_back();
}

// In linear time, for a row that is not much shorter than the words of a bit for each column. The
// last two arguments are zero before and after.
template <class Value>
void sort_by_marks(Rows<Value>& a, std::size_t row, std::vector<std::uint64_t>& marks,
                   std::vector<Value>& values) {
  marks.resize((a.cols + 63) / 64);
  values.resize(a.cols);
  for (std::size_t k = a.starts[row]; k < a.starts[row + 1]; ++k) {
    marks[a.columns[k] / 64] |= std::uint64_t{1} << a.columns[k] % 64;
    std::swap(values[a.columns[k]], a.values[k]);
  }
  for (std::size_t w = 0, k = a.starts[row]; w < marks.size(); ++w) {
    for (std::uint64_t rest = std::exchange(marks[w], 0); rest != 0; rest &= rest - 1, ++k) {
      a.columns[k] = static_cast<Index>(64 * w + std::countr_zero(rest));
      std::swap(values[a.columns[k]], a.values[k]);
    }
  }
}

}  // namespace

double allowed_memory(const Context& context) {
  const std::size_t limit = context.memory_limit;
  return static_cast<double>(limit == 0 ? machine_memory() : std::min(limit, machine_memory()));
}

Indices first_indices(std::size_t count) {
  Indices list(count);
  std::iota(list.begin(), list.end(), Index{0});
  return list;
}

Indices positions_in(std::span<const Index> list, std::size_t count) {
  Indices positions(count, no_index);
  for (std::size_t k = 0; k < list.size(); ++k) positions[list[k]] = static_cast<Index>(k);
  return positions;
}

Indices unlisted(std::span<const Index> list, std::size_t count) {
  const Indices positions = positions_in(list, count);
  Indices rest;
  for (Index i = 0; i < count; ++i) {
    if (positions[i] == no_index) rest.push_back(i);
  }
  return rest;
}

Indices composed(std::span<const Index> outer, std::span<const Index> inner) {
  Indices list(inner.size());
  for (std::size_t k = 0; k < inner.size(); ++k) list[k] = outer[inner[k]];
  return list;
}

Pattern transposed_pattern(const Pattern& a) {
  Pattern result;
  transpose_pattern(result, a, [](std::size_t, std::size_t) {});
  return result;
}

template <class Value>
Rows<Value> transposed(const Rows<Value>& a, const Context& context) {
  poll(context);
  require_memory(context, 2 * a.bytes(), "the sparse transpose");
  Rows<Value> result(a.ring, 0);
  result.values.resize(a.nonzeros());
  transpose_pattern(result, a, [&](std::size_t from, std::size_t to) {
    // The target is zero, and need not be fetched to be released.
    std::construct_at(&result.values[to], a.values[from]);
  });
  return result;
}

template <class Value>
void sort_rows(Rows<Value>& a) {
  std::vector<std::uint64_t> keys;
  std::vector<Value> values;
  std::vector<std::uint64_t> marks;
  std::vector<Value> spread_values;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    const auto columns = a.columns_of(i);
    if (std::is_sorted(columns.begin(), columns.end())) continue;
    keys.clear();
    values.clear();
    if (a.cols <= std::min(256 * columns.size(), a.nonzeros())) {
      sort_by_marks(a, i, marks, spread_values);
      continue;
    }
    for (std::size_t k = 0; k < columns.size(); ++k) {
      keys.push_back(std::uint64_t{columns[k]} << 32 | k);
      values.push_back(std::move(a.values[a.starts[i] + k]));
    }
    std::sort(keys.begin(), keys.end());
    for (std::size_t k = 0; k < keys.size(); ++k) {
      a.columns[a.starts[i] + k] = static_cast<Index>(keys[k] >> 32);
      a.values[a.starts[i] + k] = std::move(values[static_cast<Index>(keys[k])]);
    }
  }
}

template <class Value>
Rows<Value> unit_rows(const Ring& ring, std::size_t cols, std::span<const Index> places) {
  Rows<Value> result(ring, cols);
  for (const Index place : places) {
    result.push(place, 1);
    result.end_row();
  }
  return result;
}

template <class Value>
Rows<Value> selected(const Rows<Value>& a, std::span<const Index> rows,
                     std::span<const Index> cols) {
  const Indices places = positions_in(cols, a.cols);
  Rows<Value> result(a.ring, cols.size());
  for (const Index i : rows) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      if (places[a.columns[k]] != no_index) result.push(places[a.columns[k]], a.values[k]);
    }
    result.end_row();
  }
  return result;
}

template <class Value>
Part<Value> nonzero_part(Rows<Value> a) {
  Indices row_of;
  for (Index i = 0; i < a.rows(); ++i) {
    if (a.length(i) != 0) row_of.push_back(i);
  }
  a.starts.erase(std::unique(a.starts.begin(), a.starts.end()), a.starts.end());
  Indices places(a.cols, no_index);
  for (const Index col : a.columns) places[col] = 0;
  Indices col_of;
  for (Index col = 0; col < a.cols; ++col) {
    if (places[col] == no_index) continue;
    places[col] = static_cast<Index>(col_of.size());
    col_of.push_back(col);
  }
  if (col_of.size() < a.cols) a = spread(std::move(a), places, col_of.size());
  return {std::move(a), std::move(row_of), std::move(col_of)};
}

template <class Value>
Indices unrepeated_rows(const Rows<Value>& a) {
  const Scalars<Value> scalars(a.ring);
  const auto is_multiple = [&](RowView<Value> x, RowView<Value> y) {
    if (!std::ranges::equal(x.columns, y.columns)) return false;
    for (std::size_t k = 1; k < x.size(); ++k) {
      if (scalars.multiply(x.values[k], y.values[0]) != scalars.multiply(y.values[k], x.values[0]))
        return false;
    }
    return true;
  };
  Indices table(std::bit_ceil(2 * a.rows() + 1), no_index);
  Indices kept;
  for (Index i = 0; i < a.rows(); ++i) {
    std::uint64_t hash = 0;
    for (const Index col : a.columns_of(i))
      hash = (std::rotl(hash, 29) + col + 1) * 0x9e3779b97f4a7c15;
    std::size_t place = std::rotl(hash, 32) & (table.size() - 1);
    while (table[place] != no_index &&
           !std::ranges::equal(a.columns_of(i), a.columns_of(table[place]))) {
      place = (place + 1) & (table.size() - 1);
    }
    if (table[place] == no_index) table[place] = i;
    if (table[place] == i || !is_multiple(a.row(i), a.row(table[place]))) kept.push_back(i);
  }
  return kept;
}

template <class Value>
std::vector<Part<Value>> independent_blocks(const Rows<Value>& a) {
  ColumnClasses classes = column_classes(a);
  if (classes.count() <= 1) return {};
  Indices block_of(a.cols);
  std::vector<Part<Value>> blocks;
  Indices places(a.cols);
  for (Index col = 0; col < a.cols; ++col) {
    if (classes.first_of(col) == col) {
      block_of[col] = static_cast<Index>(blocks.size());
      blocks.push_back({{a.ring, 0}, {}, {}});
    } else {
      block_of[col] = block_of[classes.first_of(col)];
    }
    Part<Value>& block = blocks[block_of[col]];
    places[col] = static_cast<Index>(block.matrix.cols++);
    block.col_of.push_back(col);
  }
  for (Index i = 0; i < a.rows(); ++i) {
    Part<Value>& block = blocks[block_of[a.columns_of(i).front()]];
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      block.matrix.push(places[a.columns[k]], a.values[k]);
    }
    block.matrix.end_row();
    block.row_of.push_back(i);
  }
  return blocks;
}

template <class Value>
Rows<Value> make_rows(const Ring& ring, std::size_t count, std::size_t cols,
                      const RowMaker<Value>& make, std::string_view job, const Context& context) {
  const std::size_t tasks =
      std::clamp<std::size_t>(count / tuning::sparse_task_rows, 1, thread_count(context));
  std::vector<Rows<Value>> pieces(tasks, {ring, cols});
  std::atomic<std::size_t> words = 0;
  parallel_for(context, tasks, [&](std::size_t task) {
    Rows<Value> piece(ring, cols);
    Accumulator<Value> sum(ring, cols);
    const std::size_t first = count * task / tasks;
    const std::size_t end = count * (task + 1) / tasks;
    for (std::size_t i = first, counted = 0; i < end; ++i) {
      make(i, sum);
      sum.move_to(piece);
      piece.end_row();
      if (i % 64 != 0 && piece.nonzeros() < counted + tuning::sparse_poll_entries) continue;
      std::size_t more = 0;
      for (; counted < piece.nonzeros(); ++counted) {
        more += sizeof(Value) / 8 + 1 + extra_words(piece.values[counted]);
      }
      // Growing and joining the pieces copies them.
      require_memory(context, 16.0 * static_cast<double>(words += more), job);
      report_progress(context, job, static_cast<double>(i - first) / (end - first));
    }
    pieces[task] = std::move(piece);
  });
  for (std::size_t task = 1; task < tasks; ++task) {
    pieces[0].append_rows(std::exchange(pieces[task], {ring, cols}));
  }
  return std::move(pieces[0]);
}

template <class Value>
Rows<Value> product_of(const Rows<Value>& a, const Rows<Value>& b, const Context& context) {
  const auto make = [&](std::size_t i, Accumulator<Value>& sum) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      sum.add_multiple(a.values[k], b.row(a.columns[k]));
    }
  };
  constexpr std::string_view job = "the sparse product";
  const double nanoseconds = tuning::sparse_product_time * static_cast<double>(a.nonzeros()) *
                             static_cast<double>(b.nonzeros()) / static_cast<double>(b.rows() + 1);
  Step step(context, nanoseconds, "sparse product", a, b);
  if (!step.is_active()) return make_rows<Value>(a.ring, a.rows(), b.cols, make, job, context);

  const unsigned threads = thread_count(context);
  const std::size_t round = std::max(tuning::sparse_task_rows * threads,
                                     step.piece_length(a.rows(), nanoseconds, threads));
  Rows<Value> product(a.ring, b.cols);
  const auto multiply_round = [&](std::size_t first, std::size_t count) {
    report_progress(context, job, static_cast<double>(first) / static_cast<double>(a.rows()));
    step.require_memory(context, 2 * product.bytes(), job);
    const auto make_later = [&](std::size_t i, Accumulator<Value>& sum) { make(first + i, sum); };
    product.append_rows(
        make_rows<Value>(a.ring, count, b.cols, make_later, job, without_progress(context)));
  };
  step.run_in_rounds(a.rows(), round, multiply_round, product);
  return product;
}

Rows<Integer> integral_rows(const Rows<Rational>& a) {
  Rows<Integer> result(Ring::integers(), a.cols);
  static_cast<Pattern&>(result) = a;
  result.values.reserve(a.nonzeros());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    const std::span values(a.row(i).values, a.length(i));
    Integer common = 1;
    for (const Rational& value : values) {
      if (!value.is_integer()) common = lcm(common, value.denominator());
    }
    for (const Rational& value : values) {
      result.values.push_back(value.numerator());
      if (common != 1) result.values.back() *= common / value.denominator();
    }
  }
  return result;
}

template <class Value>
Rows<Value> from_integers(const Rows<Integer>& a, const Ring& ring) {
  Rows<Value> result(ring, a.cols);
  static_cast<Pattern&>(result) = a;
  result.values.assign(a.values.begin(), a.values.end());
  return result;
}

template <class Value>
std::optional<Rows<Integer>> residues(const Rows<Value>& a, const Ring& field) {
  const RingData& data = RingData::of(field);
  Rows<Integer> result(field, a.cols);
  result.columns.reserve(a.nonzeros());
  result.values.reserve(a.nonzeros());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      auto residue = residue_of(numerator_of(a.values[k]), denominator_of(a.values[k]), data);
      if (!residue) return std::nullopt;
      if (!residue->is_zero()) result.push(a.columns[k], std::move(*residue));
    }
    result.end_row();
  }
  return result;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define EXALIN_INSTANTIATE(V)                                                                \
  template struct Rows<V>;                                                                   \
  template class Accumulator<V>;                                                             \
  template Rows<V> transposed(const Rows<V>&, const Context&);                               \
  template void sort_rows(Rows<V>&);                                                         \
  template Rows<V> unit_rows(const Ring&, std::size_t, std::span<const Index>);              \
  template Rows<V> selected(const Rows<V>&, std::span<const Index>, std::span<const Index>); \
  template Indices unrepeated_rows(const Rows<V>&);                                          \
  template Part<V> nonzero_part(Rows<V>);                                                    \
  template std::vector<Part<V>> independent_blocks(const Rows<V>&);                          \
  template Rows<V> make_rows(const Ring&, std::size_t, std::size_t, const RowMaker<V>&,      \
                             std::string_view, const Context&);                              \
  template Rows<V> product_of(const Rows<V>&, const Rows<V>&, const Context&);               \
  template Rows<V> from_integers(const Rows<Integer>&, const Ring&);                         \
  template std::optional<Rows<Integer>> residues(const Rows<V>&, const Ring&);
// NOLINTEND(bugprone-macro-parentheses)
EXALIN_INSTANTIATE(Integer)
EXALIN_INSTANTIATE(Rational)
#undef EXALIN_INSTANTIATE

}  // namespace exalin::detail::sparse
