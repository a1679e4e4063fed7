#include "cli/command_fixture.hpp"

// Where results go, and that none is lost on the way.

namespace exalin {
namespace {

TEST_F(Command, WritesToDescriptorsWhereTheyStand) {
  ASSERT_EQ(run("ln -s /dev/stdout alias && mkdir in && ln -s /dev/fd in/fd").status, 0);
  for (const std::string way : {"/dev/stdout >>log", "/dev/stderr 2>>log", "/dev/fd/7 7>>log",
                                "/proc/self/fd/1 >>log", "alias >>log", "in/fd/5 5>>log"}) {
    EXPECT_EQ(output("echo old >log; exalin det a -o " + way + "; cat log"), "old\n-2\n") << way;
  }
  EXPECT_EQ(output("sh -c 'exec 6>>log; (exalin rank a -o /proc/$$/fd/6 6>&-); cat log'"),
            "old\n-2\n2\n");
  EXPECT_EQ(output("echo before; exalin convert a --to csv -o /dev/stdout; echo after"),
            "before\n1,2\n3,4\nafter\n");
  expect_failure("exalin det - -o /dev/stdin <a", 3, "Bad file descriptor");
  expect_failure("exalin det a -o /dev/fd/99", 3, "Bad file descriptor");
  EXPECT_EQ(load("a"), "1, 2\n3, 4\n");
}

TEST_F(Command, WritesThroughSymbolicLinks) {
  ASSERT_EQ(run("mkdir in && ln -s ../new in/second && ln -s in/second first").status, 0);
  expect_failure("exalin inverse singular -o first", 1, "singular");
  EXPECT_FALSE(fs::exists(folder / "new"));
  EXPECT_EQ(output("exalin det a -o first && cat new && exalin rank a -o first && cat new"),
            "-2\n2\n");
  EXPECT_TRUE(fs::is_symlink(folder / "first") && fs::is_symlink(folder / "in/second"));
  expect_failure("ln -s loop loop; exalin det a -o loop", 3, "levels of symbolic links");
  expect_failure("ln -s absent/x far; exalin det a -o far", 3, "No such file");
}

TEST_F(Command, WritesThroughHardLinks) {
  ASSERT_EQ(run("echo an older text >one && ln one other").status, 0);
  const auto files = file_count();
  expect_failure("exalin inverse singular -o one", 1, "singular");
  expect_failure("ulimit -f 1; exalin random 99 99 -o one", 3, "too large");
  EXPECT_EQ(load("other"), "an older text\n");
  for (const std::string job : {"det a", "random 700 700", "random 600 600", "rank a"}) {
    EXPECT_TRUE(output("exalin " + job + " -o one && cat other") == output("exalin " + job)) << job;
  }
  EXPECT_EQ(file_count(), files);
}

TEST_F(Command, RefusesAFormatBeforeItComputes) {
  ASSERT_EQ(run("echo 2 4 >row && echo '[[2,1],[1,2]]' >gram").status, 0);
  const auto files = file_count();
  // After the computation, these would end with status 1, or keep their result in a file.
  for (const std::string job : {"inverse singular",
                                "echelon a",
                                "echelon a --transform",
                                "reduce a a",
                                "kernel a",
                                "kernel a --any-basis",
                                "solve a row",
                                "convert a",
                                "transpose a",
                                "add a a",
                                "mul a a",
                                "kronecker a a",
                                "random 2 2",
                                "hermite a",
                                "smith a",
                                "gcd row",
                                "intersect a a",
                                "complement a a",
                                "lll a",
                                "charpoly a",
                                "minpoly a",
                                "divisors a",
                                "decompose a a",
                                "homology a --cycles",
                                "short-vectors gram --bound 2",
                                "embeddings gram",
                                "short-vectors gram --bound 2 --by-norm"}) {
    expect_failure("exalin " + job + " -o x.cmat", 2, "cmat cannot hold a result over");
  }
  expect_failure("exalin inverse singular --to npy", 2, "over QQ: it is for integers");
  expect_failure("exalin inverse singular --ring 'GF(4)' --quiet --to sms", 2,
                 "a result over GF(2^2)");
  for (const std::string job :
       {"rank a", "det a", "info a", "homology a", "divisors a --prime 2", "charpoly a --json",
        "short-vectors gram --bound 2 --count", "manual", "completion bash"}) {
    expect_failure("exalin " + job + " -o x.npy", 2, "no matrix");
  }
  EXPECT_EQ(file_count(), files);
  for (const std::string job : {"mul a a", "echelon a", "kernel a"}) {
    expect_failure("exalin " + job + " --ring 'GF(9, x^2+1)' --quiet --checkpoint state -o x.cmat",
                   2, "cannot hold a result over");
    fs::remove_all(folder / "state");
  }
  EXPECT_EQ(output("echo '[[1,2],[0,1]]' | exalin inverse - -o x.mtx && exalin det x.mtx"), "1\n");
  EXPECT_EQ(output("exalin divisors a --ring 'GF(4)' --to sms | exalin convert -"), "1 1\n");
}

TEST_F(Command, KeepsAResultThatTheFormatRefuses) {
  const std::string inverse = output("exalin inverse a");
  save("x.mtx", "older\n");
  expect_failure("exalin inverse a -o x.mtx", 2, "; the result is kept in x-kept.txt");
  EXPECT_EQ(load("x-kept.txt"), inverse);
  EXPECT_EQ(load("x.mtx"), "older\n");

  ASSERT_EQ(run("ln -s absent x-kept-2.txt").status, 0);
  expect_failure("exalin convert examples/hilbert.txt -o x.mtx", 2, "kept in x-kept-3.txt");
  EXPECT_EQ(load("x-kept.txt"), inverse);
  EXPECT_FALSE(fs::exists(folder / "absent"));

  expect_failure("exalin inverse a --json -o y.mtx", 2, "kept in y-kept.json");
  EXPECT_EQ(output("exalin convert y-kept.json"), inverse);
  expect_failure("exalin inverse a --to mtx -o /dev/stdout", 2, "kept in exalin-inverse-kept.txt");
  EXPECT_EQ(load("exalin-inverse-kept.txt"), inverse);
}

TEST_F(Command, KeepsResultsOfEveryKind) {
  save("vast", "100000000 100000000 M\n7 99999999 6\n0 0 0\n");
  save("sides", "1 0\n4 6\n");
  struct Case {
    std::string job, format, name;
    int status = 2;
  };
  for (const auto& [job, format, name, status] :
       {Case{"echelon a --transform", "mtx", "exalin-echelon-kept.txt"},  // Only "left" is refused.
        Case{"kernel a", "fplll", "exalin-kernel-kept.txt"},
        Case{"random 2 2 --bits 70", "npy", "exalin-random-kept.txt"},
        Case{"charpoly examples/hilbert.txt", "mtx", "exalin-charpoly-kept.txt"},
        Case{"decompose a sides --nonnegative --quiet", "sms", "exalin-decompose-kept.txt"},
        Case{"convert examples/a5-brauer.g", "csv", "exalin-convert-kept.g"},
        Case{"transpose vast", "npy", "exalin-transpose-kept.mtx", 3}}) {
    expect_failure("exalin " + job + " --to " + format, status, "kept in " + name);
    EXPECT_EQ(load(name), output("exalin " + job));
  }
}

}  // namespace
}  // namespace exalin
