#pragma once
#include "kernel/generic/area.hpp"

// From one integer for each entry to one bit.

namespace exalin::detail::generic {

/// See Kernels::slice_bytes.
template <class Simd>
void slice_bytes(std::uint64_t* words, std::size_t stride, const std::uint8_t* bytes,
                 std::size_t count, unsigned bit) {
  using V = typename Simd::V;
  for (std::size_t w = 0; w < count; ++w, bytes += 64) {
    std::uint64_t word = 0;
    if constexpr (requires { Simd::top_bits; }) {
      for (std::size_t j = 0; j < 64; j += Simd::width) {
        word |= Simd::top_bits(as<V>(load<Lanes<Simd, std::uint64_t>>(bytes + j) << (7 - bit)))
                << j;
      }
    } else {
      for (std::size_t j = 0; j < 64; j += 8) {
        const std::uint64_t spread = load<std::uint64_t>(bytes + j) >> bit & 0x0101010101010101;
        word |= (spread * 0x0102040810204080 >> 56) << j;
      }
    }
    words[w * stride] = word;
  }
}

/// See Kernels::pack_parities and Kernels::pack_booleans.
template <class Simd>
class Parities {
 public:
  static void pack(const Block& target, const std::byte* integers, std::ptrdiff_t stride,
                   std::size_t integer_bytes) {
    if (integer_bytes == 1) return pack_rows<1, word_from<1>>(target, integers, stride);
    if (integer_bytes == 2) return pack_rows<2, word_from<2>>(target, integers, stride);
    if (integer_bytes == 4) return pack_rows<4, word_from<4>>(target, integers, stride);
    pack_rows<8, word_from<8>>(target, integers, stride);
  }

  static void pack_booleans(const Block& target, const std::byte* booleans, std::ptrdiff_t stride) {
    pack_rows<1, word_from_booleans>(target, booleans, stride);
  }

 private:
  using Words = Lanes<Simd, std::uint64_t>;
  static constexpr std::size_t lanes = Simd::width / 8;
  // Reading is the cost. One core reads a few streams faster than one, but eight are slow on Zen 5.
  static constexpr std::size_t streams = 4;
  static constexpr std::size_t bytes_ahead = 2048;

  template <std::size_t Bytes, std::uint64_t next_word(const std::byte*)>
  static void pack_rows(Block target, const std::byte* integers, std::ptrdiff_t stride) {
    const std::size_t length = divide_up(target.rows, streams);
    const std::size_t words = target.cols / 64;
    const auto source = [&](std::size_t i) {
      return integers + static_cast<std::ptrdiff_t>(i) * stride;
    };
    for (std::size_t first = 0; first < length; ++first) {
      for (std::size_t w = 0; w < words; ++w) {
        for (std::size_t i = first; i < target.rows; i += length) {
          const Area<Simd, const std::byte> row{source(i), 0, 1, Bytes * target.cols};
          row.bytes_at(64 * Bytes * w + bytes_ahead, 64 * Bytes).prefetch();
          row_of<std::uint64_t>(target, i)[w] = next_word(source(i) + 64 * Bytes * w);
        }
      }
      for (std::size_t i = first; i < target.rows && target.cols % 64 != 0; i += length) {
        std::byte padded[64 * Bytes] = {};
        __builtin_memcpy(padded, source(i) + 64 * Bytes * words, target.cols % 64 * Bytes);
        row_of<std::uint64_t>(target, i)[words] = next_word(padded);
      }
    }
  }

  template <std::size_t Bytes>
  [[gnu::always_inline]] static std::uint64_t word_from(const std::byte* integers) {
    std::uint64_t word = 0;
    if constexpr (Bytes == 1) {
      slice_bytes<Simd>(&word, 1, reinterpret_cast<const std::uint8_t*>(integers), 1, 0);
    } else {
      constexpr std::size_t per_lane = 8 / Bytes;
      constexpr std::uint64_t lowest_bits =
          ~std::uint64_t{0} / (~std::uint64_t{0} >> (64 - 8 * Bytes));
      Words all{};
#pragma GCC unroll 32
      for (std::size_t j = 0; j < 64; j += lanes * per_lane) {
        Words bits = load<Words>(integers + Bytes * j) & lowest_bits;
        if constexpr (per_lane >= 2) bits |= bits >> (8 * Bytes - 1);
        if constexpr (per_lane == 4) bits |= bits >> 30;
        all |= (bits & ((1U << per_lane) - 1)) << j;
      }
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < lanes; ++lane) word |= all[lane] << lane * per_lane;
    }
    return word;
  }

  [[gnu::always_inline]] static std::uint64_t word_from_booleans(const std::byte* booleans) {
    constexpr std::uint64_t low_bits = 0x7f7f7f7f7f7f7f7f;
    Words marked[64 / Simd::width];  // Any bit of a byte sets its highest.
#pragma GCC unroll 4
    for (std::size_t v = 0; v < 64 / Simd::width; ++v) {
      const auto bytes = load<Words>(booleans + v * Simd::width);
      marked[v] = ((bytes & low_bits) + low_bits) | bytes;
    }
    std::uint64_t word = 0;
    slice_bytes<Simd>(&word, 1, reinterpret_cast<const std::uint8_t*>(marked), 1, 7);
    return word;
  }
};

}  // namespace exalin::detail::generic
