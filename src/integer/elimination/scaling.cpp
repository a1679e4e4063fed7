#include "integer/elimination/scaling.hpp"

#include <algorithm>
#include <utility>

#include "integer/elimination/near_contents.hpp"
#include "integer/elimination/square_costs.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/product/costs.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/line_lengths.hpp"
#include "integer/structure/contents.hpp"

namespace exalin::detail {
namespace {

std::span<const Integer> long_row(const IntegerMatrix& a, std::size_t row) {
  return {entries<Integer>(a) + row * a.cols(), a.cols()};
}

bool has_no_entry_beyond(const IntegerMatrix& a, std::size_t bits) {
  if (entry_bytes(a) < sizeof(Integer)) return a.bit_length() <= bits;
  return std::ranges::all_of(std::span(entries<Integer>(a), a.rows() * a.cols()),
                             [&](const Integer& entry) { return length_of(entry) <= bits; });
}

// No scaling changes ad/bc, for a 2 x 2 submatrix. If it is short, that shows modulo a prime.
bool has_short_cross_ratio(const IntegerMatrix& a) {
  const Integer prime = (Integer(1) << 521) - 1;
  const Integer bound = Integer(1) << 240;
  for (std::size_t i = 0; i + 1 < a.rows(); ++i) {
    for (std::size_t j = 0; j + 1 < a.cols(); ++j) {
      const auto at = [&](std::size_t down, std::size_t right) {
        return mod(long_row(a, i + down)[j + right], prime);
      };
      const Integer main = at(0, 0) * at(1, 1);
      Integer other = at(0, 1) * at(1, 0);
      if (main.is_zero() || other.is_zero()) continue;
      fmpz_invmod(raw(other), raw(other), raw(prime));
      return reconstruct_rational(main * other, prime, bound, bound).has_value();
    }
  }
  return false;
}

// On very few rows, the gcds that find nothing would take longer than the job.
bool is_worth_searching(const IntegerMatrix& a, std::span<const Integer> denominators) {
  if (entry_bytes(a) < sizeof(Integer)) return true;
  const SquareCosts costs(a);
  const double search =
      static_cast<double>(3 * a.rows() + a.cols()) * gcd_nanoseconds(costs.mean_bits());
  if (search <= tuning::scaling_search_share * std::min(costs.fraction_free(0), costs.lifting(1))) {
    return true;
  }
  if (costs.fraction_free(0) < tuning::short_search_nanoseconds / 3) return false;
  // Denominators that belong to the columns are in all rows.
  if (denominators.size() > 3 &&
      2 * static_cast<double>(gcd(denominators[0], denominators[1]).bit_length()) >
          costs.mean_bits()) {
    return true;
  }
  return has_short_cross_ratio(a);
}

// Empty lists stand for ones.
LineFactors quotients(std::vector<Integer> numerators, std::span<const Integer> denominators) {
  if (are_all_one(numerators) && are_all_one(denominators)) return {};
  numerators.resize(std::max(numerators.size(), denominators.size()), 1);
  LineFactors result;
  result.reserve(numerators.size());
  for (std::size_t k = 0; k < numerators.size(); ++k) {
    result.emplace_back(std::move(numerators[k]), denominators.empty() ? 1 : denominators[k]);
  }
  return result;
}

void multiply_factors(LineFactors& factors, LineFactors more) {
  if (factors.empty()) return factors.swap(more);
  for (std::size_t k = 0; k < more.size(); ++k) factors[k] *= more[k];
}

}  // namespace

Unscaled::Unscaled(const IntegerMatrix& a, const Context& context, std::size_t short_bits)
    : Unscaled(a, {}, context, short_bits) {}

Unscaled::Unscaled(const RationalMatrix& a, const Context& context, std::size_t short_bits)
    : Unscaled(a.row_numerators(), a.row_denominators(), context, short_bits) {}

Unscaled::Unscaled(const IntegerMatrix& numerators, std::span<const Integer> denominators,
                   const Context& context, std::size_t short_bits)
    : given_(&numerators) {
  const IntegerMatrix& a = numerators;
  const bool is_short = 8 * entry_bytes(a) <= short_bits + 1 ||
                        (short_bits != 0 && has_no_entry_beyond(a, short_bits));
  if (is_short || a.rows() == 0 || !is_worth_searching(a, denominators)) {
    row_factors = quotients({}, denominators);
    return;
  }
  const auto take = [&](std::optional<ClearedColumns> cleared, bool is_transposed) {
    if (!cleared) return false;
    shorter_ = is_transposed ? transpose(cleared->matrix, context) : std::move(cleared->matrix);
    multiply_factors(is_transposed ? column_factors : row_factors,
                     quotients(std::move(cleared->row_factors), {}));
    multiply_factors(is_transposed ? row_factors : column_factors,
                     quotients({}, cleared->column_divisors));
    return true;
  };
  const auto take_contents = [&] {
    std::vector<Integer> rows = row_contents(matrix(), context);
    if (!are_all_one(rows)) shorter_ = divided_by(matrix(), rows, {}, context);
    std::vector<Integer> columns = column_contents(matrix(), context);
    if (!are_all_one(columns)) shorter_ = divided_by(matrix(), {}, columns, context);
    multiply_factors(row_factors, quotients(std::move(rows), {}));
    multiply_factors(column_factors, quotients(std::move(columns), {}));
  };
  take(clear_by_columns(a, near_contents(a, context), context), false);
  take_contents();
  // Entries of two bytes are as cheap as they can get.
  for (const bool by_rows : {true, false}) {
    if (entry_bytes(matrix()) <= 2) break;
    std::vector<Integer> factors = majority_contents(matrix(), by_rows, context);
    if (factors.empty()) continue;
    const IntegerMatrix columns = by_rows ? IntegerMatrix() : transpose(matrix(), context);
    if (take(clear_by_columns(by_rows ? matrix() : columns, std::move(factors), context),
             !by_rows)) {
      take_contents();
    }
  }
  // A little gain would not pay for scaling the answer.
  if (shorter_ && short_bits != 0 && entry_bytes(*shorter_) == entry_bytes(a) &&
      LineLengths(*shorter_).total > 0.9 * LineLengths(a).total) {
    shorter_.reset();
    row_factors.clear();
    column_factors.clear();
  }
  multiply_factors(row_factors, quotients({}, denominators));
}

}  // namespace exalin::detail
