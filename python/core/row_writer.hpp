#pragma once
#include <exalin/any_matrix.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace exalin::python {

/// The number of the element of a finite ring that a user means by `value`. Over GF(p^d) an
/// integer is that number itself, or lies between -p and 0; all else is taken as a residue.
///
/// Errors: InvalidArgument if there is no such element.
Integer element_of(const Ring& ring, const Rational& value);

/// A over `ring`, with the entries of a matrix over ZZ or QQ read by `element_of`, as a list's are.
AnyMatrix read_in_ring(const AnyMatrix& a, const Ring& ring, const Context& context);

/// Fills a dense matrix. Without a ring it is over ZZ, or over QQ if a fraction occurs.
class RowWriter {
 public:
  RowWriter(const std::optional<Ring>& ring, std::size_t rows, std::size_t cols);

  /// The number of elements, if it is at most 256; else 0.
  [[nodiscard]] unsigned byte_bound() const { return size_ <= 256 ? size_ : 0; }
  /// All entries are below `byte_bound`.
  void set(std::size_t row, std::span<const std::uint8_t> entries);
  /// May overwrite the entries.
  void set(std::size_t row, std::span<std::int64_t> entries);
  void set(std::size_t row, std::span<const Rational> entries);
  [[nodiscard]] AnyMatrix finish();

 private:
  std::optional<Matrix> finite_;
  std::int64_t size_ = 0;  // Of the finite ring, if it fits.
  IntegerMatrix numerators_;
  std::vector<Integer> denominators_;  // None until a fraction occurs.
  bool is_over_integers_ = false;
  bool is_over_rationals_ = false;
};

}  // namespace exalin::python
