#include "ring/chinese_remainder.hpp"

#include <flint/fmpz.h>
#include <gmp.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "ring/archiving.hpp"
#include "ring/integer_access.hpp"
#include "ring/tuning.hpp"

namespace exalin::detail {

ModulusTree::ModulusTree(std::vector<Integer> moduli) {
  for (levels_.push_back(std::move(moduli)); levels_.back().size() > 1;) {
    std::vector<Integer> products((levels_.back().size() + 1) / 2, 1);
    for (std::size_t k = 0; k < levels_.back().size(); ++k) products[k / 2] *= levels_.back()[k];
    levels_.push_back(std::move(products));
  }
  // M/m modulo m for each node m, from the root down.
  std::vector<Integer> cofactors{1};
  for (auto level = levels_.rbegin() + 1; level != levels_.rend(); ++level) {
    std::vector<Integer> lower(level->size());
    for (std::size_t k = 0; k < lower.size(); ++k) {
      lower[k] = mod(cofactors[k / 2], (*level)[k]);
      if ((k ^ 1) < lower.size()) lower[k] = mod(lower[k] * (*level)[k ^ 1], (*level)[k]);
    }
    cofactors = std::move(lower);
  }
  weights_.resize(cofactors.size());
  for (std::size_t k = 0; k < weights_.size(); ++k) {
    fmpz_invmod(raw(weights_[k]), raw(cofactors[k]), raw(modulus(k)));
  }
}

Integer ModulusTree::weight(std::size_t k, const Integer& factor) const {
  return mod(weights_[k] * factor, modulus(k));
}

Integer ModulusTree::join(std::vector<Integer> terms) const {
  for (const std::vector<Integer>& moduli : levels_) {
    for (std::size_t k = 0; k < moduli.size(); k += 2) {
      Integer sum = std::move(terms[k]);
      if (k + 1 < moduli.size()) {
        sum *= moduli[k + 1];
        fmpz_addmul(raw(sum), raw(terms[k + 1]), raw(moduli[k]));
      }
      terms[k / 2] = std::move(sum);
    }
  }
  fmpz_smod(raw(terms[0]), raw(terms[0]), raw(levels_.back().front()));
  return std::move(terms[0]);
}

void Remainders::add(std::uint64_t prime, std::vector<std::uint64_t> residues) {
  latest_.push_back({Modulus(prime), std::move(residues)});
  bits_ += std::log2(static_cast<double>(prime)) * (1 - 1e-6);
  if (latest_.size() >= tuning::flat_remainder_primes) join_latest();
}

void Remainders::add(std::uint64_t prime, std::span<const Integer> residues) {
  std::vector<std::uint64_t> words(residues.size());
  for (std::size_t i = 0; i < words.size(); ++i) words[i] = fmpz_fdiv_ui(raw(residues[i]), prime);
  add(prime, std::move(words));
}

// The sum of term/m in doubles tells how often to subtract M, so this needs no long division.
void Remainders::join_latest() {
  const std::size_t count = latest_.size();
  if (count == 0) return;
  Integer product = 1;
  for (const WordResidues& part : latest_) {
    fmpz_mul_ui(raw(product), raw(product), part.modulus.value);
  }
  const std::size_t product_bits = product.bit_length();
  const std::size_t size = product_bits / 64 + 1;
  const auto limbs = static_cast<mp_size_t>(size);
  std::vector<std::uint64_t> cofactors(size * (count + 1));  // Each M/m, and then M.
  const auto cofactor = [&](std::size_t k) { return &cofactors[k * size]; };
  to_words(product, {cofactor(count), size});
  std::vector<std::uint64_t> weights(count);
  for (std::size_t k = 0; k < count; ++k) {
    const Modulus& modulus = latest_[k].modulus;
    mpn_divexact_1(cofactor(k), cofactor(count), limbs, modulus.value);
    weights[k] = modulus.inverse(mpn_mod_1(cofactor(k), limbs, modulus.value));
  }
  std::vector<Integer> values(latest_.front().residues.size());
  std::vector<std::uint64_t> sum(size);
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::ranges::fill(sum, 0);
    double wraps = 0.5;
    for (std::size_t k = 0; k < count; ++k) {
      const Modulus& modulus = latest_[k].modulus;
      const std::uint64_t term = modulus.multiply(latest_[k].residues[i], weights[k]);
      mpn_addmul_1(sum.data(), cofactor(k), limbs, term);
      wraps += static_cast<double>(term) / static_cast<double>(modulus.value);
    }
    const auto whole_wraps = static_cast<std::uint64_t>(wraps);
    mpn_submul_1(sum.data(), cofactor(count), limbs, whole_wraps);
    fmpz_set_signed_ui_array(raw(values[i]), sum.data(), limbs);
    // Near M/2 the doubles may have rounded to the wrong side.
    if (std::abs(wraps - static_cast<double>(whole_wraps) - 0.5) > 0.499) {
      fmpz_smod(raw(values[i]), raw(values[i]), raw(product));
    }
  }
  joined_.push_back({std::move(product), std::move(values)});
  latest_.clear();
}

std::vector<Integer> Remainders::values() && {
  // A single modulus from a checkpoint may have residues that are not of least size.
  const bool is_flat = joined_.empty();
  join_latest();
  if (is_flat) return std::move(joined_.front().residues);
  std::vector<Integer> moduli;
  moduli.reserve(joined_.size());
  for (LongResidues& part : joined_) moduli.push_back(std::move(part.modulus));
  const ModulusTree tree(std::move(moduli));
  std::vector<Integer> weights(joined_.size());
  for (std::size_t k = 0; k < weights.size(); ++k) weights[k] = tree.weight(k, 1);
  std::vector<Integer> values(joined_.front().residues.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::vector<Integer> terms(joined_.size());
    for (std::size_t k = 0; k < terms.size(); ++k) {
      terms[k] = mod(std::exchange(joined_[k].residues[i], 0) * weights[k], tree.modulus(k));
    }
    values[i] = tree.join(std::move(terms));
  }
  return values;
}

void Remainders::transfer(Archive& archive) {
  join_latest();
  archive(joined_, bits_);
}

void Remainders::LongResidues::transfer(Archive& archive) { archive(modulus, residues); }

}  // namespace exalin::detail
