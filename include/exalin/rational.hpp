#pragma once
#include <exalin/integer.hpp>

#include <compare>
#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace exalin {

class RationalMatrix;
namespace detail {
struct RationalAccess;
}

/// A fraction in lowest terms, with a positive denominator. Division by zero throws
/// InvalidArgument.
class Rational {
 public:
  Rational() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): a lossless conversion
  Rational(Integer value) : numerator_(std::move(value)) {}
  template <std::integral T>
  Rational(T value) : numerator_(value) {}  // NOLINT(google-explicit-constructor): as above
  Rational(Integer numerator, Integer denominator);
  /// From text like "-3/4" or "12". Errors: InvalidArgument for any other text.
  explicit Rational(std::string_view text);

  [[nodiscard]] const Integer& numerator() const { return numerator_; }
  [[nodiscard]] const Integer& denominator() const { return denominator_; }
  [[nodiscard]] bool is_zero() const { return numerator_.is_zero(); }
  [[nodiscard]] bool is_integer() const { return denominator_ == 1; }
  /// -1, 0 or 1.
  [[nodiscard]] int sign() const { return numerator_.sign(); }
  /// "-3/4", or "12" for an integer.
  [[nodiscard]] std::string to_string() const;

  Rational& operator+=(const Rational& other);
  Rational& operator-=(const Rational& other);
  Rational& operator*=(const Rational& other);
  Rational& operator/=(const Rational& other);
  [[nodiscard]] Rational operator-() const;

  friend Rational operator+(Rational a, const Rational& b) { return std::move(a += b); }
  friend Rational operator-(Rational a, const Rational& b) { return std::move(a -= b); }
  friend Rational operator*(Rational a, const Rational& b) { return std::move(a *= b); }
  friend Rational operator/(Rational a, const Rational& b) { return std::move(a /= b); }
  friend bool operator==(const Rational& a, const Rational& b) = default;
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    return a.numerator_ * b.denominator_ <=> b.numerator_ * a.denominator_;
  }

 private:
  friend class RationalMatrix;
  friend struct detail::RationalAccess;

  Integer numerator_;
  Integer denominator_ = 1;
};

std::ostream& operator<<(std::ostream& out, const Rational& value);

[[nodiscard]] Rational abs(const Rational& a);

/// The one fraction a/b with a = b * residue (mod modulus), |a| < numerator_bound,
/// 0 < b < denominator_bound and b prime to the modulus; or nothing if there is none.
///
/// Errors: InvalidArgument unless both bounds are positive and twice their product is at most the
///         modulus.
/// Cost:   that of one gcd.
[[nodiscard]] std::optional<Rational> reconstruct_rational(const Integer& residue,
                                                           const Integer& modulus,
                                                           const Integer& numerator_bound,
                                                           const Integer& denominator_bound);

}  // namespace exalin
