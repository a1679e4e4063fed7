#include "integer/polynomial/minimal.hpp"

#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <iterator>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/polynomial/characteristic.hpp"
#include "integer/polynomial/modular_polynomials.hpp"
#include "integer/polynomial/tuning.hpp"
#include "integer/structure/parts.hpp"
#include "ring/polynomial_arithmetic.hpp"

namespace exalin::detail {
namespace {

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

Polynomial lcm_of_all(std::vector<Polynomial> found, const Context& context) {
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

// A multiple of the minimal polynomial of a block triangular matrix. A block's level is above those
// of all that it leads to, and the blocks of one level are independent.
Polynomial product_over_levels(const RationalMatrix& a, const std::vector<Lines>& blocks,
                               const Context& context) {
  const Pattern pattern = pattern_of(a.row_numerators());
  std::vector<std::size_t> heights(a.rows());  // One more than the level, once that is known.
  std::vector<std::vector<Polynomial>> levels;
  for (const Lines& block : blocks) {
    std::size_t level = 0;
    for (const std::size_t i : block.rows) {
      for (const Index col : pattern.columns_of(i)) level = std::max(level, heights[col]);
    }
    for (const std::size_t i : block.rows) heights[i] = level + 1;
    if (level == levels.size()) levels.emplace_back();
    levels[level].push_back(minimal_by_blocks(submatrix(a, block.rows, block.rows), context));
  }
  std::vector<Polynomial> factors;
  for (auto& level : levels) factors.push_back(lcm_of_all(std::move(level), context));
  return product_of_all(Ring::integers(), std::move(factors), context);
}

// Of M.
Polynomial minimal_of_core(const WeightedMatrix& a, const Context& context) {
  const std::size_t n = a.size();
  const Polynomial image = minimal_image(a, context);
  const auto degree = static_cast<std::size_t>(image.degree());
  const std::vector<Lines> blocks = strong_components(a.matrix, context);
  const bool has_blocks = blocks.size() > 1;
  const auto characteristic = [&] {
    return has_blocks ? characteristic_by_blocks(a.whole(context), context)
                      : characteristic_of_core(a, image, context);
  };
  if (degree == n) return characteristic();
  if (has_blocks) {
    Polynomial f = product_over_levels(a.whole(context), blocks, context);
    if (f.degree() == image.degree()) return f;
  }
  const WeightedMatrix cleared = a.over_common_denominator();
  const Rational ratio = cleared.scalar / a.scalar;
  if (degree <= tuning::related_powers && has_few_rows(a)) {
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

}  // namespace

Polynomial minimal_by_blocks(const RationalMatrix& a, const Context& context) {
  if (a.rows() <= 1) return characteristic_by_blocks(a, context);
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
  return lcm_of_all(std::move(found), context);
}

}  // namespace exalin::detail
