#pragma once
#include <exalin/rational.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/stream/text_reader.hpp"

namespace exalin::detail {

/// The tokens of a list. It hides white space, comments, the prompts of continued lines, and the
/// backslashes with which GAP and Magma break a line in the middle of any token.
class ListLexer {
 public:
  /// What lay between the last token and the next.
  struct Space {
    std::size_t blanks = 0;
    bool has_line_break = false;

    [[nodiscard]] bool exists() const { return blanks > 0 || has_line_break; }
  };

  explicit ListLexer(TextReader& in) : in_(in) {}

  /// The first character of the next token, or TextReader::end. Outside of all brackets, the end
  /// of a line is a token.
  int next() {
    const int c = in_.peek();
    const bool is_token =
        is_digit(c) || is_letter(c) || c == ',' || c == ')' || c == ']' || c == '*' || c == '^';
    return is_token ? c : skip_space();
  }
  /// As of the last call of `next`.
  [[nodiscard]] Space space() const { return space_; }
  /// The character this far into the next token.
  int peek(std::size_t ahead);
  /// Takes the next token, which is one character.
  void take();
  /// Takes the next token if it is this one. A word must not be the start of a longer name.
  bool accept(std::string_view token);
  void expect(std::string_view token);
  /// Takes an opening bracket, and gives the one that closes it.
  char open();
  /// Takes the bracket that closes the last open one, if it is next.
  bool accept_closing();
  /// Takes that bracket. `other` is what else could have stood there.
  void close(std::string_view other = {});
  [[nodiscard]] bool is_inside_brackets() const { return !closers_.empty(); }

  /// Each takes the next token, which starts as one of its kind. A name may have dots, as np.array
  /// and F.1 do.
  [[nodiscard]] std::string take_name();
  [[nodiscard]] std::string take_string();
  [[nodiscard]] Rational take_number();
  /// Takes short integers, each with its separator, which is a comma or a blank, for as long as
  /// there are such on this line. False if there were none.
  bool take_plain_entries(std::vector<std::int64_t>& words, char separator);

  /// Whether the statement follows a prompt, so that its further lines may have one too.
  void set_typed(bool is_typed) { is_typed_ = is_typed; }
  [[nodiscard]] TextReader& text() { return in_; }

 private:
  std::size_t past_breaks(std::size_t offset) {
    return in_.peek(offset) == '\\' ? skip_breaks(offset) : offset;
  }
  std::size_t skip_breaks(std::size_t offset);
  int skip_space();
  char take_character();
  bool skip_comment();
  void skip_continuation_prompt();

  TextReader& in_;
  std::string closers_;
  Space space_;
  bool is_typed_ = false;
};

/// The quick way for a row like [1, -2, 3] or [1 -2 3] at the start of a TextReader's window.
/// Returns its length, or 0. The caller judges what follows it.
[[nodiscard]] std::size_t scan_plain_row(const char* text, char separator,
                                         std::vector<std::int64_t>& words);

[[nodiscard]] constexpr bool starts_name(int c) { return is_letter(c) || c == '_' || c >= 0x80; }
[[nodiscard]] constexpr bool is_opening_bracket(int c) { return c == '[' || c == '{' || c == '('; }

}  // namespace exalin::detail
