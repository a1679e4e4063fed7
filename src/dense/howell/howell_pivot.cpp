#include "dense/howell/howell_pivot.hpp"

#include "dense/howell/divisibility.hpp"
#include "ring/integer_access.hpp"

namespace exalin::detail {
namespace {

// A c with gcd(a + cb, n) = gcd(a, b, n). Once that gcd is divided out, each prime of n divides
// exactly one of a and cb.
Integer stabiliser(const Integer& a, const Integer& b, const Integer& n) {
  const Integer common = gcd(gcd(a, b), n);
  return coprime_part(n / common, a / common);
}

// A unit u modulo n with u * value = divisor, where divisor = gcd(value, n) < n.
Integer normalising_unit(const Integer& value, const Integer& divisor, const Integer& n) {
  const Integer cofactor = n / divisor;
  Integer unit;
  fmpz_invmod(raw(unit), raw(value / divisor), raw(cofactor));
  if (divisor == 1) return unit;
  return (unit + stabiliser(unit, cofactor, n) * cofactor) % n;
}

}  // namespace

std::optional<IdealGenerator> find_ideal_generator(const ConstBlock& entries) {
  const Integer& n = entries.ring->characteristic;
  IdealGenerator generator{n, 1, {}, {}};
  Integer sum;
  for (std::size_t j = first_nonzero(entries, 0); generator.divisor != 1; ++j) {
    j = first_non_multiple(entries, 0, j, generator.divisor);
    if (j == entries.cols) break;
    const Integer entry = get(entries, 0, j);
    generator.divisor = gcd(generator.divisor, entry);
    if (gcd(entry, n) == generator.divisor) {
      generator.positions.assign(1, j);
      generator.weights.assign(1, 1);
      sum = entry;
    } else {
      generator.positions.push_back(j);
      generator.weights.push_back(stabiliser(sum, entry, n));
      sum = (sum + generator.weights.back() * entry) % n;
    }
  }
  if (generator.positions.empty()) return std::nullopt;
  generator.unit = normalising_unit(sum, generator.divisor, n);
  return generator;
}

}  // namespace exalin::detail
