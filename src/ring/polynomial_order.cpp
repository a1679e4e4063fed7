#include "ring/polynomial_order.hpp"

#include <flint/fmpz.h>

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "ring/factor.hpp"
#include "ring/integer_access.hpp"
#include "ring/polynomial_arithmetic.hpp"

// After Celler and Leedham-Green, "Calculating the order of an invertible matrix". The order of x
// modulo an irreducible polynomial divides some p^d - 1. That is split into coprime parts, and
// only those parts that meet the order are factored further.

namespace exalin::detail {
namespace {

// A prime factor is sought up to each of these sizes in turn. FLINT cannot be interrupted, so the
// last one, and the lengths below, keep each of its calls to some seconds.
constexpr std::size_t first_factor_bits = 16;
constexpr std::size_t factor_bits_step = 12;
constexpr std::size_t last_factor_bits = 64;
constexpr std::size_t longest_searched_number = 512;
constexpr std::size_t longest_proved_prime = 1400;

// p^d - 1 is the product of the values at p of the cyclotomic polynomials of the divisors of d.
std::vector<Power> cyclotomic_parts(const Integer& p, std::size_t d) {
  std::map<std::size_t, Integer> values;
  std::vector<Power> parts;
  for (std::size_t k = 1; k <= d; ++k) {
    if (d % k != 0) continue;
    Integer value = power(p, k) - 1;
    for (const auto& [divisor, known] : values) {
      if (k % divisor == 0) value /= known;
    }
    parts.push_back({value, 1});
    values.emplace(k, std::move(value));
  }
  return coprime_base(parts);
}

class OrderSearch {
 public:
  OrderSearch(const Polynomial& modulus, const Context& context)
      : modulus_(modulus), context_(context) {}

  /// For an element whose order divides the product of the coprime parts.
  [[nodiscard]] Integer order(const Polynomial& element, std::span<const Power> parts,
                              std::size_t bits) const {
    if (is_one(element)) return 1;
    if (parts.size() == 1) return order_within(element, parts.front(), bits);
    const auto left = parts.first(parts.size() / 2);
    const auto right = parts.subspan(parts.size() / 2);
    const Integer first = order(raise(element, product_of(right)), left, bits);
    return first * order(raise(element, first), right, bits);
  }

 private:
  static bool is_one(const Polynomial& f) { return f.degree() == 0 && f.coefficients()[0] == 1; }

  static Integer product_of(std::span<const Power> parts) {
    Integer result = 1;
    for (const Power& part : parts) result *= power(part.base, part.exponent);
    return result;
  }

  [[nodiscard]] Polynomial raise(const Polynomial& element, const Integer& exponent) const {
    return polynomial_power_mod(element, exponent, modulus_, context_);
  }

  [[nodiscard]] Integer order_within(Polynomial element, const Power& part,
                                     std::size_t bits) const {
    poll(context_);
    const std::size_t length = part.base.bit_length();
    if (length <= longest_proved_prime && fmpz_is_prime(raw(part.base)) == 1) {
      // The element is not 1, and its power by the whole part is, so neither needs a test.
      std::size_t exponent = 1;
      for (; exponent < part.exponent; ++exponent) {
        element = raise(element, part.base);
        if (is_one(element)) break;
      }
      return power(part.base, exponent);
    }
    if (bits > (length <= longest_searched_number ? last_factor_bits : last_factor_bits / 2)) {
      throw LimitExceeded(fmt::format(
          "the order depends on the prime factors of a number of {} bits, which were not found: {}",
          length, part.base));
    }
    std::vector<Power> parts = factor_up_to(part.base, bits);
    for (Power& smaller : parts) smaller.exponent *= part.exponent;
    return order(element, parts, bits + factor_bits_step);
  }

  const Polynomial& modulus_;
  const Context& context_;
};

}  // namespace

Integer polynomial_order(const Polynomial& f, const Context& context) {
  const Ring& field = f.ring();
  Integer order = 1;
  std::size_t largest_exponent = 1;
  for (const auto& [irreducible, exponent] : factor(f, context)) {
    largest_exponent = std::max(largest_exponent, exponent);
    const std::size_t degree = field.degree() * static_cast<std::size_t>(irreducible.degree());
    // Only what the order so far lacks is still to be found.
    const Polynomial element = polynomial_power_mod({field, {0, 1}}, order, irreducible, context);
    order *=
        OrderSearch(irreducible, context)
            .order(element, cyclotomic_parts(field.characteristic(), degree), first_factor_bits);
  }
  Integer unipotent_order = 1;
  while (unipotent_order < largest_exponent) unipotent_order *= field.characteristic();
  return order * unipotent_order;
}

}  // namespace exalin::detail
