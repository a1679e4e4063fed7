#include "sparse/storage/storage.hpp"

#include <iterator>

#include "core/limits.hpp"
#include "ring/rational_access.hpp"

namespace exalin::detail::sparse {

double stored_bytes(const Ring& ring, double entries, double nonzero_rows) {
  const double entry_bytes = ring.size() == 2 ? 4 : is_rationals(ring) ? 20 : 12;
  return entry_bytes * entries + 16 * nonzero_rows;
}

void require_entry(const Ring& ring, const Rational& value) {
  if (!value.is_integer() && !is_rationals(ring)) {
    throw InvalidArgument(fmt::format("{}/{} is not an element of {}", value.numerator(),
                                      value.denominator(), ring.name()));
  }
  if (ring.is_finite()) require_element(RingData::of(ring), value.numerator());
}

Rational sum_in(const Ring& ring, const Rational& a, const Rational& b) {
  return ring.is_finite() ? RingData::of(ring).add(a.numerator(), b.numerator()) : a + b;
}

void require_match(const SparseMatrix& a, const SparseMatrix& b, bool shapes_fit,
                   std::string_view job, std::string_view need) {
  if (a.ring() != b.ring()) {
    throw InvalidArgument(fmt::format("{} needs one ring, but the operands are over {} and {}", job,
                                      a.ring().name(), b.ring().name()));
  }
  if (shapes_fit) return;
  throw InvalidArgument(fmt::format("{} needs {}, but the operands are {} x {} and {} x {}", job,
                                    need, a.rows(), a.cols(), b.rows(), b.cols()));
}

Indices used_rows(const SparseMatrix& a) {
  Indices rows(a.count_nonzero_rows());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i] = static_cast<Index>(a.nonzero_row(i).index());
  }
  return rows;
}

Indices used_columns(const SparseMatrix& a) {
  Indices cols;
  if (affords_column_table(a)) {
    std::vector<std::uint8_t> is_used(a.cols());
    for_each_entry(a, [&](const SparseRow& row, std::size_t k) { is_used[row.columns()[k]] = 1; });
    for (Index col = 0; col < a.cols(); ++col) {
      if (is_used[col] != 0) cols.push_back(col);
    }
    return cols;
  }
  for_each_entry(a, [&](const SparseRow& row, std::size_t k) { cols.push_back(row.columns()[k]); });
  std::sort(cols.begin(), cols.end());
  cols.erase(std::unique(cols.begin(), cols.end()), cols.end());
  return cols;
}

