#include "cli/command_fixture.hpp"

// Other programs load what the command writes, and compute with it or write it again.

#define EXALIN_REQUIRE_PROGRAM(probe) \
  EXALIN_REQUIRE(run(probe).status == 0, "a program, as this failed: " + std::string(probe))

namespace exalin {
namespace {

TEST_F(ExternalCommand, IsReadBackByGap) {
  EXALIN_REQUIRE_PROGRAM("command -v gap");
  std::string script;
  std::vector<std::string> tables;
  for (const std::string options : {"--bits 300", "--ring QQ", "--ring 'GF(7)'", "--ring 'GF(9)'",
                                    "--ring 'GF(65537)'", "--ring 'GF(3^11)'", "--ring Z/12"}) {
    const std::string name = std::to_string(tables.size()) + ".g";
    tables.push_back(output("exalin random 4 4 " + options + " -o " + name + " && exalin mul " +
                            name + ' ' + name));
    script += "PrintTo(\"square" + name + "\", ReadAsFunction(\"" + name + "\")()^2);\n";
  }
  save("script", script);
  ASSERT_EQ(output("gap -q -A -r --bare --quitonbreak <script >log || cat log"), "");
  for (std::size_t i = 0; i < tables.size(); ++i) {
    EXPECT_EQ(output("exalin convert square" + std::to_string(i) + ".g"), tables[i]);
  }
}

TEST_F(ExternalCommand, IsReadBackByPari) {
  EXALIN_REQUIRE_PROGRAM("command -v gp");
  for (const std::string options : {"3 4 --bits 300", "1 3", "3 1", "1 1", "2 2 --ring QQ",
                                    "3 2 --ring 'GF(7)'", "2 2 --ring Z/12"}) {
    ASSERT_EQ(run("exalin random " + options + " -o a.gp").status, 0);
    EXPECT_EQ(output("echo 'print(read(\"a.gp\")~)' | gp -q -f | exalin convert -"),
              output("exalin transpose a.gp"))
        << options;
  }
}

TEST_F(ExternalCommand, IsReadBackByFplll) {
  EXALIN_REQUIRE_PROGRAM("command -v fplll");
  ASSERT_EQ(run("exalin random 6 7 --bits 100 -o a.fplll").status, 0);
  EXPECT_EQ(output("fplll a.fplll | exalin hermite -"), output("exalin hermite a.fplll"));
}

TEST_F(ExternalCommand, IsReadBackBySciPy) {
  EXALIN_REQUIRE_PROGRAM("/usr/bin/python3 -c 'import scipy'");
  const std::string table = output(
      "exalin random 5 7 --bits 40 --density 0.5 -o a.npy && exalin convert a.npy -o a.mtx.gz && "
      "exalin convert a.npy -o a.csv && exalin transpose a.npy");
  save("script", R"(
import numpy, scipy.io
a = numpy.load("a.npy")
assert (scipy.io.mmread("a.mtx.gz").toarray() == a).all()
assert (numpy.loadtxt("a.csv", delimiter=",", dtype=int) == a).all()
numpy.save("t.npy", a.T)
numpy.save("f.npy", a.T.astype(">f8"))
scipy.io.mmwrite("t.mtx", a.T)
)");
  ASSERT_EQ(output("/usr/bin/python3 script"), "");
  for (const std::string name : {"t.npy", "f.npy", "t.mtx"}) {
    EXPECT_EQ(output("exalin convert " + name), table) << name;
  }
}

TEST_F(ExternalCommand, ExchangesArchivesWithNumPyAndSciPy) {
  EXALIN_REQUIRE_PROGRAM("/usr/bin/python3 -c 'import scipy'");
  const std::string table = output(
      "exalin random 4 6 --bits 20 --density 0.5 -o a.npy && exalin convert a.npy -o dense.npz && "
      "exalin convert a.npy --sparse -o sparse.npz && exalin transpose a.npy");
  save("script", R"(
import numpy, scipy.sparse
a = numpy.load("a.npy")
assert (numpy.load("dense.npz")["arr_0"] == a).all()
assert (scipy.sparse.load_npz("sparse.npz").toarray() == a).all()
t = scipy.sparse.csr_matrix(a.T)
for layout in "csr", "csc", "coo", "dia":
    scipy.sparse.save_npz(layout, t.asformat(layout), compressed=layout != "coo")
scipy.sparse.save_npz("bsr", t.astype(float).tobsr((3, 2)))
numpy.savez("plain", a.T, n=6)
numpy.savez_compressed("two", hx=a, hz=a.T)
scipy.sparse.save_npz("halves", t / 2 + 0.25 * (t != 0))
)");
  ASSERT_EQ(output("/usr/bin/python3 script"), "");
  for (const std::string name : {"csr", "csc", "coo", "dia", "bsr", "plain"}) {
    EXPECT_EQ(output("exalin convert --quiet - <" + name + ".npz"), table) << name;
  }
  EXPECT_EQ(output("exalin convert --quiet two.npz --pick 2"), table);
  EXPECT_EQ(run("exalin rank two.npz").status, 2);
  EXPECT_EQ(run("exalin rank halves.npz").status, 2);
}

}  // namespace
}  // namespace exalin
