#include "cli/command_fixture.hpp"

namespace exalin {
namespace {

TEST_F(Command, ReadsBackSeveralMatricesInEveryFormat) {
  save("a.txt", "2 4 4\n-6 6 12\n10 -4 -16\n");
  const std::string right = output("exalin smith a.txt --transform | exalin convert - --pick 3");
  for (const std::string format : {"csv", "tsv", "json", "gap", "pari", "fplll", "rows", "counted",
                                   "sms", "triples", "mtx", "meataxe", "cmeataxe", "npy"}) {
    EXPECT_EQ(output("exalin smith a.txt --transform --to " + format +
                     " | exalin convert --quiet - --pick 3"),
              right)
        << format;
  }
  EXPECT_EQ(run("exalin smith a.txt --transform --to npz >all.npz").status, 2);
}

TEST_F(ExternalCommand, AnswersForRealFiles) {
  EXALIN_REQUIRE_SHARED();
  fs::create_directory_symlink(fs::absolute(test::shared_path("")), folder / "data");
  EXPECT_EQ(output("exalin rank data/formats/Bmax4G0-f2r180B0.m1"), "180\n");
  expect_json(
      "exalin info - < data/formats/Bmax4G0-f2r180B0.m2",
      R"j({"format": "meataxe", "ring": "GF(2)", "rows": 180, "cols": 180, "nonzeros": 16052})j");
  EXPECT_EQ(output("exalin divisors data/inputs/edim-242.txt --prime 2"),
            "94 78 69 57 23 23 9 2 2\n");
  expect_json(
      "exalin divisors data/inputs/edim-34.txt",
      R"({"rank": 34, "divisors": [[2,6],[6,15],[12,3],[48,6],[144,1],[1008,2],[15120,1]]})");
}

TEST_F(Command, GivesTheSameAnswersSparsely) {
  ASSERT_EQ(output("exalin random 40 40 --density 0.1 --bits 1 -o b.mtx.gz"), "");
  for (const std::string job :
       {"rank b.mtx.gz", "det b.mtx.gz", "divisors b.mtx.gz", "divisors b.mtx.gz --prime 2",
        "kernel b.mtx.gz --right", "hermite b.mtx.gz", "smith b.mtx.gz", "inverse a",
        "echelon b.mtx.gz --ring Z/8", "mul b.mtx.gz b.mtx.gz", "reduce singular singular"}) {
    EXPECT_EQ(output("exalin " + job + " --sparse"), output("exalin " + job + " --dense")) << job;
  }
  expect_failure("exalin rank a --dense --sparse", 2, "exclude");
}

TEST_F(Command, ChoosesSparseStorage) {
  save("vast", "100000000 100000000 M\n7 99999999 6\n100000000 1 4\n0 0 0\n");
  EXPECT_EQ(output("exalin transpose vast --ring 'GF(3)' | exalin rank - --memory 9M"), "1\n");
  EXPECT_EQ(output("exalin add vast vast --json | exalin divisors -"), "4 1\n24 1\n");
  EXPECT_EQ(output("exalin kernel vast --ring QQ --count 3 | exalin rank - --bound 5"), "3\n");
  expect_json("exalin rank vast --probable", R"({"rank": 2, "error_bound": 0})");
  expect_failure("exalin rank vast --dense", 3, "needs about");
  expect_failure("exalin kernel vast --memory 1G", 3, "needs about");
}

TEST_F(Command, ReadsSizesAndRealNumbers) {
  for (const std::string size : {"1.5G", "+1.5gib", "1536MB", "0x600M", "1610612736B", "15e8"}) {
    EXPECT_EQ(output("exalin rank a --memory " + size), "2\n");
  }
  expect_failure("exalin random 9000 9000 --memory 0.5k", 3, "512");
  for (const std::string size : {"G", "0", "4X", "4iB", "'4 G'", "inf", "nan", "1e30"}) {
    expect_failure("exalin rank a --memory " + size, 2, "a size like");
  }
  EXPECT_EQ(output("exalin rank a --time-limit .6e2"), "2\n");
  expect_failure("exalin rank a --time-limit 5s", 2, "a number from");
}

TEST_F(Command, PrintsJsonOnOneLineWithExactNumbers) {
  save("long", "9007199254740991 0\n0 18014398509481982\n");
  EXPECT_EQ(output("exalin divisors long --json | sed 's/[0-9]*\\.[0-9]\\{6\\}/T/'"),
            R"({"rank": 2, "divisors": [[9007199254740991, 1], ["18014398509481982", 1]], )"
            "\"seconds\": T}\n");
}

TEST_F(Command, PrintsHomology) {
  const std::string klein = "exalin homology examples/klein-d1.sms examples/klein-d2.sms";
  EXPECT_EQ(output(klein), "H_0 = Z\nH_1 = Z + Z/2\nH_2 = 0\n");
  expect_json(klein, R"({"groups": [{"rank": 1, "torsion": []}, {"rank": 1, "torsion": [[2, 1]]},
                                    {"rank": 0, "torsion": []}]})");
  EXPECT_EQ(output(klein + " --cycles | exalin rank - --pick 2"), "2\n");
  expect_failure("exalin homology a a", 2, "no complex in degree 1");
  expect_failure("exalin homology a singular", 2, "do not chain in degree 1");
}

