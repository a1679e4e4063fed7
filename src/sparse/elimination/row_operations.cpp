#include <exalin/error.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/sparse_elimination.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "core/limits.hpp"

// Gaussian elimination over Z/p^k, with invertible row operations only.

namespace exalin {
namespace detail::row_operations {
namespace {

// The nonzero entries of a row of [A | I], from the left.
struct Term {
  std::size_t col;
  Integer value;
};
using Terms = std::vector<Term>;

[[noreturn]] void refuse_ring(const Ring& ring) {
  throw InvalidArgument("an echelon form by row operations needs Z/p^k, not " + ring.name());
}

Terms minus_multiple(const Terms& row, const Integer& factor, const Terms& other,
                     const Integer& modulus) {
  Terms result;
  result.reserve(row.size() + other.size());
  auto next = row.begin();
  for (const Term& term : other) {
    while (next != row.end() && next->col < term.col) result.push_back(*next++);
    const bool is_shared = next != row.end() && next->col == term.col;
    Integer value = mod((is_shared ? next++->value : 0) - factor * term.value, modulus);
    if (!value.is_zero()) result.push_back({term.col, std::move(value)});
  }
  result.insert(result.end(), next, row.end());
  return result;
}

// Of rows that start in one column, a short one whose first entry divides those of all others.
Terms take_pivot_row(std::vector<Terms>& rows, const Ring& ring) {
  const Integer& modulus = ring.characteristic();
  const auto cost = [&](const Terms& row) {
    return std::pair(gcd(row[0].value, modulus), row.size());
  };
  std::swap(*std::ranges::min_element(rows, {}, cost), rows.back());
  Terms row = std::move(rows.back());
  rows.pop_back();
  const Integer divisor = gcd(row[0].value, modulus);
  const std::optional<Integer> unit = ring.inverse(row[0].value / divisor);
  const auto is_multiple = [&](const Terms& other) { return (other[0].value % divisor).is_zero(); };
  if (!unit || (divisor != 1 && !std::ranges::all_of(rows, is_multiple))) refuse_ring(ring);
  for (Term& term : row) term.value = mod(term.value * *unit, modulus);
  return row;
}

void reduce_above_pivots(std::vector<Terms>& rows, const Integer& modulus, const Context& context) {
  std::map<std::size_t, const Terms*> lower;
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    poll(context);
    for (std::size_t k = 1; k < row->size();) {
      const auto pivot = lower.find((*row)[k].col);
      if (pivot == lower.end() || (*row)[k].value < pivot->second->front().value) {
        ++k;
      } else {
        const Integer quotient = (*row)[k].value / pivot->second->front().value;
        *row = minus_multiple(*row, quotient, *pivot->second, modulus);
      }
    }
    lower.emplace(row->front().col, &*row);
  }
}

SparseMatrix columns_of(const std::vector<Terms>& rows, const Ring& ring, std::size_t first,
                        std::size_t count, const Context& context) {
  SparseBuilder builder(ring, rows.size(), count, context);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (const Term& term : rows[i]) {
      if (term.col >= first && term.col - first < count)
        builder.add(i, term.col - first, term.value);
    }
  }
  return builder.finish();
}

SparseEchelonWithTransform eliminate(const SparseMatrix& a, const Context& context) {
  const Ring& ring = a.ring();
  if (!ring.is_finite() || ring.degree() > 1) refuse_ring(ring);
  std::map<std::size_t, std::vector<Terms>> starting_in;
  std::vector<Terms> relations;
  const auto file = [&](Terms row) {
    (row[0].col < a.cols() ? starting_in[row[0].col] : relations).push_back(std::move(row));
  };
  for (std::size_t i = 0; i < a.rows(); ++i) {
    const SparseRow row = a.row(i);
    Terms terms;
    for (std::size_t k = 0; k < row.size(); ++k)
      terms.push_back({row.columns()[k], row.numerator(k)});
    terms.push_back({a.cols() + i, 1});
    file(std::move(terms));
  }

  std::vector<Terms> form;
  std::vector<std::size_t> pivots;
  while (!starting_in.empty()) {
    auto column = starting_in.extract(starting_in.begin());
    const Terms& pivot = form.emplace_back(take_pivot_row(column.mapped(), ring));
    pivots.push_back(column.key());
    for (const Terms& row : column.mapped()) {
      poll(context);
      file(minus_multiple(row, row[0].value / pivot[0].value, pivot, ring.characteristic()));
    }
  }
  reduce_above_pivots(form, ring.characteristic(), context);
  return {columns_of(form, ring, 0, a.cols(), context), std::move(pivots),
          columns_of(form, ring, a.cols(), a.rows(), context),
          columns_of(relations, ring, a.cols(), a.rows(), context)};
}

}  // namespace
}  // namespace detail::row_operations

SparseEchelonWithTransform echelon_by_row_operations(const SparseMatrix& a,
                                                     const Context& context) {
  const MemoryBudget budget(context);
  return detail::row_operations::eliminate(a, context);
}

}  // namespace exalin
