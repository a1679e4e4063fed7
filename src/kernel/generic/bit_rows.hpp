#pragma once
#include <utility>

#include "kernel/generic/vector.hpp"

// Sums of rows modulo 2 and 3.

namespace exalin::detail::generic {

template <class Simd>
struct BitRows {
  static constexpr std::size_t unit = 8;  // Bytes for 64 entries.

  template <class V>
  static V negate(V a) {
    return a;
  }
  template <class V>
  static V add(V a, V b) {
    return a ^ b;
  }
};

template <class Simd>
struct TritRows {
  static constexpr std::size_t unit = 16;

  template <class V>
  static V negate(V a) {
    return swap_pairs(a, std::make_index_sequence<sizeof(V) / 8>());
  }
  // The formula of TritTables::add, on both words of each pair at once.
  template <class V>
  static V add(V a, V b) {
    const V differ = a ^ b;
    return ~negate(differ) & (differ | negate(a));
  }

 private:
  template <class V, std::size_t... Index>
  static V swap_pairs(V a, std::index_sequence<Index...> /*lanes*/) {
    return V{a[Index ^ 1]...};
  }
};

template <class Simd, class Rows>
class RowSums {
 public:
  static void combine(const Block& target, const ConstBlock& a, Sign sign, const ConstBlock& b) {
    if (sign == Sign::plus) return combine_signed<Sign::plus>(target, a, b);
    combine_signed<Sign::minus>(target, a, b);
  }

  static void direct_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
    const std::size_t bytes = divide_up(c.cols, 64) * Rows::unit;
    if (a.cols == 1 && bytes <= 64) return short_outer_product(c, sign, a, b, bytes);
    const std::size_t words = divide_up(a.cols, 64);
    Selection chosen[planes];
    for (std::size_t i = 0; i < c.rows; ++i) {
      for (std::size_t first = 0; first < words; first += words_at_once) {
        for (std::size_t plane = 0; plane < planes; ++plane) {
          Selection& list = chosen[sign == Sign::plus ? plane : planes - 1 - plane];
          std::size_t count = 0;
          for (std::size_t w = first; w < least(words, first + words_at_once); ++w) {
            std::uint64_t bits =
                trimmed(row_of<std::uint64_t>(a, i)[planes * w + plane], w, a.cols);
            for (; bits != 0; bits &= bits - 1) {
              list.rows[count++] = row_of<std::byte>(b, 64 * w + __builtin_ctzll(bits));
            }
          }
          list.count = count;
        }
        if (chosen[0].count + chosen[planes - 1].count == 0) continue;
        std::byte* row = row_of<std::byte>(c, i);
        std::size_t done = add_strips<Wide, 8>(row, chosen, 0, bytes);
        done = add_strips<Wide, 2>(row, chosen, done, bytes);
        done = add_strips<Wide, 1>(row, chosen, done, bytes);
        add_strips<Narrow, 1>(row, chosen, done, bytes);
      }
    }
  }

 private:
  using Wide = Lanes<Simd, std::uint64_t>;
  using Narrow = std::conditional_t<Rows::unit == 8, std::uint64_t, Vector<std::uint64_t, 16>>;
  static constexpr std::size_t planes = Rows::unit / 8;
  static constexpr std::size_t words_at_once = 2;

  // The rows of B to add, and modulo 3 a second list of those to subtract.
  struct Selection {
    const std::byte* rows[64 * words_at_once];
    std::size_t count;
  };

  template <Sign Operation, class V>
  static void combine_at(std::byte* target, const std::byte* a, const std::byte* b) {
    const V right = load<V>(b);
    store(target, Rows::add(load<V>(a), Operation == Sign::plus ? right : Rows::negate(right)));
  }

  template <Sign Operation>
  static void combine_signed(Block target, ConstBlock a, ConstBlock b) {
    const std::size_t bytes = divide_up(target.cols, 64) * Rows::unit;
    for (std::size_t i = 0; i < target.rows; ++i) {
      std::byte* out = row_of<std::byte>(target, i);
      const std::byte* left = row_of<std::byte>(a, i);
      const std::byte* right = row_of<std::byte>(b, i);
      std::size_t j = 0;
      for (; j + sizeof(Wide) <= bytes; j += sizeof(Wide)) {
        combine_at<Operation, Wide>(out + j, left + j, right + j);
      }
      for (; j < bytes; j += sizeof(Narrow)) {
        combine_at<Operation, Narrow>(out + j, left + j, right + j);
      }
    }
  }

  // The step of an elimination on short rows, where a branch on each factor would cost most.
  static void short_outer_product(Block c, Sign sign, ConstBlock a, ConstBlock b,
                                  std::size_t bytes) {
    for (std::size_t j = 0; j < bytes; j += sizeof(Narrow)) {
      const auto row = load<Narrow>(b.data + j);
      const Narrow once = sign == Sign::plus ? row : Rows::negate(row);
      const Narrow multiples[] = {Narrow{}, once, Rows::negate(once)};
      for (std::size_t i = 0; i < c.rows; ++i) {
        const std::uint64_t* factor = row_of<std::uint64_t>(a, i);
        const std::size_t index = (factor[0] & 1) + (planes - 1) * 2 * (factor[planes - 1] & 1);
        std::byte* target = row_of<std::byte>(c, i) + j;
        store(target, Rows::add(load<Narrow>(target), multiples[index]));
      }
    }
  }

  template <class V, std::size_t Count>
  [[gnu::always_inline]] static std::size_t add_strips(std::byte* target, const Selection* chosen,
                                                       std::size_t j, std::size_t bytes) {
    for (; j + Count * sizeof(V) <= bytes; j += Count * sizeof(V)) {
      V sum[Count];
      for (std::size_t v = 0; v < Count; ++v) sum[v] = load<V>(target + j + v * sizeof(V));
      for (std::size_t plane = 0; plane < planes; ++plane) {
        for (std::size_t t = 0; t < chosen[plane].count; ++t) {
          for (std::size_t v = 0; v < Count; ++v) {
            sum[v] = Rows::add(sum[v], load<V>(chosen[plane].rows[t] + j + v * sizeof(V)));
          }
        }
        for (V& value : sum) value = Rows::negate(value);  // s - x = -(-s + x)
      }
      for (std::size_t v = 0; v < Count; ++v) store(target + j + v * sizeof(V), sum[v]);
    }
    return j;
  }
};

}  // namespace exalin::detail::generic
