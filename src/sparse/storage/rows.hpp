#pragma once
#include <exalin/context.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "core/pattern.hpp"
#include "sparse/storage/scalars.hpp"

// The working form of a sparse matrix: compressed rows, in a shape so small that an array over its
// rows or columns is affordable. The entries of a row are nonzero, and in any order.

namespace exalin::detail::sparse {

using detail::Index;
using detail::Indices;
using detail::no_index;

template <class Value>
struct RowView {
  [[nodiscard]] std::size_t size() const { return columns.size(); }

  std::span<const Index> columns;
  const Value* values;
};

template <class Value>
struct Rows : Pattern {
  Rows(Ring entry_ring, std::size_t width) : ring(std::move(entry_ring)) { cols = width; }

  [[nodiscard]] RowView<Value> row(std::size_t i) const {
    return {columns_of(i), values.data() + starts[i]};
  }
  /// Adds to the row that the next `end_row` closes.
  [[gnu::flatten]] void push(std::size_t col, Value value) {
    columns.push_back(static_cast<Index>(col));
    values.push_back(std::move(value));
  }
  [[gnu::flatten]] void push_all(RowView<Value> source, std::size_t offset = 0) {
    for (std::size_t k = 0; k < source.size(); ++k) {
      push(source.columns[k] + offset, source.values[k]);
    }
  }
  void append_row(RowView<Value> source) {
    push_all(source);
    end_row();
  }
  void append_rows(const Rows& more) {
    for (std::size_t i = 0; i < more.rows(); ++i) append_row(more.row(i));
  }
  /// For estimates; without what long values own.
  [[nodiscard]] double bytes() const {
    return static_cast<double>(nonzeros() * (sizeof(Index) + sizeof(Value)) + 8 * (rows() + cols));
  }

  Ring ring;
  std::vector<Value> values;
};

/// Some rows and columns of a larger matrix, with the positions that they have there.
template <class Value>
struct Part {
  Rows<Value> matrix;
  Indices row_of;
  Indices col_of;
};

/// A dense row that remembers where it was touched.
template <class Value>
class Accumulator {
 public:
  Accumulator(const Ring& ring, std::size_t cols)
      : scalars_(ring), values_(cols), is_touched_(cols) {}

  [[nodiscard]] const Scalars<Value>& scalars() const { return scalars_; }
  [[nodiscard]] const Value& operator[](Index col) const { return values_[col]; }
  /// The columns in the order of their first change.
  [[nodiscard]] const Indices& touched() const { return touched_; }

  [[gnu::flatten]] void add_multiple(const Value& factor, RowView<Value> row) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      const Index col = row.columns[k];
      if (is_touched_[col] == 0) {
        is_touched_[col] = 1;
        touched_.push_back(col);
      }
      scalars_.add_product(values_[col], factor, row.values[k]);
    }
  }
  void sort() { std::sort(touched_.begin(), touched_.end()); }
  /// Hands the nonzero entries to target.push(col, value), and becomes zero.
  template <class Target>
  [[gnu::flatten]] void move_to(Target& target) {
    for (const Index col : touched_) {
      is_touched_[col] = 0;
      if (!values_[col].is_zero()) target.push(col, std::exchange(values_[col], Value()));
    }
    touched_.clear();
  }

 private:
  Scalars<Value> scalars_;
  std::vector<Value> values_;
  std::vector<std::uint8_t> is_touched_;
  Indices touched_;
};

// One optimised copy of these serves all callers.
extern template struct Rows<Integer>;
extern template struct Rows<Rational>;
extern template class Accumulator<Integer>;
extern template class Accumulator<Rational>;

/// The most bytes that a call may use.
[[nodiscard]] double allowed_memory(const Context& context);

/// 0, 1, ..., count - 1.
[[nodiscard]] Indices first_indices(std::size_t count);
/// For each number below `count`, its position in the list, or `no_index`.
[[nodiscard]] Indices positions_in(std::span<const Index> list, std::size_t count);
/// The numbers below `count` that are not listed, ascending.
[[nodiscard]] Indices unlisted(std::span<const Index> list, std::size_t count);
/// outer[inner[0]], outer[inner[1]], ...
[[nodiscard]] Indices composed(std::span<const Index> outer, std::span<const Index> inner);

[[nodiscard]] Pattern transposed_pattern(const Pattern& a);
/// Its rows are sorted.
template <class Value>
[[nodiscard]] Rows<Value> transposed(const Rows<Value>& a, const Context& context);
template <class Value>
void sort_rows(Rows<Value>& a);
/// Row i has a 1 in column places[i].
template <class Value>
[[nodiscard]] Rows<Value> unit_rows(const Ring& ring, std::size_t cols,
                                    std::span<const Index> places);
/// The listed rows, and of them the listed columns, which are distinct.
template <class Value>
[[nodiscard]] Rows<Value> selected(const Rows<Value>& a, std::span<const Index> rows,
                                   std::span<const Index> cols);
/// Column j becomes column places[j] of `cols`.
template <class Value>
[[nodiscard]] Rows<Value> spread(Rows<Value> a, std::span<const Index> places, std::size_t cols) {
  for (Index& col : a.columns) col = places[col];
  a.cols = cols;
  return a;
}
/// The rows and columns that are not zero, in their order.
template <class Value>
[[nodiscard]] Part<Value> nonzero_part(Rows<Value> a);
/// The first of each set of rows that are multiples of one another, over a field. Those with
/// the same columns are compared with the first of them only. The rows are sorted.
template <class Value>
[[nodiscard]] Indices unrepeated_rows(const Rows<Value>& a);

/// The blocks that A falls into under permutations, or none if there is only one. A has no zero
/// row or column.
template <class Value>
[[nodiscard]] std::vector<Part<Value>> independent_blocks(const Rows<Value>& a);

/// Fills an accumulator with row i of some result.
template <class Value>
using RowMaker = std::function<void(std::size_t, Accumulator<Value>&)>;
/// The `count` rows that `make` gives, on several threads. `job` names them if memory runs out.
template <class Value>
[[nodiscard]] Rows<Value> make_rows(const Ring& ring, std::size_t count, std::size_t cols,
                                    const RowMaker<Value>& make, std::string_view job,
                                    const Context& context);
template <class Value>
[[nodiscard]] Rows<Value> product_of(const Rows<Value>& a, const Rows<Value>& b,
                                     const Context& context);

/// Over Z: each row times the least number that makes it integral.
[[nodiscard]] Rows<Integer> integral_rows(const Rows<Rational>& a);
[[nodiscard]] inline const Rows<Integer>& integral_rows(const Rows<Integer>& a) { return a; }
/// Integers as entries over `ring`, which is Z or Q.
template <class Value>
[[nodiscard]] Rows<Value> from_integers(const Rows<Integer>& a, const Ring& ring);
/// A over Z or Q modulo a prime; nothing if that divides a denominator.
template <class Value>
[[nodiscard]] std::optional<Rows<Integer>> residues(const Rows<Value>& a, const Ring& field);

}  // namespace exalin::detail::sparse
