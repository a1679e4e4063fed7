#pragma once
#include <exalin/context.hpp>
#include <exalin/rational.hpp>

#include <cstddef>
#include <vector>

// The search tree of Fincke and Pohst in floating point, and a bound on its rounding errors.

namespace exalin::detail {

/// Within a relative error of 2^-50, unless it overflows to infinity or underflows.
[[nodiscard]] double nearby_double(const Rational& value);

/// The Gram-Schmidt coefficients of a size-reduced basis.
class RoundedCoefficients {
 public:
  RoundedCoefficients() = default;
  /// Row i has at least the i coefficients before the diagonal.
  RoundedCoefficients(const std::vector<std::vector<Rational>>& mu, const Context& context);

  /// Up to and including the diagonal.
  [[nodiscard]] const double* row(std::size_t i) const { return &mu_[i * (i + 1) / 2]; }
  [[nodiscard]] const double* inverse_row(std::size_t i) const {
    return &inverse_[i * (i + 1) / 2];
  }

 private:
  std::vector<double> mu_;
  std::vector<double> inverse_;
};

/// The integer vectors x whose norm, the sum of weights[i] * ((x mu)_i - centres[i])^2, is at most
/// 1. They have as many coordinates as there are weights, and the last is fixed first.
struct SearchTree {
  const RoundedCoefficients* mu = nullptr;
  std::vector<double> weights;
  std::vector<double> centres;
  /// The centres are zero, and only the x whose last nonzero coordinate is positive are wanted.
  bool is_halved = false;

  [[nodiscard]] std::size_t depth() const { return weights.size(); }

  /// A proved bound on the error in the computed norm of any node whose true or computed norm is at
  /// most 1.1, if all data come from `nearby_double`. Infinite where doubles will not do.
  [[nodiscard]] double norm_error() const;
  /// By the Gaussian heuristic.
  [[nodiscard]] double expected_nodes() const;
  /// A lower bound on the number of vectors, from volumes.
  [[nodiscard]] double fewest_leaves() const;
};

}  // namespace exalin::detail
