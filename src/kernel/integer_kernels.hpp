#pragma once
#include <cstddef>
#include <cstdint>

// The loops under the matrices over Z. They multiply 16-bit digits exactly, and keep sums in
// doubles, all of which hold integers below 2^50 in size. They run on the calling thread and check
// nothing.

namespace exalin::detail {

/// Rows of sums are padded to a multiple of this, which every `panel_cols` divides.
inline constexpr std::size_t digit_row_alignment = 64;

/// sums += left * right. A step is two columns of the left factor and two rows of the right one.
/// The right factor is cut into panels of columns, each stored step by step, with the two digits of
/// a column side by side.
struct DigitProduct {
  double* sums;
  std::size_t sums_stride;
  const std::int16_t* left;
  std::size_t left_stride;
  std::size_t rows;
  const std::int16_t* right;
  std::size_t panels;
  std::size_t steps;
  std::size_t burst;  ///< This many steps sum to less than 2^31 in size.
};

struct IntegerKernels {
  std::size_t panel_cols;
  void (*add_product)(const DigitProduct& product);
  /// sums += factor * digits.
  void (*add_multiple)(double* sums, double factor, const std::int16_t* digits, std::size_t count);
  /// The residues of least size modulo an odd number below 2^16.
  void (*centre)(std::int16_t* residues, const double* sums, std::size_t count, double modulus);
  /// Divides in place, and tells whether there was no remainder.
  bool (*divide)(double* sums, std::size_t count, double divisor);
  /// The residues in [0, modulus) of signed entries of 1, 2 or 4 bytes, for a modulus up to 2^16.
  void (*reduce)(std::uint16_t* residues, const void* entries, std::size_t entry_bytes,
                 std::size_t count, std::int32_t modulus);
};

/// Those for the instruction set of `kernels()`.
[[nodiscard]] const IntegerKernels& integer_kernels();

}  // namespace exalin::detail
