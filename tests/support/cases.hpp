#pragma once
#include <exalin/matrix.hpp>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

// Public test data, which lives outside the repository.

/// Skips the test unless something outside the repository is there; in CI, fails it. The name of
/// its suite starts with "External", which gives it an entry in ctest apart from the other tests.
#define EXALIN_REQUIRE(is_there, what)                               \
  if (!(is_there)) {                                                 \
    if (::exalin::test::is_in_ci()) FAIL() << "CI lacks " << (what); \
    GTEST_SKIP() << "this needs " << (what);                         \
  }

#define EXALIN_REQUIRE_SHARED()                                            \
  EXALIN_REQUIRE(std::filesystem::exists(::exalin::test::shared_path("")), \
                 "the public test data at " + ::exalin::test::shared_path("").string())

namespace exalin::test {

using Json = nlohmann::json;

/// Whether the environment has CI=true.
bool is_in_ci();

/// A path in the folder that EXALIN_SHARED names, by default `shared` beside the checkout.
std::filesystem::path shared_path(std::string_view relative);

/// A call of a GAP function, with its result.
struct Case {
  std::string ring;
  Json args;
  Json expect;
  bool unique;
  std::string place;  ///< File and line, for SCOPED_TRACE.
};

/// The cases of one function in `cases/<file>.jsonl`. Fails the test if there are none.
std::vector<Case> read_cases(std::string_view file, std::string_view op);

Integer to_integer(const Json& value);
std::vector<Integer> to_integers(const Json& list);
/// From positions that count from 1 to positions that count from 0.
std::vector<std::size_t> to_positions(const Json& list);
/// From a list of rows or {"shape": [rows, cols]}. A list of numbers is one row.
Matrix to_matrix(const Ring& ring, const Json& value);

}  // namespace exalin::test
