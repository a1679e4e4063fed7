#pragma once
#include <optional>
#include <string>
#include <string_view>

#include "io/printout/list_parser.hpp"

// The lines that particular programs print round a matrix.

namespace exalin::detail {

/// Whether the line is a comment in any of the languages.
[[nodiscard]] bool is_remark(std::string_view line);
/// Whether it is one word, perhaps with a number, as above each matrix of a result on a terminal.
[[nodiscard]] bool is_name_comment(std::string_view comment);
/// Sage's line between blocks, like [---+-].
[[nodiscard]] bool is_block_rule(std::string_view line);
[[nodiscard]] bool starts_with_number(std::string_view line);
/// Of Excel's first line "sep=;".
[[nodiscard]] std::optional<char> announced_separator(std::string_view line);
/// Whether the comment is the "# name:" of Octave's text files.
/// Errors: InvalidArgument for a "# type:" that is not stored by rows.
[[nodiscard]] bool starts_octave_variable(std::string_view comment);

/// Whether the line heads one matrix of several, like MATLAB's "ans(:,:,1) =" or R's "[[1]]".
[[nodiscard]] bool is_at_part_title(TextReader& in);
/// Whether the number at this offset has another below it, as in a column after "x =".
[[nodiscard]] bool starts_column(TextReader& in, std::size_t offset);

/// Macaulay2 follows a matrix with its type, which has exponents on the line above.
[[nodiscard]] bool starts_macaulay_type(TextReader& in);
[[nodiscard]] std::optional<Ring> take_macaulay_type(TextReader& in);

/// Whether the line holds one value, and no other like it follows: a rank, say, in a session.
[[nodiscard]] bool is_lone_answer(TextReader& in);

struct TableHeader {
  std::size_t rows;
  std::size_t cols;
  Ring ring;
};

/// From "v1: 2 x 3 over GF(5)".
[[nodiscard]] TableHeader parse_table_header(std::string_view header);

/// What `<<` prints for a SparseMatrix: "2 x 3 over ZZ {(0, 1): 5, (1, 2): 7}".
[[nodiscard]] bool starts_listed_entries(std::string_view line);
[[nodiscard]] SparseMatrix read_listed_entries(TextReader& in, ReadJob& job);

}  // namespace exalin::detail
