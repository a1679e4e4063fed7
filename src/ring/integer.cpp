#include <exalin/error.hpp>
#include <exalin/integer.hpp>

#include <algorithm>
#include <cstring>
#include <optional>
#include <ostream>

#include "core/integer_allocation.hpp"
#include "core/limits.hpp"
#include "core/machine.hpp"
#include "core/memory_account.hpp"
#include "ring/integer_access.hpp"

namespace exalin {
namespace {

using detail::quick_safe_point;
using detail::raw;

void require_divisor(const Integer& divisor) {
  if (divisor.is_zero()) throw InvalidArgument("division by zero");
}

constexpr std::size_t harmless_bits = std::size_t{1} << 22;

// GMP aborts past 2^31 words, and a step that is larger than the reserve must not be refused.
void require_room_for_bits(double bits) {
  quick_safe_point();
  if (bits <= harmless_bits) return;
  if (bits > 0x1p36) throw MemoryLimitExceeded(fmt::format("an integer of {:.3g} bits", bits));
  // A product's workspace is several times the result.
  detail::require_memory({}, bits, "an integer");
  const std::optional<std::size_t> cap = detail::address_space_cap();
  if (cap &&
      static_cast<double>(detail::process_size().addresses) + bits > static_cast<double>(*cap)) {
    throw MemoryLimitExceeded(fmt::format("no memory is left for an integer of {:.3g} bits", bits));
  }
}

std::size_t rough_bits(fmpz a) { return 64 * (COEFF_IS_MPZ(a) ? mpz_size(COEFF_TO_PTR(a)) : 1); }

}  // namespace

Integer::Integer(std::string_view decimal) {
  const bool has_sign = decimal.starts_with('-') || decimal.starts_with('+');
  const std::string digits(decimal.substr(has_sign ? 1 : 0));
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) {
    throw InvalidArgument(fmt::format("\"{:.40}\" is not an integer", decimal));
  }
  require_room_for_bits(3.4 * static_cast<double>(digits.size()));
  fmpz_set_str(&word_, digits.c_str(), 10);
  if (decimal.starts_with('-')) fmpz_neg(&word_, &word_);
}

Integer Integer::from_words(std::span<const std::uint64_t> words) {
  Integer result;
  if (!words.empty()) {
    if (words.size() > 1 || words[0] >= small_bound) quick_safe_point();
    fmpz_set_ui_array(raw(result), words.data(), static_cast<slong>(words.size()));
  }
  return result;
}

void Integer::assign_large(std::int64_t value) {
  quick_safe_point();
  fmpz_set_si(&word_, value);
}

void Integer::assign_large(std::uint64_t value) {
  quick_safe_point();
  fmpz_set_ui(&word_, value);
}

void Integer::assign_large(const Integer& other) {
  quick_safe_point();
  fmpz_set(&word_, &other.word_);
}

void Integer::release() noexcept {
  fmpz_clear(&word_);
  if (detail::is_memory_watched()) detail::trim_spare_integers();
}

int Integer::compare_large(const Integer& other) const { return fmpz_cmp(&word_, &other.word_); }
int Integer::sign() const { return fmpz_sgn(&word_); }
std::size_t Integer::bit_length() const { return fmpz_bits(&word_); }

std::optional<std::int64_t> Integer::large_to_int64() const {
  if (fmpz_fits_si(&word_) == 0) return std::nullopt;
  return fmpz_get_si(&word_);
}

std::optional<std::uint64_t> Integer::large_to_uint64() const {
  if (sign() < 0 || fmpz_abs_fits_ui(&word_) == 0) return std::nullopt;
  return fmpz_get_ui(&word_);
}

std::vector<std::uint64_t> Integer::to_words() const {
  std::vector<std::uint64_t> words((bit_length() + 63) / 64);
  if (!words.empty()) detail::to_words(abs(*this), words);
  return words;
}