TEST_F(Command, ComputesWithTheExamples) {
  EXPECT_EQ(output("exalin divisors examples/petersen.txt"), "1 5\n2 1\n10 3\n");
  expect_json("exalin divisors examples/petersen.txt --prime 5", R"({"rank": 9, "counts": [3]})");
  EXPECT_EQ(output("exalin det examples/hilbert.txt"), "1/266716800000\n");
  EXPECT_EQ(output("exalin kernel examples/golay.txt --right | exalin transpose -"),
            output("exalin echelon examples/golay.txt"));  // The code is its own dual.
  expect_json("exalin minpoly examples/petersen.txt --factor",
              R"({"coefficients": [0,10,-7,1], "factors": [[[-5,1],1],[[-2,1],1],[[0,1],1]]})");
  EXPECT_EQ(output("exalin decompose examples/a5-brauer.g examples/a5-ordinary.g --nonnegative"),
            "1 0 0 0\n1 0 1 0\n1 1 0 0\n0 0 0 1\n1 1 1 0\n");
}

TEST_F(Command, HasTheKeysThatScriptsRelyOn) {
  save("b", "1, 0\n");
  expect_json("exalin add a a --ring 'GF(5)'", R"({"matrix": [[2,4],[1,3]]})");
  expect_json("exalin mul a a", R"({"matrix": [[7,10],[15,22]]})");
  expect_json("exalin kronecker b a --ring Z/4", R"({"matrix": [[1,2,0,0],[3,0,0,0]]})");
  expect_json("exalin inverse a", R"({"matrix": [[-2,1],["3/2","-1/2"]]})");
  expect_json("exalin det a --ring Z/2^64", R"({"det": "18446744073709551614"})");
  expect_json("exalin rank a --ring 'GF(2)'", R"({"rank": 1})");
  expect_json("exalin echelon singular --transform",
              R"({"matrix": [[1,0,1],[0,1,1]], "pivots": [1,2], "left": [[1,0,-2],[0,0,1]],
                  "relations": [[1,"-1/2",0]]})");
  expect_json("echo 4 1 | exalin echelon - --ring Z/8",
              R"({"matrix": [[4,1],[0,2]], "pivots": [1,2]})");
  expect_json("exalin kernel singular --ring 'GF(7)'", R"({"matrix": [[1,3,0]]})");
  expect_json("exalin kernel singular --ring QQ --right", R"({"matrix": [[1],[1],[-1]]})");
  expect_json("exalin solve a b --ring 'GF(5)'", R"({"matrix": [[3,1]]})");
  expect_json("exalin transpose b | exalin solve a - --right --ring QQ",
              R"({"matrix": [[-2],["3/2"]]})");
  expect_json("exalin reduce a b --transform", R"({"matrix": [[0,2],[0,4]], "left": [[-1],[-3]]})");
  expect_json("exalin charpoly a --ring 'GF(2)' --factor",
              R"({"coefficients": [0,1,1], "factors": [[[0,1],1],[[1,1],1]]})");
  expect_json("echo 1/2 | exalin charpoly -", R"({"coefficients": ["-1/2",1]})");
  expect_json("echo '[[4,2],[2,3]]' | exalin divisors - --ring Z/16",
              R"({"rank": 2, "divisors": [[1,1],[8,1]]})");
  expect_json("echo '[[4,6],[1,0]]' | exalin decompose a -", R"({"solutions": [[1,1],[-2,1]]})");
  expect_json("exalin decompose a b --nonnegative", R"({"solutions": [null]})");
  EXPECT_FALSE(Json::parse(output("exalin info --json")).at("kernels").empty());
}

