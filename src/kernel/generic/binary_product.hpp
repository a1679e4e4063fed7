#pragma once
#include "kernel/generic/vector.hpp"

// The product over GF(2) without GFNI. A and C are turned on their side, so that a vector holds one
// byte of many rows. A small piece of B, eight columns wide, then acts on all of its lanes in one
// instruction, as a table of 16 sums for a byte shuffle.

namespace exalin::detail::generic {

/// Transposes the 16 x 16 bytes that each 128-bit lane of the vectors forms.
template <class Simd>
[[gnu::always_inline]] inline void transpose_bytes(typename Simd::V (&v)[16]) {
#pragma GCC unroll 4
  for (int round = 0; round < 4; ++round) {
    typename Simd::V next[16];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 8; ++i) {
      next[2 * i] = Simd::interleave_low(v[i], v[i + 8]);
      next[2 * i + 1] = Simd::interleave_high(v[i], v[i + 8]);
    }
#pragma GCC unroll 16
    for (std::size_t i = 0; i < 16; ++i) v[i] = next[i];
  }
}

template <class Simd>
class BinaryProduct {
 public:
  static void run(const Block& c, Sign /*irrelevant*/, const ConstBlock& a, const ConstBlock& b) {
    V* sums = reinterpret_cast<V*>(thread_scratch());
    V* left = sums + sum_vectors;
    auto* right = reinterpret_cast<std::byte*>(left + left_vectors);
    const std::size_t all_bytes = divide_up(c.cols, 64) * 8;
    const std::size_t byte_piece = even_piece(all_bytes, block_bytes, 16);
    const std::size_t depth_piece = even_piece(a.cols, block_depth, 128);
    const std::size_t row_piece = even_piece(c.rows, block_rows, tile_rows);
    for (std::size_t j = 0; j < all_bytes; j += byte_piece) {
      for (std::size_t k = 0; k < a.cols; k += depth_piece) {
        Piece piece{0, least(depth_piece, a.cols - k), least(byte_piece, all_bytes - j)};
        pack_right(right, row_of<std::byte>(b, k) + j, b.row_stride, piece);
        for (std::size_t i = 0; i < c.rows; i += row_piece) {
          piece.rows = least(row_piece, c.rows - i);
          pack_left(left, row_of<std::byte>(a, i) + k / 8, a.row_stride, piece);
          multiply(sums, left, right, piece);
          add_sums(row_of<std::byte>(c, i) + j, c.row_stride, sums, piece);
        }
      }
    }
  }

 private:
  using V = typename Simd::V;
  static constexpr std::size_t width = Simd::width;
  static constexpr std::size_t tile_rows = 2 * width;
  static constexpr std::size_t tile_bytes = width == 32 ? 6 : 8;
  static constexpr std::size_t step_depth = 4;        // In rows of B.
  static constexpr std::size_t vectors_per_byte = 4;  // Of A, for the two vectors of a tile's rows.
  static constexpr std::size_t vectors_per_step = vectors_per_byte * step_depth / 8;
  static constexpr std::size_t block_steps = 128;
  static constexpr std::size_t block_rows = 2048;
  static constexpr std::size_t block_bytes = 512;
  static constexpr std::size_t block_depth = 4096;
  static constexpr std::size_t sum_vectors = (block_bytes + 32) * block_rows / width;
  static constexpr std::size_t left_vectors =
      block_rows / tile_rows * block_depth / 8 * vectors_per_byte;
  static_assert((sum_vectors + left_vectors) * width +
                    (block_bytes + tile_bytes) * 16 * block_depth / step_depth <=
                scratch_bytes);

  // What is packed at one time. Both factors are stored by runs of `block_steps`, then by tile.
  struct Piece {
    std::size_t rows;
    std::size_t depth;
    std::size_t bytes;

    [[nodiscard]] std::size_t row_tiles() const { return divide_up(rows, tile_rows); }
    [[nodiscard]] std::size_t column_tiles() const { return divide_up(bytes, tile_bytes); }
    [[nodiscard]] std::size_t steps() const { return divide_up(depth, step_depth); }
    // The room for a tile's run that starts at this step: A is packed 128 columns at a time.
    [[nodiscard]] std::size_t run(std::size_t first) const {
      return least(block_steps, divide_up(depth, 128) * (128 / step_depth) - first);
    }
    [[nodiscard]] std::size_t place(std::size_t step, std::size_t tile, std::size_t tiles) const {
      const std::size_t first = step / block_steps * block_steps;
      return first * tiles + tile * run(first) + step - first;
    }
    [[nodiscard]] std::size_t sum_place(std::size_t row_tile, std::size_t byte) const {
      return 2 * ((byte / tile_bytes * row_tiles() + row_tile) * tile_bytes + byte % tile_bytes);
    }
  };

