#pragma once
#include <exalin/integer.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/archive.hpp"
#include "ring/modulus.hpp"

// The explicit Chinese remainder theorem: with M the product of coprime moduli m, a number is the
// sum of M/m times a term for each, and that term is its residue times a weight, modulo m.

namespace exalin::detail {

/// Coprime moduli of any length, and the tree of their products.
class ModulusTree {
 public:
  /// At least one.
  explicit ModulusTree(std::vector<Integer> moduli);

  [[nodiscard]] const Integer& modulus(std::size_t k) const { return levels_.front()[k]; }
  /// Takes a residue modulo modulus(k) to the term of `factor` times the number.
  [[nodiscard]] Integer weight(std::size_t k, const Integer& factor) const;
  /// The number of least size with these terms.
  [[nodiscard]] Integer join(std::vector<Integer> terms) const;

 private:
  std::vector<std::vector<Integer>> levels_;  // The moduli, the products of pairs, and so on.
  std::vector<Integer> weights_;
};

/// A list of integers, from their residues modulo one prime after another.
class Remainders {
 public:
  /// The prime is new, and every call has as many residues. Words must be reduced.
  void add(std::uint64_t prime, std::vector<std::uint64_t> residues);
  void add(std::uint64_t prime, std::span<const Integer> residues);
  /// A lower bound for the binary logarithm of the product of the primes.
  [[nodiscard]] double bits() const { return bits_; }
  /// The integers of least size with these residues. Needs at least one prime.
  [[nodiscard]] std::vector<Integer> values() &&;
  void transfer(Archive& archive);

 private:
  struct WordResidues {
    Modulus modulus;
    std::vector<std::uint64_t> residues;
  };
  struct LongResidues {
    void transfer(Archive& archive);

    Integer modulus;
    std::vector<Integer> residues;
  };
  /// Makes one long modulus of the latest primes, with residues of least size.
  void join_latest();

  std::vector<WordResidues> latest_;
  std::vector<LongResidues> joined_;
  double bits_ = 0;
};

}  // namespace exalin::detail
