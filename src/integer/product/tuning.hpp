#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// Entries of up to `single_digit_bits` are multiplied as they are; longer ones are cut into
/// balanced digits of `digit_bits`, whose products can be summed in 32 bits for 63 steps.
inline constexpr std::size_t single_digit_bits = 14;
inline constexpr std::size_t digit_bits = 13;
// Rough nanoseconds.
/// One multiply-add of digits in a large product.
inline constexpr double digit_product_nanoseconds = 0.011;
/// Making, packing or carrying one digit.
inline constexpr double digit_move_nanoseconds = 2;
/// One multiply-add of Integers, and each pair of words in it.
inline constexpr double integer_product_nanoseconds = 8;
inline constexpr double word_product_nanoseconds = 0.6;
/// Setting up a product by digits, and each modulus of a product by residues.
inline constexpr double digit_setup_nanoseconds = 1500;
/// The rows of sums that one task works on: a multiple of every tile's.
inline constexpr std::size_t digit_task_rows = 48;
/// The most bytes of sums in one task of a product.
inline constexpr std::size_t digit_task_bytes = std::size_t{8} << 20;
/// The entries that are taken to or from residues at once.
inline constexpr std::size_t residue_batch = 256;
/// Up to this many words, digits are joined by Horner's rule rather than by halving.
inline constexpr std::size_t horner_words = 96;

}  // namespace exalin::detail::tuning
