#pragma once
#include "kernel/generic/area.hpp"
#include "kernel/generic/lane_modulus.hpp"
#include "kernel/modulus_bounds.hpp"

// The product modulo n <= 2^16 by integer dot products with delayed reduction. A block of B is
// packed for the second cache, and a few rows of A at a time for the first, as in BLIS.
//
// A method says how one step, a dot product in each lane, stands for `depth` columns of A:
//   left    packs a row of A into 32 bits for each step;
//   right   packs a vector of B, given a function that loads lanes from a row and a column group;
//   dot     does the step.

namespace exalin::detail::generic {

/// Copies residues modulo n, less n if they are above `half`. The last vector overlaps the one
/// before, since the compiler's own loop leaves up to half a vector to scalar code.
template <class Simd, class Out, std::size_t Count = Simd::width / sizeof(Out), class In>
[[gnu::always_inline]] inline void copy_centred(Out* out, const In* row, std::size_t count,
                                                Out half, Out n) {
  if constexpr (Count < 8) {
    for (std::size_t k = 0; k < count; ++k) out[k] = row[k] > half ? row[k] - n : row[k];
  } else {
    if (count < Count) return copy_centred<Simd, Out, Count / 2>(out, row, count, half, n);
    using Ins = Vector<In, Count * sizeof(In)>;
    using Outs = Vector<Out, Count * sizeof(Out)>;
    const auto copy = [&](std::size_t k) {
      const Outs x = __builtin_convertvector(load<Ins>(row + k), Outs);
      store(out + k, x > half ? x - n : x);
    };
    for (std::size_t k = 0; k + Count < count; k += Count) copy(k);
    copy(count - Count);
  }
}

template <class Simd, class T>
struct WordSteps {
  using Entry = T;
  using Field = LaneModulus<Simd>;
  using V = typename Simd::V;
  static constexpr std::size_t depth = 2;
  static constexpr std::size_t groups = 1;

  // Modulo a power of two, sums may wrap round.
  static std::size_t most_steps(std::size_t n) {
    return n <= 4000 || (n & (n - 1)) == 0 ? 256 : 128;
  }
  static void left(std::byte* __restrict out, const T* __restrict row, std::size_t count,
                   const Field& field) {
    const auto half = static_cast<std::uint16_t>((field.value() - 1) / 2);
    const auto n = static_cast<std::uint16_t>(field.value());
    copy_centred<Simd>(reinterpret_cast<std::uint16_t*>(out), row, count, half, n);
  }
  template <class Load>
  static auto right(const Load& at, const Field& field) {
    return Field::pair(field.centre(at(0, 0)), field.centre(at(1, 0)));
  }
  static V dot(V sum, V a, V b) { return Simd::dot_words(sum, a, b); }
};

/// ab = a * (low byte of b) + (256a mod n) * (high byte of b), all centred.
template <class Simd>
struct SplitSteps {
  using Entry = std::uint16_t;
  using Field = LaneModulus<Simd>;
  using V = typename Simd::V;
  static constexpr std::size_t depth = 1;
  static constexpr std::size_t groups = 1;

  static std::size_t most_steps(std::size_t /*n*/) { return 240; }
  static void left(std::byte* out, const Entry* row, std::size_t count, const Field& field) {
    for (std::size_t k = 0; k < count; k += Field::lanes) {
      const auto a = Field::load_entries(row + k, count - k);
      store(out + 4 * k, Field::pair(field.centre(a), field.centre(field.reduce(a << 8))));
    }
  }
  template <class Load>
  static auto right(const Load& at, const Field& field) {
    const auto b = field.centre(at(0, 0));
    const auto high = (b + 128) >> 8;
    return Field::pair(b - (high << 8), high);
  }
  static V dot(V sum, V a, V b) { return Simd::dot_words(sum, a, b); }
};

/// Sums of 16 bits, for small moduli: the halves of a lane serve two groups of columns.
template <class Simd>
struct ShortSumSteps {
  using Entry = std::uint8_t;
  using Field = LaneModulus<Simd>;
  using V = typename Simd::V;
  static constexpr std::size_t depth = 2;
  static constexpr std::size_t groups = 2;

