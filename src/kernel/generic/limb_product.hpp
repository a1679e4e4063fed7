#pragma once
#include "kernel/generic/area.hpp"
#include "kernel/generic/rounding.hpp"
#include "kernel/modulus_bounds.hpp"

// The product modulo 2^16 < n < 2^64 by one to six exact products of doubles. Entries are cut into
// limbs, so short that sums of their products stay below 2^53.
//
// A method has `terms` products, and says:
//   left, right   which limb, or difference of limbs, of each entry a term multiplies;
//   depth         how many products a sum can take;
//   finish        how the sums of all terms are added to a row of C.

namespace exalin::detail::generic {

/// Entries of 32 bits, centred. With two terms, those of B are cut into halves.
template <class Simd>
class CentredLimbs {
 public:
  using Entry = std::uint32_t;

  explicit CentredLimbs(const Modulus& modulus)
      : terms(modulus.value <= largest_whole_modulus ? 1 : 2),
        n_(static_cast<double>(modulus.value)),
        reciprocal_(1 / n_) {}

  // The margin below 2^53 is for the other summands of `finish`.
  [[nodiscard]] std::size_t depth() const {
    return static_cast<std::size_t>(0x1.ep52 / (n_ / 2 * (terms == 1 ? n_ / 2 : 0x1p15)));
  }

  void left(double* __restrict out, const Entry* row, std::size_t count,
            std::size_t /*term*/) const {
    for (std::size_t j = 0; j < count; ++j) out[j] = centred(row[j]);
  }

  void right(double* __restrict out, const Entry* row, std::size_t count, std::size_t term) const {
    if (terms == 1) return left(out, row, count, term);
    const double whole = term == 0 ? 1 : 0;
    const double weight = term == 0 ? -0x1p16 : 1;
    for (std::size_t j = 0; j < count; ++j) {
      const double x = centred(row[j]);
      out[j] = whole * x + weight * rounded(x * 0x1p-16);
    }
  }

  void finish(Entry* __restrict row, Sign sign, const double* sums, std::size_t term_stride,
              std::size_t count) const {
    const double* upper = sums + (terms - 1) * term_stride;
    const double weight = terms == 1 ? 0 : 0x1p16;
    const double factor = sign == Sign::plus ? 1 : -1;
    for (std::size_t j = 0; j < count; ++j) {
      const double rest =
          nearly_centre(to_double(row[j]) + factor * (sums[j] + weight * nearly_centre(upper[j])));
      // An entry is in the low bits of a rounded double.
      row[j] = static_cast<Entry>(as<std::uint64_t>(rest + (rest < 0 ? n_ : 0) + double_rounder));
    }
  }

  const std::size_t terms;

 private:
  [[nodiscard]] double centred(Entry entry) const {
    const double x = to_double(entry);
    return x - (2 * x > n_ ? n_ : 0);
  }
  [[nodiscard]] double nearly_centre(double x) const { return x - rounded(x * reciprocal_) * n_; }

  double n_;
  double reciprocal_;
};

/// Entries of 64 bits, as two or three limbs of 22 bits, by Karatsuba's method: the terms are those
/// of the limbs themselves, and of the difference of each pair.
template <class Simd>
class KaratsubaLimbs {
 public:
  using Entry = std::uint64_t;

  explicit KaratsubaLimbs(const Modulus& modulus)
      : terms((modulus.value - 1) >> 2 * bits == 0 ? 3 : 6), n_(modulus.value) {
    Entry place = 1;
    for (Weight& weight : weights_) {
      weight.word = place > n_ / 2 ? place - n_ : place;
      weight.ratio = static_cast<double>(as<std::int64_t>(weight.word)) / static_cast<double>(n_);
      place = modulus.multiply(place, modulus.reduce(Entry{1} << 2 * bits));
    }
  }

  [[nodiscard]] static std::size_t depth() { return std::size_t{1} << (53 - 2 * bits); }

  void left(double* __restrict out, const Entry* row, std::size_t count, std::size_t term) const {
    const std::size_t first = bits * limbs_of_term[term][0];
    const std::size_t second = bits * limbs_of_term[term][1];
    const Entry second_mask = second == first ? 0 : mask;
    for (std::size_t j = 0; j < count; ++j) {
      out[j] = to_double(
          static_cast<std::int64_t>((row[j] >> first & mask) - (row[j] >> second & second_mask)));
    }
  }

  void right(double* out, const Entry* row, std::size_t count, std::size_t term) const {
    left(out, row, count, term);
  }

