#pragma once
#include <cstddef>
#include <optional>
#include <string_view>

#include "io/printout/list_parser.hpp"

// The cells of one line of a table, and what each of them is.

namespace exalin::detail {

/// Stands for any run of blanks, tabs and bars.
constexpr char blank_separator = ' ';

/// Cuts a line into cells.
class CellSplitter {
 public:
  CellSplitter(std::string_view line, char separator);

  /// The next cell without the blanks and quotes round it, or nothing at the end of the line.
  std::optional<std::string_view> next();
  /// Where in the line the last cell began.
  [[nodiscard]] std::size_t cell_start() const { return start_; }
  /// Goes on from an offset, at which a cell begins.
  void skip_to(std::size_t offset) { position_ = offset; }
  [[nodiscard]] std::size_t position() const { return position_; }

 private:
  [[nodiscard]] bool joins_terms() const;

  std::string_view line_;
  char separator_;
  std::size_t position_ = 0;
  std::size_t start_ = 0;
};

[[nodiscard]] char guess_separator(std::string_view line, const ReadOptions& options);
/// Whether the line is blank, or a row of empty cells.
[[nodiscard]] bool is_empty_line(std::string_view line);
[[nodiscard]] bool is_comment_line(std::string_view line);
/// Whether the line has only the strokes of a frame, like |---+---| or |     |.
[[nodiscard]] bool is_rule_line(std::string_view line);
/// What follows "# exalin table " if the line starts so.
[[nodiscard]] std::optional<std::string_view> table_header(std::string_view line);

/// The variable, if the cell is a polynomial in one; else it is empty.
[[nodiscard]] std::string_view variable_of(std::string_view cell);
/// Whether a cell is text, rather than an entry or the remains of one. A variable alone is text.
[[nodiscard]] bool is_label(std::string_view cell);
/// The words of three letters or more that are no value and no part of a program.
[[nodiscard]] std::size_t count_words_of_prose(std::string_view text);
/// Errors: InvalidArgument unless the cell is an entry.
void push_cell(std::string_view cell, MatrixBuilder& builder, ListScope& scope);

}  // namespace exalin::detail
