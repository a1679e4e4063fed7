#include "normal_form/divisors/triangular_divisors.hpp"

#include <exalin/elimination.hpp>

#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "integer/product/arithmetic.hpp"
#include "normal_form/divisors/divisors_modulo.hpp"
#include "normal_form/divisors/tuning.hpp"
#include "normal_form/hermite/congruences.hpp"
#include "ring/factor.hpp"

namespace exalin::detail::forms {
namespace {

// The least multiple of a random vector that lies in the lattice of a square echelon basis.
Integer random_order(const EchelonBasis& basis, std::uint64_t stream, const Context& context) {
  std::vector<Integer> vector = probe_matrix(1, basis.cols, stream, context).row(0);
  Integer order = 1;
  for (std::size_t i = 0; i < basis.cols; ++i) {
    poll(context);
    const Integer& pivot = basis.rows[i].front().value;
    const Integer common = gcd(vector[i], pivot);
    const Integer factor = -vector[i] / common;
    if (const Integer multiple = pivot / common; multiple != 1) {
      order *= multiple;
      for (Integer& entry : std::span(vector).subspan(i)) entry *= multiple;
    }
    for (const Term& term : basis.rows[i]) add_times(vector[term.col], factor, term.value);
  }
  return order;
}

// The first `count` divisors, given a multiple of them.
std::vector<Integer> first_divisors(const IntegerMatrix& a, std::size_t count,
                                    const Integer& multiple, const Integer& guess,
                                    const Context& context) {
  if (multiple == 1 || a.rows() > tuning::unsplit_smith_size ||
      multiple.bit_length() > tuning::unsplit_smith_bits) {
    return divisors_modulo(a, count, split_off_small_primes(multiple, context), guess, context);
  }
  std::vector<Integer> divisors =
      smith_diagonal(to_ring(a, residues_modulo(multiple), context), context);
  divisors.resize(count);
  std::ranges::replace(divisors, Integer(0), multiple);
  return divisors;
}

}  // namespace

LargePivotPart large_pivot_part(const EchelonBasis& hermite) {
  std::vector<std::size_t> positions;
  EchelonBasis rows{hermite.cols, {}};
  for (const TermRow& row : hermite.rows) {
    if (row.front().value == 1) continue;
    positions.push_back(row.front().col);
    rows.rows.push_back(row);
  }
  return {positions, terms_in_columns(rows, positions)};
}

Integer likely_largest_divisor(const EchelonBasis& hermite, const Context& context) {
  return lcm(random_order(hermite, 0, context), random_order(hermite, 1, context));
}

// The last divisor, often the only long one, is what the others leave of the determinant.
std::vector<Integer> triangular_divisors(const EchelonBasis& hermite, const Context& context) {
  const EchelonBasis square = large_pivot_part(hermite).square;
  std::vector<Integer> divisors(hermite.cols - square.cols, 1);
  if (square.cols == 0) return divisors;
  const Integer index = pivot_product(square);
  const Integer last = likely_largest_divisor(square, context);
  const std::vector<Integer> others =
      first_divisors(to_dense(square), square.cols - 1, index / last, last, context);
  divisors.insert(divisors.end(), others.begin(), others.end());
  divisors.push_back(index / product_of(others));
  return divisors;
}

}  // namespace exalin::detail::forms
