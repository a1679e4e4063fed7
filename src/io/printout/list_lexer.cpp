#include "io/printout/list_lexer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/stream/number_text.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t longest_prompt = 16;

bool is_name_character(int c) { return starts_name(c) || is_digit(c); }

}  // namespace

void ListLexer::skip_continuation_prompt() {
  if (in_.peek() == '>' && !closers_.ends_with('>')) return in_.advance(1);
  if (!is_typed_) return;
  const std::string_view line = in_.peek_line_start(0, longest_prompt);
  if (line.starts_with("... ") || line.starts_with("+ ")) return in_.advance(line.find(' '));
  const std::size_t end = line.find_first_not_of(" .");
  if (end != line.npos && end >= 3 && line.substr(end - 3, 4) == "...:") in_.advance(end + 1);
}

std::size_t ListLexer::skip_breaks(std::size_t offset) {
  while (in_.peek(offset) == '\\' && in_.peek(offset + 1) == '\n') {
    offset += in_.peek(offset + 2) == '>' && in_.peek(offset + 3) == ' ' ? 4 : 2;
  }
  return offset;
}

int ListLexer::peek(std::size_t ahead) {
  std::size_t offset = past_breaks(0);
  for (; ahead > 0; --ahead) offset = past_breaks(offset + 1);
  return in_.peek(offset);
}

char ListLexer::take_character() {
  in_.advance(past_breaks(0));
  if (in_.peek() == TextReader::end) in_.fail("the file ends inside a string");
  const auto c = static_cast<char>(in_.peek());
  in_.advance(1);
  space_ = {};
  return c;
}

bool ListLexer::skip_comment() {
  const int c = in_.peek();
  if (c == '(' ? in_.peek(1) != '*' : c != '#' && c != '%' && c != '/' && c != '\\') return false;
  if (in_.looking_at("(*") || in_.looking_at("/*")) {
    for (in_.advance(2); !in_.looking_at(c == '(' ? "*)" : "*/"); in_.advance(1)) {
      if (in_.peek() == TextReader::end) in_.fail("the file ends inside a comment");
    }
    in_.advance(2);
    return true;
  }
  // These are operators: A % 2, Julia's 1//2, and Mathematica's A // Inverse.
  const std::string_view rest = trimmed(in_.peek_line_start(0, 64), "%/ \t");
  const bool is_operand = !rest.empty() && (is_digit(rest[0]) || (c == '%' && rest.size() == 1));
  const bool is_function = !is_inside_brackets() && !rest.empty() && rest[0] >= 'A' &&
                           rest[0] <= 'Z' && rest.find(' ') == rest.npos && !rest.ends_with("Form");
  const bool is_comment = c == '#' || in_.looking_at("\\\\") ||
                          (c == '%' && (!is_operand || space_.has_line_break)) ||
                          (in_.looking_at("//") && !is_operand && !is_function);
  if (is_comment) in_.advance(in_.peek_line().size());
  return is_comment;
}

int ListLexer::skip_space() {
  while (true) {
    in_.advance(past_breaks(0));
    const int c = in_.peek();
    if (is_blank(c)) {
      in_.advance(1);
      ++space_.blanks;
    } else if (c == '\n' && is_inside_brackets()) {
      in_.advance(1);
      space_.has_line_break = true;
      skip_continuation_prompt();
    } else if (c == '.' && closers_.size() == 1 && !space_.has_line_break &&
               trimmed(in_.peek_line_start(0, longest_prompt)) == "...") {
      in_.skip_line();  // MATLAB's mark that the row goes on.
      ++space_.blanks;
    } else if (!skip_comment()) {
      return c;
    }
  }
}

void ListLexer::take() {
  next();
  take_character();
}

bool ListLexer::accept(std::string_view token) {
  if (next() != token[0]) return false;
  for (std::size_t i = 1; i < token.size(); ++i) {
    if (peek(i) != token[i]) return false;
  }
  if (is_letter(token.back()) && is_name_character(peek(token.size()))) return false;
  for (std::size_t i = 0; i < token.size(); ++i) take_character();
  return true;
}

