#include "option_values.hpp"

#include <exalin/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <limits>
#include <map>

namespace exalin::cli {
namespace {

[[noreturn]] void refuse_value(std::string_view text, std::string_view what,
                               std::string_view wanted) {
  throw UsageError(fmt::format("{} needs {}, not \"{:.40}\"", what, wanted, text));
}

// Removes a number from the start of the text. Blanks, "+" and "0x" are not for from_chars.
std::optional<double> take_real(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n\v\f\r"), text.size()));
  if (text.starts_with('+')) text.remove_prefix(1);
  const bool is_hex = text.starts_with("0x") || text.starts_with("0X");
  const char* const last = text.data() + text.size();
  double value = 0;
  const auto [end, error] =
      std::from_chars(text.data() + (is_hex ? 2 : 0), last, value,
                      is_hex ? std::chars_format::hex : std::chars_format::general);
  if (error != std::errc()) return std::nullopt;
  text = {end, last};
  return value;
}

}  // namespace

Integer parse_integer(const std::string& text, std::string_view what) {
  try {
    return Integer(text);
  } catch (const InvalidArgument&) {
    refuse_value(text, what, "an integer");
  }
}

std::uint64_t parse_count(const std::string& text, std::string_view what, std::uint64_t least,
                          std::uint64_t most) {
  const Integer value = parse_integer(text, what);
  if (value < least || value > most) {
    refuse_value(text, what, fmt::format("an integer from {} to {}", least, most));
  }
  return *value.to_uint64();
}

double parse_real(const std::string& text, std::string_view what, double most) {
  std::string_view rest = text;
  const std::optional<double> value = take_real(rest);
  if (!value || !rest.empty() || !(*value >= 0 && *value <= most)) {
    refuse_value(text, what, fmt::format("a number from 0 to {}", most));
  }
  return *value;
}

std::size_t parse_bytes(const std::string& text, std::string_view what) {
  static const std::map<std::string, double> units{
      {"", 1},         {"B", 1},       {"K", 0x1p10},   {"KB", 0x1p10}, {"KIB", 0x1p10},
      {"M", 0x1p20},   {"MB", 0x1p20}, {"MIB", 0x1p20}, {"G", 0x1p30},  {"GB", 0x1p30},
      {"GIB", 0x1p30}, {"T", 0x1p40},  {"TB", 0x1p40},  {"TIB", 0x1p40}};
  std::string_view rest = text;
  const double count = take_real(rest).value_or(0);
  std::string name(rest);
  for (char& c : name) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  const auto unit = units.find(name);
  const double bytes = unit == units.end() ? 0 : count * unit->second;
  if (!(bytes >= 1 && bytes < 0x1p63)) refuse_value(text, what, "a size like 500M or 4G");
  return static_cast<std::size_t>(bytes);
}

std::optional<std::size_t> count_option(const Settings& settings, std::string_view name) {
  const std::optional<std::string> text = settings.value(name);
  if (!text) return std::nullopt;
  return parse_count(*text, name, 0, std::numeric_limits<std::size_t>::max());
}

void require_png_name(const std::string& path, std::string_view what) {
  const std::size_t dot = path.find_last_of("./");
  if (dot == std::string::npos || path[dot] == '/' || path.ends_with(".png") ||
      path.ends_with(".PNG"))
    return;
  throw UsageError(
      fmt::format("pictures are PNG files, so {} needs a name like picture.png", what));
}

}  // namespace exalin::cli
