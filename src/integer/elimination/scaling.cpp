#include "integer/elimination/scaling.hpp"

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "core/parallel.hpp"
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
  if (costs.fraction_free(0) < 3 * tuning::short_search_nanoseconds) return false;
  const auto is_much = [&](const Integer& denominator) {
    return 2 * static_cast<double>(denominator.bit_length()) > costs.mean_bits();
  };
  return (denominators.size() > 3 && std::ranges::all_of(denominators, is_much)) ||
         has_short_cross_ratio(a);
}

// A multiple of the content: what the shortest entry shares with one entry of each of a few pairs.
// If the row was cleared of denominators that belong to the columns, that is nearly their multiple.
Integer near_content(std::span<const Integer> row) {
  std::vector<const Integer*> others;
  for (const Integer& entry : row) {
    if (!entry.is_zero()) others.push_back(&entry);
  }
  if (others.empty()) return 1;
  const auto shortest =
      std::ranges::min_element(others, {}, [](const Integer* x) { return bit_length_of(*x); });
  Integer common = abs(**shortest);
  others.erase(shortest);
  const std::size_t pairs = std::min<std::size_t>(4, (others.size() + 1) / 2);
  for (std::size_t k = 0; k < pairs && common != 1; ++k) {
    const std::size_t first = k * others.size() / (2 * pairs);
    common = lcm(gcd(common, *others[first]), gcd(common, *others[first + others.size() / 2]));
  }
  return common;
}

// Entry (i, j) of A is that of `matrix`, times row_factors[i], over column_divisors[j].
struct ClearedColumns {
  std::vector<Integer> row_factors;
  IntegerMatrix matrix;
  std::vector<Integer> column_divisors;
};