Indices merged(const Indices& a, const Indices& b) {
  Indices both;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

void take_fractions(SparseEntries& entries, std::span<Rational> values) {
  const std::size_t first = entries.columns.size() - values.size();
  const auto take = [&](std::vector<Integer>& list, const auto& part) {
    const auto is_one = [&](Rational& value) { return part(value) == 1; };
    if (list.empty() && std::ranges::all_of(values, is_one)) return;
    list.reserve(entries.columns.capacity());
    list.resize(first, 1);
    for (Rational& value : values) list.push_back(std::move(part(value)));
  };
  take(entries.numerators, RationalAccess::numerator);
  take(entries.denominators, RationalAccess::denominator);
}

SparseMatrix into_transpose(SparseMatrix a, const Context& context) {
  if (!affords_column_table(a)) return transpose(a, context);
  const std::size_t count = a.count_nonzeros();
  require_memory(context,
                 2 * stored_bytes(a.ring(), count, a.count_nonzero_rows()) + 24.0 * a.cols(),
                 "the sparse transpose");
  SparseEntries& from = SparseAccess::entries(a);
  const auto slots = SparseAccess::slots(a);
  std::vector<std::size_t> next(a.cols());
  for (const auto& slot : slots) {
    for (std::size_t k = slot.first; k < slot.first + slot.size; ++k) ++next[from.columns[k]];
  }
  SparseMatrix result(a.ring(), a.cols(), a.rows());
  for (std::size_t col = 0, first = 0; col < a.cols(); ++col) {
    const std::size_t size = std::exchange(next[col], first);
    if (size != 0) SparseAccess::add_row(result, col, first, size);
    first += size;
  }
  SparseEntries& to = SparseAccess::entries(result);
  to.columns.resize(count);
  to.numerators.resize(from.numerators.empty() ? 0 : count, 1);
  to.denominators.resize(from.denominators.empty() ? 0 : count, 1);
  for (const auto& slot : slots) {
    if (slot.row % 64 == 0) poll(context);
    for (std::size_t k = slot.first; k < slot.first + slot.size; ++k) {
      const std::size_t target = next[from.columns[k]]++;
      to.columns[target] = slot.row;
      if (k < from.numerators.size()) to.numerators[target] = std::move(from.numerators[k]);
      if (k < from.denominators.size()) to.denominators[target] = std::move(from.denominators[k]);
    }
  }
  return result;
}

template <class Value>
Rows<Value> working_form(const SparseMatrix& a, std::span<const Index> rows,
                         std::span<const Index> cols, const Context& context) {
  constexpr bool is_rational = std::is_same_v<Value, Rational>;
  poll(context);
  const auto entries = static_cast<double>(a.count_nonzeros());
  require_memory(context,
                 stored_bytes(a.ring(), entries, static_cast<double>(a.count_nonzero_rows())) +
                     entries * (4 + sizeof(Value)) + 12.0 * (rows.size() + cols.size()),
                 "a working copy of the sparse matrix");
  const Indices table = affords_column_table(a) ? positions_in(cols, a.cols()) : Indices();
  const auto place_of = [&](Index col) {
    if (!table.empty()) return table[col];
    const auto found = std::lower_bound(cols.begin(), cols.end(), col);
    return found != cols.end() && *found == col ? Index(found - cols.begin()) : no_index;
  };
  Rows<Value> result(is_rational ? Ring::rationals() : a.ring(), cols.size());
  result.starts.reserve(rows.size() + 1);
  result.columns.reserve(a.count_nonzeros());
  result.values.reserve(a.count_nonzeros());
  for (const Index i : rows) {
    const SparseRow row = a.row(i);
    for (std::size_t k = 0; k < row.size(); ++k) {
      const Index place = place_of(row.columns()[k]);
      if (place == no_index) continue;
      if constexpr (is_rational) {
        result.push(place, row.value(k));
      } else {
        result.push(place, row.numerator(k));
      }
    }
    result.end_row();
  }
  return result;
}

template <class Value>
SparseMatrix stored_form(Rows<Value> a, std::span<const Index> row_of, std::size_t rows,
                         std::span<const Index> col_of, std::size_t cols, const Context& context) {
  poll(context);
  require_memory(context, a.bytes() + 1.5 * stored_bytes(a.ring, a.nonzeros(), a.rows()),
                 "the sparse result");
  a = spread(std::move(a), col_of, cols);
  sort_rows(a);
  SparseMatrix result(a.ring, rows, cols);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (a.length(i) != 0) SparseAccess::add_row(result, row_of[i], a.starts[i], a.length(i));
  }
  SparseEntries& entries = SparseAccess::entries(result);
  entries.columns = std::move(a.columns);
  if constexpr (std::is_same_v<Value, Rational>) {
    take_fractions(entries, a.values);
  } else if (!std::ranges::all_of(a.values, [](const Integer& value) { return value == 1; })) {
    entries.numerators = std::move(a.values);
  }
  return result;
}

template Rows<Integer> working_form(const SparseMatrix&, std::span<const Index>,
                                    std::span<const Index>, const Context&);
template Rows<Rational> working_form(const SparseMatrix&, std::span<const Index>,
                                     std::span<const Index>, const Context&);
template SparseMatrix stored_form(Rows<Integer>, std::span<const Index>, std::size_t,
                                  std::span<const Index>, std::size_t, const Context&);
template SparseMatrix stored_form(Rows<Rational>, std::span<const Index>, std::size_t,
                                  std::span<const Index>, std::size_t, const Context&);

}  // namespace exalin::detail::sparse
