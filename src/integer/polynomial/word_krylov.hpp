#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/pattern.hpp"

namespace exalin::detail {

/// The minimal polynomial of a matrix modulo a prime of a word, from the numbers u M^k v
/// (Wiedemann, "Solving sparse linear equations over finite fields"). It reads the nonzero entries
/// only, and needs a fifth as many primes as the dense kernels, so it serves sparse and small
/// matrices.
class WordKrylov {
 public:
  static constexpr std::size_t prime_bits = 60;

  explicit WordKrylov(const IntegerMatrix& a);

  /// The nonzero entries of A, as one row.
  [[nodiscard]] const IntegerMatrix& values() const { return values_; }
  /// For M = diag(weights) A, whose minimal polynomial has at most this degree. Nothing unless
  /// that degree is found. `congruent` stands for `values()`, and no weights for ones.
  [[nodiscard]] std::optional<std::vector<Integer>> modulo(std::uint64_t prime, std::size_t degree,
                                                           const IntegerMatrix& congruent,
                                                           std::span<const std::uint64_t> weights,
                                                           const Context& context) const;

 private:
  Pattern pattern_;
  IntegerMatrix values_;
};

}  // namespace exalin::detail