// Divides each row by its near content, and clears the columns of the fractions that arise.
// Nothing if those grow about as long as the rows have shrunk.
std::optional<ClearedColumns> clear_by_columns(const IntegerMatrix& a, const Context& context) {
  const std::size_t m = a.rows();
  const std::size_t n = a.cols();
  ClearedColumns result{std::vector<Integer>(m), {}, std::vector<Integer>(n, 1)};
  std::vector<double> heights(n);
  double room = 0;
  for (std::size_t i = 0; i < m; ++i) {
    poll(context);
    result.row_factors[i] = near_content(long_row(a, i));
    if (result.row_factors[i].bit_length() < 32) result.row_factors[i] = 1;
    const auto saved = static_cast<double>(result.row_factors[i].bit_length() - 1);
    for (std::size_t j = 0; j < n; ++j) {
      if (long_row(a, i)[j].is_zero()) continue;
      ++heights[j];
      room += 0.75 * saved;
    }
  }
  if (room == 0) return std::nullopt;
  result.matrix = IntegerMatrixAccess::zero(m, n, sizeof(Integer));
  Integer* target = entries<Integer>(result.matrix);
  std::size_t changes_left = 12 * n;
  Integer product;
  Integer rest;
  for (std::size_t i = 0; i < m; ++i) {
    poll(context);
    const Integer& factor = result.row_factors[i];
    for (std::size_t j = 0; j < n; ++j) {
      fmpz_mul(raw(product), raw(long_row(a, i)[j]), raw(result.column_divisors[j]));
      fmpz_tdiv_qr(raw(target[i * n + j]), raw(rest), raw(product), raw(factor));
      if (rest.is_zero()) continue;
      const Integer more = factor / gcd(factor, rest);
      room -= heights[j] * static_cast<double>(more.bit_length() - 1);
      if (room < 0 || changes_left-- == 0) return std::nullopt;
      result.column_divisors[j] *= more;
      for (std::size_t above = 0; above < i; ++above) target[above * n + j] *= more;
      target[i * n + j] = product * more / factor;
    }
  }
  result.matrix = narrowed(std::move(result.matrix));
  return result;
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

// Multiplies by the factors, and then by the least integer that clears the row, which it returns.
Integer scale_entries(std::span<Integer> row, const LineFactors& factors) {
  std::vector<Integer> divisors(row.size(), 1);
  Integer common = 1;
  for (std::size_t j = 0; j < row.size(); ++j) {
    if (row[j].is_zero()) continue;
    if (!factors[j].is_integer()) {
      const Rational entry(std::move(row[j]), factors[j].denominator());
      row[j] = entry.numerator();
      divisors[j] = entry.denominator();
      common = lcm(common, divisors[j]);
    }
    row[j] *= factors[j].numerator();
  }
  Integer cofactor;
  for (std::size_t j = 0; j < row.size() && common != 1; ++j) {
    if (row[j].is_zero()) continue;
    fmpz_divexact(raw(cofactor), raw(common), raw(divisors[j]));
    row[j] *= cofactor;
  }
  return common;
}

// Moves the factor that all of `from` share to the other side, so that it cancels before it is
// multiplied into every entry.
Rational take_common_factor(LineFactors& from) {
  Integer numerator;
  Integer denominator;
  for (const Rational& factor : from) {
    if (numerator != 1) numerator = gcd(numerator, factor.numerator());
    if (denominator != 1) denominator = gcd(denominator, factor.denominator());
  }
  if (from.empty() || numerator == denominator) return 1;
  Rational common(numerator, denominator);
  for (Rational& factor : from) factor /= common;
  return common;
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
  const bool is_short =
      8 * entry_bytes(a) <= short_bits + 1 || (short_bits != 0 && a.bit_length() <= short_bits);
  if (is_short || a.rows() == 0 || !is_worth_searching(a, denominators)) {
    row_factors = quotients({}, denominators);
    return;
  }
  std::optional<ClearedColumns> cleared;
  if (entry_bytes(a) == sizeof(Integer)) cleared = clear_by_columns(a, context);
  if (cleared) shorter_ = std::move(cleared->matrix);
  std::vector<Integer> rows = row_contents(matrix(), context);
  if (!are_all_one(rows)) shorter_ = divided_by(matrix(), rows, {}, context);
  std::vector<Integer> columns = column_contents(matrix(), context);
  if (!are_all_one(columns)) shorter_ = divided_by(matrix(), {}, columns, context);
  // A little gain would not pay for scaling the answer.
  if (shorter_ && short_bits != 0 && LineLengths(*shorter_).total > 0.9 * LineLengths(a).total) {
    shorter_.reset();
    row_factors = quotients({}, denominators);
    return;
  }
  for (std::size_t i = 0; cleared && i < rows.size(); ++i) rows[i] *= cleared->row_factors[i];
  row_factors = quotients(std::move(rows), denominators);
  column_factors = quotients(std::move(columns),
                             cleared ? std::span(cleared->column_divisors) : std::span<Integer>());
}

LineFactors reciprocals(const LineFactors& factors) {
  LineFactors result;
  result.reserve(factors.size());
  for (const Rational& factor : factors) result.push_back(1 / factor);
  return result;
}

LineFactors factors_at(const LineFactors& factors, std::span<const std::size_t> positions) {
  LineFactors result;
  if (factors.empty()) return result;
  for (const std::size_t position : positions) result.push_back(factors[position]);
  return result;
}

RationalMatrix scaled(RationalMatrix a, const LineFactors& row_factors,
                      const LineFactors& column_factors, const Context& context) {
  if (row_factors.empty() && column_factors.empty()) return a;
  require_memory(context, 2 * stored_bytes(a.row_numerators()), "scaling a matrix");
  LineFactors columns = column_factors;
  const Rational common = take_common_factor(columns);
  if (std::ranges::all_of(columns, [](const Rational& x) { return x == 1; })) columns.clear();
  const std::size_t n = a.cols();
  IntegerMatrix numerators = IntegerMatrixAccess::zero(a.rows(), n, sizeof(Integer));
  std::vector<Integer> denominators = a.row_denominators();
  const std::size_t grain = rows_per_task(n, 4 * a.row_numerators().bit_length());
  parallel_ranges(context, a.rows(), grain, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      poll(context);
      std::vector<Integer> row = a.row_numerators().row(i);
      if (!columns.empty()) denominators[i] *= scale_entries(row, columns);
      const Rational factor =
          (row_factors.empty() ? common : common * row_factors[i]) / denominators[i];
      denominators[i] = factor.denominator();
      if (factor.numerator() != 1) {
        for (Integer& entry : row) entry *= factor.numerator();
      }
      std::ranges::move(row, entries<Integer>(numerators) + i * n);
    }
  });
  a = {};
  return {narrowed(std::move(numerators)), std::move(denominators), context};
}

}  // namespace exalin::detail
