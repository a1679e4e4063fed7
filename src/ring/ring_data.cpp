#include "ring/ring_data.hpp"

#include <exalin/error.hpp>

#include "ring/extension_field.hpp"
#include "ring/integer_access.hpp"

namespace exalin::detail {
namespace {

template <class Operation, class OnWords>
Integer coefficientwise(const RingData& field, const Integer& a, const Integer& b,
                        const Operation& operation, const OnWords& on_words) {
  if (field.layout == Layout::bits) {
    Integer result;
    fmpz_xor(raw(result), raw(a), raw(b));
    return result;
  }
  if (field.size.bit_length() <= 32) {
    const auto prime = static_cast<std::uint32_t>(field.modulus.value);
    auto x = static_cast<std::uint32_t>(to_word(a));
    auto y = static_cast<std::uint32_t>(to_word(b));
    std::uint64_t result = 0;
    for (std::uint64_t place = 1; (x | y) != 0; place *= prime, x /= prime, y /= prime) {
      result += place * on_words(x % prime, y % prime);
    }
    return result;
  }
  std::vector<Integer> left = field.coefficients(a);
  const std::vector<Integer> right = field.coefficients(b);
  for (std::size_t i = 0; i < left.size(); ++i) left[i] = operation(left[i], right[i]);
  return field.from_coefficients(left);
}

}  // namespace

RingData::RingData() = default;
RingData::~RingData() = default;

bool RingData::equals(const RingData& other) const {
  return this == &other || (characteristic == other.characteristic && is_field == other.is_field &&
                            polynomial == other.polynomial);
}

Integer RingData::add(const Integer& a, const Integer& b) const {
  if (degree > 1) {
    return coefficientwise(
        *this, a, b, [&](auto& x, auto& y) { return base().add(x, y); },
        [&](auto x, auto y) { return modulus.add(x, y); });
  }
  if (layout != Layout::words) return modulus.add(to_word(a), to_word(b));
  Integer sum = a + b;
  if (sum >= characteristic) sum -= characteristic;
  return sum;
}

Integer RingData::subtract(const Integer& a, const Integer& b) const {
  if (degree > 1) {
    return coefficientwise(
        *this, a, b, [&](auto& x, auto& y) { return base().subtract(x, y); },
        [&](auto x, auto y) { return modulus.subtract(x, y); });
  }
  if (layout != Layout::words) return modulus.subtract(to_word(a), to_word(b));
  Integer difference = a - b;
  if (difference < 0) difference += characteristic;
  return difference;
}

Integer RingData::multiply(const Integer& a, const Integer& b) const {
  if (degree > 1) return extension->multiply(a, b);
  if (layout != Layout::words) return modulus.multiply(to_word(a), to_word(b));
  return mod(a * b, characteristic);
}

std::optional<Integer> RingData::inverse(const Integer& a) const {
  if (a.is_zero()) return std::nullopt;
  if (degree > 1) return extension->inverse(a);
  Integer result;
  if (!inverses.empty()) {
    result = inverses[to_word(a)];
  } else if (layout != Layout::words) {
    result = modulus.inverse(to_word(a));
  } else if (fmpz_invmod(raw(result), raw(a), raw(characteristic)) == 0) {
    result = 0;
  }
  if (!result.is_zero()) return result;
  // With this check, no answer rests on the primality test.
  if (is_field) throw InvalidArgument(fmt::format("{} is not prime", characteristic));
  return std::nullopt;
}

Integer RingData::power(const Integer& a, const Integer& non_negative_exponent) const {
  Integer result = 1;
  for (std::size_t bit = non_negative_exponent.bit_length(); bit-- > 0;) {
    result = multiply(result, result);
    if (fmpz_tstbit(raw(non_negative_exponent), bit) != 0) result = multiply(result, a);
  }
  return result;
}

std::vector<Integer> RingData::coefficients(const Integer& number) const {
  std::vector<Integer> result(degree);
  if (layout == Layout::bits) {
    for (std::size_t i = 0; i < degree; ++i) result[i] = fmpz_tstbit(raw(number), i);
    return result;
  }
  Integer rest = number;
  for (Integer& coefficient : result) {
    fmpz_fdiv_qr(raw(rest), raw(coefficient), raw(rest), raw(characteristic));
  }
  return result;
}

Integer RingData::from_coefficients(std::span<const Integer> coefficients) const {
  Integer number;
  for (std::size_t i = coefficients.size(); i-- > 0;) {
    if (layout != Layout::bits) {
      number *= characteristic;
      number += coefficients[i];
    } else if (!coefficients[i].is_zero()) {
      fmpz_setbit(raw(number), i);
    }
  }
  return number;
}

void require_finite(const RingData& ring) {
  if (!ring.size.is_zero()) return;
  throw InvalidArgument(
      fmt::format("a finite ring, GF(q) or Z/n, is needed here, not {}", ring.handle().name()));
}

void require_element(const RingData& ring, const Integer& number) {
  if (number >= 0 && number < ring.size) return;
  require_finite(ring);
  throw InvalidArgument(fmt::format("{} is not the number of an element of {}: those are 0 to {}",
                                    number, ring.handle().name(), ring.size - 1));
}

}  // namespace exalin::detail
