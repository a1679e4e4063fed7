#include "integer/elimination/result_bounds.hpp"

#include <algorithm>
#include <cmath>

#include "core/limits.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

// Raised by far more than the rounding errors in it and in any sum of such terms.
double log2_above(const Integer& value) {
  return value <= 1 ? 0 : fmpz_dlog(raw(value)) / std::log(2.0) * (1 + 1e-7);
}

}  // namespace

double minor_bound_bits(const IntegerMatrix& a, const Context& context) {
  const auto sum_over_rows = [&](const IntegerMatrix& matrix) {
    double sum = 0;
    for (const Integer& square : squared_row_lengths(matrix, context))
      sum += log2_above(square) / 2;
    return sum;
  };
  return std::min(sum_over_rows(a), sum_over_rows(transpose(a, context)));
}

// The greatest sum of sizes in a row is a submultiplicative norm.
Integer power_bound(const IntegerMatrix& a, const Context& context) {
  Integer norm = 1;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    poll(context);
    Integer sum;
    for (const Integer& entry : a.row(i)) sum += abs(entry);
    norm = std::max(norm, sum);
  }
  return norm;
}

}  // namespace exalin::detail
