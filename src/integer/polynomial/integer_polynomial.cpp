// A matrix falls into blocks, and each block loses its scaling. Until the end, a polynomial over Q
// is any multiple with integer coefficients.

#include <exalin/integer_polynomial.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/polynomial/division_free.hpp"
#include "integer/polynomial/modular_polynomials.hpp"
#include "integer/polynomial/tuning.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/product/costs.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/line_lengths.hpp"
#include "integer/structure/parts.hpp"
#include "ring/polynomial_arithmetic.hpp"

namespace exalin {

using namespace detail;

namespace {

Polynomial over_integers(std::vector<Integer> coefficients) {
  return {Ring::integers(), std::move(coefficients)};
}

// The polynomial of sA, from that of A.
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

// Of M. Its minimal polynomial's image may be known.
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

// The first relation among I, A, A^2, ..., for few rows.
Polynomial relation_of_powers(const IntegerMatrix& a, std::size_t least_degree,
                              const Context& context) {
  const Context quiet = without_progress(context);
  IntegerMatrix powers(0, a.rows() * a.cols());
  for (IntegerMatrix next = IntegerMatrix::identity(a.rows());; next = multiply(next, a, quiet)) {
    std::vector<Integer> flat;
    for (auto& row : next.to_rows()) std::ranges::move(row, std::back_inserter(flat));
    powers.append_row(flat);
    if (powers.rows() <= least_degree) continue;
    const RowRelations found = row_relations(powers, quiet);
    if (found.dependent.empty()) continue;
    std::vector<Integer> f = found.coordinates.row_numerators().row(0);
    f.push_back(-found.coordinates.row_denominators().front());
    return over_integers(std::move(f));
  }
}

RationalMatrix value_at(const Polynomial& f, const RationalMatrix& a, const Context& context) {
  const RationalMatrix one = RationalMatrix::identity(a.rows());
  RationalMatrix sum = scale(a, f.coefficients().back(), context);
  for (auto i = static_cast<std::size_t>(f.degree()); i-- > 0;) {
    sum = add(sum, scale(one, f.coefficients()[i], context), context);
    if (i > 0) sum = multiply(sum, a, context);
  }
  return sum;
}

RationalMatrix power_of(const RationalMatrix& a, std::size_t exponent, const Context& context) {
  if (exponent == 1) return a;
  const RationalMatrix half = power_of(a, exponent / 2, context);
  const RationalMatrix square = multiply(half, half, context);
  return exponent % 2 == 0 ? square : multiply(square, a, context);
}

// If an irreducible g divides the characteristic polynomial e times, then it divides the minimal
// one at most k times once g(A)^k has the nullity e deg g. The image suggests each k, and its
// degree shows that none can be less. Nothing if that takes many products, or the image misleads.
std::optional<Polynomial> minimal_from_characteristic(const RationalMatrix& a, Polynomial f,
                                                      const Polynomial& image,
                                                      const Context& context) {
  const Context quiet = without_progress(context);
  const auto repeated_part = [](const Polynomial& g) {
    std::vector<Integer> derivative;
    for (std::size_t i = 1; i < g.coefficients().size(); ++i)
      derivative.push_back(g.coefficients()[i] * i);
    return gcd(g, over_integers(std::move(derivative)));
  };
  const Polynomial repeated = repeated_part(f);
  const auto distinct =
      static_cast<std::size_t>(repeated.degree() - repeated_part(repeated).degree());
  if (distinct == 0 || distinct > 8 * tuning::nullity_proof_degree) return std::nullopt;
  std::vector<PolynomialFactor> lowered;
  std::size_t degree = 0;
  std::size_t nullity = 0;
  for (const auto& [g, exponent] : factor(repeated, quiet)) {
    const std::size_t k = multiplicity_in(image, g);
    if (k == 0 || k > exponent) continue;
    f = polynomial_division(f, power(g, exponent + 1 - k)).quotient;
    lowered.push_back({g, k});
    degree += static_cast<std::size_t>(g.degree());
    nullity += static_cast<std::size_t>(g.degree()) * (exponent + 1);
  }
  if (f.degree() != image.degree() || degree > tuning::nullity_proof_degree) return std::nullopt;
  std::optional<RationalMatrix> product;
  for (const auto& [g, k] : lowered) {
    RationalMatrix next = power_of(value_at(g, a, quiet), k, quiet);
    product = product ? multiply(*product, next, quiet) : std::move(next);
  }
  if (rank(product.value(), quiet) + nullity != a.rows()) return std::nullopt;
  return f;
}

// Of M.
Polynomial minimal_of_core(const WeightedMatrix& a, const Context& context) {
  const std::size_t n = a.size();
  const Polynomial image = minimal_image(a, context);
  const auto degree = static_cast<std::size_t>(image.degree());
  const bool has_blocks = strong_components(a.matrix, context).size() > 1;
  const auto characteristic = [&] {
    return has_blocks ? characteristic_by_blocks(a.whole(context), context)
                      : characteristic_of_core(a, image, context);
  };
  if (degree == n) return characteristic();
  const WeightedMatrix cleared = a.over_common_denominator();
  const Rational ratio = cleared.scalar / a.scalar;
  if (PolynomialCosts(a).prefer_berkowitz()) {
    return with_roots_times(relation_of_powers(cleared.row_numerators(context), degree, context),
                            ratio, context);
  }
  if (!has_blocks && is_nearly_cyclic(a, image, context)) {
    const Polynomial f = remaindered_characteristic(a, degree, context);
    const auto kept = std::span(f.coefficients()).last(degree + 1);
    return over_integers({kept.begin(), kept.end()});
  }
  if (4 * degree > n || (has_blocks && degree > 8)) {
    auto f = minimal_from_characteristic(a.whole(context), characteristic(), image, context);
    if (f) return std::move(*f);
  }
  return with_roots_times(remaindered_minimal(cleared.row_numerators(context), degree, context),
                          ratio, context);
}

Polynomial minimal_by_blocks(const RationalMatrix& a, const Context& context) {
  if (a.rows() == 0) return over_integers({1});
  const Pattern pattern = pattern_of(a.row_numerators());
  ColumnClasses classes(a.rows());
  for (std::size_t i = 0; i < a.rows() && classes.count() > 1; ++i) {
    for (const Index col : pattern.columns_of(i)) classes.join(i, col);
  }
  const std::vector<std::size_t> all = all_positions(a.rows());
  std::vector<Polynomial> found;
  for (const Lines& block : classes.parts(Indices(all.begin(), all.end()))) {
    const WeightedMatrix core = classes.count() == 1
                                    ? WeightedMatrix(a, context)
                                    : WeightedMatrix(submatrix(a, block.rows, block.rows), context);
    found.push_back(with_roots_times(minimal_of_core(core, context), core.scalar, context));
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  for (std::size_t step = 1; step < found.size(); step *= 2) {
    for (std::size_t i = 0; i + step < found.size(); i += 2 * step) {
      poll(context);
      found[i] = lcm(found[i], found[i + step]);
    }
  }
  return std::move(found.front());
}

Polynomial monic_over_integers(const Polynomial& f) {
  if (f.coefficients().back() == 1) return f;
  std::vector<Integer> coefficients = f.coefficients();
  for (Integer& x : coefficients) fmpz_divexact(raw(x), raw(x), raw(f.coefficients().back()));
  return over_integers(std::move(coefficients));
}

RationalPolynomial monic_over_rationals(const Polynomial& f, const Context& context) {
  RationalPolynomial result;
  for (const Integer& x : f.coefficients()) {
    poll(context);
    result.coefficients.emplace_back(x, f.coefficients().back());
  }
  return result;
}

}  // namespace

Polynomial characteristic_polynomial(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a, "the characteristic polynomial");
  poll(context);
  if (auto f = characteristic_in_words(a)) return over_integers(std::move(*f));
  return monic_over_integers(characteristic_by_blocks(RationalMatrix(a), context));
}

Polynomial minimal_polynomial(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a, "the minimal polynomial");
  return monic_over_integers(minimal_by_blocks(RationalMatrix(a), context));
}

