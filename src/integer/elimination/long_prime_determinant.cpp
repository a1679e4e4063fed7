#include "integer/elimination/long_prime_determinant.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "core/limits.hpp"
#include "core/step.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/residue_tree.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/storage/archiving.hpp"
#include "integer/storage/entries.hpp"
#include "ring/archiving.hpp"
#include "ring/modulus.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t long_prime_bits = 60;
// So many products of residues add up in two words.
constexpr std::size_t most_long_prime_rows = std::size_t{1} << (127 - 2 * long_prime_bits);

// Crout's order makes each entry of L and U one inner product, with a single reduction. Setting up
// a Ring would take longer than all of this.
std::uint64_t determinant_modulo(const IntegerMatrix& a, const Modulus& modulus) {
  const std::size_t n = a.rows();
  // Minus L on the left, and then what is left of A.
  std::vector<std::uint64_t> rows = word_residues(a, modulus);
  std::vector<std::uint64_t> columns(n * n);  // Of U.
  std::uint64_t product = 1;
  for (std::size_t k = 0; k < n; ++k) {
    const auto cleared = [&](std::size_t i, std::size_t j) {
      __uint128_t sum = rows[i * n + j];
      for (std::size_t t = 0; t < k; ++t) sum += __uint128_t{rows[i * n + t]} * columns[j * n + t];
      return modulus.reduce(static_cast<std::uint64_t>(sum >> 64), static_cast<std::uint64_t>(sum));
    };
    for (std::size_t i = k; i < n; ++i) rows[i * n + k] = cleared(i, k);
    std::size_t found = k;
    while (found < n && rows[found * n + k] == 0) ++found;
    if (found == n) return 0;
    if (found != k) {
      std::swap_ranges(&rows[k * n], &rows[k * n] + n, &rows[found * n]);
      product = modulus.negate(product);
    }
    product = modulus.multiply(product, rows[k * n + k]);
    const std::uint64_t factor = modulus.negate(modulus.inverse(rows[k * n + k]));
    for (std::size_t i = k + 1; i < n; ++i) {
      columns[i * n + k] = cleared(k, i);
      rows[i * n + k] = modulus.multiply(rows[i * n + k], factor);
    }
  }
  return product;
}

}  // namespace

Integer determinant_by_long_primes(const IntegerMatrix& a, const Integer& divisor,
                                   double bound_bits, const Context& context) {
  const double bits = std::max(1.0, bound_bits + 2 - static_cast<double>(divisor.bit_length() - 1));
  const double nanoseconds =
      long_prime_nanoseconds(a.rows(), static_cast<double>(a.bit_length()), bits);
  Step step(context, nanoseconds, "determinant by long primes", a, divisor, bits);
  Integer quotient;
  if (step.recall(quotient)) return divisor * quotient;
  const auto residues = [&](std::span<const std::uint64_t> primes) {
    ResidueLists found(primes.size());
    const auto eliminate = [&](std::size_t k, const IntegerMatrix& congruent) {
      poll(context);
      const Modulus modulus(primes[k]);
      const std::uint64_t factor = modulus.inverse(fmpz_fdiv_ui(raw(divisor), primes[k]));
      if (factor != 0)
        found[k].emplace(1, modulus.multiply(determinant_modulo(congruent, modulus), factor));
    };
    for_each_congruent(a, primes, eliminate, context);
    return found;
  };
  const std::size_t batch = std::max<std::size_t>(8, tree_batch(a, long_prime_bits));
  quotient = remainder_by_long_primes(bits, long_prime_bits, batch, residues, "determinant",
                                      context, &step)
                 .front();
  step.finish(quotient);
  return divisor * quotient;
}

double long_prime_nanoseconds(std::size_t size, double entry_bits, double bits) {
  if (size > most_long_prime_rows || entry_bits <= static_cast<double>(tuning::long_entry_bits)) {
    return std::numeric_limits<double>::infinity();
  }
  const auto n = static_cast<double>(size);
  const double each =
      4000 + 4 * std::sqrt(bits) + n * (250 + n * (5 + n / 4 + residue_nanoseconds(entry_bits)));
  return (bits / long_prime_bits + 1) * each / 1.5;
}

}  // namespace exalin::detail
