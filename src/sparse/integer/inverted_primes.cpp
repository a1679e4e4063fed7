#include "sparse/integer/inverted_primes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "backend/cheap_primes.hpp"
#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "normal_form/divisors/cyclic_sum.hpp"
#include "ring/factor.hpp"
#include "sparse/integer/contents.hpp"
#include "sparse/integer/invariants_over_z.hpp"
#include "sparse/integer/modular_profile.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/costs.hpp"

namespace exalin::detail::sparse {
namespace {

// A multiple of the product of the divisors.
Integer largest_minor(const Rows<Integer>& a, std::size_t rank, const Context& context) {
  if (rank == a.rows() && rank == a.cols) return integer_determinant(a, context);
  for (std::size_t attempt = 0;; ++attempt) {
    const Minor minor = invertible_minor(a, elimination_prime(attempt, context), context);
    if (minor.rows.size() < rank) continue;
    return integer_determinant(selected(a, minor.rows, minor.cols), context);
  }
}

// The primes of a divisor of n whose squares do not divide n, if that shows without factoring.
Integer single_primes(const Integer& divisor, const Integer& n, const Context& context) {
  const Integer part = coprime_part(divisor, n / divisor);
  Integer single = 1;
  const auto [powers, rest] = split_off_small_primes(part, context);
  for (const auto& [prime, exponent] : powers) {
    if (exponent == 1) single *= prime;
  }
  return single;
}

double local_time(const Peeled<Integer>& a) {
  return tuning::local_entry_time * static_cast<double>(a.matrix.nonzeros()) +
         dense_elimination_time(a.matrix.ring, a.other_rows.size(), a.free_cols.size());
}

// A prime for every few bits by which Hadamard's bound is too large.
double dense_time(const Rows<Integer>& a, const Context& context) {
  if (!fits_densely(a.ring, a.rows(), a.cols, context)) return HUGE_VAL;
  return dense_elimination_time(a.ring, a.rows(), a.cols) * (4 + hadamard_bits(a) / 100);
}

}  // namespace

void InvertedPrimes::add(const Integer& value) {
  if (!is_sign(value)) pending_.insert(abs(value));
}

bool InvertedPrimes::add_all(const std::vector<Integer>& values) {
  for (const Integer& value : values) add(value);
  return std::ranges::any_of(values, [](const Integer& value) { return value != 1; });
}

const Integer& InvertedPrimes::product() {
  for (const Integer& value : std::exchange(pending_, {})) {
    poll(context_);
    if (Integer rest = coprime_part(value, product_); rest != 1) {
      product_ *= rest;
      factors_.push_back(std::move(rest));
    }
  }
  return product_;
}

std::optional<ElementaryDivisors> InvertedPrimes::correct(const Peeled<Integer>& round,
                                                          const ElementaryDivisors& found,
                                                          const Integer& primes_of) {
  const Rows<Integer>& a = round.matrix;
  const Integer& primes = product();
  std::vector<Integer> list;
  for (const auto& [value, count] : found.divisors) {
    list.insert(list.end(), count, coprime_part(value, primes));
  }
  Integer multiple = primes_of;
  if (multiple.is_zero() && primes.bit_length() > tuning::unfiltered_prime_bits) {
    multiple = largest_minor(a, found.rank, context_);
  }
  const bool is_product =
      primes_of.is_zero() && !multiple.is_zero() && found.rank == std::max(a.rows(), a.cols);
  std::vector<Integer> moduli;
  for (const Integer& factor : factors_) {
    poll(context_);
    Integer shared = gcd(factor, multiple);
    if (is_product) {
      // A prime that divides the determinant just once is in the last divisor.
      const Integer single = single_primes(shared, multiple, context_);
      list.back() *= single;
      shared /= single;
    }
    if (shared != 1) moduli.push_back(std::move(shared));
  }
  if (static_cast<double>(moduli.size()) * local_time(round) > dense_time(a, context_))
    return std::nullopt;
  for (const Integer& modulus : moduli) {
    const std::vector<Integer> local = local_divisors_of(a, found.rank, modulus, context_);
    for (std::size_t i = 0; i < list.size(); ++i) {
      if (local[i] != 1) list[i] *= local[i];
    }
  }
  return collect_runs(std::move(list));
}

}  // namespace exalin::detail::sparse
