#pragma once
#include "kernel/generic/vector.hpp"
#include "kernel/lll_kernels.hpp"
#include "kernel/tuning.hpp"

namespace exalin::detail::generic {

template <class Simd>
bool any_lane(Lanes<Simd, std::int64_t> words) {
  std::int64_t all = 0;
  for (std::size_t i = 0; i < Simd::width / sizeof all; ++i) all |= words[i];
  return all != 0;
}

/// The state of `LllKernels::reduce_block`.
template <class Simd>
class BlockReducer {
 public:
  static std::int64_t reduce(const LllBlock& block) { return BlockReducer(block).run(); }

 private:
  using Reals = Lanes<Simd, double>;
  using Words = Lanes<Simd, std::int64_t>;
  static constexpr std::size_t lanes = Simd::width / sizeof(double);

  explicit BlockReducer(const LllBlock& block) : block_(block) {
    for (std::size_t i = 0; i < block.size; ++i) inverse_diagonal_[i] = 1 / row(i)[i];
  }

  double* row(std::size_t i) const { return block_.triangle.data + i * block_.triangle.stride; }
  double* transform_row(std::size_t i) const {
    return block_.transform.data + i * block_.transform.stride;
  }

  std::int64_t run() {
    std::int64_t swaps = 0;
    for (std::size_t k = 1; k < block_.size && !multiplier_overflowed_;) {
      reduce_entry(k, k - 1);
      const double beside = row(k)[k - 1];
      const double own = row(k)[k];
      const double before = row(k - 1)[k - 1];
      const double norm = beside * beside + own * own;
      if (norm < block_.delta * (before * before) && block_.barriers[k] == 0) {
        swap(k, __builtin_sqrt(norm));
        ++swaps;
        if (k > 1) --k;
        continue;
      }
      if (has_grown(k)) reduce_row(k);
      ++k;
    }
    for (std::size_t k = 2; k < block_.size; ++k) reduce_row(k);
    return multiplier_overflowed_ || any_lane<Simd>(exponent_changes_ >> 52) ? -1 : swaps;
  }

  // Only the entry beside the diagonal decides a swap. The others need just stay small.
  bool has_grown(std::size_t k) const {
    Words grown{};
    for (std::size_t j = 0; j < k; j += lanes) {
      const Reals mu = load<Reals>(row(k) + j) * load<Reals>(inverse_diagonal_ + j);
      grown |= as<Words>(tuning::lll_lazy_mu * tuning::lll_lazy_mu - mu * mu);
    }
    return any_lane<Simd>(grown >> 63);
  }

  void reduce_row(std::size_t k) {
    for (std::size_t j = k - 1; j-- > 0;) reduce_entry(k, j);
  }

  [[gnu::always_inline]] void reduce_entry(std::size_t k, std::size_t j) {
    const double mu = row(k)[j] * inverse_diagonal_[j];
    if (__builtin_fabs(mu) <= 0.5) return;
    if (!(__builtin_fabs(mu) < 0x1p50)) multiplier_overflowed_ = true;
    const double multiplier = (mu + rounding_shift) - rounding_shift;
    double* target = row(k);
    const double* source = row(j);
    for (std::size_t t = 0; t <= j; t += lanes) {
      store(target + t, load<Reals>(target + t) - multiplier * load<Reals>(source + t));
    }
    // While all results stay below 2^51 in size, they are exact.
    target = transform_row(k);
    source = transform_row(j);
    Words changes = exponent_changes_;
    for (std::size_t t = 0, size = block_.size; t < size; t += lanes) {
      const Reals result = load<Reals>(target + t) - multiplier * load<Reals>(source + t);
      changes |= as<Words>(result + rounding_shift) ^ as<std::int64_t>(rounding_shift);
      store(target + t, result);
    }
    exponent_changes_ = changes;
  }

