#pragma once
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "support/cases.hpp"

// The built command, as a shell runs it in a scratch folder.

namespace exalin {

namespace fs = std::filesystem;
using test::Json;
using testing::IsSubstring;

class Command : public testing::Test {
 protected:
  struct Result {
    int status;
    std::string out;
    std::string err;
  };

  void SetUp() override {
    std::string pattern = fs::temp_directory_path() / "exalin-test-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    folder = pattern;
    fs::create_directory_symlink(EXALIN_SOURCE_DIR "/examples", folder / "examples");
    save("a", "1, 2\n3, 4\n");
    save("singular", "1 2 3\n2 4 6\n0 1 1\n");
  }
  void TearDown() override { fs::remove_all(folder); }

  void save(const std::string& name, const std::string& text) const {
    std::ofstream(folder / name) << text;
  }

  [[nodiscard]] std::string load(const std::string& name) const {
    std::ostringstream text;
    text << std::ifstream(folder / name).rdbuf();
    return text.str();
  }

  [[nodiscard]] Result run(const std::string& script) const {
    const std::string line = "cd '" + folder.string() +
                             "' && PATH='" EXALIN_BINARY_DIR "':$PATH && (" + script +
                             ") </dev/null >out 2>err";
    const int status = std::system(line.c_str());
    return {WEXITSTATUS(status), load("out"), load("err")};
  }

  [[nodiscard]] std::string output(const std::string& script) const {
    const Result result = run(script);
    EXPECT_EQ(result.status, 0) << script << ": " << result.err;
    return result.out;
  }

  // The report without its time, and with matrices as their entries.
  void expect_json(const std::string& script, const char* expected) const {
    Json report = Json::parse(output(script + " --json"));
    EXPECT_GE(report.at("seconds").get<double>(), 0);
    report.erase("seconds");
    for (Json& value : report) {
      if (value.is_object()) value = Json(value.at("entries"));
    }
    EXPECT_EQ(report.dump(), Json::parse(expected).dump()) << script;
  }

  void expect_failure(const std::string& script, int status, const std::string& cause) const {
    SCOPED_TRACE(script);
    const Result result = run(script);
    EXPECT_EQ(result.status, status);
    EXPECT_EQ(result.out, "");
    EXPECT_PRED_FORMAT2(IsSubstring, cause, result.err);
    EXPECT_EQ(result.err.find('\n'), result.err.size() - 1) << result.err;
  }

  [[nodiscard]] auto file_count() const {
    return std::distance(fs::directory_iterator(folder), fs::directory_iterator());
  }

  fs::path folder;
};

/// For the tests that need other programs or the public test data.
using ExternalCommand = Command;

}  // namespace exalin
