#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

#include "integer/elimination/primes.hpp"
#include "integer/product/digit_product.hpp"
#include "integer/product/tuning.hpp"

namespace exalin::detail {

/// The characteristic polynomial of an n x n matrix with short entries, modulo several primes at
/// once. The vectors u, uA, uA^2, ... of all primes grow in one product with the integer matrix.
/// If the first n are independent, the relation that the next one adds is the polynomial.
class KrylovPolynomials {
 public:
  /// Entries have at most `tuning::single_digit_bits`.
  explicit KrylovPolynomials(const IntegerMatrix& a);

  /// How many primes a call should take, and the memory that it then needs.
  [[nodiscard]] std::size_t batch_size() const;
  [[nodiscard]] double batch_bytes() const;

  /// Nothing for a prime at which the vectors are dependent, or that is not below 2^16.
  [[nodiscard]] ResidueLists modulo(std::span<const std::uint64_t> primes,
                                    const Context& context) const;

 private:
  [[nodiscard]] double bytes_per_prime() const;

  std::size_t size_;
  RightFactor matrix_;
};

}  // namespace exalin::detail
