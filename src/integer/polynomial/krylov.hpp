#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "backend/requests.hpp"
#include "integer/elimination/primes.hpp"

namespace exalin::detail {

/// The minimal polynomial of diag(weights) A, for an A with short entries, modulo several primes at
/// once. The vectors u, uA, uA^2, ... of all primes grow in one product with the integer matrix. If
/// as many as its degree are independent, the relation that the next one adds is the polynomial.
class KrylovPolynomials {
 public:
  /// Entries have at most `single_digit_bits`, and the polynomial has at most this degree.
  KrylovPolynomials(const IntegerMatrix& a, std::size_t degree, const Context& context);

  /// How many primes a call should take, and the memory that it then needs.
  [[nodiscard]] std::size_t batch_size() const;
  [[nodiscard]] double batch_bytes() const;

  /// Nothing for a prime at which the vectors are dependent, or that is not below 2^16. Each
  /// prime has a list of weights; an empty one stands for ones.
  [[nodiscard]] ResidueLists modulo(std::span<const std::uint64_t> primes,
                                    std::span<const std::vector<std::uint64_t>> weights,
                                    const Context& context) const;

 private:
  [[nodiscard]] double bytes_per_prime() const;

  std::size_t size_;
  std::size_t degree_;
  std::unique_ptr<ResidentFactor> matrix_;
};

}  // namespace exalin::detail
