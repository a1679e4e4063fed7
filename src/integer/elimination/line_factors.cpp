#include "integer/elimination/line_factors.hpp"

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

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