  void finish(Entry* __restrict row, Sign sign, const double* sums, std::size_t term_stride,
              std::size_t count) const {
    (terms == 3 ? add_sums<3> : add_sums<6>)(row, sign, sums, term_stride, count, *this);
  }

  const std::size_t terms;

 private:
  static constexpr std::size_t bits = 22;
  static constexpr Entry mask = (Entry{1} << bits) - 1;
  static constexpr std::size_t limbs_of_term[6][2] = {{0, 0}, {1, 1}, {0, 1},
                                                      {2, 2}, {0, 2}, {1, 2}};

  // A place value, centred modulo n, and its ratio to n.
  struct Weight {
    Entry word;
    double ratio;
  };

  // The coefficients of the product are gathered into three digits of two limbs. The last stays
  // near 2^49, so all rounding errors in the ratio to n sum to less than 1/5.
  template <std::size_t Terms>
  static void add_sums(Entry* __restrict row, Sign sign, const double* sums,
                       std::size_t term_stride, std::size_t count, const KaratsubaLimbs limbs) {
    const std::int64_t flip = sign == Sign::plus ? 0 : -1;
    constexpr std::int64_t one = mask;
    constexpr std::int64_t two = mask << bits | mask;
    for (std::size_t j = 0; j < count; ++j) {
      const auto sum = [&](std::size_t t) {
        return static_cast<std::int64_t>(sums[t * term_stride + j]);
      };
      const std::int64_t c0 = sum(0);
      const std::int64_t c1 = c0 + sum(1) - sum(2);
      const std::int64_t c2 = Terms == 3 ? sum(1) : c0 + sum(3) - sum(4) + sum(1);
      const std::int64_t c3 = Terms == 3 ? 0 : sum(1) + sum(3) - sum(5);
      const std::int64_t c4 = Terms == 3 ? 0 : sum(3);
      Entry wrapped = 0;
      double ratio = 0;
      const auto add_digit = [&](const Weight& weight, std::int64_t change, Entry old) {
        const std::int64_t digit = (change ^ flip) - flip + static_cast<std::int64_t>(old);
        wrapped += static_cast<Entry>(digit) * weight.word;
        ratio += static_cast<double>(digit) * weight.ratio;
      };
      add_digit(limbs.weights_[0], (c0 & two) + ((c1 & one) << bits), row[j] & two);
      add_digit(limbs.weights_[1],
                (c0 >> 2 * bits) + (c1 >> bits) + (c2 & two) + ((c3 & one) << bits),
                row[j] >> 2 * bits);
      add_digit(limbs.weights_[2], (c2 >> 2 * bits) + (c3 >> bits) + c4, 0);
      row[j] = reduce_by_estimate(wrapped, ratio, limbs.n_);
    }
  }

  Entry n_;
  Weight weights_[3] = {};
};

template <class Simd, class Limbs>
class LimbProduct {
 public:
  static void run(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
    const Limbs limbs(c.ring->modulus);
    auto* right = reinterpret_cast<double*>(thread_scratch());
    double* left = right + block_depth * block_cols;
    double* sums = left + tile_rows * pitch;
    const std::size_t row_piece = even_piece(c.rows, block_rows, tile_rows);
    const std::size_t col_piece = even_piece(c.cols, block_cols, tile_cols);
    const std::size_t sum_piece = even_piece(a.cols, limbs.depth(), 1);
    for (std::size_t i = 0; i < c.rows; i += row_piece) {
      for (std::size_t j = 0; j < c.cols; j += col_piece) {
        Piece piece{i, least(row_piece, c.rows - i), j, least(col_piece, c.cols - j)};
        const std::size_t term_size = divide_up(piece.rows, tile_rows) * tile_rows * piece.width();
        for (std::size_t first = 0; first < a.cols; first += sum_piece) {
          const std::size_t end = least(a.cols, first + sum_piece);
          const std::size_t depth_piece = even_piece(end - first, block_depth, 1);
          for (piece.k = first; piece.k < end; piece.k += depth_piece) {
            piece.depth = least(depth_piece, end - piece.k);
            for (std::size_t term = 0; term < limbs.terms; ++term) {
              pack_right(right, b, piece, limbs, term);
              multiply(sums + term * term_size, piece.k == first, left, a, right, piece, limbs,
                       term);
            }
          }
          for (std::size_t t = 0; t < piece.rows; ++t) {
            limbs.finish(row_of<T>(c, i + t) + j, sign, sums + t * piece.width(), term_size,
                         piece.cols);
          }
        }
      }
    }
  }

