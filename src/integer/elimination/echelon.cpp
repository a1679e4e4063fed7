#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/elimination/scaling.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"

// Scaling the rows of A changes neither its rank profile nor its echelon form, so those of a
// rational matrix are those of its numerators.

namespace exalin {

using namespace detail;

namespace {

// The matrix with the identity in the columns `ones`, and `rest` in the columns `others`. Its rows
// need not be in lowest terms.
RationalMatrix with_identity(const IntegerMatrix& rest, std::vector<Integer> denominators,
                             std::span<const std::size_t> others, std::span<const std::size_t> ones,
                             const Context& context) {
  IntegerMatrix numerators = spread_columns(rest, others, others.size() + ones.size(), context);
  for (std::size_t i = 0; i < ones.size(); ++i) numerators.set(i, ones[i], denominators[i]);
  return {std::move(numerators), std::move(denominators), context};
}

// Writing rows in terms of later ones gives relations that are in reduced echelon form already,
// but for their order: the dependent rows descend.
ScaledRelations relations_from_below(const IntegerMatrix& a, const Context& context) {
  const std::vector<std::size_t> downwards = positions_downwards(a.rows());
  ScaledRelations result = scaled_relations(select_rows(a, downwards), context);
  RowRelations& found = result.relations;
  std::ranges::reverse(result.row_factors);
  found.dependent = renamed(found.dependent, downwards);
  found.independent = renamed(found.independent, downwards);
  return result;
}

// Denominators that belong to the columns show in the rows of A only, so its scaling is taken out
// before it is transposed.
ScaledRelations relations_of_columns(const IntegerMatrix& a, bool from_below,
                                     const Context& context) {
  const auto relations = from_below ? relations_from_below : scaled_relations;
  if (entry_bytes(a) < sizeof(Integer) ||
      (a.rows() >= a.cols() &&
       profile_modulo(a, elimination_prime(0, context), context).cols.size() == a.cols())) {
    return relations(transpose(a, context), context);
  }
  const Unscaled core(a, context);
  ScaledRelations result = relations(transpose(core.matrix(), context), context);
  if (!core.column_factors.empty()) result.row_factors.resize(a.cols(), 1);
  for (std::size_t j = 0; j < core.column_factors.size(); ++j) {
    result.row_factors[j] *= core.column_factors[j];
  }
  return result;
}

// Takes the coordinates, and gives their transpose with the scaling applied, as rows and their
// denominators. They need not be in lowest terms.
std::pair<IntegerMatrix, std::vector<Integer>> transposed_coordinates(RowRelations& found,
                                                                      const LineFactors& factors,
                                                                      const Context& context) {
  RationalMatrix x = std::exchange(found.coordinates, {});
  if (const std::optional<Integer> common = short_common_denominator(x);
      common && factors.empty()) {
    return {transpose(numerators_over(x, std::vector(x.rows(), *common), context), context),
            std::vector(x.cols(), *common)};
  }
  x = scaled(transpose(x, context), reciprocals(factors_at(factors, found.independent)),
             factors_at(factors, found.dependent), context);
  return {x.row_numerators(), x.row_denominators()};
}

// A minus the combinations of the rows of E that clear E's pivot columns, and their coefficients.
struct Cleared {
  RationalMatrix matrix;
  RationalMatrix coefficients;
};

Cleared clear_pivots(const RationalMatrix& a, const RationalMatrix& e,
                     std::span<const std::size_t> pivots, const Context& context) {
  RationalMatrix coefficients = scale(submatrix(a, all_positions(a.rows()), pivots), -1, context);
  return {add(a, multiply(coefficients, e, context), context), std::move(coefficients)};
}

void require_reducible(const RationalMatrix& a, const RationalMatrix& b) {
  require_shapes(a.row_numerators(), b.row_numerators(), a.cols() == b.cols(), "the reduction",
                 "equal widths");
}

}  // namespace

std::size_t rank(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  detail::poll(context);
  if (const auto found = detail::rank_in_words(a)) return *found;
  return proved_rank(a, context);
}

std::size_t rank(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return rank(a.row_numerators(), context);
}

namespace {

// Bareiss's elimination, a row at a time. The first nonzero entries mark the columns' profile.
RankProfile fraction_free_profile(const IntegerMatrix& a) {
  RankProfile profile;
  std::vector<std::vector<Integer>> basis;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    std::vector<Integer> row = a.row(i);
    for (std::size_t k = 0; k < basis.size(); ++k) {
      const Integer factor = row[profile.cols[k]];
      for (std::size_t j = 0; j < row.size(); ++j) {
        row[j] = row[j] * basis[k][profile.cols[k]] - factor * basis[k][j];
        if (k > 0) row[j] /= basis[k - 1][profile.cols[k - 1]];
      }
    }
    const auto pivot = std::ranges::find_if_not(row, &Integer::is_zero);
    if (pivot == row.end()) continue;
    profile.rows.push_back(i);
    profile.cols.push_back(static_cast<std::size_t>(pivot - row.begin()));
    basis.push_back(std::move(row));
  }
  std::ranges::sort(profile.cols);
  return profile;
}

}  // namespace

