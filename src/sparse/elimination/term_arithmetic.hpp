#pragma once
#include <cstdint>
#include <utility>

#include "sparse/elimination/tuning.hpp"
#include "sparse/storage/scalars.hpp"

// The scalars of an elimination in order. Products are added to a Sum, which `take` turns into an
// Element and leaves zero. `term_time` is the cost of one product that gives such an element.

namespace exalin::detail::sparse {

[[nodiscard]] inline bool has_word_elements(const Ring& ring) {
  return ring.is_finite() && ring.degree() == 1 && RingData::of(ring).layout != Layout::words;
}

/// Modulo any n below 2^64.
class WordArithmetic {
 public:
  using Value = Integer;
  using Element = std::uint64_t;
  using Sum = __uint128_t;

  explicit WordArithmetic(const Ring& ring) : modulus_(RingData::of(ring).modulus) {}

  [[nodiscard]] static Element element(const Integer& value) { return to_word(value); }

  /// The sum stays below n * 2^64.
  [[gnu::always_inline]] void add_product(Sum& sum, Element a, Element b) const {
    const Sum product = static_cast<Sum>(a) * b;
    const auto low = static_cast<std::uint64_t>(sum) + static_cast<std::uint64_t>(product);
    const std::uint64_t carry = low < static_cast<std::uint64_t>(product) ? 1 : 0;
    const std::uint64_t high = modulus_.add(static_cast<std::uint64_t>(sum >> 64),
                                            static_cast<std::uint64_t>(product >> 64) + carry);
    sum = static_cast<Sum>(high) << 64 | low;
  }
  [[nodiscard]] Element take(Sum& sum) const { return modulus_.reduce(std::exchange(sum, 0)); }
  [[nodiscard]] Element multiply(Element a, Element b) const { return modulus_.multiply(a, b); }
  [[nodiscard]] Element negate(Element a) const { return modulus_.negate(a); }
  /// Zero if `a` is no unit.
  [[nodiscard]] Element inverse(Element a) const {
    return a == 1 || a == modulus_.value - 1 ? a : modulus_.inverse(a);
  }
  [[nodiscard]] static bool is_zero(Element a) { return a == 0; }
  [[nodiscard]] static std::size_t long_words(Element /*a*/) { return 0; }
  [[nodiscard]] static double term_time(double /*words*/) { return tuning::word_term_time; }

 private:
  Modulus modulus_;
};

/// Over any other finite ring, which outlives this, and over Q.
template <class Entry>
class GeneralArithmetic {
 public:
  using Value = Entry;
  using Element = Entry;
  using Sum = Entry;

  explicit GeneralArithmetic(const Ring& ring) : scalars_(ring) {}

  [[nodiscard]] static const Element& element(const Entry& value) { return value; }

  void add_product(Sum& sum, const Element& a, const Element& b) const {
    scalars_.add_product(sum, a, b);
  }
  [[nodiscard]] static Element take(Sum& sum) { return std::exchange(sum, Sum()); }
  [[nodiscard]] Element multiply(const Element& a, const Element& b) const {
    return scalars_.multiply(a, b);
  }
  [[nodiscard]] Element negate(const Element& a) const { return scalars_.negate(a); }
  [[nodiscard]] Element inverse(const Element& a) const {
    return scalars_.is_unit(a) ? scalars_.inverse(a) : Element();
  }
  [[nodiscard]] static bool is_zero(const Element& a) { return a.is_zero(); }
  [[nodiscard]] static std::size_t long_words(const Element& a) { return extra_words(a); }
  [[nodiscard]] static double term_time(double words) {
    return tuning::general_term_time * (1 + words / 4 + words * words / 64);
  }

 private:
  Scalars<Entry> scalars_;
};

}  // namespace exalin::detail::sparse
