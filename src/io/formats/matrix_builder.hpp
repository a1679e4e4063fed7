#pragma once
#include <exalin/any_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "io/formats/formats.hpp"

namespace exalin::detail {

/// What a bare integer stands for in a finite ring.
enum class Meaning { residue, number };

/// Takes the entries of a matrix row by row, and packs each row as it ends. Memory follows the
/// entries that came, not those that a header claims. Bad entries throw InvalidArgument.
class MatrixBuilder {
 public:
  /// Without a ring, the matrix is over ZZ until a fraction comes.
  MatrixBuilder(ReadJob& job, std::optional<Ring> ring, Meaning meaning);
  /// For a format that names no ring: as the job's options say.
  explicit MatrixBuilder(ReadJob& job);

  /// What a header claims. Other rows than such are refused.
  void expect_shape(std::size_t rows, std::size_t cols);

  void push(std::int64_t value) {
    const auto word = static_cast<std::uint64_t>(value);
    if (word > last_plain_word_) return push_unreduced(value);
    words_.push_back(word);
  }
  void push(Rational value);
  /// An element of the finite ring, whatever the meaning of bare integers.
  void push_number(const Integer& number);
  /// The next word of the text, which must be an integer.
  void push_word(TextReader& in);
  void end_row();
  /// All rows of a matrix over ZZ or QQ.
  void push_rows(AnyMatrixView a);
  /// Between rows: moves what there is to a finite ring, as `change_ring` does.
  void widen(const Ring& ring);

  [[nodiscard]] const std::optional<Ring>& ring() const { return ring_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  /// The entries of the row that has not ended yet.
  [[nodiscard]] std::size_t row_length() const { return words_.size(); }
  /// Throws unless a row of this length may come next.
  void require_row_length(std::size_t length) const;
  /// Without rows, the width is the expected one; without columns, so is the height.
  [[nodiscard]] AnyMatrix finish();

 private:
  [[nodiscard]] bool is_finite() const { return ring_ && ring_->is_finite(); }
  void adopt_ring();
  void push_unreduced(std::int64_t value);
  void push_long(Rational value);
  void start_matrix();
  void check_memory();
  void append_finite_row(Matrix& a);
  template <class Entry>
  std::vector<Entry> take_row();

  ReadJob& job_;
  std::optional<Ring> ring_;
  Meaning meaning_;
  std::uint64_t last_plain_word_ = 0;  // Up to here, a word is stored as it is.
  std::uint64_t word_modulus_ = 0;     // The characteristic, if residues are taken in a word.
  bool has_noted_residues_ = false;
  std::optional<std::size_t> expected_rows_;
  std::optional<std::size_t> cols_;
  std::size_t rows_ = 0;
  std::vector<std::uint64_t> words_;  // The open row, with zeros for its long entries.
  std::vector<std::pair<std::size_t, Rational>> long_entries_;
  bool has_fraction_ = false;
  std::uint64_t magnitudes_ = 0;  // The bitwise or of all words' sizes.
  double long_bytes_ = 0;
  AnyMatrix matrix_ = IntegerMatrix();
};

/// To be called when an integer was reduced that could have been meant as the number of an element.
void note_residues(ReadJob& job, const Ring& ring);

/// A matrix over ZZ or QQ that names no finite ring, over the one that the job's options ask for.
[[nodiscard]] AnyMatrix with_asked_ring(AnyMatrix a, ReadJob& job);

/// Throws MemoryLimitExceeded unless a matrix of small entries fits, over ZZ if no ring is given.
void require_dense_memory(const ReadJob& job, const std::optional<Ring>& ring, std::size_t rows,
                          std::size_t cols);

/// Of a dense matrix over a ring.
[[nodiscard]] AnyMatrix transposed(const AnyMatrix& a, const Context& context);

}  // namespace exalin::detail
