#pragma once
#include <exalin/any_matrix.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

namespace exalin::detail {

/// Gathers output into large pieces. Nothing is complete before `flush`.
class TextWriter {
 public:
  TextWriter(std::ostream& out, const Context& context) : out_(out), context_(context) {}

  void put(char c) { pending_ += c; }
  void put(std::string_view text) { pending_ += text; }
  /// As a `#` line, unless it is empty.
  void put_comment(std::string_view text);
  /// To be called after each row: passes on what has gathered, and heeds the Context.
  void finish_row(std::size_t row, std::size_t rows);
  void flush();

 private:
  std::ostream& out_;
  const Context& context_;
  std::string pending_;
};

/// The entries of one row after another, as text.
class RowText {
 public:
  explicit RowText(AnyMatrixView a);

  void load(std::size_t row);
  /// Valid until the next call.
  [[nodiscard]] std::string_view entry(std::size_t col);
  [[nodiscard]] bool is_zero(std::size_t col) const {
    return fits_words_ ? words_[col] == 0 : texts_[col] == "0";
  }
  /// Whether all entries have at most 63 bits. If so, `words` are those of the row.
  [[nodiscard]] bool has_words() const { return fits_words_; }
  [[nodiscard]] const std::vector<std::int64_t>& words() const { return words_; }
  /// Writes all entries of a row, with `separator` between them.
  void write(TextWriter& out, std::size_t row, std::string_view separator);

 private:
  AnyMatrixView a_;
  bool fits_words_;
  std::vector<std::int64_t> words_;
  std::vector<std::string> texts_;
  std::array<char, 24> digits_{};
};

}  // namespace exalin::detail
