#pragma once
#include <exalin/integer_matrix.hpp>

#include <bit>
#include <cstddef>

// The methods for a product over Z. Each is right for all factors within its stated limit.

namespace exalin::detail {

/// Factors of fitting shapes, with the `bit_length` of each.
struct IntegerFactors {
  const IntegerMatrix& a;
  std::size_t a_bits;
  const IntegerMatrix& b;
  std::size_t b_bits;
  double nanoseconds = 0;  ///< A rough time, which tells what is worth a checkpoint.

  /// No entry of the product is longer.
  [[nodiscard]] std::size_t product_bits() const {
    return a_bits + b_bits + std::bit_width(a.cols());
  }
};

/// Skips zero entries of A.
[[nodiscard]] IntegerMatrix product_by_entries(const IntegerFactors& factors,
                                               const Context& context);

/// The most products of digits in one sum, so that it stays below 2^50.
inline constexpr std::size_t most_digit_terms = std::size_t{1} << 21;

/// One product of digit matrices for each digit of A and each of B.
/// Limit: the inner dimension times the lesser number of digits is at most `most_digit_terms`.
[[nodiscard]] IntegerMatrix product_by_digits(const IntegerFactors& factors,
                                              const Context& context);

/// The primes from this floor to 2^15 multiply to a little more than so many bits.
inline constexpr std::size_t residue_prime_floor = 1024;
inline constexpr std::size_t most_residue_bits = 45000;

/// One product of digit matrices for each prime of a residue number system. The ways in and out of
/// that system are such products too (Doliskani, Giorgi, Lebreton and Schost, "Simultaneous
/// conversions with the residue number system using linear algebra").
/// Limits: `most_residue_bits` in the product, and `most_digit_terms` as the inner dimension.
[[nodiscard]] IntegerMatrix product_by_residues(const IntegerFactors& factors,
                                                const Context& context);

}  // namespace exalin::detail
