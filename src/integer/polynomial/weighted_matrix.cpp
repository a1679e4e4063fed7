#include "integer/polynomial/weighted_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "dense/storage/block.hpp"
#include "dense/storage/linear_combinations.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/scaling.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"
#include "integer/structure/contents.hpp"
#include "ring/modulus.hpp"

namespace exalin::detail {
namespace {

double binary_logarithm(const Integer& value) {
  return value <= 1 ? 0 : fmpz_dlog(raw(value)) / std::log(2.0);
}

Integer take_gcd(std::vector<Integer>& values) {
  Integer common;
  for (std::size_t i = 0; i < values.size() && common != 1; ++i) common = gcd(common, values[i]);
  for (std::size_t i = 0; i < values.size() && common != 1; ++i) values[i] /= common;
  return common;
}

// Whether it is hardly longer than the denominators are on average.
bool has_short_lcm(std::span<const Integer> denominators, std::size_t entry_bits) {
  std::size_t total = 0;
  for (const Integer& value : denominators) total += value.bit_length();
  const std::size_t mean = total / denominators.size();
  Integer common = 1;
  return std::ranges::all_of(denominators, [&](const Integer& value) {
    common = lcm(common, value);
    return common.bit_length() <= mean + entry_bits / 8 + 1;
  });
}

}  // namespace

WeightedMatrix::WeightedMatrix(const RationalMatrix& a, const Context& context)
    : numerators(a.rows(), 1), denominators(a.rows(), 1) {
  const Unscaled core(a, context, 0);
  matrix = core.matrix();
  if (core.row_factors.empty() && core.column_factors.empty()) return;
  for (std::size_t i = 0; i < size(); ++i) {
    Rational weight = core.row_factors.empty() ? 1 : core.row_factors[i];
    if (!core.column_factors.empty()) weight *= core.column_factors[i];
    numerators[i] = weight.numerator();
    denominators[i] = weight.denominator();
  }
  scalar = Rational(take_gcd(numerators), take_gcd(denominators));
  if (has_short_lcm(denominators, matrix.bit_length())) *this = over_common_denominator();
}

RationalMatrix WeightedMatrix::whole(const Context& context) const {
  return {row_numerators(context), denominators, context};
}

WeightedMatrix WeightedMatrix::over_common_denominator() const {
  WeightedMatrix result = *this;
  Integer common = 1;
  for (const Integer& value : denominators) common = lcm(common, value);
  for (std::size_t i = 0; i < size(); ++i) result.numerators[i] *= common / denominators[i];
  std::ranges::fill(result.denominators, 1);
  result.scalar /= common;
  return result;
}

IntegerMatrix WeightedMatrix::row_numerators(const Context& context) const {
  return scale_rows(matrix, numerators, context);
}

std::optional<WeightedMatrix::Residues> WeightedMatrix::weights_modulo(std::uint64_t prime) const {
  Residues result;
  if (are_all_one(numerators) && are_all_one(denominators)) return result;
  // One inverse serves all denominators (Montgomery's trick).
  const Modulus modulus(prime);
  std::vector<std::uint64_t> below;
  for (std::size_t i = 0; i < size(); ++i) {
    below.push_back(fmpz_fdiv_ui(raw(denominators[i]), prime));
    result.weights.push_back(
        modulus.multiply(result.denominator, fmpz_fdiv_ui(raw(numerators[i]), prime)));
    result.denominator = modulus.multiply(result.denominator, below[i]);
  }
  if (result.denominator == 0) return std::nullopt;
  std::uint64_t inverse = modulus.inverse(result.denominator);
  for (std::size_t i = size(); i-- > 0;) {
    result.weights[i] = modulus.multiply(result.weights[i], inverse);
    inverse = modulus.multiply(inverse, below[i]);
  }
  return result;
}

Matrix WeightedMatrix::modulo(const IntegerMatrix& congruent, const Residues& residues,
                              std::uint64_t prime, const Context& context) {
  Matrix result = to_ring(congruent, prime_field(prime), context);
  for (std::size_t i = 0; i < residues.weights.size(); ++i) {
    if (residues.weights[i] != 1) scale_in_place(block_of(result).row(i), residues.weights[i]);
  }
  return result;
}

// A coefficient of M's polynomial is a sum of principal minors, and by Hadamard's bound each is at
// most one term of the product of 1 + length over the rows. With a low rank, only the terms with
// that few lengths count. The weights may as well be on the columns.
double WeightedMatrix::bound_bits(std::size_t rank, const Context& context) const {
  const auto by_rows_of = [&](const IntegerMatrix& lines) {
    std::vector<double> lengths;
    double below = 0;
    double all_terms = 0;
    double magnitude = 0;
    for (const Integer& square : squared_row_lengths(lines, context)) {
      const std::size_t i = lengths.size();
      const double above = binary_logarithm(square) / 2 + binary_logarithm(numerators[i]);
      const double own = binary_logarithm(denominators[i]);
      lengths.push_back(std::max(0.0, above - own));
      all_terms += lengths[i] + std::log2(1 + std::exp2(-std::abs(above - own)));
      below += own;
      magnitude += above + own + 1;
    }
    std::ranges::sort(lengths, std::greater<>());
    double short_terms = 0;
    for (const double length : std::span(lengths).first(rank)) {
      short_terms += length + std::log2(static_cast<double>(size()));
    }
    // The last term is far more than all rounding errors.
    return below + std::min(all_terms, short_terms) + 1e-7 * magnitude;
  };
  return std::min(by_rows_of(matrix), by_rows_of(transpose(matrix, context)));
}

}  // namespace exalin::detail
