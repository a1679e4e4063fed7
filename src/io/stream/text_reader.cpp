#include "io/stream/text_reader.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <utility>

namespace exalin::detail {
namespace {

constexpr std::size_t window_padding = 8;
constexpr std::size_t longest_replaced = 3;

/// The characters from `first` to `last`, in UTF-8, and the ASCII that they stand for.
struct Replacement {
  std::string_view first;
  std::string_view last;
  std::string_view ascii;
};

// The first that fits counts.
constexpr std::array<Replacement, 28> replacements{{
    {"\r\n", "\r\n", "\n"},      {"\r", "\r", "\n"},
    {"\u00a0", "\u00a0", " "},    // no-break space
    {"\u2002", "\u200a", " "},    // spaces of a fixed width
    {"\u202f", "\u202f", " "},    // narrow no-break space
    {"\u200b", "\u200f", ""},     // marks without width
    {"\ufeff", "\ufeff", ""},     // byte order mark
    {"\u2010", "\u2015", "-"},    // hyphens and dashes
    {"\u2212", "\u2212", "-"},    // minus sign
    {"\ufe63", "\ufe63", "-"},    // small minus
    {"\uff0d", "\uff0d", "-"},    // wide minus
    {"\u2044", "\u2044", "/"},    // fraction slash
    {"\u00b7", "\u00b7", "."},    // middle dot
    {"\u22c5", "\u22c5", "."},    // dot operator
    {"\u00d7", "\u00d7", "x"},    // times
    {"\u2026", "\u2026", "..."},  // ellipsis
    {"\u22ee", "\u22f1", "..."},  // the same in other directions
    {"\u201c", "\u201d", "\""},   // curly quotes
    {"\u2500", "\u2501", "-"},    // horizontal lines of boxes
    {"\u254c", "\u254d", "-"},   {"\u2550", "\u2550", "-"},
    {"\u2502", "\u257f", "|"},  // their other lines and corners
    {"\u239b", "\u23ad", "|"},  // pieces of tall brackets
    {"\u2308", "\u230b", "|"},  // floors and ceilings, used as such
    {"\u2223", "\u2223", "|"},   {"\u2016", "\u2016", "|"},
    {"\u27e8", "\u27e8", "("},  // angle brackets
    {"\u27e9", "\u27e9", ")"},
}};

const Replacement* replacement_at(std::string_view text) {
  // Binary files come by here too, with a byte in two outside ASCII.
  if (text[0] != '\r' &&
      (text.size() < 2 || (text[0] & 0xc0) != 0xc0 || (text[1] & 0xc0) != 0x80)) {
    return nullptr;
  }
  for (const Replacement& each : replacements) {
    if (each.first[0] != text[0]) continue;
    const std::string_view start = text.substr(0, each.first.size());
    if (start.size() == each.first.size() && start >= each.first && start <= each.last)
      return &each;
  }
  return nullptr;
}

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

// The length of the prefix that has no CR and only ASCII.
std::size_t plain_length(std::string_view text) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  std::size_t length = 0;
  for (std::uint64_t word = 0; length + sizeof word <= text.size(); length += sizeof word) {
    std::memcpy(&word, &text[length], sizeof word);
    if (((word | ((word ^ ones * '\r') - ones)) & ones * 0x80) != 0) break;
  }
  while (length < text.size() && is_ascii(text[length]) && text[length] != '\r') ++length;
  return length;
}

// UTF-16 starts with a byte order mark, or with the zero half of an ASCII character. Null for
// others.
std::shared_ptr<void> utf16_decoder_for(std::string_view start) {
  if (start.size() < 2) return nullptr;
  const bool is_big_endian = start.starts_with("\xfe\xff") || start[0] == '\0';
  if (!is_big_endian && !start.starts_with("\xff\xfe") && start[1] != '\0') return nullptr;
  const iconv_t decoder = iconv_open("UTF-8", is_big_endian ? "UTF-16BE" : "UTF-16LE");
  if (reinterpret_cast<std::intptr_t>(decoder) == -1)
    throw ReadError("the system cannot decode UTF-16");
  return {decoder, iconv_close};
}

}  // namespace

std::string_view trimmed(std::string_view text, std::string_view margin) {
  text.remove_prefix(std::min(text.find_first_not_of(margin), text.size()));
  return text.substr(0, text.find_last_not_of(margin) + 1);
}