  static void store_nibbles(V* out, V bytes) {
    const auto lanes = as<Lanes<Simd, std::uint16_t>>(bytes);
    out[0] = as<V>(lanes & 0x0f0f);
    out[2] = as<V>((lanes >> 4) & 0x0f0f);
  }

  static void make_operators(V (&out)[16], const V (&rows)[step_depth]) {
    out[0] = V{};
#pragma GCC unroll 16
    for (unsigned i = 1; i < 16; ++i) out[i] = out[i & (i - 1)] ^ rows[__builtin_ctz(i)];
    transpose_bytes<Simd>(out);
  }

  [[gnu::always_inline]] static void apply_operator(V& upper, V& lower, const V* left,
                                                    const std::byte* table) {
    const V sums = Simd::broadcast_lane(table);
    upper ^= Simd::look_up(sums, left[0]);
    Simd::keep_in_register(upper);
    lower ^= Simd::look_up(sums, left[1]);
    Simd::keep_in_register(lower);
  }

  // A pass over `width` rows, 16 bytes at a time, asks for the same bytes of the next rows. The
  // processor's own prefetcher follows too few rows at once.
  static void prefetch_next(const std::byte* rows, std::size_t stride, std::size_t first_row,
                            std::size_t all_rows, std::size_t j) {
    const std::size_t first = first_row + width + j / 16 % 4 * (width / 4);
    for (std::size_t i = first; i < least(all_rows, first + width / 4); ++i) {
      __builtin_prefetch(rows + i * stride + j / 64 * 64, 0, 2);
    }
  }

  static void pack_left(V* left, const std::byte* a, std::size_t stride, Piece piece) {
    const std::size_t bytes = divide_up(piece.depth, 64) * 8;
    for (std::size_t i = 0; i < piece.row_tiles() * tile_rows; i += width) {
      const std::size_t rows = i < piece.rows ? least(width, piece.rows - i) : 0;
      for (std::size_t j = 0; j < bytes; j += 16) {
        const std::byte* source = rows == 0 ? a : a + i * stride + j;
        prefetch_next(a, stride, i, piece.rows, j);
        V v[16];
        if (rows == width && j + 16 <= bytes) {
          for (std::size_t t = 0; t < 16; ++t) {
            v[t] = Simd::load_lanes(source + t * stride, 16 * stride);
          }
        } else {
          load_edge(v, source, stride, rows, j + 16 <= bytes);
        }
        transpose_bytes<Simd>(v);
        const std::size_t place = piece.place(8 * j / step_depth, i / tile_rows, piece.row_tiles());
        V* out = left + place * vectors_per_step + i / width % 2;
        for (std::size_t t = 0; t < 16; ++t) {
          store_nibbles(out + t * vectors_per_byte, v[t]);
        }
      }
    }
  }

  static void load_edge(V (&v)[16], const std::byte* source, std::size_t stride, std::size_t rows,
                        bool both_words) {
    Vector<std::uint64_t, 16> padded[width];
    for (std::size_t t = 0; t < width; ++t) {
      const auto word = [&](std::size_t w) {
        return load<std::uint64_t>(source + t * stride + 8 * w);
      };
      padded[t] =
          Vector<std::uint64_t, 16>{t < rows ? word(0) : 0, t < rows && both_words ? word(1) : 0};
    }
    for (std::size_t t = 0; t < 16; ++t) {
      v[t] = Simd::load_lanes(reinterpret_cast<const std::byte*>(padded + t), 256);
    }
  }