TEST_F(Command, FindsShortVectors) {
  save("dual", "2/3 1/3\n1/3 2/3\n");
  expect_json("exalin short-vectors dual --bound 2/3",
              R"({"vectors": [[0,1],[1,-1],[1,0]], "norms": ["2/3","2/3","2/3"], "count": 3})");
  expect_json("exalin short-vectors dual --bound 0", R"({"vectors": [], "norms": [], "count": 0})");
  EXPECT_EQ(output("exalin short-vectors dual --bound 2 --positive"), "0 1\n1 0\n1 1\n");
  save("long",
       "200000000000000000000 -100000000000000000000\n"
       "-100000000000000000000 200000000000000000001\n");
  EXPECT_EQ(output("exalin short-vectors long --bound 200000000000000000000 --to csv"), "1,0\n");
  const std::string e8 = "exalin short-vectors examples/e8.txt --bound ";
  EXPECT_EQ(output(e8 + "2 --positive --count"), "120\n");
  expect_json(e8 + "4 --count", R"({"count": 1200})");
  expect_json(e8 + "4 --by-norm", R"({"count": 1200, "counts": [[2,120],[4,1080]]})");

  expect_failure("exalin short-vectors dual", 2, "needs --bound");
  expect_failure(e8 + "x", 2, "--bound needs");
  expect_failure(e8 + "-1", 2, "negative");
  expect_failure(e8 + "2 --ring 'GF(5)'", 2, "GF(5)");
  expect_failure("exalin short-vectors a --bound 1", 2, "not symmetric");
  expect_failure("printf '1,2\\n2,1\\n' | exalin short-vectors - --bound 1", 2, "indefinite");
  expect_failure(e8 + "100 --memory 10M", 3, "--count");
  expect_failure(e8 + "60 --time-limit 0.1", 3, "--count");
}

TEST_F(Command, FindsEmbeddings) {
  const std::string a5 = "exalin embeddings examples/a5-cartan.txt --positive";
  expect_json(a5, R"({"vectors": [[0,0,1],[0,1,0],[2,1,1],[1,0,0],[1,0,1],[1,1,0],[1,1,1]],
                      "norms": [1,1,1,"3/4","3/4","3/4","3/4"], "solutions": [[1,2,3],[4,5,6,7]]})");
  EXPECT_EQ(output(a5 + " | exalin convert - --pick 2"), "1 0 0\n1 0 1\n1 1 0\n1 1 1\n");
  EXPECT_EQ(output(a5 + " --max-dim 3 | exalin convert -"), "0 0 1\n0 1 0\n2 1 1\n");
  expect_json("exalin embeddings examples/e8.txt",
              R"({"vectors": [], "norms": [], "solutions": []})");
  expect_failure("exalin embeddings examples/hilbert.txt", 2, "integer");
  expect_failure("echo 0 | exalin embeddings -", 2, "singular");
  expect_failure("echo 1000000 | exalin embeddings - --memory 10M", 3, "--max-dim");
}

// Most of these results are not canonical.
TEST_F(Command, GivesTheSameOnAllKernelsAndThreads) {
  ASSERT_EQ(run("exalin random 70 50 --bits 40 -o tall && "
                "exalin random 500 400 --ring 'GF(3)' --rank 300 -o finite && "
                "exalin random 200 150 --ring Z/72 --density 0.02 -o residues && "
                "exalin random 900 800 --ring 'GF(251)' --density 0.004 -o sparse.mtx")
                .status,
            0);
  for (const std::string job :
       {"lll tall --transform", "smith tall --transform", "kernel tall --reduced",
        "echelon finite --transform", "solve finite finite", "smith residues --transform",
        "kernel sparse.mtx --any-basis",
        "homology examples/klein-d1.sms examples/klein-d2.sms --cycles"}) {
    const std::string plain = output("EXALIN_ISA=portable exalin --threads 1 " + job);
    EXPECT_GT(plain.size(), 100U) << job;
    EXPECT_TRUE(output("exalin " + job) == plain) << job;
  }
}

