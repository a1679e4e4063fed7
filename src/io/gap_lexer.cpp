#include "io/gap_lexer.hpp"

#include <fmt/format.h>

#include "io/number_text.hpp"

namespace exalin::detail {
namespace {

bool is_name_character(int c) { return is_letter(c) || is_digit(c) || c == '_'; }

bool starts_with_prompt(std::string_view line) {
  return line.starts_with("gap>") || line.starts_with("brk>");
}

}  // namespace

GapLexer::GapLexer(TextReader& in, ReadJob& job) : in_(in), job_(job) { skip_prompt(); }

void GapLexer::skip_prompt() {
  in_.peek(4);
  if (starts_with_prompt(in_.window())) {
    in_.advance(4);
    has_passed_prompt_ = true;
  } else if (in_.peek() == '>') {
    in_.advance(1);
  }
}

std::size_t GapLexer::past_breaks(std::size_t offset) {
  while (in_.peek(offset) == '\\' && in_.peek(offset + 1) == '\n') {
    offset += in_.peek(offset + 2) == '>' && in_.peek(offset + 3) == ' ' ? 4 : 2;
  }
  return offset;
}

int GapLexer::peek_joined(std::size_t ahead) {
  std::size_t offset = past_breaks(0);
  for (; ahead > 0; --ahead) offset = past_breaks(offset + 1);
  return in_.peek(offset);
}

char GapLexer::take_character() {
  in_.advance(past_breaks(0));
  if (in_.peek() == TextReader::end) in_.fail("the file ends inside a string");
  const auto c = static_cast<char>(in_.peek());
  in_.advance(1);
  return c;
}

int GapLexer::next() {
  while (true) {
    in_.advance(past_breaks(0));
    const int c = in_.peek();
    if (c == '\n' || c == '#') {
      in_.skip_line();
      skip_prompt();
    } else if (is_blank(c)) {
      in_.advance(1);
    } else {
      return c;
    }
  }
}

bool GapLexer::accept(std::string_view token) {
  if (next() != token[0]) return false;
  for (std::size_t i = 1; i < token.size(); ++i) {
    if (peek_joined(i) != token[i]) return false;
  }
  if (is_letter(token[0]) && is_name_character(peek_joined(token.size()))) return false;
  for (std::size_t i = 0; i < token.size(); ++i) take_character();
  return true;
}

void GapLexer::expect(std::string_view token) {
  if (!accept(token)) in_.fail_expecting(fmt::format("\"{}\"", token));
}

std::string GapLexer::take_name() {
  std::string name;
  while (is_name_character(peek_joined())) name += take_character();
  return name;
}

// Escapes stay as they are: no string that matters here has any, but for JSON's optional \/.
std::string GapLexer::take_string() {
  if (!accept("\"")) in_.fail_expecting("text in quotes");
  std::string text;
  for (char c = take_character(); c != '"'; c = take_character()) {
    if (c == '\\' && peek_joined() != '/') text += c;
    text += c == '\\' ? take_character() : c;
  }
  return text;
}

Rational GapLexer::take_number() {
  std::string text;
  const auto take_digits = [&] {
    while (is_digit(peek_joined())) text += take_character();
  };
  take_digits();
  if (peek_joined() == '.' && peek_joined(1) != '.') {
    text += take_character();
    take_digits();
  }
  if (peek_joined() == 'e' || peek_joined() == 'E') {
    text += take_character();
    if (peek_joined() == '+' || peek_joined() == '-') text += take_character();
    take_digits();
  }
  if (peek_joined() == 'z') {
    in_.fail("GAP's screen form of an element names no field; save with PrintTo(file, m)");
  }
  return parse_cell(text, '.', job_);
}

void GapLexer::take_plain_entries(std::vector<std::int64_t>& words) {
  const char* const start = in_.window().data();
  const char* at = start;
  for (std::int64_t value = 0;; words.push_back(value)) {
    const char* const entry = at + (*at == ' ' ? 1 : 0);
    const std::size_t length = scan_short_integer(entry, value);
    if (length == 0 || entry[length] != ',') break;
    at = entry + length + 1;
  }
  in_.advance(static_cast<std::size_t>(at - start));
}

bool GapLexer::skip_statement_without_list() {
  std::size_t length = 0;
  bool is_quoted = false;
  for (int c = in_.peek(); c != TextReader::end; c = in_.peek(++length)) {
    if (c == '"') is_quoted = !is_quoted;
    if (c == '\\' && in_.peek(length + 1) != TextReader::end) ++length;
    if (is_quoted) continue;
    if (c == '[' || c == '<') return false;
    if (c == '#') length += in_.peek_line(length).size() - 1;
    in_.peek(length + 5);
    if (c == '\n' && starts_with_prompt(in_.window().substr(length + 1))) break;
    if (c == ';') {
      ++length;
      break;
    }
  }
  in_.advance(length);
  return true;
}

}  // namespace exalin::detail
