#pragma once
#include <cstddef>
#include <string>
#include <string_view>

#include "io/stream/text_reader.hpp"

namespace exalin::detail {

/// A line may be a whole large matrix, so only this much of it decides what it is.
inline constexpr std::size_t longest_line_start = 4096;

/// What a line holds, after any prompt, assignment or label.
struct LineStart {
  enum class Content {
    text,       ///< A row of a table, or a title.
    list,       ///< Something for a ListParser.
    latex,      ///< The start of an environment for a matrix.
    angled,     ///< A title or short form in <...>.
    statement,  ///< Program text without a list, or nothing.
  };

  Content content = Content::text;
  std::size_t offset = 0;  ///< Of the content.
  bool has_prefix = false;
  bool is_label = false;  ///< The prefix is one, like "row 1:".
  bool is_typed = false;  ///< It follows a prompt.
  bool is_gap = false;
  std::string target = {};  ///< What is assigned to, or "return".
};

/// Errors: InvalidArgument if the line assigns to one entry of a matrix, or is ambiguous.
[[nodiscard]] LineStart analyse_line_start(std::string_view line, bool is_typed = false);
/// Whether the line is surely neither a row nor a title of the table above it.
[[nodiscard]] bool ends_table(std::string_view line);
/// The start of the line after the cursor's, if that is short.
[[nodiscard]] std::string_view line_below(TextReader& in);
[[nodiscard]] bool is_fence(std::string_view line);

}  // namespace exalin::detail
