#include "lattice/enumeration/search_tree.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "core/limits.hpp"
#include "ring/integer_access.hpp"

namespace exalin::detail {
namespace {

// For the dimensions from 0 to `most`.
std::vector<double> log_unit_ball_volumes(std::size_t most) {
  std::vector<double> logs{0, std::numbers::ln2};
  for (std::size_t k = 2; k <= most; ++k) {
    logs.push_back(logs[k - 2] + std::log(2 * std::numbers::pi / static_cast<double>(k)));
  }
  return logs;
}

}  // namespace

double nearby_double(const Rational& value) {
  if (value.is_zero()) return 0;
  slong above = 0;
  slong below = 0;
  const double numerator = fmpz_get_d_2exp(&above, raw(value.numerator()));
  const double denominator = fmpz_get_d_2exp(&below, raw(value.denominator()));
  return std::ldexp(numerator / denominator,
                    static_cast<int>(std::clamp<slong>(above - below, -4096, 4096)));
}

RoundedCoefficients::RoundedCoefficients(const std::vector<std::vector<Rational>>& mu,
                                         const Context& context)
    : mu_(mu.size() * (mu.size() + 1) / 2), inverse_(mu_.size()) {
  for (std::size_t i = 0, first = 0; i < mu.size(); first += ++i) {
    poll(context);
    mu_[first + i] = inverse_[first + i] = 1;
    for (std::size_t j = 0; j < i; ++j) {
      const double factor = mu_[first + j] = nearby_double(mu[i][j]);
      if (factor == 0) continue;
      const double* earlier = inverse_row(j);
      for (std::size_t k = 0; k <= j; ++k) inverse_[first + k] -= factor * earlier[k];
    }
  }
}

// Take a node of true norm at most 4, and y = x mu - centres, so |y_i| <= 2 / sqrt(weights[i]).
// The computed inverse W has |I - mu W| <= gamma |mu| |W|, and x = (y + centres) W + x (I - mu W),
// which bounds x. That bounds the error of each centre, a sum of products x_j mu_ji, and so the
// distance `drift` between the true and the computed y. As the drift is small, a child with a
// computed norm near 1 has a true norm below 4 again, and the argument goes on down the tree.
double SearchTree::norm_error() const {
  constexpr double unusable = std::numeric_limits<double>::infinity();
  const auto size = static_cast<double>(depth());
  const double gamma = (size + 8) * 0x1p-50;
  std::vector<double> reach(depth());
  std::vector<double> inverse_sums(depth());
  std::vector<double> mu_sums(depth());
  double largest_coordinate = 0;  // Of those after i.
  double squared_drift = 0;
  for (std::size_t i = depth(); i-- > 0;) {
    if (!(weights[i] > 0x1p-200 && weights[i] < 0x1p200)) return unusable;
    const double centre_error = gamma * (std::abs(centres[i]) + largest_coordinate * mu_sums[i]);
    squared_drift += weights[i] * centre_error * centre_error;

    const double extent = 2 / std::sqrt(weights[i]) + std::abs(centres[i]);
    for (std::size_t j = 0; j <= i; ++j) {
      reach[j] += extent * std::abs(mu->inverse_row(i)[j]);
      inverse_sums[j] += std::abs(mu->inverse_row(i)[j]);
      mu_sums[j] += std::abs(mu->row(i)[j]);
    }
    if (!(gamma * size * inverse_sums[i] < 0.25 && reach[i] < 0x1p44)) return unusable;
    largest_coordinate = std::max(largest_coordinate, 2 * reach[i]);
  }
  // The second term is for the sum of squares. It also far exceeds all that underflow can lose.
  const double error = 5 * std::sqrt(squared_drift) + 8 * gamma;
  return error < 0x1p-10 ? error : unusable;
}

double SearchTree::expected_nodes() const {
  const std::vector<double> log_volumes = log_unit_ball_volumes(depth());
  double nodes = 0;
  double log_covolume = 0;
  for (std::size_t k = 1; k <= depth(); ++k) {
    log_covolume += std::log(std::min(weights[depth() - k], 4.0)) / 2;
    nodes += std::exp(log_volumes[k] - log_covolume);
  }
  return is_halved ? nodes / 2 : nodes;
}

// In the span of the first k vectors, the Gram-Schmidt boxes around the lattice points of a ball
// cover the ball that is smaller by half their diagonal.
double SearchTree::fewest_leaves() const {
  const std::vector<double> log_volumes = log_unit_ball_volumes(depth());
  double points = 1;
  double squared_diagonal = 0;
  double log_covolume = 0;
  for (std::size_t k = 1; k <= depth(); ++k) {
    squared_diagonal += weights[k - 1];
    log_covolume += std::log(weights[k - 1]) / 2;
    const double radius = 1 - std::sqrt(squared_diagonal) / 2;
    if (radius <= 0) break;
    points = std::max(points, std::exp(log_volumes[k] + static_cast<double>(k) * std::log(radius) -
                                       log_covolume));
  }
  return (points - 1) / 2;
}

}  // namespace exalin::detail