  static void exchange(double* a, double* b, std::size_t count) {
    for (std::size_t t = 0; t < count; t += lanes) {
      const auto saved = load<Reals>(a + t);
      store(a + t, load<Reals>(b + t));
      store(b + t, saved);
    }
  }

  // Exchanges two rows, and restores the triangle by a reflection of two columns.
  void swap(std::size_t k, double length) {
    const std::size_t size = block_.size;
    const double inverse = 1 / length;
    const double cosine = row(k)[k - 1] * inverse;
    const double sine = row(k)[k] * inverse;
    const double before = row(k - 1)[k - 1];
    exchange(row(k - 1), row(k), k - 1);
    exchange(transform_row(k - 1), transform_row(k), size);
    row(k - 1)[k - 1] = length;
    row(k - 1)[k] = 0;
    row(k)[k - 1] = cosine * before;
    row(k)[k] = sine * before;
    inverse_diagonal_[k - 1] = inverse;
    inverse_diagonal_[k] = 1 / (sine * before);

    using Pair = Vector<double, 16>;
    const Pair cosines{cosine, -cosine};
    const std::size_t stride = block_.triangle.stride;
    double* entries = row(k) + k - 1;
    for (std::size_t i = k + 1; i < size; ++i) {
      entries += stride;
      const auto pair = load<Pair>(entries);
      store(entries, cosines * pair + sine * Pair{pair[1], pair[0]});
    }
    double* first = block_.rotation.data + (k - 1) * block_.rotation.stride;
    double* second = first + block_.rotation.stride;
    for (std::size_t t = 0; t < size; t += lanes) {
      const auto x = load<Reals>(first + t);
      const auto y = load<Reals>(second + t);
      store(first + t, cosine * x + sine * y);
      store(second + t, sine * x - cosine * y);
    }
  }

  const LllBlock block_;
  Words exponent_changes_{};
  alignas(64) double inverse_diagonal_[largest_lll_block];
  bool multiplier_overflowed_ = false;
};

template <class Simd>
class RealKernels {
 public:
  static LllKernels table() {
    return {multiply, add_multiple, largest, round, triangularise, BlockReducer<Simd>::reduce};
  }

 private:
  using Reals = Lanes<Simd, double>;
  using Words = Lanes<Simd, std::int64_t>;
  static constexpr std::size_t lanes = Simd::width / sizeof(double);
  static constexpr std::size_t tile_rows = 4;
  static constexpr std::size_t most_steps = 128;

  // The columns of some rows of the left factor that are not zero.
  struct Steps {
    double factors[most_steps][tile_rows];
    const double* right_rows[most_steps];
    std::size_t count;
    std::size_t skipped;  // These meet only zeros in the columns at hand.
  };

  template <std::size_t Vectors>
  static void multiply_tile(double* c, std::size_t stride, const Steps& steps, std::size_t col,
                            bool adds) {
    Reals sums[tile_rows][Vectors];
    for (std::size_t i = 0; i < tile_rows; ++i) {
      for (std::size_t v = 0; v < Vectors; ++v) {
        sums[i][v] = adds ? load<Reals>(c + i * stride + col + v * lanes) : Reals{};
      }
    }
    for (std::size_t step = steps.skipped; step < steps.count; ++step) {
      for (std::size_t v = 0; v < Vectors; ++v) {
        const auto right = load<Reals>(steps.right_rows[step] + col + v * lanes);
        for (std::size_t i = 0; i < tile_rows; ++i) sums[i][v] += steps.factors[step][i] * right;
      }
    }
    for (std::size_t i = 0; i < tile_rows; ++i) {
      for (std::size_t v = 0; v < Vectors; ++v) store(c + i * stride + col + v * lanes, sums[i][v]);
    }
  }

