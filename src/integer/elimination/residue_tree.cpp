#include "integer/elimination/residue_tree.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/limits.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {

void for_each_congruent(const IntegerMatrix& a, std::span<const std::uint64_t> primes,
                        const CongruentVisitor& visit, const Context& context) {
  if (primes.size() < 4 || a.bit_length() <= tuning::unreduced_bits) {
    for (std::size_t k = 0; k < primes.size(); ++k) visit(k, a);
    return;
  }
  const std::size_t middle = primes.size() / 2;
  for (const std::size_t first : {std::size_t{0}, middle}) {
    const std::span half = first == 0 ? primes.first(middle) : primes.subspan(middle);
    const Integer modulus = product_of(std::vector<Integer>(half.begin(), half.end()));
    IntegerMatrix reduced = IntegerMatrixAccess::zero(a.rows(), a.cols(), sizeof(Integer));
    for (std::size_t k = 0; k < a.rows() * a.cols(); ++k) {
      poll(context);
      fmpz_mod(raw(entries<Integer>(reduced)[k]), raw(entries<Integer>(a)[k]), raw(modulus));
    }
    for_each_congruent(
        reduced, half, [&](std::size_t k, const IntegerMatrix& b) { visit(first + k, b); },
        context);
  }
}

// The powers of 2^64 serve all entries, where GMP would set up anew for each.
std::vector<std::uint64_t> word_residues(const IntegerMatrix& a, const Modulus& modulus) {
  std::vector<std::uint64_t> powers{1};
  const auto of_long = [&](const __mpz_struct* value) {
    const std::size_t size = mpz_size(value);
    while (powers.size() < size) powers.push_back(modulus.reduce(powers.back(), 0));
    __uint128_t sum = 0;
    std::uint64_t carries = 0;
    for (std::size_t k = 0; k < size; ++k) {
      carries +=
          __builtin_add_overflow(sum, __uint128_t{value->_mp_d[k]} * powers[k], &sum) ? 1 : 0;
    }
    const std::uint64_t high = modulus.reduce(carries, static_cast<std::uint64_t>(sum >> 64));
    return modulus.reduce(high, static_cast<std::uint64_t>(sum));
  };
  std::vector<std::uint64_t> residues(a.rows() * a.cols());
  visit_entries(a, [&](const auto* entry) {
    for (std::uint64_t& residue : residues) {
      const std::int64_t word = word_of(*entry);
      const __mpz_struct* value = is_long(*entry++) ? COEFF_TO_PTR(word) : nullptr;
      residue = value ? of_long(value) : modulus.reduce(static_cast<std::uint64_t>(std::abs(word)));
      if (value ? value->_mp_size < 0 : word < 0) residue = modulus.negate(residue);
    }
  });
  return residues;
}

// So many are about as long as the entries.
std::size_t tree_batch(const IntegerMatrix& a, std::size_t prime_bits) {
  const std::size_t bits = a.bit_length();
  return bits <= tuning::unreduced_bits ? 1 : bits / prime_bits;
}

double residue_nanoseconds(double entry_bits) {
  return 5 + std::min(entry_bits / 100, std::sqrt(entry_bits));
}

}  // namespace exalin::detail
