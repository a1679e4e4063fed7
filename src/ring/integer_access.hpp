#pragma once
#include <exalin/integer.hpp>

#include <flint/fmpz.h>
#include <fmt/format.h>
#include <gmp.h>

#include <cstdint>
#include <span>

#include "core/random.hpp"

// The library's own door to Integer: FLINT's functions, words, random values and formatting.

namespace exalin::detail {

static_assert(sizeof(Integer) == sizeof(fmpz) && sizeof(mp_limb_t) == sizeof(std::uint64_t));

struct IntegerAccess {
  static fmpz* raw(Integer& value) { return &value.word_; }
  static const fmpz* raw(const Integer& value) { return &value.word_; }
};

/// An Integer is an fmpz, and an array of them is an fmpz vector.
inline fmpz* raw(Integer& value) { return IntegerAccess::raw(value); }
inline const fmpz* raw(const Integer& value) { return IntegerAccess::raw(value); }

/// For a value known to lie in [0, 2^64).
inline std::uint64_t to_word(const Integer& value) {
  return COEFF_IS_MPZ(*raw(value)) ? fmpz_get_ui(raw(value))
                                   : static_cast<std::uint64_t>(*raw(value));
}

/// Writes a non-negative value that fits into `words`, padded with zeros.
inline void to_words(const Integer& value, std::span<std::uint64_t> words) {
  fmpz_get_ui_array(words.data(), static_cast<slong>(words.size()), raw(value));
}

/// Uniform in [0, bound), for a positive bound.
[[nodiscard]] Integer random_below(Random& random, const Integer& bound);

}  // namespace exalin::detail

/// For messages: the middle of a very long number is left out.
template <>
struct fmt::formatter<exalin::Integer> {
  static constexpr auto parse(format_parse_context& context) { return context.begin(); }
  static format_context::iterator format(const exalin::Integer& value, format_context& context);
};
