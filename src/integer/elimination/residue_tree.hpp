#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "ring/modulus.hpp"

// A matrix with long entries modulo many primes: it is reduced modulo their products first.

namespace exalin::detail {

using CongruentVisitor = std::function<void(std::size_t k, const IntegerMatrix& congruent)>;

/// Visits each k with a matrix that is congruent to A modulo primes[k].
void for_each_congruent(const IntegerMatrix& a, std::span<const std::uint64_t> primes,
                        const CongruentVisitor& visit, const Context& context);

/// The entries of A, row by row, modulo a number of a word.
[[nodiscard]] std::vector<std::uint64_t> word_residues(const IntegerMatrix& a,
                                                       const Modulus& modulus);

/// How many primes of this length a call should take.
[[nodiscard]] std::size_t tree_batch(const IntegerMatrix& a, std::size_t prime_bits);
/// The rough time for one entry and one prime.
[[nodiscard]] double residue_nanoseconds(double entry_bits);

}  // namespace exalin::detail