  static std::size_t most_steps(std::size_t /*n*/) { return 256; }
  /// The steps that a sum of size at most n can take before it must be shrunk again.
  static std::size_t burst(std::size_t n) { return (32767 - n) / (2 * (n - 1) * (n / 2)); }
  static V shrink(V sum, const Field& field) {
    using Shorts = Lanes<Simd, std::uint16_t>;
    const auto n = static_cast<std::uint16_t>(field.value());
    const auto scaled_reciprocal = static_cast<std::uint16_t>((32768 + n / 2) / n);
    const V quotient = Simd::multiply_rounded(sum, as<V>(Shorts{} + scaled_reciprocal));
    return as<V>(as<Shorts>(sum) - as<Shorts>(quotient) * n);
  }
  static void left(std::byte* __restrict out, const Entry* __restrict row, std::size_t count,
                   const Field& /*field*/) {
    auto* words = reinterpret_cast<std::uint32_t*>(out);
    for (std::size_t k = 0; k < count / 2; ++k)
      words[k] = load<std::uint16_t>(row + 2 * k) * 0x10001U;
    if (count % 2 != 0) words[count / 2] = row[count - 1] * 0x10001U;
  }
  template <class Load>
  static auto right(const Load& at, const Field& field) {
    const auto bytes = [&](std::size_t group) {
      return (field.centre(at(0, group)) & 255) | field.centre(at(1, group)) << 8;
    };
    return Field::pair(bytes(0), bytes(1));
  }
  static V dot(V sum, V a, V b) { return Simd::dot_byte_pairs(sum, a, b); }
};

/// Four rows of B as they are, and four bytes of A: centred if `Simd::dot_bytes` takes them signed.
template <class Simd, bool IsLeftSigned>
struct ByteSteps {
  using Entry = std::uint8_t;
  using Field = LaneModulus<Simd>;
  using V = typename Simd::V;
  static constexpr std::size_t depth = 4;
  static constexpr std::size_t groups = 1;

  static std::size_t most_steps(std::size_t /*n*/) { return 256; }
  static void left(std::byte* __restrict out, const Entry* __restrict row, std::size_t count,
                   const Field& field) {
    const auto half = static_cast<Entry>(IsLeftSigned ? (field.value() - 1) / 2 : 255);
    const auto n = static_cast<Entry>(field.value());
    copy_centred<Simd>(reinterpret_cast<Entry*>(out), row, count, half, n);
  }
  template <class Load>
  static auto right(const Load& at, const Field& /*field*/) {
    return at(0, 0) | at(1, 0) << 8 | at(2, 0) << 16 | at(3, 0) << 24;
  }
  /// The same for all vectors of a tile, if it is a vector of bytes wide.
  static constexpr bool has_whole_right = requires { Simd::interleave_four; };
  static void whole_right(V* out, const Entry* first, std::size_t stride, std::size_t rows,
                          std::size_t cols) {
    const auto row = [&](std::size_t t) {
      if (t >= rows) return V{};
      return cols >= Simd::width ? load<V>(first + t * stride)
                                 : Simd::load_first(first + t * stride, cols);
    };
    Simd::interleave_four(out, row(0), row(1), row(2), row(3));
  }
  static V dot(V sum, V a, V b) { return Simd::dot_bytes(sum, a, b); }
};

template <class Simd, class Steps>
class ModularProduct {
 public:
  [[gnu::noinline]] static void run(const Block& c, Sign sign, const ConstBlock& a,
                                    const ConstBlock& b) {
    const Field field(c.ring->modulus.value);
    V* right = reinterpret_cast<V*>(thread_scratch());
    auto* left = reinterpret_cast<std::byte*>(right) + Simd::cache_bytes;
    const std::size_t depth_piece =
        even_piece(a.cols, Steps::depth * Steps::most_steps(field.value()), Steps::depth);
    const std::size_t tile_size = divide_up(depth_piece, Steps::depth) * tile_vectors * sizeof(V);
    const std::size_t col_piece =
        even_piece(c.cols, Simd::cache_bytes / tile_size * tile_cols, tile_cols);
    for (std::size_t k = 0; k < a.cols; k += depth_piece) {
      const std::size_t depth = least(depth_piece, a.cols - k);
      const std::size_t steps = divide_up(depth, Steps::depth);
      for (std::size_t j = 0; j < c.cols; j += col_piece) {
        const std::size_t cols = least(col_piece, c.cols - j);
        pack_right(right, b, k, depth, j, cols, field);
        const Source factors{a.data + sizeof(T) * k, a.row_stride, a.rows, sizeof(T) * depth};
        const Source target{c.data + sizeof(T) * j, c.row_stride, c.rows, sizeof(T) * cols};
        for (std::size_t i = 0; i < c.rows; i += tile_rows) {
          const std::size_t rows = least(tile_rows, c.rows - i);
          for (std::size_t t = 0; t < rows; ++t) {
            Steps::left(left + t * pitch, row_of<T>(a, i + t) + k, depth, field);
          }
          multiply_row_of_tiles(
              {c.ring, reinterpret_cast<std::byte*>(row_of<T>(c, i) + j), rows, cols, c.row_stride},
              sign, left, right, steps, field, factors.rows_at(i + tile_rows, tile_rows),
              target.rows_at(i + tile_rows, tile_rows));
        }
      }
    }
  }

