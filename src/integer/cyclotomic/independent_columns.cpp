#include <exalin/decomposition.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <flint/ulong_extras.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/cyclotomic/cyclotomic_rows.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/storage/entries.hpp"
#include "ring/primes.hpp"
#include "ring/ring_data.hpp"

// For a prime p = 1 modulo n, E(n) can be mapped into GF(p), and no rank grows under that map. If
// it takes a nonzero minor to zero, p divides the minor's norm. So among primes whose product
// exceeds every such norm, one keeps the whole profile, and it gives the earliest columns.

namespace exalin {

using namespace detail;

namespace {

// So that enough primes of one word are 1 modulo it.
constexpr std::uint64_t largest_field_order = std::uint64_t{1} << 40;

CyclotomicRows without_denominators(CyclotomicRows a) {
  for (std::vector<Cyclotomic>& row : a) {
    Integer denominator = 1;
    for (const Cyclotomic& entry : row) {
      for (const auto& term : entry.terms()) {
        denominator = lcm(denominator, term.coefficient.denominator());
      }
    }
    for (Cyclotomic& entry : row) entry /= Rational(1, denominator);
  }
  return a;
}

std::uint64_t field_order(const CyclotomicRows& a) {
  std::uint64_t order = 1;
  for (const std::vector<Cyclotomic>& row : a) {
    for (const Cyclotomic& entry : row) {
      order = std::lcm(order, entry.conductor());
      if (order > largest_field_order) {
        throw LimitExceeded("the entries together need roots of unity of an order above 2^40");
      }
    }
  }
  return order;
}

// No conjugate of a minor is longer.
double conjugate_bound_bits(const CyclotomicRows& a) {
  std::size_t bits = 0;
  for (const std::vector<Cyclotomic>& row : a) {
    Integer sum;
    for (const Cyclotomic& entry : row) {
      for (const auto& term : entry.terms()) sum += abs(term.coefficient.numerator());
    }
    bits += sum.bit_length();
  }
  return static_cast<double>(bits);
}

Matrix image_modulo(const CyclotomicRows& a, std::uint64_t order, std::uint64_t prime,
                    const Context& context) {
  const Modulus modulus(prime);
  const auto raise = [&, inverse = n_preinvert_limb(prime)](ulong base, ulong exponent) {
    return n_powmod2_ui_preinv(base, exponent, prime, inverse);
  };
  const ulong root = raise(n_primitive_root_prime(prime), (prime - 1) / order);
  Matrix image(prime_field(prime), a.size(), a.front().size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    poll(context);
    std::vector<std::uint64_t> row;
    for (const Cyclotomic& entry : a[i]) {
      std::uint64_t sum = 0;
      for (const auto& [exponent, coefficient] : entry.terms()) {
        sum = modulus.add(sum, modulus.multiply(fmpz_fdiv_ui(raw(coefficient.numerator()), prime),
                                                raise(root, order / entry.conductor() * exponent)));
      }
      row.push_back(sum);
    }
    image.set_row(i, row);
  }
  return image;
}

}  // namespace

std::vector<std::size_t> independent_columns(const CyclotomicRows& a, const Context& context) {
  const MemoryBudget budget(context);
  const std::size_t width = common_width(a);
  if (width == 0) return {};
  const CyclotomicRows integral = without_denominators(a);
  const std::uint64_t order = field_order(integral);
  const double needed = static_cast<double>(n_euler_phi(order)) * conjugate_bound_bits(integral);
  const std::vector<std::size_t> earliest = all_positions(std::min(a.size(), width));
  const Context quiet = without_progress(context);

  std::vector<std::size_t> best;
  std::uint64_t prime = (std::uint64_t{1} << 30) / order * order + 1;
  for (double bits = 0; bits < needed && best != earliest;) {
    report_progress(context, "independent columns", bits / needed);
    prime = prime_above(prime, order);
    bits += static_cast<double>(std::bit_width(prime) - 1);
    const auto cols = rank_profile(image_modulo(integral, order, prime, quiet), quiet).cols;
    if (cols.size() > best.size() || (cols.size() == best.size() && cols < best)) best = cols;
  }
  return best;
}

}  // namespace exalin
