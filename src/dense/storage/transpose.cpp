#include <algorithm>
#include <array>

#include "core/parallel.hpp"
#include "dense/storage/block.hpp"
#include "dense/storage/plane.hpp"
#include "dense/storage/tuning.hpp"

namespace exalin::detail {
namespace {

// Two words side by side, in one vector on any processor.
using WordPair = std::uint64_t __attribute__((vector_size(16)));

// Swaps the corners of all squares of side 2 * Half (Warren, Hacker's Delight, section 7-3).
template <std::size_t Half>
void transpose_bits(std::array<WordPair, 64>& rows) {
  constexpr std::uint64_t mask = ~std::uint64_t{0} / ((std::uint64_t{1} << Half) + 1);
  for (std::size_t top = 0; top < 64; top += 2 * Half) {
#pragma GCC unroll 4
    for (std::size_t i = top; i < top + Half; ++i) {
      const WordPair change = (rows[i] >> Half ^ rows[i + Half]) & mask;
      rows[i] ^= change << Half;
      rows[i + Half] ^= change;
    }
  }
  if constexpr (Half > 1) transpose_bits<Half / 2>(rows);
}

void transpose_sliced(const Block to, const ConstBlock from) {
  const std::size_t slices = from.ring->unit_bytes / 8;
  const std::size_t words = from.ring->plane_bytes(from.cols) / 8;
  for (std::size_t w = 0; w < words; w += 2) {
    const std::size_t lanes = std::min<std::size_t>(2, words - w);
    for (std::size_t top = 0; top < from.rows; top += 64) {
      const std::size_t rows = std::min<std::size_t>(64, from.rows - top);
      std::array<WordPair, 64> square;
      for (std::size_t i = 0; i < rows; ++i) {
        const std::uint64_t* source = typed<std::uint64_t>(from.row_data(top + i)) + w;
        square[i] = WordPair{source[0], source[lanes - 1]};
      }
      std::fill(square.begin() + rows, square.end(), WordPair{});
      transpose_bits<32>(square);
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const std::size_t first = (w + lane) / slices * 64;
        const std::size_t place = top / 64 * slices + (w + lane) % slices;
        for (std::size_t j = first; j < std::min(to.rows, first + 64); ++j) {
          typed<std::uint64_t>(to.row_data(j))[place] = square[j - first][lane];
        }
      }
    }
  }
}

// `Bytes` is that of an entry, or 0 for any length.
template <std::size_t Bytes>
void transpose_array(const Block to, const ConstBlock from) {
  const std::size_t bytes = Bytes != 0 ? Bytes : from.ring->unit_bytes;
  for (std::size_t j = 0; j < from.cols; ++j) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < from.rows; ++i) {
      std::memcpy(to.row_data(j) + i * bytes, from.row_data(i) + j * bytes, bytes);
    }
  }
}

void transpose_tile(const Block& to, const ConstBlock& from) {
  switch (from.ring->layout) {
    case Layout::bits:
    case Layout::trits:
      return transpose_sliced(to, from);
    case Layout::u8:
      return transpose_array<1>(to, from);
    case Layout::u16:
      return transpose_array<2>(to, from);
    case Layout::u32:
      return transpose_array<4>(to, from);
    case Layout::u64:
      return transpose_array<8>(to, from);
    default:
      return transpose_array<0>(to, from);
  }
}

}  // namespace

void transpose_into(const Block& target, const ConstBlock& source, const Context& context) {
  if (source.empty()) return;
  const RingData& ring = *source.ring;
  const std::size_t side = is_sliced(ring) ? 512 : 64;
  const std::size_t band_bytes = side * ring.degree * ring.plane_bytes(source.rows);
  const std::size_t grain = side * (1 + tuning::task_bytes / band_bytes);
  parallel_ranges(context, source.cols, grain, [&](std::size_t first, std::size_t count) {
    for (std::size_t j = first; j < first + count; j += side) {
      const std::size_t cols = std::min(side, first + count - j);
      for (std::size_t i = 0; i < source.rows; i += side) {
        const std::size_t rows = std::min(side, source.rows - i);
        for (std::size_t plane = 0; plane < ring.degree; ++plane) {
          transpose_tile(plane_of(column_range(target.row_range(j, cols), i, rows), plane),
                         plane_of(column_range(source.row_range(i, rows), j, cols), plane));
        }
      }
    }
  });
}

Matrix transposed(const ConstBlock& a, const Context& context) {
  Matrix result = zero_matrix(*a.ring, a.cols, a.rows);
  transpose_into(block_of(result), a, context);
  return result;
}

}  // namespace exalin::detail
