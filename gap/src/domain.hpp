#pragma once
#include <exalin/rational.hpp>
#include <exalin/vector.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "numbers.hpp"

namespace exalin::gap {

/// What a GAP integer stands for among the elements of a finite ring.
enum class Integers {
  refused,
  numbers,   ///< As in cvec: the number of an element. A list holds its coefficients.
  residues,  ///< As in Gauss: a sum of ones. Fractions are taken too.
};

/// A ring on both sides: exalin's, GAP's, and the conversion of their elements. There is one for
/// each ring that has been used, and it is never freed.
class Domain {
 public:
  /// GF(p^d), Z/n, or for the characteristic 0 and these degrees, Z and Q.
  static const Domain& of(const Integer& characteristic, std::size_t degree = 1);
  static constexpr std::size_t degree_for_integers = 1;
  static constexpr std::size_t degree_for_rationals = 0;
  static const Domain& rationals() { return of(0, degree_for_rationals); }
  static const Domain& of(const Ring& ring);
  /// From a GAP ring.
  static const Domain& of_ring(const Argument& ring);
  /// From the `index` that the package's GAP code holds.
  static const Domain& at(const Argument& index);
  /// The least one that holds all entries, or the field over which they are stored. The rows may
  /// differ in length. Z, if there are no entries.
  static const Domain& of_entries(const Rows& rows);

  /// While a workspace is read, only the C++ side of a domain can be made.
  static const Domain& restore(std::size_t index, const Ring& ring);
  static void restore_gap_sides();

  Domain(Ring ring, std::size_t index);

  [[nodiscard]] const Ring& ring() const { return ring_; }
  /// In `_Exalin.domains`, from 1.
  [[nodiscard]] std::size_t index() const { return index_; }
  [[nodiscard]] Obj vector_type(bool is_mutable) const { return vector_types_[is_mutable]; }
  [[nodiscard]] Obj matrix_type(bool is_mutable) const { return matrix_types_[is_mutable]; }
  /// About what exalin needs for a dense matrix.
  [[nodiscard]] std::size_t packed_bytes(std::size_t rows, std::size_t cols) const {
    return rows * (cols * entry_bits_ / 8 + 8 * ring_degree_);
  }

  /// Over a finite ring: the number of an element. The argument is for the error.
  [[nodiscard]] Integer number(const Argument& owner, Obj element, Integers integers) const;
  /// A number as in cvec, where -c also stands for the negative of the element c.
  [[nodiscard]] Integer scalar(const Argument& element) const;
  /// Over any ring: an entry as a sparse matrix holds it.
  [[nodiscard]] Rational value(const Argument& owner, Obj element, Integers integers) const;
  [[nodiscard]] Obj element(const Integer& number) const;
  [[nodiscard]] Obj element(const Rational& value) const;

  /// GAP's order of lists, for two rows of one length over a finite field.
  [[nodiscard]] bool is_less(ConstVectorView v, ConstVectorView w) const;

  // Whole rows over a finite ring. GAP's compressed vectors are taken and made as they are packed.

  void read_row(const Rows& rows, std::size_t index, VectorView target, Integers integers) const;
  [[nodiscard]] Matrix read_matrix(const Rows& rows, std::size_t width, Integers integers) const;
  [[nodiscard]] Obj plain_row(ConstVectorView v) const;
  /// A plain row, if GAP has no compressed vectors over this ring.
  [[nodiscard]] Obj compressed_row(ConstVectorView v) const;

 private:
  void attach(Obj description);
  void make_field_tables();
  void make_byte_tables();
  [[nodiscard]] std::optional<Integer> try_number(Obj element, Integers integers) const;
  [[nodiscard]] std::optional<Integer> number_of_internal(Obj element) const;
  [[nodiscard]] std::optional<Integer> number_of_coefficients(Obj list) const;
  [[nodiscard]] bool read_compressed(Obj row, VectorView target) const;

  Ring ring_;
  std::size_t index_;
  std::size_t ring_degree_;
  std::size_t entry_bits_;
  const Domain* prime_field_ = nullptr;

  // GAP's bags keep their identity, and `_Exalin.domains` keeps these alive.
  Obj gap_ring_ = nullptr;
  Obj element_type_ = nullptr;  // Unless the elements are internal.
  std::array<Obj, 2> vector_types_{};
  std::array<Obj, 2> matrix_types_{};

  // For GAP's internal fields, whose elements it stores as logarithms.
  FF field_ = 0;
  std::vector<FFV> value_of_number_;
  std::vector<std::uint32_t> number_of_value_;

  // For GAP's 8-bit vectors: the numbers in each byte, and the share of each number in a byte.
  std::size_t entries_per_byte_ = 0;
  std::vector<std::array<std::uint8_t, 8>> numbers_in_byte_;
  std::vector<std::array<std::uint8_t, 256>> share_at_place_;
};

/// The field size of a compressed vector, or 0 for any other object.
std::size_t compressed_field_size(Obj row);

}  // namespace exalin::gap