TEST_F(Command, ReadsItsOwnOutput) {
  const std::string random = "exalin random 7 9 --ring 'GF(9)' --rank 4 --seed 3";
  const std::string table = output(random);
  for (const std::string option : {"--json", "--to cmat", "--to meataxe", "--to gap", "--to csv"}) {
    EXPECT_EQ(output(random + " " + option + " | exalin convert -"), table) << option;
  }
  EXPECT_EQ(output(random + " -o r.m1 && head -n 1 r.m1 && exalin rank r.m1"), "1 9 7 9\n4\n");
  EXPECT_EQ(output("exalin echelon r.m1 --transform | exalin mul - r.m1 --pick 2"),
            output("exalin echelon r.m1"));
  expect_json("exalin echelon a -o e.json", R"({"pivots": [1,2]})");
  EXPECT_EQ(output("exalin rank e.json -o rank.txt && cat rank.txt"), "2\n");
}

TEST_F(Command, DrawsRandomMatrices) {
  EXPECT_EQ(output("exalin random 5 5 --threads 1"), output("exalin random 5 5 --threads 2"));
  EXPECT_NE(output("exalin random 5 5"), output("exalin random 5 5 --seed 1"));
  EXPECT_EQ(output("exalin random 9 8 --ring QQ --rank 5 --bits 70 | exalin rank -"), "5\n");
  const Json info = Json::parse(
      output("exalin random 100 100 --ring 'GF(2)' --density 0.2 | exalin info - --json"));
  EXPECT_NEAR(info.at("nonzeros").get<double>(), 2000, 200);
}

TEST_F(Command, SaysInOneLineWhatIsWrong) {
  save("ragged", "1 0\n0 1 5\n");
  save("gf2", "1 2 2 2\n10\n01\n");
  expect_failure("exalin inverse singular", 1, "singular");
  expect_failure("echo 0 0 1 | exalin solve singular - --ring QQ", 1, "no solution");
  expect_failure("exalin rank 'mis\nsing'", 2, "mis\\x0asing: No such file");
  expect_failure("exalin rank examples", 2, "directory");
  expect_failure("exalin det ragged", 2, "ragged: line 2, column 6: row 2");
  expect_failure("head -c 12 gf2 | exalin rank -", 2, "standard input: line 3, column 2");
  expect_failure("exalin rank a --ring 'GF(6)'", 2, "not a prime power");
  expect_failure("exalin rank a --ring Z/6", 2, "Z/6");
  expect_failure("exalin mul a singular", 2, "3 x 3");
  expect_failure("exalin add a gf2", 2, "a is over ZZ, but gf2 is over GF(2)");
  expect_failure("exalin det examples/a5-brauer.g", 2, "cyclotomics");
  expect_failure("exalin divisors a --prime 4", 2, "needs a prime");
  expect_failure("exalin divisors examples/hilbert.txt", 2, "1/2");
  expect_failure("cat gf2 gf2 | exalin rank -", 2, "2 matrices");
  expect_failure("exalin rnak a", 2, "\"rnak\" is not a command");
  expect_failure("exalin mul a", 2, "B is required");
  expect_failure("exalin rank a --right", 2, "--right");
  expect_failure("exalin rank a --memory lots", 2, "--memory");
  expect_failure("exalin random 9000 9000 --memory 1M", 3, "memory");
  expect_failure("exalin convert a -o nowhere/b", 3, "nowhere/b");
  expect_failure("exalin convert a >/dev/full", 3, "No space");
}

TEST_F(Command, ReducesLattices) {
  save("basis", "[[1 0]\n[7 2]]\n");
  EXPECT_EQ(output("exalin lll - < basis"), "[[1 0]\n[0 2]\n]\n");
  EXPECT_EQ(output("exalin lll basis --to csv"), "1,0\n0,2\n");
  EXPECT_EQ(output("exalin lll basis --transform | exalin convert - --pick 2"), "1 0\n-7 1\n");
  EXPECT_EQ(output("echo '[[0 0]]' | exalin lll - | exalin transpose - --to gap"),
            output("exalin random 2 0 --to gap"));
  expect_json("echo '[[3,5],[0,0]]' | exalin lll - --transform",
              R"({"matrix": [[3,5]], "left": [[1,0]], "relations": [[0,1]]})");
  save("gram", "1 0\n0 3/4\n");
  expect_json("exalin lll gram --gram --delta 0.75", R"({"matrix": [[1,0],[0,"3/4"]]})");
  expect_json("exalin lll gram --gram --delta 0.75000000000000000000001",
              R"({"matrix": [["3/4",0],[0,1]]})");
  expect_failure("echo '[[1,2],[2,1]]' | exalin lll - --gram", 2, "indefinite");
  expect_failure("exalin lll a --gram", 2, "not symmetric");
  expect_failure("exalin lll a --delta 1/4", 2, "above 1/4");
  expect_failure("exalin lll a --delta .-5", 2, "--delta needs");
  expect_failure("exalin lll a --ring 'GF(5)'", 2, "ZZ or QQ");
  expect_failure("exalin lll a --time-limit 0", 3, "time limit");
}

