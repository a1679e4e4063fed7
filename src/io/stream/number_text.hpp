#pragma once
#include <exalin/rational.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

// From text to numbers, never through a double. Bad text throws InvalidArgument.

namespace exalin::detail {

/// The bits of an integer up to which no other is rounded to it.
inline constexpr std::size_t half_bits = 11;
inline constexpr std::size_t single_bits = 24;
inline constexpr std::size_t double_bits = 53;

/// Appends the digits that start these eight characters to `number`, and returns their count. No
/// branch depends on a short length.
[[gnu::always_inline]] inline std::size_t scan_word(const char* digits, std::uint64_t& number) {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::uint64_t ones = 0x0101010101010101;
  static constexpr std::array<std::uint64_t, 9> scales{
      1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};
  std::uint64_t word = 0;
  std::memcpy(&word, digits, sizeof word);
  word ^= ones * '0';
  const auto count =
      static_cast<std::size_t>(std::countr_zero((word | (word + ones * 0x76)) & ones * 0x80)) / 8;
  if (count == 0) return 0;
  word <<= 64 - 8 * count;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  number = number * scales[count] + ((word * 10'000 + (word >> 32)) & 0xffffffff);
  return count;
}

/// The quick way for nearly all entries: an optional minus and a number below 2^63 at the start of
/// a TextReader's window. Returns their length, or 0. The caller judges what follows them.
[[gnu::always_inline]] inline std::size_t scan_short_integer(const char* text,
                                                             std::int64_t& value) {
  const std::size_t sign = *text == '-' ? 1 : 0;
  std::uint64_t number = 0;
  std::size_t count = scan_word(text + sign, number);
  if (count == 8) count += scan_word(text + sign + 8, number);
  if (count == 16) {
    count += scan_word(text + sign + 16, number);
    if (count > 19 || number >> 63 != 0) return 0;
  }
  value = static_cast<std::int64_t>((number ^ -sign) + sign);
  return count == 0 ? 0 : count + sign;
}

[[nodiscard]] bool is_digits(std::string_view text);
/// Digits with an optional sign.
[[nodiscard]] bool is_integer_text(std::string_view text);
[[nodiscard]] Integer parse_integer(std::string_view text);
/// An integer, or a fraction a/b.
[[nodiscard]] Rational parse_fraction(std::string_view text);
/// Also a decimal whose value is an integer, unless it is ambiguous or may have been rounded.
[[nodiscard]] Rational parse_cell(std::string_view text, std::optional<char> decimal_mark);
/// A double, as a program writes it, whose value is an integer below 2^53 in size.
[[nodiscard]] Integer parse_exact_decimal(std::string_view text);
[[noreturn]] void refuse_large_float(std::string_view shown, std::size_t bits);
[[noreturn]] void refuse_ellipsis();
/// Whether a spreadsheet might have written this for a fraction: 2-Jan, 01/02/2024.
[[nodiscard]] bool looks_like_date(std::string_view text);

/// A number of rows or columns that a header claims.
[[nodiscard]] std::size_t checked_dimension(const Integer& claim);
[[nodiscard]] inline std::size_t parse_dimension(std::string_view text) {
  return checked_dimension(parse_integer(text));
}

}  // namespace exalin::detail
