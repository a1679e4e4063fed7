#include "json.hpp"

namespace exalin::cli {

Json json_number(const Rational& value) {
  const bool is_exact = value.is_integer() && value.numerator().bit_length() <= 53;
  return is_exact ? Json(*value.numerator().to_int64()) : Json(value.to_string());
}

Json json_positions(const std::vector<std::size_t>& positions) {
  return json_list(positions, [](std::size_t position) { return position + 1; });
}

Json json_runs(const std::vector<DivisorRun>& runs) {
  return json_list(runs, [](const DivisorRun& run) {
    return Json::array({json_number(run.value), run.count});
  });
}

// The library puts spaces only into its layout of several lines. A newline in a string is escaped.
std::string json_text(const Json& value) {
  std::string line;
  for (const char c : value.dump(0)) {
    if (c != '\n') {
      line += c;
    } else if (line.back() == ',') {
      line += ' ';
    }
  }
  return line;
}

}  // namespace exalin::cli