std::string Integer::to_string() const {
  if (is_small()) return std::to_string(word_);
  require_room_for_bits(static_cast<double>(rough_bits(word_)));
  std::string text(fmpz_sizeinbase(&word_, 10) + 2, '\0');
  fmpz_get_str(text.data(), 10, &word_);
  text.resize(std::strlen(text.c_str()));
  return text;
}

Integer& Integer::operator+=(const Integer& other) {
  if (!other.is_small()) quick_safe_point();
  fmpz_add(&word_, &word_, &other.word_);
  return *this;
}

Integer& Integer::operator-=(const Integer& other) {
  if (!other.is_small()) quick_safe_point();
  fmpz_sub(&word_, &word_, &other.word_);
  return *this;
}

Integer& Integer::operator*=(const Integer& other) {
  if (!is_small() || !other.is_small()) {
    const std::size_t bits = rough_bits(word_) + rough_bits(other.word_);
    if (bits > harmless_bits || detail::is_memory_watched()) [[unlikely]] {
      require_room_for_bits(static_cast<double>(bits));
    }
  }
  fmpz_mul(&word_, &word_, &other.word_);
  return *this;
}

Integer& Integer::operator/=(const Integer& other) {
  require_divisor(other);
  fmpz_tdiv_q(&word_, &word_, &other.word_);
  return *this;
}

Integer& Integer::operator%=(const Integer& other) { return *this -= *this / other * other; }

Integer& Integer::operator<<=(std::size_t bits) {
  require_room_for_bits(static_cast<double>(bits));
  fmpz_mul_2exp(&word_, &word_, bits);
  return *this;
}

Integer& Integer::operator>>=(std::size_t bits) {
  fmpz_fdiv_q_2exp(&word_, &word_, bits);
  return *this;
}

Integer Integer::operator-() const {
  Integer result;
  fmpz_neg(raw(result), &word_);
  return result;
}

std::ostream& operator<<(std::ostream& out, const Integer& value) {
  return out << value.to_string();
}

Integer abs(const Integer& a) { return a.sign() < 0 ? -a : a; }

Integer gcd(const Integer& a, const Integer& b) {
  Integer result;
  fmpz_gcd(raw(result), raw(a), raw(b));
  return result;
}

Integer lcm(const Integer& a, const Integer& b) {
  Integer result;
  fmpz_lcm(raw(result), raw(a), raw(b));
  return result;
}

Integer mod(const Integer& a, const Integer& modulus) {
  require_divisor(modulus);
  Integer result;
  fmpz_mod(raw(result), raw(a), raw(modulus));
  return result;
}

Integer power(const Integer& base, std::uint64_t exponent) {
  if (base.bit_length() > 1) {
    require_room_for_bits(static_cast<double>(base.bit_length()) * static_cast<double>(exponent));
  }
  Integer result;
  fmpz_pow_ui(raw(result), raw(base), exponent);
  return result;
}

bool is_probable_prime(const Integer& n) { return n > 1 && fmpz_is_probabprime(raw(n)) != 0; }

Integer detail::random_below(Random& random, const Integer& bound) {
  if (const auto word = bound.to_uint64()) return random.below(*word);
  const std::size_t bits = bound.bit_length();
  std::vector<std::uint64_t> words((bits + 63) / 64);
  while (true) {
    std::generate(words.begin(), words.end(), [&] { return random.next(); });
    words.back() >>= 64 * words.size() - bits;
    if (Integer value = Integer::from_words(words); value < bound) return value;
  }
}

}  // namespace exalin

std::size_t std::hash<exalin::Integer>::operator()(const exalin::Integer& value) const {
  constexpr std::uint64_t largest_word_prime = 0xffffffffffffffc5;
  return fmpz_fdiv_ui(exalin::detail::raw(value), largest_word_prime);
}

fmt::format_context::iterator fmt::formatter<exalin::Integer>::format(const exalin::Integer& value,
                                                                      format_context& context) {
  std::string text = value.to_string();
  if (text.size() > 80) text.replace(20, text.size() - 40, "...");
  // Not by fmt::format_to, whose symbol Clang and GCC name differently.
  return std::copy(text.begin(), text.end(), context.out());
}
