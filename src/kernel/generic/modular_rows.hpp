#pragma once
#include "kernel/generic/lane_modulus.hpp"

// Sums of multiples of rows, for moduli of at most one word.

namespace exalin::detail::generic {

template <class Simd, class T>
class ModularSum {
 public:
  static void combine(const Block& target, const ConstBlock& a, Sign sign, const ConstBlock& b) {
    if (sign == Sign::plus) return combine_signed<Sign::plus, Simd::width>(target, a, b);
    combine_signed<Sign::minus, Simd::width>(target, a, b);
  }

 private:
  // Nothing exceeds the modulus, which may be the size of T and so be 0 here.
  template <Sign Operation, class V>
  static V combined(const T* a, const T* b, T n) {
    const auto x = load<V>(a);
    const auto y = load<V>(b);
    if constexpr (Operation == Sign::plus) {
      const V room = static_cast<T>(n - 1) - y;
      return x > room ? x + y - n : x + y;
    } else {
      return x < y ? x - y + n : x - y;
    }
  }

  // The last vector of a row overlaps the one before. It is read first, as the target may be an
  // operand.
  template <Sign Operation, std::size_t Bytes>
  static void combine_signed(Block target, ConstBlock a, ConstBlock b) {
    constexpr std::size_t lanes = Bytes / sizeof(T);
    using V = std::conditional_t<lanes == 1, T, Vector<T, Bytes>>;
    if constexpr (lanes > 1) {
      constexpr std::size_t narrower = Bytes > 16 ? 16 : sizeof(T);
      if (target.cols < lanes) return combine_signed<Operation, narrower>(target, a, b);
    } else if (target.cols == 0) {
      return;
    }
    const auto n = static_cast<T>(target.ring->modulus.value);
    const std::size_t last = target.cols - lanes;
    for (std::size_t i = 0; i < target.rows; ++i) {
      T* out = row_of<T>(target, i);
      const T* left = row_of<T>(a, i);
      const T* right = row_of<T>(b, i);
      const V end = combined<Operation, V>(left + last, right + last, n);
      for (std::size_t j = 0; j < last; j += lanes) {
        store(out + j, combined<Operation, V>(left + j, right + j, n));
      }
      store(out + last, end);
    }
  }
};

/// For u8 a step takes two rows of B. For u16 it takes the two bytes of one row.
template <class Simd, class T>
class LaneRows {
 public:
  static void direct_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
    const Field field(c.ring->modulus.value);
    Step steps[steps_at_once];
    for (std::size_t k = 0; k < a.cols; k += steps_at_once * depth) {
      const std::size_t end = least(a.cols, k + steps_at_once * depth);
      for (std::size_t i = 0; i < c.rows; ++i) {
        const std::size_t count = list_steps(steps, row_of<T>(a, i), b, k, end, c.ring->modulus);
        if (count == 0) continue;
        T* row = row_of<T>(c, i);
        std::size_t j = 0;
        for (; j + 8 * lanes <= c.cols; j += 8 * lanes) {
          add_strip<8>(row, sign, steps, count, j, lanes, field);
        }
        for (; j + lanes <= c.cols; j += lanes)
          add_strip<1>(row, sign, steps, count, j, lanes, field);
        if (j < c.cols) add_strip<1>(row, sign, steps, count, j, c.cols - j, field);
      }
    }
  }

 private:
  using V = typename Simd::V;
  using Field = LaneModulus<Simd>;
  using Ints = typename Field::Ints;
  static constexpr std::size_t lanes = Field::lanes;
  static constexpr std::size_t depth = sizeof(T) == 1 ? 2 : 1;
  static constexpr std::size_t steps_at_once = 32;

  struct Step {
    const T* first;
    const T* second;
    std::int32_t factors;
  };

  static std::size_t list_steps(Step* steps, const T* factors, const ConstBlock& b,
                                std::size_t begin, std::size_t end, const Modulus& modulus) {
    const auto centre = [n = static_cast<std::int32_t>(modulus.value)](std::uint64_t residue) {
      const auto x = static_cast<std::int32_t>(residue);
      return x - (n & (((n - 1) / 2 - x) >> 31));
    };
    std::size_t count = 0;
    for (std::size_t k = begin; k < end; k += depth) {
      const bool has_second = depth == 2 && k + 1 < end;
      std::int32_t low = factors[k];
      std::int32_t high = has_second ? factors[k + 1] : 0;
      if constexpr (depth == 1) {
        low = centre(factors[k]);
        high = centre(modulus.reduce(std::uint64_t{factors[k]} << 8));
      }
      const std::int32_t both = (low & 0xffff) | high << 16;
      steps[count] = {row_of<T>(b, k), row_of<T>(b, has_second ? k + 1 : k), both};
      count += both != 0 ? 1 : 0;
    }
    return count;
  }

