#include <exalin/memory_budget.hpp>
#include <exalin/rational_matrix.hpp>

#include <algorithm>

#include "core/limits.hpp"
#include "dense/storage/linear_combinations.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"

namespace exalin {

using namespace detail;

namespace {

std::vector<Integer> common_row_denominators(const RationalMatrix& a, const RationalMatrix& b,
                                             std::string_view job) {
  require_shapes(a.row_numerators(), b.row_numerators(),
                 a.rows() == b.rows() && a.cols() == b.cols(), job, "equal shapes");
  std::vector<Integer> common(a.rows());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    common[i] = lcm(a.row_denominators()[i], b.row_denominators()[i]);
  }
  return common;
}

std::vector<Integer> each_times(std::vector<Integer> values, const Integer& factor) {
  for (Integer& value : values) value *= factor;
  return values;
}

}  // namespace

std::optional<Integer> detail::short_common_denominator(const RationalMatrix& a) {
  std::size_t longest = 0;
  for (const Integer& value : a.row_denominators()) longest = std::max(longest, value.bit_length());
  Integer common = 1;
  for (const Integer& value : a.row_denominators()) {
    common = lcm(common, value);
    if (common.bit_length() > 2 * longest + 64) return std::nullopt;
  }
  return common;
}

IntegerMatrix detail::numerators_over(const RationalMatrix& a,
                                      std::span<const Integer> denominators,
                                      const Context& context) {
  std::vector<Integer> factors(a.rows());
  for (std::size_t i = 0; i < a.rows(); ++i) factors[i] = denominators[i] / a.row_denominators()[i];
  return scale_rows(a.row_numerators(), factors, context);
}

RationalMatrix detail::spread_columns(const RationalMatrix& a,
                                      std::span<const std::size_t> positions, std::size_t cols,
                                      const Context& context) {
  return {spread_columns(a.row_numerators(), positions, cols, context), a.row_denominators(),
          context};
}

Matrix to_ring(const RationalMatrix& a, const Ring& ring, const Context& context) {
  const MemoryBudget budget(context);
  Matrix result = to_ring(a.row_numerators(), ring, context);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    const Integer& denominator = a.row_denominators()[i];
    if (denominator == 1) continue;
    const std::optional<Integer> factor = ring.inverse(ring.from_integer(denominator));
    if (!factor) {
      throw InvalidArgument(
          fmt::format("row {} (counting from 0) has the denominator {}, which is no unit in {}", i,
                      denominator, ring.name()));
    }
    scale_in_place(block_of(result).row(i), *factor);
  }
  return result;
}

RationalMatrix add(const RationalMatrix& a, const RationalMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  const std::vector<Integer> common = common_row_denominators(a, b, "the sum");
  return {add(numerators_over(a, common, context), numerators_over(b, common, context), context),
          common, context};
}

RationalMatrix subtract(const RationalMatrix& a, const RationalMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  const std::vector<Integer> common = common_row_denominators(a, b, "the difference");
  return {
      subtract(numerators_over(a, common, context), numerators_over(b, common, context), context),
      common, context};
}

RationalMatrix scale(const RationalMatrix& a, const Rational& scalar, const Context& context) {
  const MemoryBudget budget(context);
  return {scale(a.row_numerators(), scalar.numerator(), context),
          each_times(a.row_denominators(), scalar.denominator()), context};
}

RationalMatrix transpose(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  if (a.is_integral()) return RationalMatrix(transpose(a.row_numerators(), context));
  if (const std::optional<Integer> common = short_common_denominator(a)) {
    return {transpose(numerators_over(a, std::vector(a.rows(), *common), context), context),
            std::vector(a.cols(), *common), context};
  }
  require_memory(context, 4 * stored_bytes(a.row_numerators()), "the transpose");
  std::vector columns(a.cols(), std::vector<Rational>(a.rows()));
  for (std::size_t i = 0; i < a.rows(); ++i) {
    poll(context);
    std::vector<Rational> row = a.row(i);
    for (std::size_t j = 0; j < a.cols(); ++j) columns[j][i] = std::move(row[j]);
  }
  RationalMatrix result(0, a.rows());
  double bytes = 0;
  for (const std::vector<Rational>& column : columns) {
    poll(context);
    result.append_row(column);
    bytes += integer_matrix_bytes(
        1, a.rows(), static_cast<double>(result.row_denominators().back().bit_length()));
    require_memory(context, bytes, "the transpose");
  }
  return result;
}

RationalMatrix kronecker(const RationalMatrix& a, const RationalMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  IntegerMatrix numerators = kronecker(a.row_numerators(), b.row_numerators(), context);
  require_memory(context, static_cast<double>(numerators.rows()) * sizeof(Integer),
                 "the Kronecker product");
  std::vector<Integer> denominators;
  for (const Integer& x : a.row_denominators()) {
    for (const Integer& y : b.row_denominators()) denominators.push_back(x * y);
  }
  return {std::move(numerators), std::move(denominators), context};
}

RationalMatrix multiply(const RationalMatrix& a, const RationalMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  require_shapes(a.row_numerators(), b.row_numerators(), a.cols() == b.rows(), "the product",
                 "as many columns on the left as rows on the right");
  if (const std::optional<Integer> common = short_common_denominator(b)) {
    return {multiply(a.row_numerators(),
                     numerators_over(b, std::vector(b.rows(), *common), context), context),
            each_times(a.row_denominators(), *common), context};
  }
  // Clearing the columns of B keeps the factors short, however long the rows of the result get.
  const RationalMatrix columns = transpose(b, context);
  const Integer common = columns.denominator();
  std::vector<Integer> factors;
  for (const Integer& value : columns.row_denominators()) factors.push_back(common / value);
  const IntegerMatrix product =
      multiply(a.row_numerators(), transpose(columns.row_numerators(), context), context);
  return {scale_columns(product, factors, context), each_times(a.row_denominators(), common),
          context};
}

RationalMatrix operator+(const RationalMatrix& a, const RationalMatrix& b) { return add(a, b); }
RationalMatrix operator-(const RationalMatrix& a, const RationalMatrix& b) {
  return subtract(a, b);
}
RationalMatrix operator-(const RationalMatrix& a) { return scale(a, -1); }
RationalMatrix operator*(const RationalMatrix& a, const RationalMatrix& b) {
  return multiply(a, b);
}

}  // namespace exalin