RationalPolynomial characteristic_polynomial(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a.row_numerators(), "the characteristic polynomial");
  return monic_over_rationals(characteristic_by_blocks(a, context), context);
}

RationalPolynomial minimal_polynomial(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a.row_numerators(), "the minimal polynomial");
  return monic_over_rationals(minimal_by_blocks(a, context), context);
}

std::vector<RationalPolynomialFactor> factor(const RationalPolynomial& f, const Context& context) {
  const MemoryBudget budget(context);
  const RationalMatrix row(std::vector<std::vector<Rational>>{f.coefficients});
  std::vector<RationalPolynomialFactor> factors;
  for (const auto& [primitive, exponent] :
       factor(Polynomial(Ring::integers(), row.row_numerators().row(0)), context)) {
    std::vector<Rational> monic;
    for (const Integer& coefficient : primitive.coefficients()) {
      monic.emplace_back(coefficient, primitive.coefficients().back());
    }
    factors.push_back({{std::move(monic)}, exponent});
  }
  std::ranges::sort(factors, [](const auto& left, const auto& right) {
    const std::vector<Rational>& g = left.polynomial.coefficients;
    const std::vector<Rational>& h = right.polynomial.coefficients;
    if (g.size() != h.size()) return g.size() < h.size();
    return std::lexicographical_compare(g.rbegin(), g.rend(), h.rbegin(), h.rend());
  });
  return factors;
}

}  // namespace exalin