  // Rows past the end of B count as zero, which cancels whatever follows A's last column.
  static void pack_right(std::byte* right, const std::byte* b, std::size_t stride, Piece piece) {
    const std::size_t padded_bytes = piece.column_tiles() * tile_bytes;
    for (std::size_t first = 0; first < piece.steps(); first += steps_at_once) {
      for (std::size_t j = 0; j < padded_bytes; j += width) {
        const std::size_t count = least(width, padded_bytes - j);
        std::byte* targets[width];
        for (std::size_t t = 0; t < count; ++t) {
          const std::size_t place = piece.place(first, (j + t) / tile_bytes, piece.column_tiles());
          targets[t] = right + 16 * (place * tile_bytes + (j + t) % tile_bytes);
        }
        for (std::size_t step = first; step < least(piece.steps(), first + steps_at_once); ++step) {
          V rows[step_depth];
          for (std::size_t t = 0; t < step_depth; ++t) {
            const std::size_t k = step * step_depth + t;
            rows[t] = k < piece.depth ? load_row(b + k * stride, j, piece.bytes) : V{};
            if (k + 128 < piece.depth) __builtin_prefetch(b + (k + 128) * stride + j, 0, 2);
          }
          V operators[16];
          make_operators(operators, rows);
          const auto* lanes = reinterpret_cast<const std::byte*>(operators);
          for (std::size_t lane = 0; lane < count; lane += 16) {
            const std::size_t end = least(16, count - lane);
#pragma GCC unroll 16
            for (std::size_t t = 0; t < end; ++t) {
              __builtin_memcpy(targets[lane + t] + (step - first) * 16 * tile_bytes,
                               lanes + t * width + lane, 16);
            }
          }
        }
      }
    }
  }
  static constexpr std::size_t steps_at_once = 128 / step_depth;

  static V load_row(const std::byte* row, std::size_t j, std::size_t bytes) {
    if (j + width <= bytes) return load<V>(row + j);
    Lanes<Simd, std::uint64_t> words{};
    for (std::size_t w = 0; w < width / 8; ++w) {
      if (j + 8 * w < bytes) words[w] = load<std::uint64_t>(row + j + 8 * w);
    }
    return as<V>(words);
  }

  static void multiply(V* sums, const V* left, const std::byte* right, Piece piece) {
    for (std::size_t step = 0; step < piece.steps(); step += block_steps) {
      const std::size_t steps = least(block_steps, piece.steps() - step);
      V* tile = sums;
      for (std::size_t j = 0; j < piece.column_tiles(); ++j) {
        const std::byte* operators =
            right + 16 * tile_bytes * piece.place(step, j, piece.column_tiles());
        for (std::size_t i = 0; i < piece.row_tiles(); ++i, tile += 2 * tile_bytes) {
          multiply_tile(tile, left + vectors_per_step * piece.place(step, i, piece.row_tiles()),
                        operators, steps, step == 0);
        }
      }
    }
  }

  [[gnu::noinline]] static void multiply_tile(V* tile, const V* left, const std::byte* right,
                                              std::size_t steps, bool is_first) {
    V sum[2 * tile_bytes] = {};
    for (std::size_t t = 0; t < 2 * tile_bytes; t += 64 / width) __builtin_prefetch(tile + t);
    const V* const end = left + steps * vectors_per_step;
    do {
      V bytes[vectors_per_step];
      for (std::size_t t = 0; t < vectors_per_step; ++t) bytes[t] = left[t];
#pragma GCC unroll 8
      for (std::size_t j = 0; j < tile_bytes; ++j) {
        apply_operator(sum[2 * j], sum[2 * j + 1], bytes, right + 16 * j);
      }
      left += vectors_per_step;
      right += 16 * tile_bytes;
    } while (left != end);
#pragma GCC unroll 16
    for (std::size_t t = 0; t < 2 * tile_bytes; ++t) tile[t] = is_first ? sum[t] : sum[t] ^ tile[t];
  }

  static void add_sums(std::byte* c, std::size_t stride, const V* sums, Piece piece) {
    for (std::size_t i = 0; i < piece.rows; i += width) {
      const std::size_t rows = least(width, piece.rows - i);
      for (std::size_t j = 0; j < piece.bytes; j += 16) {
        const bool both_words = j + 16 <= piece.bytes;
        prefetch_next(c, stride, i, piece.rows, j);
        V v[16];
        for (std::size_t t = 0; t < 16; ++t) {
          v[t] = sums[piece.sum_place(i / tile_rows, j + (both_words ? t : t % 8)) + i / width % 2];
        }
        transpose_bytes<Simd>(v);
        (both_words ? add_lanes<Vector<std::uint64_t, 16>>
                    : add_lanes<std::uint64_t>)(c + i * stride + j, stride, v, rows);
      }
    }
  }

  template <class Part>
  static void add_lanes(std::byte* target, std::size_t stride, const V* v, std::size_t rows) {
    for (std::size_t first = 0; first < rows; first += 16) {
      const std::byte* lanes = reinterpret_cast<const std::byte*>(v) + first;
      const std::size_t end = least(16, rows - first);
#pragma GCC unroll 16
      for (std::size_t t = 0; t < end; ++t, target += stride) {
        store(target, load<Part>(target) ^ load<Part>(lanes + t * width));
      }
    }
  }
};

}  // namespace exalin::detail::generic
