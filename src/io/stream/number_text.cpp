#include "io/stream/number_text.hpp"

#include <algorithm>

#include "io/stream/text_reader.hpp"
#include "ring/integer_access.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t npos = std::string_view::npos;
constexpr std::int64_t largest_decimal_exponent = 10'000;
constexpr std::uint64_t largest_dimension = 0xffffffff;

[[noreturn]] void refuse_number(std::string_view text, std::string_view why) {
  throw InvalidArgument(fmt::format("{} {}", quoted_text(text), why));
}

[[noreturn]] void refuse_as_no_number(std::string_view text) {
  refuse_number(text, looks_like_date(text)
                          ? "is a date; a spreadsheet may have made it from a fraction"
                          : "is not a number");
}

std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

// The digits of "1,234,567", or nothing if they are not grouped by threes.
std::optional<std::string> ungrouped(std::string_view text, char mark) {
  std::string digits(text.substr(0, text.find(mark)));
  if (!is_digits(digits) || digits.size() > 3 || digits[0] == '0') return std::nullopt;
  for (text.remove_prefix(digits.size()); !text.empty(); text.remove_prefix(4)) {
    if (text.size() < 4 || text[0] != mark || !is_digits(text.substr(1, 3))) return std::nullopt;
    digits += text.substr(1, 3);
  }
  return digits;
}

char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

// The last mark is the decimal one, unless it repeats; but 1,234 can be read both ways.
char infer_decimal_mark(std::string_view cell, std::string_view mantissa, bool has_exponent) {
  const std::size_t last = mantissa.find_last_of(".,");
  if (last == npos) return '.';
  const char mark = mantissa[last];
  if (mantissa.find(mark) != last) return other_mark(mark);
  if (!has_exponent && ungrouped(mantissa, mark)) {
    refuse_number(cell, fmt::format("is ambiguous, as '{}' may group digits or start decimals; "
                                    "name the decimal mark with --decimal",
                                    mark));
  }
  return mark;
}

// Spreadsheets and printf's %g cut long integers to a few digits and an exponent. Nobody writes
// 1.23E+05 or 1E+15 for another reason, while 1.5e3 is taken at its word, and so is a double in
// full length.
bool was_rounded_for_display(std::string_view digits, std::size_t added_zeros) {
  if (digits.size() > 15 || trimmed(digits, "0").empty()) return false;
  return trimmed(digits, "0").size() > 2 || digits.size() + added_zeros > 11;
}

enum class Writer { anyone, program };

Integer parse_decimal(std::string_view cell, std::optional<char> decimal_mark, Writer writer) {
  const std::string_view body = without_sign(cell);
  const std::size_t e = body.find_first_of("eE");
  const std::string_view mantissa = body.substr(0, e);
  const char mark = decimal_mark ? *decimal_mark : infer_decimal_mark(cell, mantissa, e != npos);
  const std::string_view whole = mantissa.substr(0, mantissa.find(mark));
  const std::string_view decimals = mantissa.substr(std::min(whole.size() + 1, mantissa.size()));
  std::string digits = ungrouped(whole, other_mark(mark)).value_or(std::string(whole));
  digits += decimals;
  if (!is_digits(digits) || (e != npos && !is_integer_text(body.substr(e + 1)))) {
    refuse_as_no_number(cell);
  }
  const Integer exponent = e == npos ? 0 : Integer(body.substr(e + 1));
  if (abs(exponent) > largest_decimal_exponent) {
    refuse_number(cell, fmt::format("has an exponent above {}", largest_decimal_exponent));
  }

  const std::int64_t shift = *exponent.to_int64() - static_cast<std::int64_t>(decimals.size());
  const auto places = static_cast<std::size_t>(shift < 0 ? -shift : shift);
  if (shift > 0) {
    if (writer == Writer::anyone && was_rounded_for_display(digits, places)) {
      refuse_number(cell, "looks rounded, as by a spreadsheet; write all of its digits");
    }
    digits.append(places, '0');
  } else {
    const std::size_t kept = digits.size() - std::min(places, digits.size());
    if (digits.find_first_not_of('0', kept) != npos) {
      refuse_number(cell, "is not an integer; write a fraction as a/b");
    }
    digits.resize(kept);
  }
  const Integer value = digits.empty() ? 0 : Integer(digits);
  const bool is_float = body != whole || writer == Writer::program;
  if (is_float && value.bit_length() > double_bits) {
    refuse_large_float(quoted_text(cell), double_bits);
  }
  return cell.starts_with('-') ? -value : value;
}

}  // namespace

bool is_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

bool is_integer_text(std::string_view text) { return is_digits(without_sign(text)); }

Integer parse_integer(std::string_view text) {
  if (!is_integer_text(text)) refuse_number(text, "is not an integer");
  return Integer(text);
}

Rational parse_fraction(std::string_view text) {
  if (is_integer_text(text)) return Integer(text);
  const std::size_t slash = text.find('/');
  if (slash == npos) refuse_as_no_number(text);
  const std::string_view numerator = trimmed(text.substr(0, slash));
  const std::string_view denominator = trimmed(text.substr(slash + 1));
  if (!is_integer_text(numerator) || !is_integer_text(denominator)) refuse_as_no_number(text);
  if (Integer(denominator).is_zero()) refuse_number(text, "has the denominator zero");
  return {Integer(numerator), Integer(denominator)};
}

Rational parse_cell(std::string_view text, std::optional<char> decimal_mark) {
  if (is_integer_text(text) || text.find('/') != npos) return parse_fraction(text);
  return parse_decimal(text, decimal_mark, Writer::anyone);
}

Integer parse_exact_decimal(std::string_view text) {
  if (text.find(',') != npos) refuse_as_no_number(text);
  return parse_decimal(text, '.', Writer::program);
}

void refuse_large_float(std::string_view shown, std::size_t bits) {
  throw InvalidArgument(
      fmt::format("{} is a floating-point number of 2^{} or more, which may have been rounded; "
                  "save the entries as integers",
                  shown, bits));
}

void refuse_ellipsis() {
  throw InvalidArgument("entries were left out at \"...\"; save the whole matrix");
}

bool looks_like_date(std::string_view text) {
  constexpr std::string_view months = " jan feb mar apr may jun jul aug sep oct nov dec ";
  constexpr std::string_view marks = "-/. ";
  const std::string_view word = trimmed(text, "0123456789-/. ");
  if (word.empty()) {
    const std::size_t first = text.find_first_of(marks);
    return first != npos && first > 0 && text[first] != ' ' &&
           std::count(text.begin(), text.end(), text[first]) == 2;
  }
  return word.size() == 3 && text.size() > 4 && months.find(' ' + lower_case(word) + ' ') != npos;
}

std::size_t checked_dimension(const Integer& claim) {
  if (claim < 0 || claim > largest_dimension) {
    throw InvalidArgument(
        fmt::format("a matrix has 0 to {} rows and columns, not {}", largest_dimension, claim));
  }
  return to_word(claim);
}

}  // namespace exalin::detail
