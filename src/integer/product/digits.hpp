#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

// Between integers and their balanced digits: those of least size, with a sign each. Digit t of
// entry j is at digits[t * stride + j].

namespace exalin::detail {

/// Entries of up to `single_digit_bits` are multiplied as they are; longer ones are cut into
/// balanced digits of `digit_bits`, whose products can be summed in 32 bits for 63 steps.
inline constexpr std::size_t single_digit_bits = 14;
inline constexpr std::size_t digit_bits = 13;

/// How entries of some length are cut into binary digits of `digit_bits`.
struct BinaryDigits {
  explicit BinaryDigits(std::size_t bits);

  /// Writes the digits of `length` entries of A from position `first` on, counted row by row.
  void split(std::int16_t* digits, std::size_t stride, const IntegerMatrix& a, std::size_t first,
             std::size_t length) const;
  void split(std::int16_t* digits, std::size_t stride, const Integer& value) const;

  std::size_t count;
  int largest;  ///< No digit is greater in size.
};

/// Sets `value` to the sum of sums[t * stride] * 2^(t * digit_bits) for t < count.
void join_binary_digits(Integer& value, const double* sums, std::size_t stride, std::size_t count);

/// Digits to an odd base below 2^15.
class Radix {
 public:
  explicit Radix(int base);

  [[nodiscard]] int base() const { return base_; }
  [[nodiscard]] int largest_digit() const { return base_ / 2; }
  /// Enough digits for any number of this length.
  [[nodiscard]] std::size_t digits_for(std::size_t bits) const;

  /// Writes `count` digits. The last takes all that is left, which must fit.
  void split(std::int16_t* digits, std::size_t stride, std::size_t count,
             const Integer& value) const;
  /// The numbers with `count` digits each.
  void join(std::span<Integer> values, const std::int16_t* digits, std::size_t stride,
            std::size_t count) const;

 private:
  int base_;
  std::size_t digits_per_word_ = 0;
  std::int64_t word_base_ = 1;  // base ^ digits_per_word_, below 2^63.
};

/// The sum of terms[t] * base^t, by halving.
[[nodiscard]] Integer evaluate_at(std::vector<Integer> terms, Integer base);

}  // namespace exalin::detail
