#include "cli/command_fixture.hpp"

// The command as a person meets it.

namespace exalin {
namespace {

class AtATerminal : public Command {
 protected:
  [[nodiscard]] std::string screen(const std::string& script) const {
    save("typed", "stty cols 40 rows 24; " + script);
    std::string text = output("script -qec 'sh typed' /dev/null");
    std::erase(text, '\r');
    return text;
  }
};

TEST_F(AtATerminal, ResultsAreReadable) {
  EXPECT_EQ(screen("exalin inverse a"), " -2    1\n3/2 -1/2\n");
  EXPECT_EQ(screen("exalin convert a --ring Z/4"), "# exalin table v1: 2 x 2 over Z/4\n1 2\n3 0\n");
  EXPECT_EQ(screen("exalin divisors examples/petersen.txt"), "1^5 2 10^3\n");
  EXPECT_EQ(screen("exalin charpoly a"), "x^2 - 5*x - 2\n");
  EXPECT_EQ(screen("exalin convert a --to csv"), "1,2\n3,4\n");
  EXPECT_PRED_FORMAT2(IsSubstring, "add -o", screen("exalin convert a --to npy || true"));
}

TEST_F(AtATerminal, LargeMatricesAreShownInPart) {
  for (const std::string shape : {"500 500", "2 30", "3 3 --bits 900", "60 1"}) {
    std::istringstream lines(screen("exalin random " + shape));
    std::vector<std::string> shown;
    for (std::string line; std::getline(lines, line);) shown.push_back(line);
    EXPECT_LE(shown.size(), 52U);
    EXPECT_PRED_FORMAT2(IsSubstring, "-o FILE", shown.back());
    shown.pop_back();
    for (const std::string& line : shown) {
      EXPECT_LE(line.size(), 40U) << shape;
      EXPECT_EQ(line.size(), shown[0].size()) << shape;
    }
  }
}

TEST_F(AtATerminal, ALongRunShowsABar) {
  ASSERT_EQ(run("exalin random 300 300 -o r").status, 0);
  const std::string slow_pipe = "(head -c 200000 r; sleep 1.2; tail -c +200001 r)";
  EXPECT_PRED_FORMAT2(IsSubstring, "....] reading, ", screen(slow_pipe + " | exalin info -"));
}

TEST_F(Command, SuggestsWhatWasMeant) {
  expect_failure("exalin rnak a", 2, "did you mean rank?");
  expect_failure("exalin determ a", 2, "did you mean det?");
  expect_failure("exalin echelon a --tranform", 2, "did you mean --transform?");
  expect_failure("exalin convert a --to jsno", 2, "did you mean json?");
  expect_failure("exalin rank a --ring F_9", 2, "did you mean 'GF(9)'?");
  expect_failure("exalin rank a --ring 'GF(3,2)'", 2, "did you mean 'GF(3^2)'?");
  expect_failure("exalin rank a --ring 'GF(6)'", 2, "did you mean Z/6?");
  expect_failure("exalin rank a --ring 'Zmod(8)'", 2, "did you mean Z/8?");
  expect_failure("exalin rank a --ring Rationals", 2, "did you mean QQ?");
}

TEST_F(Command, AnswersToTheNamesOfTheLibrary) {
  EXPECT_EQ(output("exalin determinant a --memory-limit 1G"), "-2\n");
  save("g", "2, 1\n1, 2\n");
  expect_json("exalin short_vectors g --bound 2 --count --nonnegative", R"({"count": 2})");
  EXPECT_EQ(output("exalin orthogonal_embeddings g --max-dimension 2"),
            output("exalin embeddings g --max-dim 2"));
  EXPECT_PRED_FORMAT2(IsSubstring, "Python: smith_form", output("exalin smith --help"));
}

TEST_F(Command, HasHelpAManualAndCompletions) {
  const auto complete = [&](const std::string& words, int index) {
    save("try", "eval \"$(exalin completion bash)\"; COMP_WORDS=(" + words + "); COMP_CWORD=" +
                    std::to_string(index) + "; _exalin; echo \"${COMPREPLY[*]}\"");
    return output("bash try");
  };
  EXPECT_EQ(complete("exalin ra", 1), "random rank\n");
  EXPECT_EQ(complete("exalin lll --g", 2), "--gram\n");
  EXPECT_EQ(complete("exalin convert a --to cm", 4), "cmat cmeataxe\n");
  const std::string manual = output("exalin manual");
  std::istringstream commands(complete("exalin ''", 1));
  std::size_t count = 0;
  for (std::string name; commands >> name; ++count) {
    const std::string help = output("exalin " + name + " --help");
    const std::size_t start = help.find("exalin " + name, help.find("Example: "));
    ASSERT_NE(start, std::string::npos) << name;
    EXPECT_PRED_FORMAT2(IsSubstring, ".SS \\&" + name.substr(0, name.find('-')), manual);
    const std::string example = help.substr(start, help.find('\n', start) - start);
    if (name == "manual") continue;
    EXPECT_EQ(run(example).status, 0) << example;
  }
  EXPECT_GE(count, 28U);
}

TEST_F(Command, DrawsPictures) {
  EXPECT_EQ(output("exalin spy singular"),
            "+------+\n|######|\n|######|\n|  ####|\n+------+\n3 x 3 over ZZ, 8 nonzeros\n");
  save("corner", "1000000 1000000 M\n1000000 1 5\n0 0 0\n");
  EXPECT_PRED_FORMAT2(IsSubstring, " |\n|#  ", output("exalin spy corner"));
  ASSERT_EQ(run("exalin spy corner -o corner.png && exalin lll a --plot lll.png").status, 0);
  // The width and the height, big-endian.
  EXPECT_EQ(load("corner.png").substr(16, 8), std::string("\0\0\x03\xf0\0\0\x03\xf0", 8));
  EXPECT_EQ(load("lll.png").substr(1, 3), "PNG");
  expect_failure("exalin spy a -o a.pdf", 2, "PNG");
}

TEST_F(Command, LeavesAnOlderFileIntactWhenKilled) {
  ASSERT_EQ(run("echo old >kept && mkfifo pipe").status, 0);
  const auto files = file_count();
  EXPECT_EQ(run("exalin convert pipe -o kept & exec 3>pipe; kill -9 $!; wait $!").status, 137);
  EXPECT_EQ(load("kept"), "old\n");
  EXPECT_EQ(file_count(), files);
}

#ifndef __SANITIZE_ADDRESS__  // The sanitizer needs more addresses than the cap leaves.
TEST_F(Command, RefusesFalseSizesUnderACapOnMemory) {
  const std::string capped = " | (ulimit -v 1000000; exalin inverse - --dense)";
  expect_failure("echo 'matrix field=2 rows=4000000000 cols=4000000000'" + capped, 2, "ends");
  expect_failure("echo 'matrix(4000000000, 4000000000)'" + capped, 3, "memory");
  expect_failure("printf '50000 50000 M\\n0 0 0'" + capped, 3, "memory");
  expect_failure("echo 1 | gzip | gzip" + capped, 2, "twice");
}
#endif

}  // namespace
}  // namespace exalin
