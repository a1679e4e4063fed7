#pragma once
#include "kernel/generic/area.hpp"
#include "kernel/generic/bit_blocks.hpp"
#include "kernel/generic/cutoffs.hpp"

// The product over GF(2) on GFNI, where one instruction multiplies a block of 8 x 8 entries of A by
// a vector of blocks of B. As in BLIS, B is packed for the second cache and a band of A for the
// first.
//
// In `Simd::affine`, bit i of each byte of the result is the scalar product of that byte of the
// first argument with byte 7 - i of the second one's word.

namespace exalin::detail::generic {

template <class Simd>
class AffineProduct {
 public:
  static void run(const Block& c, Sign /*irrelevant*/, const ConstBlock& a, const ConstBlock& b) {
    V* right = reinterpret_cast<V*>(thread_scratch());
    auto* left = reinterpret_cast<Band*>(right + Simd::cache_bytes / width);
    Band* sums = left + block_depth / 8 / vector_blocks;
    const std::size_t all_bytes = bytes_for(c.cols);
    const std::size_t depth_piece = even_piece(a.cols, block_depth, 8 * width);
    const std::size_t most_bytes = Simd::cache_bytes / (step_depth * steps_for(depth_piece));
    const std::size_t byte_piece = even_piece(all_bytes, most_bytes / width * width, width);
    for (std::size_t j = 0; j < all_bytes; j += byte_piece) {
      const std::size_t bytes = least(byte_piece, all_bytes - j);
      for (std::size_t k = 0; k < a.cols; k += depth_piece) {
        const std::size_t depth = least(depth_piece, a.cols - k);
        const Source factors{a.data + k / 8, a.row_stride, a.rows, bytes_for(depth)};
        const Target target{c.data + j, c.row_stride, c.rows, bytes};
        pack_right(right, {row_of<std::byte>(b, k) + j, b.row_stride, depth, bytes});
        for (std::size_t i = 0; i < c.rows; i += band_rows) {
          pack_left(left, factors.rows_at(i, band_rows));
          multiply_band(target.rows_at(i, band_rows), sums, {left, right, steps_for(depth)},
                        factors.rows_at(i + band_rows, band_rows),
                        target.rows_at(i + band_rows, band_rows).as_source());
        }
      }
    }
  }

 private:
  using V = typename Simd::V;
  using Strip = BitStrip<Simd>;
  using Lane = Vector<std::uint64_t, 16>;
  static constexpr std::size_t width = Simd::width;
  static constexpr std::size_t lanes = width / 16;
  static constexpr std::size_t vector_blocks = width / 8;
  static constexpr std::size_t lane_vectors = 16 / vector_blocks;  // The blocks of 16 bytes.
  static constexpr std::size_t step_depth = 16;
  static constexpr std::size_t block_depth = 2048;
  // A tile of sums takes half of the registers.
  static constexpr std::size_t tile_blocks = width / 8;
  static constexpr std::size_t tile_vectors = 2;
  static constexpr std::size_t tile_bytes = tile_vectors * vector_blocks;
  static constexpr std::size_t band_rows = 8 * tile_blocks;
  // Rows of up to so many bytes go by lanes.
  static constexpr std::size_t narrow_bytes = width / 2;

  // One vector of blocks for each eight rows of a band.
  using Band = V[tile_blocks];

  using Source = Area<Simd, const std::byte>;
  using Target = Area<Simd, std::byte>;

  struct Operands {
    const Band* left;
    const V* right;
    std::size_t steps;
  };

  static constexpr std::size_t bytes_for(std::size_t cols) { return divide_up(cols, 64) * 8; }
  static constexpr std::size_t steps_for(std::size_t depth) { return divide_up(depth, step_depth); }

  // The eight rows from i on, at byte j. What lies outside of the area is zero.
  [[gnu::always_inline]] static Strip load_rows(const Source& a, std::size_t i, std::size_t j) {
    Strip rows;
    if (i + 8 <= a.rows && j + width <= a.bytes) {
#pragma GCC unroll 8
      for (std::size_t t = 0; t < 8; ++t) rows[t] = load<V>(a.at(i + t, j));
      return rows;
    }
    const std::size_t words = least(width, a.bytes - j) / 8;
#pragma GCC unroll 8
    for (std::size_t t = 0; t < 8; ++t) {
      rows[t] = i + t < a.rows ? Simd::load_words(a.at(i + t, j), words) : V{};
    }
    return rows;
  }