RankProfile rank_profile(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  if (std::max(a.rows(), a.cols()) <= detail::tuning::fraction_free_profile_size &&
      a.bit_length() <= 64) {
    detail::poll(context);
    return fraction_free_profile(a);
  }
  std::vector<std::size_t> rows = independent_rows(a, context);
  if (rows.size() == a.cols()) return {std::move(rows), all_positions(a.cols())};
  std::vector<std::size_t> cols =
      independent_rows(transpose(select_rows(a, rows), context), context);
  return {std::move(rows), std::move(cols)};
}

RankProfile rank_profile(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return rank_profile(a.row_numerators(), context);
}

// The free columns of the echelon form are the coordinates of those of A in its pivot columns.
RationalEchelon echelon(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  auto [columns, factors] = relations_of_columns(a, false, context);
  if (columns.dependent.empty())
    return {RationalMatrix::identity(a.cols()), std::move(columns.independent)};
  auto [rest, denominators] = transposed_coordinates(columns, factors, context);
  return {
      with_identity(rest, std::move(denominators), columns.dependent, columns.independent, context),
      std::move(columns.independent)};
}

RationalEchelon echelon(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return echelon(a.row_numerators(), context);
}

RationalEchelonWithTransform echelon_with_transform(const RationalMatrix& a,
                                                    const Context& context) {
  const MemoryBudget budget(context);
  RationalEchelon form = echelon(a, context);
  const std::vector<std::size_t> rows =
      independent_rows(select_columns(a.row_numerators(), form.pivots), context);
  const RationalMatrix block_inverse = inverse(submatrix(a, rows, form.pivots), context).value();
  return {std::move(form.matrix), form.pivots,
          spread_columns(block_inverse, rows, a.rows(), context), left_kernel(a, context)};
}

RationalEchelonWithTransform echelon_with_transform(const IntegerMatrix& a,
                                                    const Context& context) {
  const MemoryBudget budget(context);
  return echelon_with_transform(RationalMatrix(a), context);
}

RationalMatrix left_kernel(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  auto [found, factors] = relations_from_below(a.row_numerators(), context);
  if (!a.is_integral()) {
    factors.resize(a.rows(), 1);
    for (std::size_t i = 0; i < a.rows(); ++i) factors[i] /= a.row_denominators()[i];
  }
  RationalMatrix x = scaled(std::move(found.coordinates), factors_at(factors, found.dependent),
                            reciprocals(factors_at(factors, found.independent)), context);
  const IntegerMatrix rest = select_rows(x.row_numerators(), positions_downwards(x.rows()));
  std::vector<Integer> denominators(x.row_denominators().rbegin(), x.row_denominators().rend());
  for (Integer& denominator : denominators) denominator = -denominator;
  x = {};
  std::ranges::reverse(found.dependent);
  return with_identity(rest, std::move(denominators), found.independent, found.dependent, context);
}

// The scaling is applied last, since here it goes by rows, as the denominators do.
RationalMatrix right_kernel(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  auto [found, factors] = relations_of_columns(a.row_numerators(), true, context);
  auto [rest, denominators] = transposed_coordinates(found, factors, context);
  for (Integer& denominator : denominators) denominator = -denominator;
  const std::size_t count = found.dependent.size();
  std::vector<std::size_t> places(a.cols());
  for (std::size_t k = 0; k < found.independent.size(); ++k) places[found.independent[k]] = k;
  for (std::size_t k = 0; k < count; ++k) places[found.dependent[k]] = rest.rows() + k;
  std::vector<Integer> in_place(a.cols(), 1);
  for (std::size_t k = 0; k < rest.rows(); ++k)
    in_place[found.independent[k]] = std::move(denominators[k]);
  rest = stacked(std::move(rest), IntegerMatrix::identity(count));
  return {submatrix(rest, places, positions_downwards(count)), std::move(in_place), context};
}

RationalMatrix reduce(const RationalMatrix& a, const RationalMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  require_reducible(a, b);
  const RationalEchelon form = echelon(b, context);
  return clear_pivots(a, form.matrix, form.pivots, context).matrix;
}

RationalReductionWithTransform reduce_with_transform(const RationalMatrix& a,
                                                     const RationalMatrix& b,
                                                     const Context& context) {
  const MemoryBudget budget(context);
  require_reducible(a, b);
  RationalEchelonWithTransform form = echelon_with_transform(b, context);
  Cleared cleared = clear_pivots(a, form.matrix, form.pivots, context);
  return {std::move(cleared.matrix), multiply(cleared.coefficients, form.left, context),
          std::move(form.relations)};
}

}  // namespace exalin