  static void multiply(const RealProduct& p) {
    constexpr std::size_t wide = Simd::width == 64 ? 4 : 2;
    Steps steps;
    for (std::size_t first = 0; first < p.inner; first += most_steps) {
      const bool adds = p.adds || first > 0;
      for (std::size_t row = 0; row < p.rows; row += tile_rows) {
        std::size_t count = 0;
        for (std::size_t t = first; t < least(p.inner, first + most_steps); ++t) {
          std::uint64_t bits = 0;
          for (std::size_t i = 0; i < tile_rows; ++i) {
            const auto factor = load<std::uint64_t>(p.a.data + (row + i) * p.a.stride + t);
            store(&steps.factors[count][i], factor);
            bits |= factor;
          }
          steps.right_rows[count] = p.b.data + t * p.b.stride;
          count += bits << 1 != 0 ? 1 : 0;
        }
        steps.count = count;
        double* c = p.c.data + row * p.c.stride;
        steps.skipped = 0;
        for (std::size_t col = 0; col < p.cols;) {
          while (p.b_shape == RealShape::triangle && steps.skipped < count &&
                 steps.right_rows[steps.skipped] < p.b.data + col * p.b.stride) {
            ++steps.skipped;
          }
          if (wide > 2 && col + wide * lanes <= p.cols) {
            multiply_tile<wide>(c, p.c.stride, steps, col, adds);
            col += wide * lanes;
          } else if (col + 2 * lanes <= p.cols) {
            multiply_tile<2>(c, p.c.stride, steps, col, adds);
            col += 2 * lanes;
          } else {
            multiply_tile<1>(c, p.c.stride, steps, col, adds);
            col += lanes;
          }
        }
      }
    }
  }

  static double largest(const double* values, std::size_t count) {
    Reals bounds{};
    for (std::size_t t = 0; t < count; t += lanes) {
      const auto sizes = as<Reals>(load<Words>(values + t) & INT64_MAX);
      bounds = bounds > sizes ? bounds : sizes;
    }
    double bound = 0;
    for (std::size_t i = 0; i < lanes; ++i) bound = bound > bounds[i] ? bound : bounds[i];
    return bound;
  }

  static bool round(double* negated, double* values, std::size_t count) {
    Words changes{};
    for (std::size_t t = 0; t < count; t += lanes) {
      const auto value = load<Reals>(values + t);
      const Reals shifted = value + rounding_shift;
      changes |= as<Words>(shifted) ^ as<std::int64_t>(rounding_shift);
      store(negated + t, rounding_shift - shifted);
      store(values + t, (shifted - rounding_shift) - value);
    }
    return !any_lane<Simd>(changes >> 52);
  }

  static void add_multiple(double* target, double factor, const double* source, std::size_t first,
                           std::size_t end) {
    for (std::size_t t = first; t < end; t += lanes) {
      store(target + t, load<Reals>(target + t) + factor * load<Reals>(source + t));
    }
  }

  static void triangularise(RealRows<double> a, std::size_t rows, std::size_t count,
                            double* products) {
    for (std::size_t j = 0; j < count; ++j) {
      const std::size_t first = j / lanes * lanes;
      for (std::size_t t = first; t < count; t += lanes) store(products + t, Reals{});
      for (std::size_t i = j; i < rows; ++i) {
        const double* row = a.data + i * a.stride;
        if (row[j] != 0) add_multiple(products, row[j], row, first, count);
      }
      double* top = a.data + j * a.stride;
      const double length = __builtin_sqrt(products[j]);
      if (length == 0) continue;
      const double diagonal = top[j] > 0 ? -length : length;
      const double head = top[j] - diagonal;
      const double scale = 1 / (diagonal * head);
      for (std::size_t t = first; t <= j; ++t) products[t] = 0;
      for (std::size_t t = j + 1; t < count; ++t) {
        products[t] = (products[t] - diagonal * top[t]) * scale;
      }
      add_multiple(top, head, products, first, count);
      top[j] = diagonal;
      for (std::size_t i = j + 1; i < rows; ++i) {
        double* row = a.data + i * a.stride;
        if (row[j] != 0) add_multiple(row, row[j], products, first, count);
        row[j] = 0;
      }
    }
  }
};

}  // namespace exalin::detail::generic
