#pragma once
#include <exalin/any_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "io/formats/matrix_builder.hpp"

// The values that a printed entry can have, and their arithmetic. What makes no sense throws
// InvalidArgument.

namespace exalin::detail {

inline constexpr std::uint64_t largest_root_order = 100'000;

struct FiniteElement {
  Ring ring;
  Integer number;
};

using EntryValue = std::variant<Rational, Cyclotomic, FiniteElement>;

[[nodiscard]] EntryValue one_of(const Ring& ring);
/// Throws unless it is one.
[[nodiscard]] Integer integer_of(const EntryValue& value);
/// Roughly the memory that it takes.
[[nodiscard]] double scalar_bytes(const EntryValue& value);

/// A list of scalars.
struct EntryRow {
  std::vector<std::int64_t> words;  ///< With zeros for the `others`.
  std::vector<std::pair<std::size_t, EntryValue>> others;
  std::optional<Ring> ring;  ///< If the text names one.
  bool is_of_r = false;      ///< From c(...), which fills a matrix column by column.

  void push(EntryValue value);
  [[nodiscard]] std::vector<EntryValue> entries() const;
};

/// The rings of a file, each made once.
class EntryRings {
 public:
  [[nodiscard]] Ring field(const Integer& prime, std::size_t degree);
  [[nodiscard]] Ring field(const Integer& size);
  [[nodiscard]] Ring residues(const Integer& modulus);
  /// GAP's Z(q).
  [[nodiscard]] FiniteElement generator(const Ring& field);
  /// The least ring that holds both finite rings.
  [[nodiscard]] Ring join(const Ring& a, const Ring& b);
  /// The number of a fraction, or of an element of a subfield.
  [[nodiscard]] Integer number_in(const Ring& ring, const EntryValue& value);

  /// For `operation` one of + - * /.
  [[nodiscard]] EntryValue combine(const EntryValue& a, char operation, const EntryValue& b);
  [[nodiscard]] EntryValue raise(const EntryValue& base, const Integer& exponent);

 private:
  struct Embedding {
    Ring subfield;
    Ring field;
    Integer generator_image;
  };

  template <class Make>
  Ring find_or_make(const Integer& size, bool must_be_field, const Make& make);

  std::vector<Ring> rings_;
  std::vector<FiniteElement> generators_;
  std::vector<Embedding> embeddings_;
  Integer long_power_bits_;  // Of all long powers so far.
};

/// Packs rows as they come, over the least ring that holds them all.
class EntryMatrixBuilder {
 public:
  EntryMatrixBuilder(ReadJob& job, EntryRings& rings)
      : job_(job), rings_(rings), builder_(job, std::nullopt, Meaning::residue) {}

  void add(const EntryRow& row);
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] AnyMatrix finish();

 private:
  void add_cyclotomic(const EntryRow& row);

  ReadJob& job_;
  EntryRings& rings_;
  MatrixBuilder builder_;
  std::size_t rows_ = 0;
  bool is_rational_ = false;
  double cyclotomic_bytes_ = 0;
  CyclotomicRows cyclotomic_rows_;  // In place of the builder, from the first irrational entry on.
};

[[nodiscard]] AnyMatrix scaled(AnyMatrix a, const EntryValue& factor, EntryRings& rings,
                               const Context& context);
/// A over the least ring that holds it and `ring`.
[[nodiscard]] AnyMatrix widened(AnyMatrix a, const Ring& ring, EntryRings& rings,
                                const Context& context);

}  // namespace exalin::detail
