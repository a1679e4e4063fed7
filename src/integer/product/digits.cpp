#include "integer/product/digits.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "integer/product/tuning.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

constexpr std::int64_t half_digit = std::int64_t{1} << (digit_bits - 1);
constexpr std::int64_t digit_mask = 2 * half_digit - 1;

void split_word(std::int16_t* digits, std::size_t stride, std::size_t count, std::int64_t word) {
  for (std::size_t t = 0; t + 1 < count; ++t) {
    word += half_digit;
    digits[t * stride] = static_cast<std::int16_t>((word & digit_mask) - half_digit);
    word >>= digit_bits;
  }
  digits[(count - 1) * stride] = static_cast<std::int16_t>(word);
}

void set_words(Integer& value, const mp_limb_t* words, std::size_t count, bool is_negative) {
  if (count == 0) {
    value = 0;
    return;
  }
  fmpz_set_ui_array(raw(value), words, static_cast<slong>(count));
  if (is_negative) fmpz_neg(raw(value), raw(value));
}

// Horner's rule on at most `tuning::horner_words` balanced digits to a base below 2^63.
void join_words(Integer& value, const std::int64_t* digits, std::size_t stride, std::size_t count,
                std::int64_t base) {
  while (count > 1 && digits[(count - 1) * stride] == 0) --count;
  const std::int64_t top = digits[(count - 1) * stride];
  if (count == 1) {
    value = top;
    return;
  }
  std::array<mp_limb_t, tuning::horner_capacity> words;
  words[0] = static_cast<mp_limb_t>(std::abs(top));
  mp_size_t used = 1;
  for (std::size_t t = count - 1; t-- > 0;) {
    const mp_limb_t high =
        mpn_mul_1(words.data(), words.data(), used, static_cast<mp_limb_t>(base));
    words[static_cast<std::size_t>(used++)] = high;
    const std::int64_t digit = top < 0 ? -digits[t * stride] : digits[t * stride];
    if (digit < 0) {
      mpn_sub_1(words.data(), words.data(), used, static_cast<mp_limb_t>(-digit));
    } else {
      mpn_add_1(words.data(), words.data(), used, static_cast<mp_limb_t>(digit));
    }
  }
  set_words(value, words.data(), count, top < 0);
}

}  // namespace

BinaryDigits::BinaryDigits(std::size_t bits)
    : count(bits <= single_digit_bits ? 1 : bits / digit_bits + 1),
      largest(count == 1 ? (1 << bits) - 1 : static_cast<int>(half_digit)) {}

void BinaryDigits::split(std::int16_t* digits, std::size_t stride, const Integer& value) const {
  if (!is_long(value)) return split_word(digits, stride, count, word_of(value));
  const mpz_srcptr number = COEFF_TO_PTR(*raw(value));
  const int sign = mpz_sgn(number);
  std::int64_t carry = 0;
  for (std::size_t t = 0; t < count; ++t) {
    const auto word = static_cast<mp_size_t>(t * digit_bits / 64);
    const __uint128_t pair =
        static_cast<__uint128_t>(mpz_getlimbn(number, word + 1)) << 64 | mpz_getlimbn(number, word);
    const auto digit = static_cast<std::int64_t>(pair >> t * digit_bits % 64 & digit_mask) + carry;
    carry = digit > half_digit ? 1 : 0;
    digits[t * stride] = static_cast<std::int16_t>(sign * (digit - 2 * half_digit * carry));
  }
}

void BinaryDigits::split(std::int16_t* digits, std::size_t stride, const IntegerMatrix& a,
                         std::size_t first, std::size_t length) const {
  visit_entries(a, [&]<class Entry>(const Entry* all) {
    const Entry* source = all + first;
    if (count == 1) {
      for (std::size_t j = 0; j < length; ++j) store(digits[j], source[j]);
    } else if constexpr (std::is_same_v<Entry, Integer>) {
      for (std::size_t j = 0; j < length; ++j) split(digits + j, stride, source[j]);
    } else {
      for (std::size_t j = 0; j < length; ++j) split_word(digits + j, stride, count, source[j]);
    }
  });
}

