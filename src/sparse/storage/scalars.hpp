#pragma once
#include <exalin/rational.hpp>
#include <exalin/ring.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "ring/integer_access.hpp"
#include "ring/ring_data.hpp"

// Arithmetic on the entries of sparse rows. A Value is a Rational over Q, and else an Integer.

namespace exalin::detail::sparse {

[[nodiscard]] inline bool is_word(const Integer& a) { return !COEFF_IS_MPZ(*raw(a)); }
[[nodiscard]] inline bool is_sign(const Integer& a) { return *raw(a) == 1 || *raw(a) == -1; }
[[nodiscard]] inline bool is_sign(const Rational& a) {
  return is_sign(a.numerator()) && a.is_integer();
}
[[nodiscard]] inline bool is_rationals(const Ring& ring) {
  return !ring.is_finite() && ring.is_field();
}
[[nodiscard]] inline bool is_integers(const Ring& ring) {
  return !ring.is_finite() && !ring.is_field();
}

/// The words of memory that a value owns beside itself.
[[nodiscard]] inline std::size_t extra_words(const Integer& a) {
  return is_word(a) ? 0 : 4 + a.bit_length() / 64;
}
[[nodiscard]] inline std::size_t extra_words(const Rational& a) {
  return extra_words(a.numerator()) + extra_words(a.denominator());
}

template <class Value>
class Scalars;

/// Over Z or a finite ring, which outlives this.
template <>
class Scalars<Integer> {
 public:
  explicit Scalars(const Ring& ring)
      : ring_(&RingData::of(ring)),
        is_finite_(ring.is_finite()),
        has_words_(is_finite_ && ring_->degree == 1 && is_word(ring_->size)),
        reciprocal_(has_words_ && ring_->modulus.value >> 32 == 0 ? ~0ULL / ring_->modulus.value
                                                                  : 0) {}

  [[gnu::always_inline]] void add_product(Integer& sum, const Integer& a, const Integer& b) const {
    if (reciprocal_ != 0) {
      // Barrett's quotient is short by at most 1.
      const std::uint64_t n = ring_->modulus.value;
      const std::uint64_t whole = word(a) * word(b) + word(sum);
      const std::uint64_t rest =
          whole - static_cast<std::uint64_t>(__uint128_t{whole} * reciprocal_ >> 64) * n;
      *raw(sum) = static_cast<fmpz>(std::min(rest, rest - n));
    } else if (has_words_) {
      const __uint128_t product = static_cast<__uint128_t>(word(a)) * word(b);
      *raw(sum) = static_cast<fmpz>(ring_->modulus.reduce(product + word(sum)));
    } else if (!is_finite_ && is_short(a, 30) && is_short(b, 30) && is_short(sum, 61)) {
      *raw(sum) += *raw(a) * *raw(b);
    } else {
      add_long_product(sum, a, b);
    }
  }
  [[nodiscard]] Integer multiply(const Integer& a, const Integer& b) const {
    Integer product;
    add_product(product, a, b);
    return product;
  }
  [[nodiscard]] Integer negate(const Integer& a) const {
    if (has_words_) return ring_->modulus.negate(word(a));
    return is_finite_ ? ring_->negate(a) : -a;
  }
  [[nodiscard]] bool is_unit(const Integer& a) const {
    if (!is_finite_) return is_sign(a);
    return ring_->is_field ? !a.is_zero() : a == 1 || gcd(a, ring_->size) == 1;
  }
  /// Of a unit.
  [[nodiscard]] Integer inverse(const Integer& a) const {
    return !is_finite_ || a == 1 || negate(a) == 1 ? a : *ring_->inverse(a);
  }
  /// The q for which a - q * pivot is reduced. Over a field the pivot is 1.
  [[nodiscard]] static Integer quotient(const Integer& a, const Integer& pivot) {
    return pivot == 1 ? a : (a - mod(a, pivot)) / pivot;
  }

