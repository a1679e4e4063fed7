#pragma once
#include <exalin/ring.hpp>

#include <cstddef>
#include <optional>
#include <regex>
#include <string_view>
#include <utility>

// What the text round a matrix says about it.

namespace exalin::detail {

using TextMatch = std::match_results<std::string_view::const_iterator>;

/// Searches the start of a text only, as std::regex needs stack for each character.
bool search_start(std::string_view text, TextMatch& match, const std::regex& pattern);
[[nodiscard]] inline bool search_start(std::string_view text, const std::regex& pattern) {
  TextMatch match;
  return search_start(text, match, pattern);
}

/// Whether a line is a title although it may have numbers, like "2x3 Matrix{Int64}:".
[[nodiscard]] bool is_heading(std::string_view line);
/// The ring of a title like "Linear Code over GF(2)" or "Field: GF(2)".
/// Errors: InvalidArgument if it names one that does not exist.
[[nodiscard]] std::optional<Ring> ring_of_title(std::string_view title);
/// The same for a comment, which may speak of anything, and so must say that of the matrix.
[[nodiscard]] std::optional<Ring> ring_of_comment(std::string_view comment);
/// The rows and columns of a line like "<2 x 3 matrix over Q>".
[[nodiscard]] std::optional<std::pair<std::size_t, std::size_t>> shape_of_title(
    std::string_view title);
/// Where R and MATLAB break a wide matrix, the number of the column that the next part starts with.
[[nodiscard]] std::optional<std::size_t> first_column_of_title(std::string_view title);

}  // namespace exalin::detail
