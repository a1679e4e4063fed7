#pragma once
#include <exalin/integer_matrix.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

#include "core/positions.hpp"
#include "ring/integer_access.hpp"

// The storage of an IntegerMatrix: rows without gaps, of int8_t, int16_t, int32_t or Integer.

namespace exalin::detail {

struct IntegerMatrixAccess {
  static std::size_t entry_bytes(const IntegerMatrix& a) { return a.entry_bytes_; }
  static std::byte* data(const IntegerMatrix& a) { return a.buffer_.data(); }
  static IntegerMatrix zero(std::size_t rows, std::size_t cols, std::size_t entry_bytes);
};

[[nodiscard]] inline std::size_t entry_bytes(const IntegerMatrix& a) {
  return IntegerMatrixAccess::entry_bytes(a);
}

/// The narrowest storage for all entries of at most this `bit_length`.
[[nodiscard]] constexpr std::size_t entry_bytes_for_bits(std::size_t bits) {
  if (bits < 16) return bits < 8 ? 1 : 2;
  return bits < 32 ? 4 : 8;
}

/// A zero matrix that takes entries of up to `bits` without widening. So several threads may
/// write such entries into different rows.
[[nodiscard]] inline IntegerMatrix zero_matrix_for_bits(std::size_t rows, std::size_t cols,
                                                        std::size_t bits) {
  return IntegerMatrixAccess::zero(rows, cols, entry_bytes_for_bits(bits));
}

/// The entries of a matrix whose storage is known to be of this type.
template <class Entry>
[[nodiscard]] Entry* entries(IntegerMatrix& a) {
  return reinterpret_cast<Entry*>(IntegerMatrixAccess::data(a));
}
template <class Entry>
[[nodiscard]] const Entry* entries(const IntegerMatrix& a) {
  return reinterpret_cast<const Entry*>(IntegerMatrixAccess::data(a));
}

/// Calls `visitor` with a pointer to the entries, of their stored type.
template <class AnyIntegerMatrix, class Visitor>
decltype(auto) visit_entries(AnyIntegerMatrix& a, const Visitor& visitor) {
  switch (entry_bytes(a)) {
    case 1:
      return visitor(entries<std::int8_t>(a));
    case 2:
      return visitor(entries<std::int16_t>(a));
    case 4:
      return visitor(entries<std::int32_t>(a));
    default:
      return visitor(entries<Integer>(a));
  }
}

/// An entry below 2^62 in size is its own word. The word of any other is at least 2^62.
[[nodiscard]] inline std::int64_t word_of(const Integer& entry) { return *raw(entry); }
[[nodiscard]] inline std::int64_t word_of(std::integral auto entry) { return entry; }
[[nodiscard]] inline bool is_long(const Integer& entry) { return COEFF_IS_MPZ(*raw(entry)); }
[[nodiscard]] constexpr bool is_long(std::integral auto /*entry*/) { return false; }

template <class Entry>
[[nodiscard]] std::size_t bit_length_of(const Entry& entry) {
  if constexpr (std::is_same_v<Entry, Integer>) {
    if (is_long(entry)) return entry.bit_length();
  }
  return std::bit_width(static_cast<std::uint64_t>(std::abs(word_of(entry))));
}

/// Assigns a value that is known to fit.
template <class Target, class Source>
void store(Target& target, const Source& value) {
  if constexpr (std::is_same_v<Target, Integer>) {
    target = value;
  } else {
    target = static_cast<Target>(word_of(value));
  }
}

/// The same entries in the narrowest storage.
[[nodiscard]] IntegerMatrix narrowed(IntegerMatrix a);

/// The rows of this width and entry length that make one task.
[[nodiscard]] std::size_t rows_per_task(std::size_t cols, std::size_t bits);

/// The bytes that a matrix with entries of this length takes, for estimates.
[[nodiscard]] double integer_matrix_bytes(std::size_t rows, std::size_t cols, double bits);
/// The bytes that A takes, long entries included.
[[nodiscard]] double stored_bytes(const IntegerMatrix& a);

[[nodiscard]] IntegerMatrix select_rows(const IntegerMatrix& a, std::span<const std::size_t> rows);
[[nodiscard]] IntegerMatrix select_columns(const IntegerMatrix& a,
                                           std::span<const std::size_t> cols);
[[nodiscard]] IntegerMatrix rows_between(const IntegerMatrix& a, std::size_t first,
                                         std::size_t end);
[[nodiscard]] IntegerMatrix stacked(IntegerMatrix upper, const IntegerMatrix& lower);

// Argument checks. `job` reads like "the product", and `need` like "equal widths".

void require_shapes(const IntegerMatrix& a, const IntegerMatrix& b, bool shapes_fit,
                    std::string_view job, std::string_view need);
void require_square(const IntegerMatrix& a, std::string_view job);
/// `row` counts from 0.
void require_row_length(std::size_t row, std::size_t length, std::size_t cols);

}  // namespace exalin::detail