  [[gnu::always_inline]] static void add_rows(const Target& c, std::size_t i, std::size_t j,
                                              Strip rows) {
    if (i + 8 <= c.rows && j + width <= c.bytes) {
#pragma GCC unroll 8
      for (std::size_t t = 0; t < 8; ++t) store(c.at(i + t, j), load<V>(c.at(i + t, j)) ^ rows[t]);
      return;
    }
    const std::size_t words = least(width, c.bytes - j) / 8;
#pragma GCC unroll 8
    for (std::size_t t = 0; t < 8; ++t) {
      if (i + t >= c.rows) break;
      Simd::store_words(c.at(i + t, j), words, Simd::load_words(c.at(i + t, j), words) ^ rows[t]);
    }
  }

  template <std::size_t... Word>
  [[gnu::always_inline]] static V word_in_each_lane(const std::byte* source, std::size_t stride,
                                                    std::index_sequence<Word...> /*all*/) {
    return V{(Word % 2 == 0 ? load<long long>(source + Word / 2 * stride) : 0)...};
  }

  // As `load_rows`, with eight rows for each lane, which all exist. `Part` is a lane or a word.
  template <class Part>
  [[gnu::always_inline]] static Strip load_lanes(const Source& a, std::size_t i, std::size_t j) {
    Strip rows;
#pragma GCC unroll 8
    for (std::size_t t = 0; t < 8; ++t) {
      if constexpr (sizeof(Part) == 16) {
        rows[t] = Simd::load_lanes(a.at(i + t, j), 8 * a.stride);
      } else {
        rows[t] = word_in_each_lane(a.at(i + t, j), 8 * a.stride,
                                    std::make_index_sequence<vector_blocks>());
      }
    }
    return rows;
  }

  template <class Part>
  [[gnu::always_inline]] static void add_lanes(const Target& c, std::size_t i, std::size_t j,
                                               Strip rows) {
    std::byte* target = c.at(i, j);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
#pragma GCC unroll 8
      for (std::size_t t = 0; t < 8; ++t, target += c.stride) {
        const auto* part = reinterpret_cast<const std::byte*>(&rows[t]) + 16 * lane;
        store(target, load<Part>(target) ^ load<Part>(part));
      }
    }
  }

  static bool goes_by_lanes(const Source& a, std::size_t j) {
    return a.rows == band_rows && a.bytes - j <= narrow_bytes;
  }

  static void pack_left(Band* left, Source a) {
    std::size_t j = 0;
    for (; j < a.bytes && !goes_by_lanes(a, j); j += width) {
      for (std::size_t i = 0; i < a.rows; i += 8) {
        Strip v = load_rows(a, i, j);
        v.rows_to_blocks();
#pragma GCC unroll 8
        for (std::size_t t = 0; t < 8; ++t) left[j / vector_blocks + t][i / 8] = v[t];
      }
    }
    for (; j < a.bytes; j += 16) {
      for (std::size_t i = 0; i < band_rows; i += 8 * lanes) {
        Strip v =
            j + 16 <= a.bytes ? load_lanes<Lane>(a, i, j) : load_lanes<std::uint64_t>(a, i, j);
        v.rows_to_blocks();
#pragma GCC unroll 8
        for (std::size_t t = 0; t < 8; ++t) {
          left[j / vector_blocks + t % lane_vectors][i / 8 + t / lane_vectors] = v[t];
        }
      }
    }
  }

  // Adds the sums for the bytes of a band from j on, at most `width`.
  static void add_sums(Target c, std::size_t j, const Band* sums) {
    if (!goes_by_lanes(c.as_source(), j)) {
      for (std::size_t i = 0; i < c.rows; i += 8) {
        Strip v;
#pragma GCC unroll 8
        for (std::size_t t = 0; t < 8; ++t) v[t] = sums[t][i / 8];
        v.blocks_to_rows();
        add_rows(c, i, j, v);
      }
      return;
    }
    for (; j < c.bytes; j += 16, sums += lane_vectors) {
      for (std::size_t i = 0; i < band_rows; i += 8 * lanes) {
        Strip v;
#pragma GCC unroll 8
        for (std::size_t t = 0; t < 8; ++t) v[t] = sums[t % lane_vectors][i / 8 + t / lane_vectors];
        v.blocks_to_rows();
        j + 16 <= c.bytes ? add_lanes<Lane>(c, i, j, v) : add_lanes<std::uint64_t>(c, i, j, v);
      }
    }
  }

