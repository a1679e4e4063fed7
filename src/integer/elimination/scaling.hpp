#pragma once
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <optional>
#include <span>

#include "integer/elimination/line_factors.hpp"
#include "integer/product/digits.hpp"

namespace exalin::detail {

/// A = diag(row_factors) * matrix() * diag(column_factors), with short integers in the middle as
/// far as a few gcds for each line find them. It may refer to the matrix that it was made from.
class Unscaled {
 public:
  /// Entries of up to `short_bits` are left as they are.
  Unscaled(const IntegerMatrix& a, const Context& context,
           std::size_t short_bits = single_digit_bits);
  Unscaled(const RationalMatrix& a, const Context& context,
           std::size_t short_bits = single_digit_bits);
  /// For row i of `numerators` over denominators[i]; an empty list stands for ones.
  Unscaled(const IntegerMatrix& numerators, std::span<const Integer> denominators,
           const Context& context, std::size_t short_bits);

  [[nodiscard]] const IntegerMatrix& matrix() const { return shorter_ ? *shorter_ : *given_; }

  /// Positive.
  LineFactors row_factors;
  LineFactors column_factors;

 private:
  const IntegerMatrix* given_;
  std::optional<IntegerMatrix> shorter_;
};

}  // namespace exalin::detail
