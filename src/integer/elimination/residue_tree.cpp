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

// So many are about as long as the entries.
std::size_t tree_batch(const IntegerMatrix& a, std::size_t prime_bits) {
  const std::size_t bits = a.bit_length();
  return bits <= tuning::unreduced_bits ? 1 : bits / prime_bits;
}

double residue_nanoseconds(double entry_bits) {
  return 10 + std::min(entry_bits / 64, 1.2 * std::sqrt(entry_bits));
}

}  // namespace exalin::detail
