#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>

namespace exalin::detail {

/// Rough nanoseconds for the methods that solve with a square matrix, or with a largest square in
/// another, if its minors are as long as its entries suggest.
class SquareCosts {
 public:
  explicit SquareCosts(const IntegerMatrix& a);

  /// With no right side, that of the determinant.
  [[nodiscard]] double fraction_free(std::size_t sides) const;
  [[nodiscard]] double lifting(std::size_t sides) const;
  [[nodiscard]] bool prefers_fraction_free(std::size_t sides) const {
    return fraction_free(sides) < lifting(sides);
  }
  [[nodiscard]] double minor_bits() const { return minor_bits_; }
  [[nodiscard]] double mean_bits() const { return mean_bits_; }

 private:
  double size_;
  double mean_bits_ = 0;
  double minor_bits_ = 0;
  double factoring_ = 0;
  double each_side_ = 0;
};

}  // namespace exalin::detail
