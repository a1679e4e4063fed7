#include "option_values.hpp"

#include <exalin/error.hpp>

#include <fmt/format.h>

#include <cctype>
#include <cmath>
#include <cstdlib>

#include "settings.hpp"

namespace exalin::cli {
namespace {

[[noreturn]] void refuse_value(std::string_view text, std::string_view what,
                               std::string_view wanted) {
  throw UsageError(fmt::format("{} needs {}, not \"{:.40}\"", what, wanted, text));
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
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !(value >= 0 && value <= most)) {
    refuse_value(text, what, fmt::format("a number from 0 to {}", most));
  }
  return value;
}

std::size_t parse_bytes(const std::string& text, std::string_view what) {
  char* end = nullptr;
  double bytes = std::strtod(text.c_str(), &end);
  std::string unit = end;
  for (char& c : unit) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  const std::size_t power = unit.empty() ? unit.npos : std::string_view("KMGT").find(unit[0]);
  if (power != unit.npos) {
    bytes = std::ldexp(bytes, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit.ends_with("IB") ? 2 : 1);
  }
  if (!(bytes >= 1 && bytes < 0x1p63) || !(unit.empty() || unit == "B")) {
    refuse_value(text, what, "a size like 500M or 4G");
  }
  return static_cast<std::size_t>(bytes);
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
