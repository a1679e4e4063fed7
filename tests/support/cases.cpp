#include "support/cases.hpp"

#include <cstdlib>
#include <fstream>

namespace exalin::test {

bool is_in_ci() {
  const char* value = std::getenv("CI");
  return value != nullptr && std::string_view(value) == "true";
}

std::filesystem::path shared_path(std::string_view relative) {
  const char* folder = std::getenv("EXALIN_SHARED");
  return std::filesystem::path(folder != nullptr ? folder : EXALIN_SOURCE_DIR "/../shared") /
         relative;
}

std::vector<Case> read_cases(std::string_view file, std::string_view op) {
  const std::string name = std::string(file) + ".jsonl";
  std::ifstream in(shared_path("cases") / name);
  std::vector<Case> cases;
  std::size_t number = 0;
  for (std::string line; std::getline(in, line);) {
    ++number;
    if (line.find(op) == std::string::npos) continue;
    const Json object = Json::parse(line);
    if (object.at("op").get<std::string>() != op) continue;
    cases.push_back({object.at("ring").get<std::string>(), object.at("args"), object.at("expect"),
                     object.at("unique").get<bool>(), name + ":" + std::to_string(number)});
  }
  EXPECT_FALSE(cases.empty()) << "no case of " << op << " in " << name;
  return cases;
}

Integer to_integer(const Json& value) {
  return Integer(value.is_string() ? value.get<std::string>() : value.dump());
}

std::vector<Integer> to_integers(const Json& list) {
  std::vector<Integer> result;
  for (const Json& value : list) result.push_back(to_integer(value));
  return result;
}

std::vector<std::size_t> to_positions(const Json& list) {
  std::vector<std::size_t> result;
  for (const Json& value : list) result.push_back(value.get<std::size_t>() - 1);
  return result;
}

Matrix to_matrix(const Ring& ring, const Json& value) {
  if (value.is_object()) {
    return {ring, value.at("shape")[0].get<std::size_t>(), value.at("shape")[1].get<std::size_t>()};
  }
  std::vector<std::vector<Integer>> rows;
  if (value.empty() || !value[0].is_array()) {
    rows.push_back(to_integers(value));
  } else {
    for (const Json& row : value) rows.push_back(to_integers(row));
  }
  return {ring, rows};
}

}  // namespace exalin::test
