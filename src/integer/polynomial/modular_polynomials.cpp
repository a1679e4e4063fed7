#include "integer/polynomial/modular_polynomials.hpp"

#include <exalin/matrix_polynomial.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/residue_tree.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/polynomial/krylov.hpp"
#include "integer/polynomial/tuning.hpp"
#include "integer/polynomial/word_krylov.hpp"
#include "integer/product/digits.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/line_lengths.hpp"
#include "ring/modulus.hpp"

namespace exalin::detail {
namespace {

using Coefficients = std::vector<Integer>;
using Primes = std::span<const std::uint64_t>;

// Rough nanoseconds for each bit of the coefficients.
struct BitCosts {
  BitCosts(const WeightedMatrix& a, std::size_t degree) {
    const auto n = static_cast<double>(a.size());
    const auto steps = static_cast<double>(degree == 0 ? a.size() : degree);
    const auto nonzeros = static_cast<double>(a.matrix.count_nonzeros());
    const double reduction = entry_bytes(a.matrix) == sizeof(Integer)
                                 ? n * n * residue_nanoseconds(LineLengths(a.matrix).mean)
                                 : 0;
    const bool has_batches = degree != 0 && a.matrix.bit_length() <= single_digit_bits;
    const double dense = has_batches ? 5e3 + steps * (n * (12 + 0.025 * n) + 300)
                                     : 20e3 + n * (n * (40 + 0.04 * n) + 1500);
    by_digits = (dense + 2 * reduction) / 13;
    const double sparse = degree != 0 ? steps * (2 * nonzeros + 10 * n + 5 * steps) : 5 * dense;
    by_words = tuning::word_krylov_weight * (8e3 + sparse + reduction) / WordKrylov::prime_bits;
  }
  double by_digits;
  double by_words;
};

// The residues of D times the characteristic polynomial, without its factor x^(n - degree).
class CharacteristicResidues {
 public:
  CharacteristicResidues(const WeightedMatrix& a, std::size_t degree, const Context& context)
      : a_(a), degree_(degree == 0 ? a.size() : degree), quiet_(without_progress(context)) {
    const BitCosts costs(a, degree);
    uses_words = costs.by_words < costs.by_digits;
    batch = tree_batch(a.matrix, uses_words ? WordKrylov::prime_bits : 16);
    if (degree != 0 && uses_words) {
      words_.emplace(a.matrix);
    } else if (degree != 0 && a.matrix.bit_length() <= single_digit_bits) {
      batch = digits_.emplace(a.matrix, degree, context).batch_size();
      batch_bytes = digits_->batch_bytes();
    }
  }

  ResidueLists operator()(Primes primes) const {
    std::vector<std::optional<WeightedMatrix::Residues>> residues;
    std::vector<std::vector<std::uint64_t>> weights;
    for (const std::uint64_t prime : primes) {
      const auto& own = residues.emplace_back(a_.weights_modulo(prime));
      weights.push_back(own ? own->weights : std::vector<std::uint64_t>());
    }
    ResidueLists found =
        digits_ ? digits_->modulo(primes, weights, quiet_) : ResidueLists(primes.size());
    const auto complete = [&](std::size_t k, const IntegerMatrix& congruent) {
      if (!residues[k]) return found[k].reset();
      if (words_) found[k] = words_->modulo(primes[k], degree_, congruent, weights[k], quiet_);
      if (!found[k]) {
        const Polynomial f = characteristic_polynomial(
            WeightedMatrix::modulo(words_ ? a_.matrix : congruent, *residues[k], primes[k], quiet_),
            quiet_);
        const auto kept = std::span(f.coefficients()).last(degree_ + 1);
        found[k].emplace(kept.begin(), kept.end());
      }
      const Modulus modulus(primes[k]);
      for (Integer& x : *found[k]) x = modulus.multiply(to_word(x), residues[k]->denominator);
    };
    for_each_congruent(words_ ? words_->values() : a_.matrix, primes, complete, quiet_);
    return found;
  }

  bool uses_words;
  std::size_t batch;
  double batch_bytes = 0;