 private:
  using T = typename Limbs::Entry;
  using Doubles = Lanes<Simd, double>;
  static constexpr std::size_t lanes = Simd::width / 8;
  static constexpr std::size_t tile_rows = Simd::tile_rows;
  static constexpr std::size_t tile_vectors = Simd::tile_vectors;
  static constexpr std::size_t tile_cols = tile_vectors * lanes;
  static constexpr std::size_t block_rows = 528;
  static constexpr std::size_t block_depth = 256;
  static constexpr std::size_t block_cols = Simd::cache_bytes / (8 * block_depth);
  static constexpr std::size_t pitch = block_depth + 8;
  static_assert(8 * (block_depth * block_cols + tile_rows * pitch + 6 * block_rows * block_cols) <=
                scratch_bytes);

  struct Piece {
    std::size_t i;
    std::size_t rows;
    std::size_t j;
    std::size_t cols;
    std::size_t k = 0;
    std::size_t depth = 0;

    [[nodiscard]] std::size_t width() const { return divide_up(cols, tile_cols) * tile_cols; }
  };

  static void pack_right(double* right, const ConstBlock& b, Piece piece, const Limbs& limbs,
                         std::size_t term) {
    alignas(64) double row[block_cols];
    for (std::size_t t = piece.cols; t < piece.width(); ++t) row[t] = 0;
    const Area<Simd, const std::byte> source{row_of<std::byte>(b, piece.k) + sizeof(T) * piece.j,
                                             b.row_stride, piece.depth, sizeof(T) * piece.cols};
    for (std::size_t k = 0; k < piece.depth; ++k) {
      source.rows_at(k + 2, 1).prefetch();
      limbs.right(row, row_of<T>(b, piece.k + k) + piece.j, piece.cols, term);
      for (std::size_t j = 0; j < piece.cols; j += tile_cols) {
        __builtin_memcpy(right + j * piece.depth + k * tile_cols, row + j, 8 * tile_cols);
      }
    }
  }

  static void multiply(double* sums, bool is_first, double* left, const ConstBlock& a,
                       const double* right, Piece piece, const Limbs& limbs, std::size_t term) {
    for (std::size_t i = 0; i < piece.rows; i += tile_rows) {
      // A last tile repeats its last row, since leftovers in the scratch might be denormal.
      const auto row = [&](std::size_t t) {
        return row_of<T>(a, piece.i + least(i + t, piece.rows - 1)) + piece.k;
      };
      for (std::size_t t = 0; t < tile_rows; ++t) {
        limbs.left(left + t * pitch, row(t), piece.depth, term);
      }
      for (std::size_t j = 0; j < piece.cols; j += tile_cols) {
        // The next rows come one for each tile, as all at once would stall.
        const T* next = row(tile_rows + least(j / tile_cols, tile_rows - 1));
        multiply_tile(sums + i * piece.width() + j, piece.width(), is_first, left,
                      right + j * piece.depth, piece.depth, next);
      }
    }
  }

  [[gnu::noinline]] static void multiply_tile(double* sums, std::size_t stride, bool is_first,
                                              const double* left, const double* right,
                                              std::size_t depth, const T* next) {
    Doubles sum[tile_rows][tile_vectors] = {};
    for (std::size_t t = 0; t < tile_rows; ++t) {
      for (std::size_t j = 0; j < tile_cols; j += 8) __builtin_prefetch(sums + t * stride + j, 1);
    }
    const double* const end = left + depth;
    do {
      Doubles b[tile_vectors];
#pragma GCC unroll 4
      for (std::size_t v = 0; v < tile_vectors; ++v) b[v] = load<Doubles>(right + v * lanes);
#pragma GCC unroll 8
      for (std::size_t t = 0; t < tile_rows; ++t) {
#pragma GCC unroll 4
        for (std::size_t v = 0; v < tile_vectors; ++v) sum[t][v] += left[t * pitch] * b[v];
      }
      __builtin_prefetch(next++, 0, 2);
      for (std::size_t j = 0; j < tile_cols; j += 8) __builtin_prefetch(right + 8 * tile_cols + j);
      right += tile_cols;
    } while (++left != end);
#pragma GCC unroll 32
    for (std::size_t t = 0; t < tile_rows * tile_vectors; ++t) {
      double* target = sums + t / tile_vectors * stride + t % tile_vectors * lanes;
      const Doubles& value = sum[t / tile_vectors][t % tile_vectors];
      store(target, is_first ? value : value + load<Doubles>(target));
    }
  }
};

}  // namespace exalin::detail::generic
