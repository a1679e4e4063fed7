#pragma once
#include <exalin/any_matrix.hpp>

#include <optional>
#include <string_view>

#include "io/formats/matrix_builder.hpp"
#include "io/stream/number_text.hpp"

// What the formats that list nonzero entries share.

namespace exalin::detail {

/// Takes entries in any order. Memory follows them, not the shape. Bad ones throw InvalidArgument.
class TripleBuilder {
 public:
  /// Without a ring, the matrix is over ZZ until a fraction comes.
  TripleBuilder(ReadJob& job, std::size_t rows, std::size_t cols, const std::optional<Ring>& ring,
                Meaning meaning);
  /// For a file that names no ring: as the job's options say.
  TripleBuilder(ReadJob& job, std::size_t rows, std::size_t cols);

  /// Positions count from 1.
  void add(const Integer& row, const Integer& col, const Rational& value, bool is_negated = false);
  /// The loop that large files spend their time in. From the end of a line, takes up to `most`
  /// further lines of a position inside the matrix and a short integer, and says how many.
  std::uint64_t add_plain_lines(TextReader& in, std::uint64_t most);
  /// All entries of a matrix over ZZ or QQ.
  void add_all(const SparseMatrix& a);
  [[nodiscard]] SparseMatrix finish() { return builder_.finish(); }

 private:
  [[nodiscard]] Integer element_of(const Rational& value);

  ReadJob& job_;
  std::size_t rows_;
  std::size_t cols_;
  Ring ring_;
  bool may_widen_;
  Meaning meaning_;
  bool has_noted_residues_ = false;
  SparseBuilder builder_;
};

/// The next word, which is `what`: a short integer, or else as `parse` reads it.
template <class Parse>
auto take_number(TextReader& in, std::string_view what, const Parse& parse) {
  using Number = decltype(parse(what));
  if (in.skip_space() == TextReader::end) in.fail_expecting(what);
  std::int64_t short_value = 0;
  const char* const text = in.window().data();
  if (const std::size_t length = scan_short_integer(text, short_value);
      length > 0 && is_space(text[length])) {
    in.advance(length);
    return Number(short_value);
  }
  const std::string_view word = in.peek_word();
  Number value = parse(word);
  in.advance(word.size());
  return value;
}

/// Whether A is stored sparsely, and too large to be written in full unless that is asked for.
[[nodiscard]] bool is_written_sparsely(AnyMatrixView a);

/// A line "row column value" for each nonzero entry, with positions from 1.
void write_triples(TextWriter& out, AnyMatrixView a);

/// What keeps images, counted from 0, from being a permutation.
[[nodiscard]] std::optional<std::string> permutation_fault(std::span<const std::size_t> images);
/// Adds the matrix whose row i has a 1 in column images[i] to the job.
void add_map(ReadJob& job, const std::optional<Ring>& ring, std::span<const std::size_t> images,
             std::size_t cols);

}  // namespace exalin::detail