 private:
  const WeightedMatrix& a_;
  std::size_t degree_;
  Context quiet_;
  std::optional<KrylovPolynomials> digits_;
  std::optional<WordKrylov> words_;
};

}  // namespace

Polynomial minimal_image(const WeightedMatrix& a, const Context& context) {
  const Context quiet = without_progress(context);
  for (std::size_t attempt = 0;; ++attempt) {
    const std::uint64_t prime = elimination_prime(attempt, context);
    if (const auto residues = a.weights_modulo(prime)) {
      return minimal_polynomial(WeightedMatrix::modulo(a.matrix, *residues, prime, quiet), quiet);
    }
  }
}

// M acts on its image, so x times the characteristic polynomial there annihilates it.
bool is_nearly_cyclic(const WeightedMatrix& a, const Polynomial& image, const Context& context) {
  const auto degree = static_cast<std::size_t>(image.degree());
  if (degree == a.size()) return true;
  const Context quiet = without_progress(context);
  return image.coefficients().front().is_zero() &&
         rank(to_ring(a.matrix, image.ring(), quiet), quiet) < degree &&
         rank(a.matrix, quiet) < degree;
}

double remaindered_nanoseconds(const WeightedMatrix& a, double bits) {
  const BitCosts costs(a, a.size());
  const auto n = static_cast<double>(a.size());
  return 30e3 + bits * (std::min(costs.by_digits, costs.by_words) + n * std::sqrt(bits) / 20);
}

Polynomial remaindered_characteristic(const WeightedMatrix& a, std::size_t degree,
                                      const Context& context) {
  const std::size_t n = a.size();
  const double bits = a.bound_bits(degree == 0 || degree == n ? n : degree - 1, context) + 2;
  const CharacteristicResidues residues(a, degree, context);
  require_memory(context,
                 stored_bytes(a.matrix) + 4 * integer_matrix_bytes(degree + 1, 1, bits) +
                     thread_count(context) * residues.batch_bytes,
                 "the characteristic polynomial");
  constexpr std::string_view phase = "characteristic polynomial";
  Coefficients f =
      residues.uses_words
          ? remainder_by_long_primes(bits, WordKrylov::prime_bits, residues.batch,
                                     std::cref(residues), phase, context)
          : remainder_in_batches(bits, residues.batch, std::cref(residues), phase, context);
  f.insert(f.begin(), n + 1 - f.size(), Integer());
  return {Ring::integers(), std::move(f)};
}

// With N = power_bound(A), no root exceeds N. So the minimal polynomial, if it has degree d, has
// a sum of |f_i| N^i of at most (2N)^d. Conversely, take any f within that bound that agrees with
// the minimal polynomials modulo primes of a greater product. Then f(A) is too small to be a
// nonzero multiple of that product.
Polynomial remaindered_minimal(const IntegerMatrix& a, std::size_t least_degree,
                               const Context& context) {
  const Context quiet = without_progress(context);
  const Integer norm = power_bound(a, context);
  for (std::size_t degree = least_degree;;) {
    const auto bits = static_cast<double>(degree * (norm.bit_length() + 1));
    require_memory(context, stored_bytes(a) + 4 * integer_matrix_bytes(degree + 1, 1, bits),
                   "the minimal polynomial");
    const Integer bound = power(2 * norm, degree);
    std::atomic<std::size_t> higher_degree = 0;
    const auto residues = [&](Primes primes) {
      ResidueLists lists(primes.size());
      const auto find = [&](std::size_t k, const IntegerMatrix& congruent) {
        Coefficients found(degree + 1);
        if (higher_degree == 0) {  // Else the round is void.
          found = minimal_polynomial(to_ring(congruent, prime_field(primes[k]), quiet), quiet)
                      .coefficients();
        }
        if (found.size() <= degree) return;
        if (found.size() > degree + 1) higher_degree = found.size() - 1;
        found.resize(degree + 1);
        lists[k] = std::move(found);
      };
      for_each_congruent(a, primes, find, quiet);
      return lists;
    };
    Coefficients f =
        remainder_in_batches(static_cast<double>(bound.bit_length() + 1), tree_batch(a, 16),
                             residues, "minimal polynomial", context);
    Integer size;
    for (std::size_t i = f.size(); i-- > 0;) size = size * norm + abs(f[i]);
    if (higher_degree == 0 && size <= bound) return {Ring::integers(), std::move(f)};
    degree = std::max<std::size_t>(degree + 1, higher_degree);
  }
}

std::size_t multiplicity_in(Polynomial image, const Polynomial& factor) {
  Coefficients residues = factor.coefficients();
  for (Integer& coefficient : residues) coefficient = image.ring().from_integer(coefficient);
  const Polynomial divisor(image.ring(), std::move(residues));
  std::size_t exponent = 0;
  for (; (image % divisor).is_zero(); image = image / divisor) ++exponent;
  return exponent;
}

// Both polynomials have the same irreducible factors. Modulo a prime, each of them divides the
// characteristic polynomial at least as often as over Z, and exactly as often if the degrees add
// up.
Polynomial characteristic_from_minimal(const IntegerMatrix& a, const Polynomial& minimal,
                                       const Context& context) {
  const Context quiet = without_progress(context);
  const std::vector<PolynomialFactor> factors = factor(minimal, context);
  for (std::size_t attempt = 0;; ++attempt) {
    const Ring field = prime_field(elimination_prime(attempt, context));
    const Polynomial image = characteristic_polynomial(to_ring(a, field, quiet), quiet);
    Polynomial product(Ring::integers(), {1});
    for (const PolynomialFactor& each : factors) {
      poll(context);
      product = product * power(each.polynomial, multiplicity_in(image, each.polynomial));
      if (product.degree() > image.degree()) break;
    }
    if (product.degree() == image.degree()) return product;
  }
}

}  // namespace exalin::detail
