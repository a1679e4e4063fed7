#include "integer/polynomial/characteristic.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/limits.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/polynomial/division_free.hpp"
#include "integer/polynomial/modular_polynomials.hpp"
#include "integer/polynomial/tuning.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/product/costs.hpp"
#include "integer/storage/line_lengths.hpp"
#include "integer/structure/parts.hpp"
#include "ring/polynomial_arithmetic.hpp"

namespace exalin::detail {
namespace {

// For a Hessenberg matrix in any order, or its transpose, if that takes less than the limit.
std::optional<Polynomial> by_recurrence(const WeightedMatrix& a, double bits, double limit,
                                        const Context& context) {
  for (const bool is_transposed : {false, true}) {
    const IntegerMatrix lines = is_transposed ? transpose(a.matrix, context) : a.matrix;
    const auto order = hessenberg_order(lines);
    if (!order) continue;
    const IntegerMatrix h = submatrix(scale_rows(lines, a.numerators, context), *order, *order);
    const double term = product_nanoseconds(bits / 3, static_cast<double>(h.bit_length()));
    if (hessenberg_terms(h) * static_cast<double>(a.size()) / 2 * term > limit) continue;
    std::vector<Integer> denominators;
    for (const std::size_t i : *order) denominators.push_back(a.denominators[i]);
    return over_integers(hessenberg_coefficients(h, denominators, context));
  }
  return std::nullopt;
}

double mean_length(const WeightedMatrix& a) {
  double bits = 0;
  for (const Integer& value : a.numerators) bits += static_cast<double>(value.bit_length() - 1);
  return LineLengths(a.matrix).mean + bits / static_cast<double>(a.size());
}

// The rough times of the methods for a cyclic matrix.
struct PolynomialCosts {
  explicit PolynomialCosts(const WeightedMatrix& a) {
    const auto n = static_cast<double>(a.size());
    const double entry_bits = mean_length(a);
    double below = 0;
    for (const Integer& value : a.denominators)
      below += static_cast<double>(value.bit_length() - 1);
    bits = std::max(below, n * (entry_bits + 4));
    by_remainders = remaindered_nanoseconds(a, bits);
    by_berkowitz = tuning::berkowitz_weight * berkowitz_nanoseconds(a.size(), entry_bits + below);
    if (below > entry_bits && a.size() <= tuning::cofactor_capacity) {
      by_minors = tuning::berkowitz_weight * n / 2 * berkowitz_nanoseconds(a.size(), bits / n);
    }
  }
  [[nodiscard]] bool prefer_berkowitz() const { return by_berkowitz < by_remainders; }

  double bits;
  double by_remainders;
  double by_berkowitz;
  double by_minors = std::numeric_limits<double>::infinity();
};

std::optional<Polynomial> characteristic_if_tiny(const RationalMatrix& a, const Context& context) {
  if (a.rows() == 1) {
    return over_integers({-a.row_numerators().at(0, 0), a.row_denominators().front()});
  }
  if (a.rows() > tuning::word_matrix_size || a.row_numerators().bit_length() > 62)
    return std::nullopt;
  const Integer d = a.denominator();
  auto f = characteristic_in_words(numerators_over(a, std::vector(a.rows(), d), context));
  if (!f) return std::nullopt;
  return with_roots_times(over_integers(std::move(*f)), Rational(1, d), context);
}

}  // namespace

Polynomial over_integers(std::vector<Integer> coefficients) {
  return {Ring::integers(), std::move(coefficients)};
}

Polynomial with_roots_times(const Polynomial& f, const Rational& scalar, const Context& context) {
  if (scalar == 1) return f;
  std::vector<Integer> coefficients = f.coefficients();
  Integer above = 1;
  Integer below = 1;
  for (std::size_t i = 1; i < coefficients.size(); ++i) {
    poll(context);
    coefficients[coefficients.size() - 1 - i] *= above *= scalar.numerator();
    coefficients[i] *= below *= scalar.denominator();
  }
  return over_integers(std::move(coefficients));
}

bool has_few_rows(const WeightedMatrix& a) { return PolynomialCosts(a).prefer_berkowitz(); }

Polynomial characteristic_of_core(const WeightedMatrix& a, std::optional<Polynomial> image,
                                  const Context& context) {
  const PolynomialCosts costs(a);
  const double limit = std::min(costs.by_berkowitz, costs.by_remainders);
  if (auto f = by_recurrence(a, costs.bits, limit, context)) return std::move(*f);
  if (costs.by_minors < limit) {
    return over_integers(
        coefficients_by_minors(a.row_numerators(context), a.denominators, context));
  }
  const WeightedMatrix cleared = a.over_common_denominator();
  const Rational ratio = cleared.scalar / a.scalar;
  if (costs.prefer_berkowitz()) {
    const IntegerMatrix integers = cleared.row_numerators(context);
    return with_roots_times(over_integers(berkowitz_coefficients(integers, context)), ratio,
                            context);
  }
  if (!image) image = minimal_image(a, context);
  const auto degree = static_cast<std::size_t>(image->degree());
  if (is_nearly_cyclic(a, *image, context)) return remaindered_characteristic(a, degree, context);
  // A minimal polynomial costs a few times as much for each prime, and has to be factored.
  const double bits = static_cast<double>(degree) *
                      (mean_length(cleared) + std::log2(static_cast<double>(a.size())) + 1);
  if (4 * bits + 100 >= a.bound_bits(a.size(), context)) {
    return remaindered_characteristic(a, 0, context);
  }
  const IntegerMatrix integers = cleared.row_numerators(context);
  const Polynomial minimal = remaindered_minimal(integers, degree, context);
  return with_roots_times(characteristic_from_minimal(integers, minimal, context), ratio, context);
}

Polynomial characteristic_by_blocks(const RationalMatrix& a, const Context& context) {
  if (a.rows() == 0) return over_integers({1});
  poll(context);
  if (auto f = characteristic_if_tiny(a, context)) return std::move(*f);
  const std::vector<Lines> blocks = strong_components(a.row_numerators(), context);
  if (blocks.size() == 1) {
    const WeightedMatrix core(a, context);
    return with_roots_times(characteristic_of_core(core, std::nullopt, context), core.scalar,
                            context);
  }
  std::vector<Polynomial> factors;
  for (const Lines& block : blocks) {
    factors.push_back(characteristic_by_blocks(submatrix(a, block.rows, block.rows), context));
  }
  return product_of_all(Ring::integers(), std::move(factors), context);
}

}  // namespace exalin::detail