void ListLexer::expect(std::string_view token) {
  if (!accept(token)) in_.fail_expecting(fmt::format("\"{}\"", token));
}

char ListLexer::open() {
  const int c = next();
  take_character();
  closers_ += c == '[' ? ']' : c == '{' ? '}' : c == '<' ? '>' : ')';
  return closers_.back();
}

bool ListLexer::accept_closing() {
  if (next() != closers_.back()) return false;
  take_character();
  closers_.pop_back();
  return true;
}

void ListLexer::close(std::string_view other) {
  if (accept_closing()) return;
  if (in_.looking_at("...")) refuse_ellipsis();
  in_.fail_expecting(
      fmt::format("{}{}\"{}\"", other, other.empty() ? "" : " or ", closers_.back()));
}

std::string ListLexer::take_name() {
  next();
  std::string name(1, take_character());
  while (is_name_character(peek(0)) || (peek(0) == '.' && is_name_character(peek(1)))) {
    name += take_character();
  }
  return name;
}

// Escapes stay as they are: no string that matters here has any, but for JSON's optional \/.
std::string ListLexer::take_string() {
  if (next() != '"' && next() != '\'') in_.fail_expecting("text in quotes");
  const char quote = take_character();
  std::string text;
  for (char c = take_character(); c != quote; c = take_character()) {
    if (c == '\\' && peek(0) != '/') text += c;
    text += c == '\\' ? take_character() : c;
  }
  return text;
}

Rational ListLexer::take_number() {
  std::string text;
  const auto take_digits = [&] {
    while (is_digit(peek(0))) {
      const std::string_view window = in_.window();
      const std::size_t count =
          std::find_if_not(window.begin(), window.end(), is_digit) - window.begin();
      text += window.substr(0, count);
      in_.advance(count == 0 ? past_breaks(0) : count);
    }
  };
  next();
  space_ = {};
  std::int64_t value = 0;
  const char* const start = in_.window().data();
  const std::size_t length = scan_short_integer(start, value);
  if (length > 0 && start[length] != '\0' && contains(",)]*^+ ", {start + length, 1})) {
    in_.advance(length);
    return value;
  }
  take_digits();
  if (peek(0) == '.' && peek(1) != '.') {
    text += take_character();
    take_digits();
  }
  if (peek(0) == 'e' || peek(0) == 'E') {
    text += take_character();
    if (peek(0) == '+' || peek(0) == '-') text += take_character();
    take_digits();
  }
  if (peek(0) == 'L' && !is_name_character(peek(1))) take_character();  // R's mark of an integer.
  if (peek(0) == '.' && is_digit(peek(1))) in_.fail_expecting("the end of the number");
  if (text == "." && peek(0) == '.') refuse_ellipsis();
  return text == "." ? 0 : parse_cell(text, '.');
}

bool ListLexer::take_plain_entries(std::vector<std::int64_t>& words, char separator) {
  const char* const start = in_.window().data();
  const char* at = start;
  for (std::int64_t value = 0;; words.push_back(value)) {
    const char* entry = at;
    while (*entry == ' ') ++entry;
    const std::size_t length = scan_short_integer(entry, value);
    if (length == 0 || entry[length] != separator) break;
    const char* after = entry + length + 1;
    if (separator == ' ') {  // A blank separates only if an entry follows, and no operator.
      while (*after == ' ') ++after;
      if (!is_digit(after[*after == '-' ? 1 : 0])) break;
    }
    at = after;
  }
  if (at == start) return false;
  in_.advance(static_cast<std::size_t>(at - start));
  space_ = {};
  return true;
}

std::size_t scan_plain_row(const char* text, char separator, std::vector<std::int64_t>& words) {
  words.clear();
  const char* at = text + 1;
  for (std::int64_t value = 0; *text == '[';) {
    while (*at == ' ') ++at;
    const std::size_t length = scan_short_integer(at, value);
    if (length == 0) break;
    words.push_back(value);
    at += length;
    if (*at == ' ' && at[1] == ']') ++at;
    if (*at == ']') return static_cast<std::size_t>(at + 1 - text);
    if (*at++ != separator) break;
  }
  return 0;
}

}  // namespace exalin::detail
