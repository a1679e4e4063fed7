#pragma once
#include <cstddef>

// The stages and block sizes of LLL. They affect which reduced basis is found, so they are the
// same on every processor.

namespace exalin::detail::tuning {

/// Up to this many rows with short entries are reduced on the stack.
inline constexpr std::size_t lll_small_capacity = 16;
inline std::size_t lll_small_rows = lll_small_capacity;
/// The rows that are reduced together in the first cache: a multiple of 16.
inline std::size_t lll_block_rows = 32;
/// The same from `lll_large_rows` on, where rounding errors would compound over many small blocks.
inline constexpr std::size_t lll_block_capacity = 64;
inline std::size_t lll_large_block_rows = lll_block_capacity;
inline std::size_t lll_large_rows = 128;
/// Up to this many rows are one block.
inline std::size_t lll_single_block_rows = 48;
/// From this many rows on, the blocks and products are shared among threads.
inline std::size_t lll_parallel_rows = 96;
/// The bits by which rows may be longer than Gram-Schmidt vectors in a pass with doubles: what a
/// pass aims at, and what it refuses.
inline long lll_planned_loss = 38;
inline long lll_greatest_loss = 47;
/// The delta of all passes but the last, in small lattices. It leaves a basis skewer, which large
/// ones cannot afford.
inline double lll_rough_delta = 0.75;
inline std::size_t lll_most_rough_rows = 256;
/// A long gain is split into this many parts, each made on leading bits, down to parts of
/// `lll_least_part_bits`.
inline long lll_parts = 4;
inline long lll_least_part_bits = 64;
/// Up to this many digits of 58 bits, Cholesky's sums are made digit by digit rather than by GMP.
inline constexpr std::size_t cholesky_digit_capacity = 10;
inline std::size_t cholesky_most_digits = cholesky_digit_capacity;
/// The rows of a Cholesky factor that are begun together, on several threads.
inline std::size_t cholesky_group_rows = 16;
/// Up to so many independent rows, with scalar products of so many bits, are reduced in integers
/// from the start. Setting up the other stages would take longer.
inline std::size_t lll_exact_rows = 10;
inline std::size_t lll_exact_bits = 16;
/// From so many rows on, with scalar products of at most so many bits, the exact Gram-Schmidt data
/// are found modulo primes.
inline std::size_t modular_gram_schmidt_rows = 40;
inline std::size_t modular_gram_schmidt_bits = 16384;
/// The most rows in a window, once doubles have proved too short for the whole basis.
inline std::size_t lll_window_rows = 192;
/// Generators are taken in batches of the rank plus this many, if there are twice as many.
inline std::size_t lll_batch_rows = 64;
// Rough times, which tell what is worth a checkpoint: of a pass over n rows, for each n^4; and of
// a reduction, for each n^3 and bit.
inline double lll_pass_nanoseconds = 0.02;
inline double lll_bit_nanoseconds = 0.5;

/// Long rows are first judged by this many leading bits, and a few more for each row.
inline std::size_t lll_leading_bits = 192;

}  // namespace exalin::detail::tuning
