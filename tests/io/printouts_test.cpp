#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "io/outcomes.hpp"

// Matrices as other programs print them.

namespace exalin {
namespace {

const std::filesystem::path io_tests = EXALIN_SOURCE_DIR "/tests/io";

// A file of printouts has "@@@@ the command", "@@ the outcome", perhaps "@ring R", and the text.
struct Printout {
  std::string command;
  std::string expected;
  std::optional<Ring> ring;
  std::string text;
};

std::vector<Printout> printouts_in(const std::filesystem::path& path) {
  std::vector<Printout> printouts;
  std::ifstream in(path);
  for (std::string line; std::getline(in, line);) {
    if (line.starts_with("@@@@ ")) {
      printouts.emplace_back().command = line.substr(5);
    } else if (line.starts_with("@@ ")) {
      printouts.back().expected = line.substr(3);
    } else if (line.starts_with("@ring ")) {
      printouts.back().ring = Ring::parse(line.substr(6));
    } else if (!printouts.empty()) {
      printouts.back().text += line + '\n';
    }
  }
  return printouts;
}

std::string with_line_ends(const std::string& text, const std::string& line_end) {
  std::string result;
  for (const char c : text) result += c == '\n' ? line_end : std::string(1, c);
  return result;
}

TEST(Printouts, AreReadRightOrRefusedWithTheCause) {
  constexpr std::string_view refused = "refused:";
  std::size_t count = 0;
  for (const auto& file : std::filesystem::directory_iterator(io_tests / "printouts")) {
    for (const auto& [command, expected, ring, text] : printouts_in(file.path())) {
      SCOPED_TRACE(file.path().filename().string() + ": " + command);
      ++count;
      if (expected.starts_with(refused)) {
        const std::string cause = expected.substr(std::min(refused.size() + 1, expected.size()));
        expect_errors({{text, cause}}, {.ring = ring});
        continue;
      }
      const std::string read = outcome(text, {.ring = ring});
      EXPECT_EQ(read, expected) << text;
      if (read != expected) continue;
      EXPECT_EQ(outcome(with_line_ends(text, "\r\n"), {.ring = ring}), expected);
      EXPECT_EQ(outcome("My notes\n\n```text\n" + text + "```\n", {.ring = ring}), expected);
      EXPECT_EQ(outcome(text.substr(0, text.find_last_not_of('\n') + 1), {.ring = ring}), expected);
    }
  }
  EXPECT_GE(count, 180U);
}

// Whatever becomes of one entry, the rest must not pass for the matrix.
TEST(Printouts, AreRefusedWithADamagedEntry) {
  const std::string sample = "ZZ 1 -2 3 | 40 5 0 | 7 8 -100";
  for (const auto& file : std::filesystem::directory_iterator(io_tests / "printouts")) {
    for (const auto& [command, expected, ring, text] : printouts_in(file.path())) {
      for (const std::string entry : {"-2", "40", "-100"}) {
        const std::size_t at = text.rfind(entry);
        if (expected != sample || at == text.npos || text[at + entry.size()] == '.') continue;
        for (const std::string damage : {"", "?", "x", "nan", "oops", "...", "1 1", "2.5"}) {
          const std::string damaged = std::string(text).replace(at, entry.size(), damage);
          const std::string read = outcome(damaged);
          EXPECT_TRUE(read.starts_with("input: ") || read.find(" & ") != read.npos) << read << '\n'
                                                                                    << damaged;
        }
      }
    }
  }
}

std::string outcome_of_facts(const nlohmann::json& facts) {
  std::string expected;
  for (const auto& rows : facts["matrices"]) {
    expected +=
        (expected.empty() ? "" : " & ") + Ring::parse(facts["ring"].get<std::string>()).name();
    for (const auto& row : rows) {
      if (&row != &rows.front()) expected += " |";
      for (const auto& entry : row) {
        expected += ' ' + (entry.is_string() ? entry.get<std::string>() : entry.dump());
      }
    }
  }
  return expected;
}

TEST(ReportedFiles, GiveTheirContents) {
  const auto expected = nlohmann::json::parse(std::ifstream(io_tests / "reported/expected.json"));
  for (const auto& [name, facts] : expected.items()) {
    SCOPED_TRACE(name);
    std::ostringstream text;
    text << std::ifstream(io_tests / "reported" / name).rdbuf();
    ReadOptions options;
    if (facts.contains("given_ring")) options.ring = Ring::parse(facts["ring"].get<std::string>());
    const std::string read = outcome(text.str(), options, name);
    if (facts.contains("refused") || name == "no-letter.sms") {
      EXPECT_TRUE(read.starts_with(name + ": line ")) << read;
    } else {
      EXPECT_EQ(read, outcome_of_facts(facts));
    }
  }
  EXPECT_EQ(expected.size(), 30U);
}

}  // namespace
}  // namespace exalin
