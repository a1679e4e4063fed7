#include "integer/structure/combinations.hpp"

#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>
#include <exalin/matrix_tools.hpp>

#include <algorithm>
#include <span>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/line_lengths.hpp"
#include "integer/structure/tuning.hpp"

namespace exalin::detail {
namespace {

// Among the listed rows, by preference in those listed first.
PlainCombinations combinations_among(const IntegerMatrix& a, std::span<const std::size_t> order,
                                     const Context& context) {
  const Echelon form = echelon(
      transpose(to_ring(select_rows(a, order), prime_field(combination_prime), context), context),
      context);
  const std::vector<std::size_t> others = complement(form.pivots, order.size());
  const IntegerMatrix guesses = lift_centred(
      transpose(submatrix(form.matrix, all_positions(form.pivots.size()), others), context),
      context);
  const auto in_a = [&](std::vector<std::size_t> places) {
    for (std::size_t& place : places) place = order[place];
    return places;
  };
  const auto row_of = [](const IntegerMatrix& x, std::size_t i) {
    return rows_between(x, i, i + 1);
  };

  // A residue that is no small integer is rarely in the smallest quarter.
  std::vector<std::size_t> likely = all_positions(others.size());
  std::erase_if(likely, [&](std::size_t k) {
    return combination_prime >> row_of(guesses, k).bit_length() < 4;
  });
  std::ranges::sort(likely, {}, [&](std::size_t k) { return order[others[k]]; });
  PlainCombinations found;
  std::vector<std::size_t> proved;
  const std::vector<std::size_t> basis = in_a(form.pivots);
  if (!likely.empty()) {
    const IntegerMatrix sums =
        multiply(narrowed(select_rows(guesses, likely)), narrowed(select_rows(a, basis)), context);
    for (std::size_t k = 0; k < likely.size(); ++k) {
      const std::size_t row = order[others[likely[k]]];
      if (row_of(sums, k) != row_of(a, row)) continue;
      proved.push_back(likely[k]);
      found.dropped.push_back(row);
    }
  }
  found.kept = complement(found.dropped, a.rows());
  found.coefficients = select_columns(
      spread_columns(narrowed(select_rows(guesses, proved)), basis, a.rows(), context), found.kept);
  return found;
}

}  // namespace

IntegerMatrix PlainCombinations::relations(const Context& context) const {
  IntegerMatrix rows =
      spread_columns(scale(coefficients, -1, context), kept, kept.size() + dropped.size(), context);
  for (std::size_t k = 0; k < dropped.size(); ++k) rows.set(k, dropped[k], 1);
  return rows;
}

PlainCombinations plain_combinations(const IntegerMatrix& a, const Context& context) {
  const Context quiet = without_progress(context);
  const std::vector<double> lengths = LineLengths(a).row_sums;
  std::vector<std::size_t> order = all_positions(a.rows());
  std::ranges::stable_sort(order, [&](auto x, auto y) { return lengths[x] < lengths[y]; });
  // So many rows have relations, and if none is plain, those of later rows will hardly be.
  if (const std::size_t trial = a.cols() + tuning::trial_combinations;
      trial + trial / 2 < a.rows()) {
    PlainCombinations first = combinations_among(a, std::span(order).first(trial), quiet);
    if (first.dropped.empty()) return first;
  }
  return combinations_among(a, order, quiet);
}

}  // namespace exalin::detail