void join_binary_digits(Integer& value, const double* sums, std::size_t stride, std::size_t count) {
  // Two's complement, with room for the 50 bits of the last sum and a sign.
  const std::size_t length = (count * digit_bits + 50) / 64 + 1;
  thread_local std::vector<mp_limb_t> words;
  words.resize(std::max(words.size(), length));
  __int128_t pending = 0;
  std::size_t t = 0;
  for (std::size_t word = 0; word < length; ++word) {
    for (; t < count && t * digit_bits < 64 * (word + 1); ++t) {
      pending += static_cast<__int128_t>(static_cast<std::int64_t>(sums[t * stride]))
                 << t * digit_bits % 64;
    }
    words[word] = static_cast<mp_limb_t>(pending);
    pending >>= 64;
  }
  if (pending < 0) mpn_neg(words.data(), words.data(), static_cast<mp_size_t>(length));
  set_words(value, words.data(), length, pending < 0);
}

Radix::Radix(int base) : base_(base) {
  for (; word_base_ <= std::numeric_limits<std::int64_t>::max() / base; word_base_ *= base) {
    ++digits_per_word_;
  }
}

std::size_t Radix::digits_for(std::size_t bits) const {
  return static_cast<std::size_t>((static_cast<double>(bits) + 1.01) / std::log2(base_)) + 1;
}

void Radix::split(std::int16_t* digits, std::size_t stride, std::size_t count,
                  const Integer& value) const {
  const int sign = value.sign();
  Integer high = abs(value);
  std::int64_t low = 0;
  std::size_t t = 0;
  const auto take_digits = [&](std::size_t end) {
    for (; t < end; ++t) {
      const std::int64_t quotient = low / base_ + (low % base_ > largest_digit() ? 1 : 0);
      digits[t * stride] = static_cast<std::int16_t>(sign * (low - quotient * base_));
      low = quotient;
    }
  };
  while (is_long(high) && t + digits_per_word_ < count) {
    const auto divisor = static_cast<ulong>(word_base_);
    low += static_cast<std::int64_t>(fmpz_fdiv_ui(raw(high), divisor));
    fmpz_fdiv_q_ui(raw(high), raw(high), divisor);
    take_digits(t + digits_per_word_);
  }
  high += low;
  for (; is_long(high); ++t) {
    high += largest_digit();
    const auto rest = static_cast<int>(fmpz_fdiv_ui(raw(high), static_cast<ulong>(base_)));
    digits[t * stride] = static_cast<std::int16_t>(sign * (rest - largest_digit()));
    high /= base_;
  }
  low = word_of(high);
  take_digits(count - 1);
  digits[t * stride] = static_cast<std::int16_t>(sign * low);
}

void Radix::join(std::span<Integer> values, const std::int16_t* digits, std::size_t stride,
                 std::size_t count) const {
  const std::size_t width = values.size();
  const std::size_t length =
      std::max<std::size_t>(1, (count + digits_per_word_ - 1) / digits_per_word_);
  std::vector<std::int64_t> words(length * width);
  for (std::size_t t = count; t-- > 0;) {
    std::int64_t* target = words.data() + t / digits_per_word_ * width;
    for (std::size_t j = 0; j < width; ++j) target[j] = target[j] * base_ + digits[t * stride + j];
  }
  if (length <= tuning::horner_words) {
    for (std::size_t j = 0; j < width; ++j) {
      join_words(values[j], &words[j], width, length, word_base_);
    }
    return;
  }
  const std::size_t pieces = (length + tuning::horner_words - 1) / tuning::horner_words;
  const std::size_t piece = (length + pieces - 1) / pieces;
  const Integer piece_base = power(word_base_, piece);
  for (std::size_t j = 0; j < width; ++j) {
    std::vector<Integer> terms;
    for (std::size_t t = 0; t < length; t += piece) {
      join_words(terms.emplace_back(), &words[t * width + j], width, std::min(piece, length - t),
                 word_base_);
    }
    values[j] = evaluate_at(std::move(terms), piece_base);
  }
}

Integer evaluate_at(std::vector<Integer> terms, Integer base) {
  while (terms.size() > 1) {
    for (std::size_t t = 0; t < terms.size(); t += 2) {
      if (t + 1 < terms.size()) fmpz_addmul(raw(terms[t]), raw(terms[t + 1]), raw(base));
      std::swap(terms[t / 2], terms[t]);
    }
    terms.resize((terms.size() + 1) / 2);
    if (terms.size() > 1) base *= base;
  }
  return terms.empty() ? Integer() : std::move(terms.front());
}

}  // namespace exalin::detail