 private:
  using T = typename Steps::Entry;
  using V = typename Simd::V;
  using Field = LaneModulus<Simd>;
  using Ints = typename Field::Ints;
  using Source = Area<Simd, const std::byte>;
  static constexpr std::size_t tile_rows = Simd::tile_rows;
  static constexpr std::size_t tile_vectors = Simd::tile_vectors;
  static constexpr std::size_t vector_cols = Field::lanes * Steps::groups;
  static constexpr std::size_t tile_cols = tile_vectors * vector_cols;
  static constexpr std::size_t pitch = 4 * 256 + 64;

  // Rows past the end of B count as zero, which cancels whatever is left in A's last step.
  static void pack_right(V* right, ConstBlock b, std::size_t first_row, std::size_t depth,
                         std::size_t first_col, std::size_t cols, Field field) {
    const std::size_t steps = divide_up(depth, Steps::depth);
    const Source row_starts{row_of<std::byte>(b, first_row) + sizeof(T) * first_col, b.row_stride,
                            depth, sizeof(T) * least(cols, 512)};
    for (std::size_t first = 0; first < steps; first += 8) {
      row_starts.rows_at(Steps::depth * (first + 8), Steps::depth * 8).prefetch();
      for (std::size_t j = 0; j < cols; j += tile_cols) {
        V* out = right + (j / tile_cols * steps + first) * tile_vectors;
        for (std::size_t step = first; step < least(steps, first + 8); ++step) {
          const std::size_t k = step * Steps::depth;
          if constexpr (requires { requires Steps::has_whole_right; }) {
            Steps::whole_right(out, row_of<T>(b, first_row + k) + first_col + j, b.row_stride,
                               depth - k, cols - j);
            out += tile_vectors;
            continue;
          }
          const bool is_inside = k + Steps::depth <= depth && j + tile_cols <= cols;
          for (std::size_t v = 0; v < tile_vectors; ++v) {
            const auto inside = [&](std::size_t row, std::size_t group) {
              const std::size_t col = j + v * vector_cols + group * Field::lanes;
              return as<Ints>(Simd::widen(row_of<T>(b, first_row + k + row) + first_col + col));
            };
            const auto at_edge = [&](std::size_t row, std::size_t group) {
              const std::size_t col = j + v * vector_cols + group * Field::lanes;
              if (k + row >= depth || col >= cols) return Ints{};
              return Field::load_entries(row_of<T>(b, first_row + k + row) + first_col + col,
                                         cols - col);
            };
            *out++ = as<V>(is_inside ? Steps::right(inside, field) : Steps::right(at_edge, field));
          }
        }
      }
    }
  }

  using Tile = V[tile_rows][tile_vectors];

  // These two work on the first `Vectors` vectors of each row of a tile.
  template <std::size_t Vectors>
  [[gnu::always_inline]] static void add_steps(Tile& sum, const std::byte* left, const V* right,
                                               std::size_t begin, std::size_t end) {
    const V* const last = right + end * tile_vectors;
    right += begin * tile_vectors;
    left += 4 * begin;
    do {
      V b[Vectors];
#pragma GCC unroll 4
      for (std::size_t v = 0; v < Vectors; ++v) b[v] = right[v];
#pragma GCC unroll 8
      for (std::size_t t = 0; t < tile_rows; ++t) {
        const V a = as<V>(Ints{} + load<std::int32_t>(left + t * pitch));
#pragma GCC unroll 4
        for (std::size_t v = 0; v < Vectors; ++v) {
          sum[t][v] = Steps::dot(sum[t][v], a, b[v]);
          Simd::keep_in_register(sum[t][v]);
        }
      }
      left += 4;
      right += tile_vectors;
    } while (right != last);
  }

