#include "normal_form/divisors/integer_divisors.hpp"

#include <optional>
#include <utility>

#include "core/positions.hpp"
#include "integer/structure/combinations.hpp"
#include "integer/structure/contents.hpp"
#include "integer/structure/parts.hpp"
#include "integer/structure/tuning.hpp"
#include "normal_form/divisors/bound_migration.hpp"
#include "normal_form/divisors/cyclic_sum.hpp"
#include "normal_form/divisors/divisor_bound.hpp"
#include "normal_form/divisors/divisor_cores.hpp"
#include "normal_form/divisors/small_divisors.hpp"
#include "normal_form/divisors/triangular_divisors.hpp"
#include "normal_form/divisors/tuning.hpp"
#include "normal_form/hermite/congruences.hpp"
#include "normal_form/hermite/echelon_division.hpp"
#include "normal_form/hermite/sparse_euclid.hpp"

namespace exalin::detail {
namespace {

using namespace forms;

// With so many more than the width, random rows mostly generate all integer vectors.
constexpr std::size_t spare_rows = 8;

IntegerMatrix without_combined_columns(const IntegerMatrix& a, const Context& context) {
  return narrowed(select_columns(a, plain_combinations(transpose(a, context), context).kept));
}

ElementaryDivisors dense_divisors(const IntegerMatrix& a, WantedDivisors wanted,
                                  const Context& context) {
  if (a.rows() < a.cols()) return dense_divisors(transpose(a, context), wanted, context);
  if (a.rows() >= tuning::sampled_rows_per_column * (a.cols() + spare_rows)) {
    // Further rows can only make the divisors smaller.
    const ElementaryDivisors first =
        integer_divisors(rows_between(a, 0, a.cols() + spare_rows), WantedDivisors::all, context);
    if (first.rank == a.cols() && is_short_modulus(first.divisors.back().value, 0)) {
      const Integer& multiple = first.divisors.back().value;
      return collect_runs(
          divisors_within(a, {std::vector<Integer>(a.cols(), 1), multiple, multiple, 0}, context));
    }
  }
  const bool is_searched = a.cols() >= tuning::least_combined_size;
  std::optional<RankProfile> profile;
  if (a.rows() == a.cols()) profile = first_profile(a, context);
  if (is_searched && (!profile || profile->rows.size() < a.rows())) {
    if (const PlainCombinations rows = plain_combinations(a, context); !rows.dropped.empty()) {
      IntegerMatrix core = narrowed(select_rows(a, rows.kept));
      // A matrix that was square has as many dependent columns.
      if (profile) core = without_combined_columns(core, context);
      return integer_divisors(core, wanted, context);
    }
    if (!profile) profile = first_profile(a, context);
    if (profile->cols.size() < a.cols()) {
      const IntegerMatrix core = without_combined_columns(a, context);
      if (core.cols() < a.cols()) return integer_divisors(core, wanted, context);
    }
  }
  DivisorBound bound = bound_divisors(a, context, {.profile = std::move(profile)});
  if (wanted == WantedDivisors::largest && bound.is_largest) return collect_runs({bound.slack});
  return collect_runs(divisors_within(a, std::move(bound), context));
}

// Returns the number of rows that it has dropped. A pivot 1 clears its row by column operations,
// which change no other row if no earlier one is left with an entry in its column.
std::size_t drop_free_unit_pivots(EchelonBasis& top) {
  std::vector<bool> is_taken(top.cols);
  std::vector<TermRow> kept;
  for (TermRow& row : top.rows) {
    if (row.front().value == 1 && !is_taken[row.front().col]) continue;
    for (const Term& term : row) is_taken[term.col] = true;
    kept.push_back(std::move(row));
  }
  const std::size_t count = top.rows.size() - kept.size();
  top.rows = std::move(kept);
  return count;
}

// The divisors do not depend on the order of the lines, so Euclid's algorithm gets the best one.
std::optional<PartialEchelon> cheap_echelon_in_any_order(const IntegerMatrix& a,
                                                         const Context& context) {
  const double share = 1 - tuning::euclid_rest_share;
  if (a.rows() != a.cols() || a.rows() < tuning::least_searched_size) {
    return cheap_echelon(a, share, context);
  }
  const std::optional<std::vector<Lines>> parts = triangular_parts(a, context);
  if (!parts || parts->size() == 1) return cheap_echelon(a, share, context);
  Lines order;
  for (auto part = parts->rbegin(); part != parts->rend(); ++part) {
    order.rows.insert(order.rows.end(), part->rows.begin(), part->rows.end());
    order.cols.insert(order.cols.end(), part->cols.begin(), part->cols.end());
  }
  return cheap_echelon(submatrix(a, order.rows, order.cols), share, context);
}

ElementaryDivisors core_divisors(const IntegerMatrix& a, WantedDivisors wanted,
                                 const Context& context) {
  if (a.rows() < a.cols()) return core_divisors(transpose(a, context), wanted, context);
  std::optional<PartialEchelon> start = cheap_echelon_in_any_order(a, context);
  if (!start) return dense_divisors(a, wanted, context);
  CyclicSum sum;
  EchelonBasis& top = start->top;
  if (start->rest.rows.empty()) {
    if (const auto diagonal = cheap_diagonal(transposed_terms(top), context)) {
      for (const Integer& entry : *diagonal) sum.add(entry);
      return sum.divisors(context);
    }
    reduce_above_pivots(top, Remainder::nonnegative, context);
    if (top.rows.size() == a.cols()) return collect_runs(triangular_divisors(top, context));
  }
  sum.add(1, drop_free_unit_pivots(top));
  append_moved(top, std::move(start->rest), positions_between(start->next_col, a.cols()));
  IntegerMatrix rest = to_dense(std::move(top));
  const DistinctLines lines = distinct_lines(rest);
  rest = submatrix(rest, lines.rows, lines.cols);
  // Fill-in makes the inverse and Hadamard's bound longer, which a small gain does not repay.
  if (stored_bytes(rest) > 2 * stored_bytes(a) ||
      static_cast<double>(std::min(rest.rows(), rest.cols())) >
          tuning::euclid_rest_share * static_cast<double>(a.cols())) {
    return dense_divisors(a, wanted, context);
  }
  sum.add(dense_divisors(rest, wanted, context));
  return sum.divisors(context);
}

}  // namespace

ElementaryDivisors integer_divisors(const IntegerMatrix& a, WantedDivisors wanted,
                                    const Context& context) {
  if (auto list = divisors_in_words(a, context)) return collect_runs(std::move(*list));
  if (auto bound = bound_of_version_one(a, context)) {
    return collect_runs(divisors_within(a, std::move(*bound), context));
  }
  const auto of_core = [&](const IntegerMatrix& core) {
    return core_divisors(core, wanted, context);
  };
  return divisors_by_cores(a, {of_core}, context);
}

}  // namespace exalin::detail
