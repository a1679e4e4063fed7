#include "integer/polynomial/word_krylov.hpp"

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "core/random_streams.hpp"
#include "integer/elimination/residue_tree.hpp"
#include "integer/storage/entries.hpp"
#include "integer/structure/parts.hpp"
#include "ring/modulus.hpp"

namespace exalin::detail {
namespace {

using Words = std::vector<std::uint64_t>;

// The sum of term(k) for k below the count. Each is a product of two residues.
template <class Term>
std::uint64_t sum_of_products(std::size_t count, const Modulus& modulus, const Term& term) {
  constexpr std::size_t run = std::size_t{1} << (127 - 2 * WordKrylov::prime_bits);
  std::uint64_t result = 0;
  for (std::size_t k = 0; k < count;) {
    __uint128_t sum = result;
    for (const std::size_t end = std::min(count, k + run); k < end; ++k) sum += term(k);
    result = modulus.reduce(static_cast<std::uint64_t>(sum >> 64), static_cast<std::uint64_t>(sum));
  }
  return result;
}

// The shortest recurrence of a sequence, from the top down, by the method of Berlekamp and Massey.
// It is scaled rather than divided, which leaves one inverse for the caller.
Words shortest_recurrence(const Words& sequence, const Modulus& modulus, const Context& context) {
  Words current{1};
  Words former{1};
  Words next;
  std::uint64_t former_error = 1;
  for (std::size_t t = 0, shift = 1; t < sequence.size(); ++t, ++shift) {
    if (t % 64 == 0) poll(context);
    const std::uint64_t error = sum_of_products(current.size(), modulus, [&](std::size_t k) {
      return __uint128_t{current[k]} * sequence[t - k];
    });
    if (error == 0) continue;
    const bool grows = 2 * (current.size() - 1) <= t;
    next.resize(grows ? t + 3 - current.size() : current.size());
    const std::uint64_t minus_error = modulus.negate(error);
    for (std::size_t k = 0; k < next.size(); ++k) {
      __uint128_t sum = k < current.size() ? __uint128_t{current[k]} * former_error : 0;
      if (k - shift < former.size()) sum += __uint128_t{former[k - shift]} * minus_error;
      next[k] = modulus.reduce(sum);
    }
    std::swap(current, next);
    if (!grows) continue;
    std::swap(former, next);
    former_error = error;
    shift = 0;
  }
  return current;
}

}  // namespace

WordKrylov::WordKrylov(const IntegerMatrix& a)
    : pattern_(pattern_of(a)),
      values_(IntegerMatrixAccess::zero(1, pattern_.nonzeros(), sizeof(Integer))) {
  Integer* value = entries<Integer>(values_);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (const Index col : pattern_.columns_of(i)) *value++ = a.at(i, col);
  }
}

std::optional<std::vector<Integer>> WordKrylov::modulo(std::uint64_t prime, std::size_t degree,
                                                       const IntegerMatrix& congruent,
                                                       std::span<const std::uint64_t> weights,
                                                       const Context& context) const {
  const Modulus modulus(prime);
  const std::size_t n = pattern_.rows();
  Words residues = word_residues(congruent, modulus);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    for (std::size_t k = pattern_.starts[i]; k < pattern_.starts[i + 1]; ++k) {
      residues[k] = modulus.multiply(residues[k], weights[i]);
    }
  }
  Random random = random_stream(context.seed, RandomUse::krylov_starts, prime);
  Words left(n);
  Words right(n);
  for (Words* start : {&left, &right})
    std::ranges::generate(*start, [&] { return random.below(prime); });
  Words image(n);
  Words sequence(2 * degree);
  for (std::size_t t = 0; t < sequence.size(); ++t) {
    if (t % 64 == 0 || residues.size() > 4096) poll(context);
    sequence[t] =
        sum_of_products(n, modulus, [&](std::size_t k) { return __uint128_t{left[k]} * right[k]; });
    for (std::size_t i = 0; i < n; ++i) {
      const std::uint64_t* row = residues.data() + pattern_.starts[i];
      const std::span columns = pattern_.columns_of(i);
      image[i] = sum_of_products(columns.size(), modulus, [&](std::size_t k) {
        return __uint128_t{row[k]} * right[columns[k]];
      });
    }
    std::swap(right, image);
  }
  const Words recurrence = shortest_recurrence(sequence, modulus, context);
  if (recurrence.size() != degree + 1) return std::nullopt;
  const std::uint64_t inverse = modulus.inverse(recurrence.front());
  std::vector<Integer> coefficients(degree + 1);
  for (std::size_t k = 0; k <= degree; ++k) {
    coefficients[degree - k] = modulus.multiply(recurrence[k], inverse);
  }
  return coefficients;
}

}  // namespace exalin::detail
