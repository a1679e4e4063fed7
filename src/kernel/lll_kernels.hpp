#pragma once
#include <cstddef>
#include <cstdint>

// The floating-point loops under LLL. Every version rounds alike: vector lanes never meet in a sum,
// and no product is fused with an addition. They run on the calling thread and check nothing.

namespace exalin::detail {

/// Every size and stride here is a multiple of this, unless it says otherwise.
inline constexpr std::size_t real_alignment = 8;
inline constexpr std::size_t largest_lll_block = 72;
/// Adding and then subtracting this rounds a number below 2^51 in size to an integer.
inline constexpr double rounding_shift = 0x1.8p52;

template <class Real>
struct RealRows {
  Real* data;
  std::size_t stride;
};

/// A triangle is square, with zeros above the diagonal.
enum class RealShape { full, triangle };

/// c = a * b, or c += a * b. Zeros in `a` cost little.
struct RealProduct {
  RealRows<double> c;
  RealRows<const double> a;
  RealRows<const double> b;
  std::size_t rows;
  std::size_t inner;
  std::size_t cols;
  RealShape b_shape = RealShape::full;
  bool adds = false;
};

/// LLL on the rows of a lower triangle with a positive diagonal. It becomes
/// transform * triangle * rotation^T, where both of those start as the identity.
struct LllBlock {
  RealRows<double> triangle;
  RealRows<double> transform;
  RealRows<double> rotation;
  std::size_t size;
  const std::uint8_t* barriers;  ///< Nonzero for a row that may not pass the one before it.
  double delta;
};

struct LllKernels {
  void (*multiply)(const RealProduct& product);
  /// target += factor * source, from `first` to `end`.
  void (*add_multiple)(double* target, double factor, const double* source, std::size_t first,
                       std::size_t end);
  /// The greatest absolute value.
  double (*largest)(const double* values, std::size_t count);
  /// Writes minus the nearest integers, and replaces each value by that integer less the value.
  /// False if a value is not below 2^51 in size.
  bool (*round)(double* negated, double* values, std::size_t count);
  /// Householder's QR: makes the first `count` columns upper triangular, with a diagonal of either
  /// sign. `count` and `rows` are any numbers with count <= rows. `scratch` holds one row.
  void (*triangularise)(RealRows<double> a, std::size_t rows, std::size_t count, double* scratch);
  /// The number of swaps; or -1 if the transform outgrew the integers that doubles hold.
  std::int64_t (*reduce_block)(const LllBlock& block);
};

/// Those for the instruction set of `kernels()`.
[[nodiscard]] const LllKernels& lll_kernels();

}  // namespace exalin::detail