  // By tiles, then by blocks of rows. Rows past the end of B count as zero, which cancels whatever
  // follows A's last column.
  static void pack_right(V* right, Source b) {
    const std::size_t blocks = 2 * steps_for(b.rows);
    for (std::size_t block = 0; block < blocks; ++block) {
      b.rows_at(8 * block + 32, 8).prefetch();
      for (std::size_t j = 0; j < b.bytes; j += width) {
        // Applying eight rows, last first, to the unit vectors, last first, transposes their bits.
        Strip rows = load_rows(b, 8 * block, j);
        Strip v;
#pragma GCC unroll 8
        for (std::size_t t = 0; t < 8; ++t) v[t] = rows[7 - t];
        v.rows_to_blocks();
#pragma GCC unroll 8
        for (std::size_t t = 0; t < 8; ++t) {
          const std::size_t tile = j / tile_bytes + t / tile_vectors;
          right[(tile * blocks + block) * tile_vectors + t % tile_vectors] =
              Simd::affine(V{} + 0x0102040810204080, v[t]);
        }
      }
    }
  }

  // The tiles fetch the next bands of A and of C in turn.
  static void multiply_band(Target c, Band* sums, Operands operands, Source next_factors,
                            Source next_target) {
    const std::size_t pairs = c.bytes / (2 * tile_bytes);
    const std::size_t share = pairs == 0 ? 0 : divide_up(band_rows, pairs);
    if (pairs == 0) {
      next_factors.prefetch();
      next_target.prefetch();
    }
    for (std::size_t j = 0, tile = 0; j < c.bytes; j += width) {
      const std::size_t vectors = least(width, c.bytes - j) / vector_blocks;
      for (std::size_t v = 0; v < vectors; v += tile_vectors, ++tile) {
        const Source wanted =
            (tile % 2 == 0 ? next_factors : next_target).rows_at(tile / 2 * share, share);
        if (v + 1 == vectors) {
          multiply_rows<tile_blocks, 1>(c.rows, sums + v, operands, wanted);
        } else {
          multiply_rows<tile_blocks, tile_vectors>(c.rows, sums + v, operands, wanted);
        }
        operands.right += 2 * operands.steps * tile_vectors;
      }
      add_sums(c, j, sums);
    }
  }

  template <std::size_t Blocks, std::size_t Vectors>
  [[gnu::always_inline]] static void multiply_rows(std::size_t rows, Band* sums,
                                                   const Operands& operands, const Source& wanted) {
    if constexpr (Blocks > 2) {
      if (rows <= 8 * (Blocks - 2)) {
        return multiply_rows<Blocks - 2, Vectors>(rows, sums, operands, wanted);
      }
    }
    multiply_tile<Blocks, Vectors>(sums, operands, wanted);
  }

  template <std::size_t Blocks, std::size_t Vectors>
  [[gnu::noinline]] static void multiply_tile(Band* sums, const Operands& operands,
                                              const Source& wanted) {
    constexpr std::size_t vector_steps = vector_blocks / 2;
    Prefetcher<Simd> prefetcher{wanted};
    V sum[Blocks][Vectors] = {};
    const V* right = operands.right;
    for (std::size_t step = 0; step < operands.steps; ++step, right += 2 * tile_vectors) {
      const auto* blocks = reinterpret_cast<const std::byte*>(operands.left + step / vector_steps) +
                           step % vector_steps * 16;
      V upper[Vectors];
      V lower[Vectors];
#pragma GCC unroll 2
      for (std::size_t v = 0; v < Vectors; ++v) {
        upper[v] = right[v];
        lower[v] = right[tile_vectors + v];
        Simd::keep_in_register(upper[v]);
        Simd::keep_in_register(lower[v]);
      }
#pragma GCC unroll 8
      for (std::size_t t = 0; t < Blocks; ++t) {
        const V first = V{} + load<long long>(blocks + t * width);
        const V second = V{} + load<long long>(blocks + t * width + 8);
#pragma GCC unroll 2
        for (std::size_t v = 0; v < Vectors; ++v) {
          sum[t][v] = Simd::xor_of_three(sum[t][v], Simd::affine(first, upper[v]),
                                         Simd::affine(second, lower[v]));
        }
      }
      if (step % 2 == 0) prefetcher.next();
    }
#pragma GCC unroll 16
    for (std::size_t t = 0; t < Blocks * Vectors; ++t) {
      sums[t % Vectors][t / Vectors] = sum[t / Vectors][t % Vectors];
    }
    prefetcher.finish();
  }
};

template <class Simd>
void install_gfni(Kernels& table, const char* description, const GfniCutoffs& cutoffs) {
  LayoutKernels& bits = table.of(Layout::bits);
  bits.packed_product = AffineProduct<Simd>::run;
  bits.description = description;
  bits.strassen_size = cutoffs.strassen_size;
  bits.bilinear_size = cutoffs.bilinear_size;
  bits.packed_rows = bits.wide_packed_rows = cutoffs.packed_rows;
  bits.packed_depth = cutoffs.packed_depth;
  bits.tile_rows = 1;
}

}  // namespace exalin::detail::generic