  template <std::size_t Count>
  [[gnu::always_inline]] static void add_strip(T* target, Sign sign, const Step* steps,
                                               std::size_t count, std::size_t j, std::size_t used,
                                               const Field& field) {
    V sum[Count] = {};
    for (const Step* step = steps; step != steps + count; ++step) {
      const V factors = as<V>(Ints{} + step->factors);
      for (std::size_t v = 0; v < Count; ++v) {
        Ints entries = Field::load_entries(step->first + j + v * lanes, used);
        if constexpr (depth == 2) {
          entries |= Field::load_entries(step->second + j + v * lanes, used) << 16;
        } else {
          entries = (entries | entries << 8) & 0x00ff00ff;
        }
        sum[v] = Simd::dot_words(sum[v], factors, as<V>(entries));
      }
    }
    for (std::size_t v = 0; v < Count; ++v) {
      field.accumulate(target + j + v * lanes, used, sign, as<Ints>(sum[v]));
    }
  }
};

/// The entries of B are split into halves, so that sums of products fit 64 bits.
template <class Simd>
void direct_product_32(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
  using Words = Lanes<Simd, std::uint64_t>;
  constexpr std::size_t lanes = Simd::width / 8;
  constexpr std::size_t strip = 256;
  constexpr std::size_t most_terms = 1 << 14;
  const Modulus modulus = c.ring->modulus;
  for (std::size_t i = 0; i < c.rows; ++i) {
    for (std::size_t j = 0; j < c.cols; j += strip) {
      const std::size_t cols = least(strip, c.cols - j);
      std::uint32_t* target = row_of<std::uint32_t>(c, i) + j;
      for (std::size_t first = 0; first < a.cols; first += most_terms) {
        std::uint64_t sum[strip];
        bool is_used = false;
        for (std::size_t k = first; k < least(a.cols, first + most_terms); ++k) {
          const std::uint64_t factor = row_of<std::uint32_t>(a, i)[k];
          if (factor == 0) continue;
          for (std::size_t t = 0; !is_used && t < cols; ++t) sum[t] = target[t];
          is_used = true;
          const std::uint64_t low = sign == Sign::plus ? factor : modulus.value - factor;
          const std::uint64_t high = modulus.reduce(low << 16);
          const std::uint32_t* row = row_of<std::uint32_t>(b, k) + j;
          std::size_t t = 0;
          for (; t + lanes <= cols; t += lanes) {
            const auto x = as<Words>(Simd::widen(row + t));
            store(sum + t, load<Words>(sum + t) + multiply_halves<Simd>(x & 0xffff, low) +
                               multiply_halves<Simd>(x >> 16, high));
          }
          for (; t < cols; ++t) sum[t] += (row[t] & 0xffff) * low + (row[t] >> 16) * high;
        }
        for (std::size_t t = 0; is_used && t < cols; ++t) {
          target[t] = static_cast<std::uint32_t>(modulus.reduce(sum[t]));
        }
      }
    }
  }
}

template <class Simd>
void direct_product_64(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
  constexpr std::size_t terms_at_once = 32;
  const Modulus modulus = c.ring->modulus;
  struct Term {
    std::uint64_t factor;
    const std::uint64_t* row;
  } terms[terms_at_once];
  for (std::size_t first = 0; first < a.cols; first += terms_at_once) {
    for (std::size_t i = 0; i < c.rows; ++i) {
      std::size_t count = 0;
      for (std::size_t k = first; k < least(a.cols, first + terms_at_once); ++k) {
        const std::uint64_t factor = row_of<std::uint64_t>(a, i)[k];
        if (factor == 0) continue;
        terms[count++] = {sign == Sign::plus ? factor : modulus.value - factor,
                          row_of<std::uint64_t>(b, k)};
      }
      std::uint64_t* target = row_of<std::uint64_t>(c, i);
      for (std::size_t j = 0; j < c.cols && count != 0; ++j) {
        __uint128_t sum = target[j];
        std::uint64_t carries = 0;
        for (std::size_t t = 0; t < count; ++t) {
          const __uint128_t product = static_cast<__uint128_t>(terms[t].factor) * terms[t].row[j];
          carries += __builtin_add_overflow(sum, product, &sum) ? 1 : 0;
        }
        auto high = static_cast<std::uint64_t>(sum >> 64);
        if (carries != 0) high = modulus.reduce(carries, high);
        target[j] = modulus.reduce(high, static_cast<std::uint64_t>(sum));
      }
    }
  }
}

}  // namespace exalin::detail::generic
