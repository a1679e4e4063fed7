#pragma once
#include <cstddef>

// The costs by which a product over Z chooses its method, and the sizes of its tasks.

namespace exalin::detail::tuning {

// Rough nanoseconds.
/// One multiply-add of digits in a large product.
inline double digit_product_nanoseconds = 0.011;
/// Making, packing or carrying one digit.
inline double digit_move_nanoseconds = 2;
/// One multiply-add of Integers, and each pair of words in it.
inline double integer_product_nanoseconds = 8;
inline double word_product_nanoseconds = 0.6;
/// Setting up a product by digits, and each modulus of a product by residues.
inline double digit_setup_nanoseconds = 1500;
/// From this size on in all three dimensions, a product looks for blocks and contents.
inline std::size_t split_product_size = 200;
/// From this length on, a product by entries pairs them, which halves the long products.
inline std::size_t paired_product_bits = 1500;

/// The rows of sums that one task works on: a multiple of every tile's.
inline std::size_t digit_task_rows = 48;
/// The most bytes of sums in one task of a product.
inline std::size_t digit_task_bytes = std::size_t{8} << 20;
/// The entries that are taken to or from residues at once.
inline std::size_t residue_batch = 256;
/// Up to this many words, digits are joined by Horner's rule rather than by halving.
inline constexpr std::size_t horner_capacity = 96;
inline std::size_t horner_words = horner_capacity;

}  // namespace exalin::detail::tuning
