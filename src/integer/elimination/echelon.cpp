#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"

// Scaling the rows of A changes neither its rank profile nor its echelon form, so those of a
// rational matrix are those of its numerators.

namespace exalin {

using namespace detail;

namespace {

// The matrix with the identity in the columns `ones`, and `rest` in the columns `others`.
RationalMatrix with_identity(const RationalMatrix& rest, std::span<const std::size_t> others,
                             std::span<const std::size_t> ones, const Context& context) {
  IntegerMatrix numerators =
      spread_columns(rest.row_numerators(), others, others.size() + ones.size(), context);
  for (std::size_t i = 0; i < ones.size(); ++i)
    numerators.set(i, ones[i], rest.row_denominators()[i]);
  return {std::move(numerators), rest.row_denominators(), context};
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
  for (std::size_t attempt = 0;; ++attempt) {
    const std::uint64_t prime = elimination_prime(attempt, context);
    const RankProfile profile = profile_modulo(a, prime, context);
    const std::size_t found = profile.rows.size();
    if (found == std::min(a.rows(), a.cols())) return found;
    const auto spans_all_rows = [&](const IntegerMatrix& matrix, const RankProfile& crossing) {
      return RowBasis(matrix, prime, crossing, context)
          .coordinates(select_rows(matrix, complement(crossing.rows, matrix.rows())), context)
          .has_value();
    };
    // The shorter side has fewer relations to find.
    if (a.rows() <= a.cols()
            ? spans_all_rows(a, profile)
            : spans_all_rows(transpose(a, context), {profile.cols, profile.rows})) {
      return found;
    }
  }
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
  RowRelations columns = row_relations(transpose(a, context), context);
  return {with_identity(transpose(columns.coordinates, context), columns.dependent,
                        columns.independent, context),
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

// Writing rows in terms of later ones gives relations that are in reduced echelon form already.
RationalMatrix left_kernel(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  const std::size_t m = a.rows();
  RowRelations found =
      row_relations(select_rows(a.row_numerators(), positions_downwards(m)), context);
  std::ranges::reverse(found.dependent);
  std::vector<Integer> row_divisors;
  for (std::size_t& row : found.dependent) {
    row = m - 1 - row;
    row_divisors.push_back(-a.row_denominators()[row]);
  }
  std::vector<Integer> column_factors;
  for (std::size_t& row : found.independent) {
    row = m - 1 - row;
    column_factors.push_back(a.row_denominators()[row]);
  }
  RationalMatrix rest = submatrix(found.coordinates, positions_downwards(found.dependent.size()),
                                  all_positions(found.independent.size()));
  found.coordinates = {};
  rest = rescaled(std::move(rest), row_divisors, column_factors, context);
  return with_identity(rest, found.independent, found.dependent, context);
}

RationalMatrix right_kernel(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return transpose(left_kernel(RationalMatrix(transpose(a.row_numerators(), context)), context),
                   context);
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