bool is_among(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    const std::size_t length = std::min(words.find(' '), words.size());
    if (words.substr(0, length) == word) return true;
    words.remove_prefix(std::min(length + 1, words.size()));
  }
  return false;
}

std::string_view take_word(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text.remove_prefix(word.size());
  return word;
}

TextReader::TextReader(ByteSource& source) : source_(source), text_(window_padding, '\0') {}

bool TextReader::extend_window() {
  if (is_exhausted_) return false;
  start_ = position();
  text_.resize(end_);
  text_.erase(0, std::exchange(cursor_, 0));
  is_exhausted_ = !source_.read(raw_, ByteSource::chunk_size);
  if (std::exchange(is_at_start_, false)) utf16_ = utf16_decoder_for(raw_);
  if (utf16_) decode_utf16();
  normalise(utf16_ ? decoded_ : raw_);
  end_ = text_.size();
  text_.append(window_padding, '\0');
  return true;
}

// A last part of a character waits for the next chunk.
void TextReader::decode_utf16() {
  char* in = raw_.data();
  std::size_t unread = raw_.size();
  std::size_t room = 2 * unread;
  decoded_.append(room, '\0');
  char* out = decoded_.data() + decoded_.size() - room;
  const bool failed =
      iconv(utf16_.get(), &in, &unread, &out, &room) == static_cast<std::size_t>(-1);
  if (failed && (errno != EINVAL || is_exhausted_)) {
    throw MalformedInput("the text is UTF-16, and has only a part of a character");
  }
  decoded_.resize(decoded_.size() - room);
  raw_.erase(0, raw_.size() - unread);
}

// Moves `pending` to the window, but for a last character that the next chunk may continue.
void TextReader::normalise(std::string& pending) {
  std::string_view rest = pending;
  while (true) {
    const std::size_t length = plain_length(rest);
    text_ += rest.substr(0, length);
    rest.remove_prefix(length);
    if (rest.size() < (is_exhausted_ ? 1 : longest_replaced)) break;
    const Replacement* match = replacement_at(rest);
    if (match != nullptr) {
      text_ += match->ascii;
      rest.remove_prefix(match->first.size());
    } else {
      // After ASCII, these two bytes can only be of a legacy code page.
      const bool is_alone = text_.empty() || is_ascii(text_.back());
      text_ += is_alone && rest[0] == '\xa0' ? ' ' : is_alone && rest[0] == '\x96' ? '-' : rest[0];
      rest.remove_prefix(1);
    }
  }
  pending.erase(0, pending.size() - rest.size());
}

std::string_view TextReader::peek_line(std::size_t ahead) {
  std::size_t stop = ahead;
  while (peek(stop) != end && peek(stop) != '\n') {
    stop = std::min(window().find('\n', stop), window().size());
  }
  return window().substr(std::min(ahead, window().size()), stop - ahead);
}

std::string_view TextReader::peek_line_start(std::size_t ahead, std::size_t longest) {
  peek(ahead + longest);
  const std::string_view text = window().substr(std::min(ahead, window().size()), longest);
  return text.substr(0, text.find('\n'));
}

void TextReader::skip_line() {
  advance(peek_line().size());
  if (peek() != end) advance(1);
}

std::string_view TextReader::peek_word() {
  std::size_t length = 0;
  for (int c = peek(); c != end && c != '#' && !is_space(c); c = peek(length)) ++length;
  return window().substr(0, length);
}

TextReader::Position TextReader::position() const {
  Position result = start_;
  std::string_view passed(text_.data(), cursor_);
  for (std::size_t at = 0; (at = passed.find('\n')) != std::string_view::npos;) {
    result = {result.line + 1, 1};
    passed.remove_prefix(at + 1);
  }
  result.column += passed.size();
  return result;
}

std::string TextReader::place() const {
  const Position here = position();
  return fmt::format("line {}, column {}", here.line, here.column);
}

void TextReader::fail_at(std::string_view place, std::string_view cause) const {
  const Position here = position();
  const bool at_end = is_exhausted_ && cursor_ == end_;
  throw MalformedInput(fmt::format("{}: {}", place, cause),
                       here.line - (at_end && here.column == 1 ? 1 : 0));
}

void TextReader::fail_expecting(std::string_view what) {
  if (peek() == end) fail(fmt::format("the file ends where {} should follow", what));
  const std::string_view found = peek_word();
  fail(fmt::format("expected {}, but found {}", what,
                   found.empty() ? "nothing" : quoted_text(found)));
}

}  // namespace exalin::detail
