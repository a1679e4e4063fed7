#pragma once
#include <exalin/context.hpp>
#include <exalin/detail/block.hpp>
#include <exalin/integer.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <variant>
#include <vector>

#include "kernel/kernels.hpp"
#include "ring/ring_data.hpp"

// What goes between an algorithm and its Executor.

namespace exalin::detail {

/// Stands for adding AB to C, or subtracting it.
struct Operands {
  Block c;
  ConstBlock a;
  ConstBlock b;
};

/// What an elimination with unit pivots finds. It takes the columns from left to right, in panels
/// of any width. In each, the first rows that are independent there become pivot rows. They move
/// up, are multiplied by the inverse of their block in the pivot columns, and are subtracted from
/// the rows below. All that happens only in the columns that have no pivot yet, this panel's
/// included; but below the pivot rows, its pivot columns stay as they were, and stand for L.
struct Pivots {
  /// Ascending.
  std::vector<std::size_t> columns;
  /// Where each row came from: the pivot rows, then the others in ascending order.
  std::vector<std::size_t> row_order;
  /// The sign of that order, times the determinants of the panels' blocks.
  Integer determinant = 1;
};

/// Called for each panel with pivots, in order. Gives the square into which its inverse goes.
using PanelRoom = std::function<Block(std::size_t pivots)>;

/// A square matrix over Z, row by row without gaps.
struct IntegerSquare {
  std::variant<const std::int8_t*, const std::int16_t*, const std::int32_t*, const Integer*>
      entries;
  std::size_t size;
};

/// A square matrix over Z that is handed over once, and eliminated modulo many primes.
class ResidentSquare {
 public:
  virtual ~ResidentSquare() = default;

  /// In [0, prime). Several threads may ask at once.
  [[nodiscard]] virtual std::uint64_t determinant_modulo(std::uint64_t prime,
                                                         const Context& context) const = 0;
};

/// Rows of digits of size at most `largest`. One more digit can be read after each row.
struct LeftFactor {
  const std::int16_t* digits;
  std::size_t stride;
  std::size_t rows;
  int largest;
};

/// A right factor of 16-bit digits that is packed or uploaded once, and multiplied often. Products
/// over Z, lifting and Krylov sequences rest on it.
class ResidentFactor {
 public:
  virtual ~ResidentFactor() = default;

  /// All before the first product. Different rows may be set at the same time.
  virtual void set_row(std::size_t row, const std::int16_t* digits) = 0;
  /// sums += left * this, exactly, which the caller keeps below 2^50 in size. Rows of sums are
  /// padded to a multiple of `digit_row_alignment`. Several threads may ask at once.
  virtual void add_product(double* sums, std::size_t stride, const LeftFactor& left,
                           const Context& context) const = 0;
};

/// For the rings of one layout.
struct ProductCosts {
  [[nodiscard]] double nanoseconds(const RingData& ring, std::size_t rows, std::size_t depth,
                                   std::size_t cols) const {
    const auto padded = [&](std::size_t length) {
      return static_cast<double>(length) + 0.5 * static_cast<double>(short_length);
    };
    const auto degree = static_cast<double>(ring.degree);
    return multiply_add * static_cast<double>(ring.words_per_entry) * degree * (degree + 1) / 2 *
           padded(rows) * padded(depth) * padded(cols);
  }

  /// The nanoseconds of one in a large product.
  double multiply_add;
  /// With a dimension below this, reading the operands is the cost.
  std::size_t short_length;
  /// A product that is cut into pieces is cut by Strassen-Winograd if no dimension is below this.
  std::size_t strassen_size;
};

/// Where the cost of a product modulo a prime jumps. They ascend from above 2^8; the second is
/// below 2^15, and the third is above 2^16.
struct PrimeRanges {
  /// Smaller primes give too few bits for their cost.
  std::uint64_t least_worthwhile;
  /// The end of the cheapest range.
  std::uint64_t largest_unsplit;
  /// The end of the cheapest range above 2^16.
  std::uint64_t largest_whole;
};

}  // namespace exalin::detail