  template <std::size_t Vectors>
  [[gnu::noinline]] static void multiply_tile(Tile& result, const std::byte* left, const V* right,
                                              std::size_t steps, const Field& field) {
    Tile sum = {};
    std::size_t done = 0;
    if constexpr (Steps::groups == 2) {
      for (const std::size_t burst = Steps::burst(field.value()); done + burst < steps;
           done += burst) {
        add_steps<Vectors>(sum, left, right, done, done + burst);
#pragma GCC unroll 32
        for (std::size_t t = 0; t < tile_rows * Vectors; ++t) {
          V& value = sum[t / Vectors][t % Vectors];
          value = Steps::shrink(value, field);
        }
      }
    }
    add_steps<Vectors>(sum, left, right, done, steps);
#pragma GCC unroll 32
    for (std::size_t t = 0; t < tile_rows * Vectors; ++t) {
      result[t / Vectors][t % Vectors] = sum[t / Vectors][t % Vectors];
    }
  }

  template <std::size_t Vectors>
  [[gnu::always_inline]] static void multiply_columns(std::size_t cols, Tile& result,
                                                      const std::byte* left, const V* right,
                                                      std::size_t steps, const Field& field) {
    if constexpr (Vectors > 1) {
      if (cols <= (Vectors - 1) * vector_cols) {
        return multiply_columns<Vectors - 1>(cols, result, left, right, steps, field);
      }
    }
    multiply_tile<Vectors>(result, left, right, steps, field);
  }

  // Each tile fetches its part of the next rows of A and C.
  static void multiply_row_of_tiles(Block c, Sign sign, const std::byte* left, const V* right,
                                    std::size_t steps, Field field, Source next_factors,
                                    Source next_target) {
    const std::size_t tiles = divide_up(c.cols, tile_cols);
    const std::size_t factor_share =
        tiles == 1 ? next_factors.bytes : divide_up(next_factors.bytes, 64 * tiles) * 64;
    for (std::size_t j = 0; j < c.cols; j += tile_cols, right += steps * tile_vectors) {
      next_factors.bytes_at(j / tile_cols * factor_share, factor_share).prefetch();
      next_target.bytes_at(sizeof(T) * j, sizeof(T) * tile_cols).prefetch();
      Tile sum;
      multiply_columns<tile_vectors>(c.cols - j, sum, left, right, steps, field);
      const auto finish = [&](std::size_t cols) {
        for (std::size_t t = 0; t < c.rows; ++t) {
          for (std::size_t col = 0; col < cols; col += Field::lanes) {
            auto value = as<Ints>(sum[t][col / vector_cols]);
            if constexpr (Steps::groups == 2)
              value = (col % vector_cols == 0 ? value << 16 : value) >> 16;
            field.accumulate(row_of<T>(c, t) + j + col, cols - col, sign, value);
          }
        }
      };
      if (j + tile_cols <= c.cols) {
        finish(tile_cols);
      } else {
        finish(c.cols - j);
      }
    }
  }
};

/// Up to this modulus, sums of byte products are kept in 16 bits where there is no VNNI.
inline constexpr std::size_t largest_byte_modulus = 104;

template <class Simd>
void byte_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
  if constexpr (Simd::has_byte_instructions) {
    if (c.ring->modulus.value <= largest_byte_modulus) {
      return ModularProduct<Simd, ShortSumSteps<Simd>>::run(c, sign, a, b);
    }
  }
  ModularProduct<Simd, WordSteps<Simd, std::uint8_t>>::run(c, sign, a, b);
}

template <class Simd>
void word_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
  const std::uint64_t n = c.ring->modulus.value;
  if (n <= largest_unsplit_modulus || (n & (n - 1)) == 0) {
    return ModularProduct<Simd, WordSteps<Simd, std::uint16_t>>::run(c, sign, a, b);
  }
  ModularProduct<Simd, SplitSteps<Simd>>::run(c, sign, a, b);
}

}  // namespace exalin::detail::generic
