#pragma once
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "io/stream/byte_source.hpp"

namespace exalin::detail {

constexpr bool is_digit(int c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(int c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_blank(int c) { return c == ' ' || c == '\t'; }
constexpr bool is_space(int c) { return is_blank(c) || c == '\n'; }

[[nodiscard]] std::string_view trimmed(std::string_view text, std::string_view margin = " \t");
[[nodiscard]] constexpr bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}
/// Whether `word` is one of `words`, which have a blank between them.
[[nodiscard]] bool is_among(std::string_view word, std::string_view words);
/// Removes the next run of characters between blanks from `text`; empty if there is none.
std::string_view take_word(std::string_view& text);

/// A window that moves over a text of any length. Whatever the file's encoding and line ends, the
/// window shows UTF-8 or a legacy code page, with LF, and with ASCII for typographic dashes,
/// spaces, dots and bars. Views into it last until the next call that is not const.
class TextReader {
 public:
  static constexpr int end = -1;

  explicit TextReader(ByteSource& source);

  /// The text from the cursor on that is at hand. At least 8 zero bytes follow it.
  [[nodiscard]] std::string_view window() const { return {&text_[cursor_], end_ - cursor_}; }
  void advance(std::size_t count) { cursor_ += count; }
  /// The character this far past the cursor, or `end`.
  int peek(std::size_t ahead = 0) {
    while (cursor_ + ahead >= end_) {
      if (!extend_window()) return end;
    }
    return static_cast<unsigned char>(text_[cursor_ + ahead]);
  }
  bool looking_at(std::string_view text) {
    peek(text.size());
    return window().starts_with(text);
  }
  /// The rest of the line from this far past the cursor, without its end.
  std::string_view peek_line(std::size_t ahead = 0);
  /// The same, but at most `longest` characters of it.
  std::string_view peek_line_start(std::size_t ahead, std::size_t longest);
  void skip_line();
  /// Skips white space and `#` comments, and returns the character after them.
  int skip_space() {
    for (int c = peek();; c = peek()) {
      if (c == '#') {
        skip_line();
      } else if (is_space(c)) {
        advance(1);
      } else {
        return c;
      }
    }
  }
  /// The text up to the next white space or comment.
  std::string_view peek_word();

  /// Like "line 3, column 7", for the cursor. A column counts bytes of the window.
  [[nodiscard]] std::string place() const;
  /// Throws MalformedInput for the cursor's place, or for an earlier one.
  [[noreturn]] void fail(std::string_view cause) const { fail_at(place(), cause); }
  [[noreturn]] void fail_at(std::string_view place, std::string_view cause) const;
  /// Throws for a text that has something else, or nothing, where `what` should be.
  [[noreturn]] void fail_expecting(std::string_view what);

 private:
  struct Position {
    std::uint64_t line = 1;
    std::uint64_t column = 1;
  };

  bool extend_window();
  void decode_utf16();
  void normalise(std::string& pending);
  [[nodiscard]] Position position() const;

  ByteSource& source_;
  std::shared_ptr<void> utf16_;  // iconv's state, if the text needs it.
  bool is_at_start_ = true;
  bool is_exhausted_ = false;
  std::string raw_;      // Read, but not yet decoded.
  std::string decoded_;  // From UTF-16, but not yet normalised.
  std::string text_;
  std::size_t cursor_ = 0;
  std::size_t end_ = 0;
  Position start_;  // Of text_. Lines are counted only as the window moves, and for errors.
};

}  // namespace exalin::detail
