#pragma once
#include "kernel/generic/bit_rows.hpp"

#include "kernel/tuning.hpp"

namespace exalin::detail::generic {

/// The product over GF(3) with at most `tuning::ternary_dot_capacity` columns, by counting bits:
/// each pair of nonzero entries adds 1, and 1 more if they differ.
template <class Simd>
class TernaryDots {
 public:
  static void run(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
    Column columns[tuning::ternary_dot_capacity];
    for (std::size_t first = 0; first < a.cols; first += 64 * block_words) {
      const std::size_t depth = least(64 * block_words, a.cols - first);
      for (std::size_t j = 0; j < c.cols; ++j) gather(columns[j], b, first, depth, j, sign);
      for (std::size_t i = 0; i < c.rows; ++i) {
        const std::uint64_t* row = row_of<std::uint64_t>(a, i) + first / 32;
        std::uint64_t ones = 0;
        std::uint64_t twos = 0;
        for (std::size_t j = 0; j < c.cols; ++j) {
          const std::uint64_t value = dot(row, columns[j], divide_up(depth, 64));
          ones |= (value & 1) << j;
          twos |= (value >> 1) << j;
        }
        std::byte* target = row_of<std::byte>(c, i);
        store(target, TritRows<Simd>::add(load<Pair>(target), Pair{ones, twos}));
      }
    }
  }

 private:
  using Pair = Vector<std::uint64_t, 16>;
  static constexpr std::size_t block_words = 64;

  // Zero past its end, which cancels whatever follows A's last column.
  struct Column {
    std::uint64_t nonzeros[block_words];
    std::uint64_t twos[block_words];
  };

  static void gather(Column& column, const ConstBlock& b, std::size_t first, std::size_t depth,
                     std::size_t j, Sign sign) {
    for (std::size_t w = 0; 64 * w < depth; ++w) {
      Pair bits{};
      for (std::size_t k = least(depth, 64 * w + 64); k-- > 64 * w;) {
        bits = bits + bits + (load<Pair>(row_of<std::byte>(b, first + k)) >> j & 1);
      }
      column.nonzeros[w] = bits[0] | bits[1];
      column.twos[w] = sign == Sign::plus ? bits[1] : bits[0];
    }
  }

  static unsigned dot(const std::uint64_t* row, const Column& column, std::size_t words) {
    unsigned sum = 0;
    for (std::size_t w = 0; w < words; ++w) {
      const std::uint64_t both = (row[2 * w] | row[2 * w + 1]) & column.nonzeros[w];
      const std::uint64_t differ = both & (row[2 * w + 1] ^ column.twos[w]);
      sum += __builtin_popcountll(both) + __builtin_popcountll(differ);
    }
    return sum % 3;
  }
};

}  // namespace exalin::detail::generic