TEST_F(Command, WorksWithNormalFormsAndLattices) {
  save("numbers", "10007 10009 10037\n");
  save("even", "2 0\n0 2\n");
  expect_json("exalin hermite a --transform",
              R"({"matrix": [[1,0],[0,2]], "left": [[-2,1],[3,-1]]})");
  expect_json("echo '[[1,2],[0,3]]' | exalin hermite - --reduced", R"({"matrix": [[1,-1],[0,3]]})");
  expect_json("exalin smith singular", R"({"matrix": [[1,0,0],[0,1,0],[0,0,0]]})");
  for (const std::string option : {"--reduced", "--ring Z/8"}) {
    expect_json("exalin smith a --transform " + option + " >s && " + "exalin convert a " +
                    (option == "--reduced" ? "" : option) +
                    " | exalin mul s - --pick 2,1 | exalin mul - s --pick 1,3",
                R"({"matrix": [[1,0],[0,2]]})");
  }
  expect_json("echo 6 -10 0 | exalin gcd -", R"({"gcd": 2, "coefficients": [2,1,0]})");
  expect_json("echo 20 7 6 | exalin gcd - --reduced", R"({"gcd": 1, "coefficients": [0,1,-1]})");
  expect_json("echo 2 1 1 | exalin kernel - --right", R"({"matrix": [[1,0],[0,1],[-2,-1]]})");
  EXPECT_EQ(output("exalin kernel numbers --right --reduced | tr -d -"), "14 377\n15 313\n1 688\n");
  expect_json("echo 2 | exalin solve numbers - --right --reduced", R"({"matrix": [[-1],[1],[0]]})");
  expect_json("exalin solve a even", R"({"matrix": [[-4,2],[3,-1]]})");
  expect_json("exalin intersect a even", R"({"matrix": [[2,0],[0,2]]})");
  expect_json("echo 6,0 | exalin complement even -",
              R"({"complement": [[0,2]], "sub": [[6,0]], "moduli": [3]})");
  expect_failure("exalin solve even a", 1, "no solution");
  expect_failure("exalin complement even a", 2, "row 1 of a does not lie in the lattice of even");
  expect_failure("exalin intersect a singular", 2, "2 x 2 and 3 x 3");
  expect_failure("exalin hermite examples/hilbert.txt", 2, "1/2");
  expect_failure("exalin hermite a --ring 'GF(5)'", 2, "not over GF(5)");
  expect_failure("exalin kernel a --ring QQ --reduced", 2, "over ZZ only");
  expect_failure("exalin gcd a", 2, "one row or one column");
}

TEST_F(Command, LeavesAnOlderFileIntact) {
  ASSERT_EQ(run("echo old >kept && mkfifo pipe").status, 0);
  const auto files = file_count();
  // Opening the pipe returns once the command has opened it too, and so is under way.
  const std::string waiting = "exalin convert pipe -o kept & exec 3>pipe; ";
  expect_failure("exalin inverse singular -o kept", 1, "singular");
  expect_failure("exalin convert a --to cmat -o kept", 2, "cannot hold");
  expect_failure("ulimit -f 1; exalin random 99 99 -o kept", 3, "too large");
  expect_failure("exalin random 999 999 -o kept --time-limit 0", 3, "time limit");
  expect_failure("exalin convert pipe -o kept --time-limit 0.01", 3, "time limit");
  expect_failure(waiting + "kill -INT $!; wait $!", 130, "interrupted");
  EXPECT_EQ(load("kept"), "old\n");
  EXPECT_EQ(file_count(), files);
  EXPECT_EQ(output("ln -s kept link && exalin convert a --to csv -o link && cat kept"),
            "1,2\n3,4\n");
}

TEST_F(Command, KeepsNotesOutOfTheResult) {
  save("labelled", "x,y\n1,2\n");
  const Result result = run("exalin convert labelled");
  EXPECT_EQ(result.out, "1 2\n");
  EXPECT_PRED_FORMAT2(IsSubstring, "skipped text", result.err);
  EXPECT_EQ(run("exalin convert labelled --quiet").err, "");
  EXPECT_EQ(run("exalin random 400 400 | head -c 1").err, "");
}

}  // namespace
}  // namespace exalin