 private:
  [[gnu::noinline]] void add_long_product(Integer& sum, const Integer& a, const Integer& b) const {
    if (!is_finite_) return fmpz_addmul(raw(sum), raw(a), raw(b));
    if (ring_->degree == 1 && ring_->layout == Layout::u64) {
      const __uint128_t product = static_cast<__uint128_t>(to_word(a)) * to_word(b);
      return fmpz_set_ui(raw(sum), ring_->modulus.reduce(product + to_word(sum)));
    }
    const Integer product = ring_->multiply(a, b);
    if (ring_->layout == Layout::bits && is_word(ring_->size)) {
      *raw(sum) ^= *raw(product);
    } else {
      sum = sum.is_zero() ? product : ring_->add(sum, product);
    }
  }
  static std::uint64_t word(const Integer& a) { return static_cast<std::uint64_t>(*raw(a)); }
  static bool is_short(const Integer& a, unsigned bits) {
    return (word(a) + (std::uint64_t{1} << bits)) >> (bits + 1) == 0;
  }

  const RingData* ring_;
  bool is_finite_;
  bool has_words_;
  std::uint64_t reciprocal_;  // 2^64 / n if n < 2^32, and else 0.
};

template <>
class Scalars<Rational> {
 public:
  explicit Scalars(const Ring& /*rationals*/) {}

  void add_product(Rational& sum, const Rational& a, const Rational& b) const {
    if (sum.is_integer() && a.is_integer() && b.is_integer()) {
      Integer value = sum.numerator();
      integers_.add_product(value, a.numerator(), b.numerator());
      sum = std::move(value);
    } else {
      sum += a * b;
    }
  }
  [[nodiscard]] Rational multiply(const Rational& a, const Rational& b) const {
    Rational product;
    add_product(product, a, b);
    return product;
  }
  [[nodiscard]] static Rational negate(const Rational& a) { return -a; }
  [[nodiscard]] static bool is_unit(const Rational& a) { return !a.is_zero(); }
  [[nodiscard]] static Rational inverse(const Rational& a) {
    return is_sign(a) ? a : Rational(a.denominator(), a.numerator());
  }
  [[nodiscard]] static Rational quotient(const Rational& a, const Rational& /*one*/) { return a; }

 private:
  Ring ring_ = Ring::integers();
  Scalars<Integer> integers_{ring_};
};

[[nodiscard]] inline const Integer& numerator_of(const Integer& a) { return a; }
[[nodiscard]] inline const Integer& numerator_of(const Rational& a) { return a.numerator(); }
[[nodiscard]] inline Integer denominator_of(const Integer& /*a*/) { return 1; }
[[nodiscard]] inline const Integer& denominator_of(const Rational& a) { return a.denominator(); }

/// The element of a finite ring that a fraction stands for, if its denominator is a unit there.
[[nodiscard]] inline std::optional<Integer> residue_of(const Integer& numerator,
                                                       const Integer& denominator,
                                                       const RingData& ring) {
  const Integer& n = ring.characteristic;
  const bool is_near = is_word(n) && *raw(numerator) >= -*raw(n) && *raw(numerator) < *raw(n);
  Integer residue =
      is_near ? Integer(*raw(numerator) + (*raw(numerator) < 0 ? *raw(n) : 0)) : mod(numerator, n);
  if (denominator == 1) return residue;
  const std::optional<Integer> inverse = ring.base().inverse(mod(denominator, n));
  if (!inverse) return std::nullopt;
  return ring.base().multiply(residue, *inverse);
}

/// Calls visit(Value{}) with the type for the entries over this ring.
template <class Visit>
auto with_value_type(const Ring& ring, const Visit& visit) {
  return is_rationals(ring) ? visit(Rational()) : visit(Integer());
}

/// The same with the type that takes a matrix over Z to Q.
template <class Visit>
auto with_fractions(const Ring& ring, const Visit& visit) {
  return ring.is_finite() ? visit(Integer()) : visit(Rational());
}

}  // namespace exalin::detail::sparse
