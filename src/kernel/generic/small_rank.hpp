#pragma once
#include "kernel/generic/lane_modulus.hpp"

namespace exalin::detail::generic {

/// The most rows and columns: entries stay below 2^24 for this many updates.
inline constexpr std::size_t small_rank_capacity = 256;

/// Plain elimination, for matrices too small to repay blocks. Entries take 32 bits
/// and are reduced only when they become a pivot row or a factor. See Kernels::small_rank.
template <class Simd>
std::size_t small_rank(const ConstBlock& a, std::uint64_t& determinant) {
  using V = typename Simd::V;
  using Field = LaneModulus<Simd>;
  using Ints = typename Field::Ints;
  constexpr std::size_t lanes = Field::lanes;
  const Field field(a.ring->modulus.value);
  const auto p = static_cast<std::uint32_t>(field.value());
  // Of xy, from x and y times the reciprocal; exact for xy < 2^32 (Lemire, Kaser and Kurz).
  const std::uint64_t reciprocal = ~std::uint64_t{0} / p + 1;
  const auto residue = [=](std::uint32_t x, std::uint64_t scaled_y) {
    return static_cast<std::uint32_t>(__uint128_t{x * scaled_y} * p >> 64);
  };

  const std::size_t vectors = divide_up(a.cols, lanes);
  auto* entries = reinterpret_cast<Ints*>(thread_scratch());
  for (std::size_t i = 0; i < a.rows; ++i) {
    for (std::size_t v = 0; v < vectors; ++v) {
      entries[i * vectors + v] =
          Field::load_entries(row_of<std::uint8_t>(a, i) + v * lanes, a.cols - v * lanes);
    }
  }
  const auto entry = [](const Ints* row, std::size_t j) {
    return load<std::uint32_t>(reinterpret_cast<const std::byte*>(row) + 4 * j);
  };

  const Ints* const end = entries + a.rows * vectors;
  Ints* top = entries;
  std::size_t rank = 0;
  std::uint32_t product = 1;
  for (std::size_t j = 0; j < a.cols && top != end; ++j) {
    Ints* found = top;
    while (found != end && residue(entry(found, j), reciprocal) == 0) found += vectors;
    if (found == end) continue;
    const std::uint32_t pivot = residue(entry(found, j), reciprocal);
    product = residue(product * (found == top ? pivot : p - pivot), reciprocal);
    // The factors are divided by the pivot, so that its row need not wait for the inverse.
    const std::uint64_t scale = (p - a.ring->inverses.data()[pivot]) * reciprocal;
    const std::size_t first = (j + 1) / lanes;
    Ints pivot_row[small_rank_capacity / lanes];
    for (std::size_t v = j / lanes; v < vectors; ++v) {
      pivot_row[v] = field.reduce(found[v]);
      found[v] = top[v];
    }
    top += vectors;
    ++rank;
    for (Ints* row = top; row != end; row += vectors) {
      const V factor = as<V>(Ints{} + static_cast<std::int32_t>(residue(entry(row, j), scale)));
#pragma GCC unroll 1
      for (std::size_t v = first; v < vectors; ++v) {
        row[v] = as<Ints>(Simd::dot_words(as<V>(row[v]), factor, as<V>(pivot_row[v])));
      }
    }
  }
  determinant = rank == a.rows ? product : 0;
  return rank;
}

}  // namespace exalin::detail::generic
