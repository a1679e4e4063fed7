#include "lattice/lll/gram_schmidt.hpp"

#include <algorithm>
#include <bit>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/lll/exact_lll.hpp"
#include "lattice/lll/tuning.hpp"
#include "ring/chinese_remainder.hpp"
#include "ring/modulus.hpp"
#include "ring/primes.hpp"

// With d_j = B_0 ... B_j, the numbers d_j mu_ij are integers. So they follow from their residues,
// which take n^3/6 products of words for each prime, where the recurrence takes as many of long
// numbers. Hadamard's inequality bounds d_j, and d_j bounds the rest of column j.

namespace exalin::detail {
namespace {

using WordList = std::vector<std::uint64_t>;

constexpr std::size_t triangle_place(std::size_t row, std::size_t col) {
  return row * (row + 1) / 2 + col;
}

// All d_j mu_ij modulo a prime. Empty if that divides some d_j.
WordList scaled_coefficients(const std::vector<Integer>& gram, std::size_t n, std::uint64_t prime,
                             const Context& context) {
  const Modulus modulus(prime);
  WordList mu(gram.size());
  WordList scaled(gram.size());
  WordList products(n);  // Of the row with the Gram-Schmidt vectors.
  WordList inverse_norms(n);
  WordList minors(n + 1, 1);
  for (std::size_t i = 0; i < n; ++i) {
    poll(context);
    for (std::size_t j = 0; j <= i; ++j) {
      const std::uint64_t* earlier = &mu[triangle_place(j, 0)];
      __uint128_t sum = 0;
#pragma GCC unroll 4
      for (std::size_t k = 0; k < j; ++k) sum += static_cast<__uint128_t>(products[k]) * earlier[k];
      const std::size_t place = triangle_place(i, j);
      products[j] = modulus.subtract(
          fmpz_fdiv_ui(raw(gram[place]), prime),
          modulus.reduce(static_cast<std::uint64_t>(sum >> 64), static_cast<std::uint64_t>(sum)));
      mu[place] = modulus.multiply(products[j], inverse_norms[j]);
      scaled[place] = modulus.multiply(products[j], minors[j]);
    }
    if (products[i] == 0) return {};
    inverse_norms[i] = modulus.inverse(products[i]);
    minors[i + 1] = scaled[triangle_place(i, i)];
  }
  return scaled;
}

class ModularGramSchmidt {
 public:
  ModularGramSchmidt(const IntegerMatrix& gram, const Context& context)
      : n_(gram.rows()), prime_bits_(gram_schmidt_prime_bits(n_)) {
    std::vector<Integer> triangle;
    for (std::size_t i = 0, bits = 0; i < n_; ++i) {
      for (std::size_t j = 0; j <= i; ++j) triangle.push_back(gram.at(i, j));
      minor_bits_.push_back(bits += triangle.back().bit_length());
    }
    const std::size_t count = primes_for(minor_bits_.back());
    require_memory(context, 16.0 * static_cast<double>(triangle.size() * (count + 4)),
                   "the exact Gram-Schmidt data");
    for (std::size_t tried = 0; primes_.size() < count;) {
      report_progress(context, "Gram-Schmidt",
                      static_cast<double>(primes_.size()) / static_cast<double>(2 * count));
      WordList batch(std::min<std::size_t>(4 * thread_count(context), count - primes_.size()));
      for (std::uint64_t& prime : batch) prime = long_prime(prime_bits_, tried++);
      std::vector<WordList> found(batch.size());
      parallel_for(context, batch.size(), [&](std::size_t t) {
        found[t] = scaled_coefficients(triangle, n_, batch[t], context);
      });
      for (std::size_t t = 0; t < batch.size(); ++t) {
        if (found[t].empty()) continue;
        primes_.push_back(batch[t]);
        residues_.push_back(std::move(found[t]));
      }
    }
  }

  /// d_j mu_ij for i from j on.
  [[nodiscard]] std::vector<Integer> column(std::size_t j) const {
    return values(j, n_, values(j, j + 1, minor_bits_[j]).front().bit_length());
  }

 private:
  [[nodiscard]] std::size_t primes_for(std::size_t bits) const {
    return (bits + 1) / (prime_bits_ - 1) + 1;
  }

  [[nodiscard]] std::vector<Integer> values(std::size_t j, std::size_t end,
                                            std::size_t bits) const {
    Remainders remainders;
    for (std::size_t t = 0; t < primes_for(bits); ++t) {
      WordList residues(end - j);
      for (std::size_t i = j; i < end; ++i) residues[i - j] = residues_[t][triangle_place(i, j)];
      remainders.add(primes_[t], std::move(residues));
    }
    return std::move(remainders).values();
  }

  std::size_t n_;
  std::size_t prime_bits_;
  std::vector<std::size_t> minor_bits_;
  WordList primes_;
  std::vector<WordList> residues_;
};

GramSchmidt gram_schmidt_by_primes(const IntegerMatrix& gram, const Context& context) {
  const std::size_t n = gram.rows();
  const ModularGramSchmidt modular(gram, context);
  GramSchmidt result;
  for (std::size_t i = 0; i < n; ++i) result.mu.emplace_back(i);
  std::vector<Integer> minors(n + 1, 1);
  parallel_for(context, n, [&](std::size_t j) {
    poll(context);
    const std::vector<Integer> scaled = modular.column(j);
    minors[j + 1] = scaled.front();
    // A row of a RationalMatrix comes to lowest terms with one long gcd, not with one for each.
    const IntegerMatrix numerators(
        std::vector<std::vector<Integer>>{{scaled.begin() + 1, scaled.end()}});
    std::vector<Rational> column = RationalMatrix(numerators, {scaled.front()}, context).row(0);
    for (std::size_t i = j + 1; i < n; ++i) result.mu[i][j] = std::move(column[i - j - 1]);
  });
  for (std::size_t j = 0; j < n; ++j) result.norms.emplace_back(minors[j + 1], minors[j]);
  return result;
}

}  // namespace

// So many products of residues sum to less than 2^128.
std::size_t gram_schmidt_prime_bits(std::size_t rows) { return (128 - std::bit_width(rows)) / 2; }

GramSchmidt exact_gram_schmidt(const IntegerMatrix& gram, const Context& context) {
  if (gram.rows() >= tuning::modular_gram_schmidt_rows &&
      gram.bit_length() <= tuning::modular_gram_schmidt_bits) {
    return gram_schmidt_by_primes(gram, context);
  }
  return IntegralGramSchmidt(gram, gram.rows(), context).fractions(context);
}

}  // namespace exalin::detail
