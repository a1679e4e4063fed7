#include "io/outcomes.hpp"
#include "io/stream/byte_source.hpp"

namespace exalin {
namespace {

TEST(Pari, IsReadAsPrintedAndAsTyped) {
  expect_outcomes({{"[1, -2; 3/4, 5]", "QQ 1 -2 | 3/4 5"},
                   {"[1; 2]", "ZZ 1 | 2"},
                   {"[1, 2]~", "ZZ 1 | 2"},
                   {"[1, 2; 3, 4]~", "ZZ 1 3 | 2 4"},
                   {"Mat(5)", "ZZ 5"},
                   {"Mat([1, 2])\nmatrix(0,3)\n[;]", "ZZ 1 2 & ZZ 0x3 & ZZ 0x0"},
                   {"\\\\ a comment\nA = [1, 2; 3, 4] * Mod(1, 3);", "GF(3) 1 2 | 0 1"},
                   {"%1 = [Mod(1, 6), 0; 7, Mod(5, 6)]", "Z/6 1 0 | 1 5"},
                   {"Mod([1, 2; 3, 4], 2)", "GF(2) 1 0 | 1 0"},
                   {"[[1, 2; 3, 4], Mat(7)]", "ZZ 1 2 | 3 4 & ZZ 7"},
                   {"A = matrix([[1, 2], [3, 4]])", "ZZ 1 2 | 3 4"},
                   {"[1 -2; 3 4]", "ZZ 1 -2 | 3 4"}});
  expect_errors({{"[1, 2; 3]", "row 2 has 1 entry"},
                 {"[1 - 2; 3]", "may subtract"},
                 {"[1, 2; 3, 4", "the file ends"},
                 {"[t + 1, 0; 2*t, 1]", "a variable"},
                 {"[1, 0; 2*t, 1]", "a variable"},
                 {"[Mod(1, 5), Mod(1, 7)]", "mixed"},
                 {"[1/0; 1]", "zero"}});
}

TEST(Pari, IsFoundAfterALongFirstRow) {
  std::string row;
  while (row.size() < detail::ByteSource::chunk_size) row += "1, ";
  const MatrixFile file = read_text('[' + row + "1; " + row + "1]");
  EXPECT_EQ(AnyMatrixView(file.matrices[0]).rows(), 2U);
}

TEST(Counted, GivesWayToATableUnlessItIsNamed) {
  expect_outcomes({{"2 3\n1 2 3\n4 5 6\n", "ZZ 1 2 3 | 4 5 6"},
                   {"2 2  1 2 3 4", "ZZ 1 2 | 3 4"},
                   {"1 3\n1 2 3\n1 1\n7\n", "ZZ 1 2 3 & ZZ 7"},
                   {"2 2\n1 2\n", "ZZ 2 2 | 1 2"},
                   {"0 5\n0 7\n", "ZZ 0 5 | 0 7"},
                   {"2 2 1\n2 3 4\n", "ZZ 2 2 1 | 2 3 4"}});
  expect_outcomes({{"1 2\n3 4\n", "ZZ 1 2 | 3 4"},
                   {"2 2\n1 2\n3 4\n", "ZZ 2 2 | 1 2 | 3 4"},
                   {"2 2 1 2 3 4", "ZZ 2 2 1 2 3 4"},
                   {"0 3", "ZZ 0 3"},
                   {"2 3\n\n1 2 3\n4 5 6\n", "ZZ 1 2 3 | 4 5 6"}});
  EXPECT_TRUE(read_text("1 2\n3 4\n").notes.empty());
  EXPECT_PRED_FORMAT2(IsSubstring, "--from counted", read_text("2 2\n1 2\n3 4\n").notes.at(0));
  EXPECT_TRUE(read_text("2 1\n1 3\n").notes.empty());
  expect_errors({{"3 3\n1 2 3\n4 5 6\n7 8", "the file ends in row 3"}});
  for (const char* name : {"a.4ti2", "a.mat", "a.lat", "a.gra", "a.zhom.gz"}) {
    EXPECT_EQ(outcome("1 2\n3 4\n", {}, name), "ZZ 3 4");
    EXPECT_PRED_FORMAT2(IsSubstring, "ends in row 2", outcome("2 2\n3 4\n", {}, name));
  }
  EXPECT_EQ(outcome("1 2 3\n4 5 6\n", {}, "a.mat"), "ZZ 1 2 3 | 4 5 6");
  expect_outcomes({{"2 2\n1 2\n3 4\n", "ZZ 1 2 | 3 4"}}, {.format = Format::counted});
  for (const IntegerMatrix& a :
       {IntegerMatrix{{2, 2}, {1, 2}, {3, 4}}, IntegerMatrix{{0, 3}}, IntegerMatrix{{1, 1, 5}}}) {
    EXPECT_EQ(std::get<IntegerMatrix>(read_text(written(a, Format::table)).matrices[0]), a);
  }
}

TEST(Triples, AreSparseOnRequestOnly) {
  expect_outcomes({{"1 2 5\n2 1 -1\n", "ZZ 1 2 5 | 2 1 -1"}});
  expect_outcomes({{"1 2 5\n2 1 -1\n1 2 1\n2 3 0", "ZZ 0 6 0 | -1 0 0"}},
                  {.format = Format::triples});
  expect_errors({{"1 2 5 6\n", "three numbers"}, {"0 1 1\n", "outside"}},
                {.format = Format::triples});
}

TEST(NamedFormats, AreNeverReadAsATable) {
  const std::string lines = "3 3 3\n1 1 1\n2 2 5\n3 3 7\n";
  for (const std::string extension : {"mtx", "sms", "m1", "meataxe", "alist", "4ti2", "json", "g",
                                      "gp", "fplll", "cmat", "npy", "npz", "mtx64", "cmeataxe"}) {
    EXPECT_THROW(read_text(lines, {}, "a." + extension), ReadError) << extension;
  }
  EXPECT_EQ(outcome(lines, {}, "a.triples"), "ZZ 1 0 0 | 0 5 0 | 0 0 10");
  EXPECT_EQ(outcome("1 2 1 2\n01\n", {}, "a.mtx"), "GF(2) 0 1");
  EXPECT_EQ(outcome("matrix {{1, 2}}", {}, "a.m2"), "ZZ 1 2");
  for (const std::string banner : {"%", "%% ", "", "# notes\n%%"}) {
    EXPECT_EQ(outcome(banner + "MatrixMarket matrix coordinate integer general\n" + lines),
              "ZZ 1 0 0 | 0 5 0 | 0 0 7");
  }
}

TEST(MatrixMarketFields, FollowQDistRnd) {
  const auto file = [](const std::string& field, const std::string& values) {
    return "%%MatrixMarket matrix array integer general\n% " + field + "\n1 3\n" + values;
  };
  expect_outcomes(
      {{file("Field: GF(7)", "-1 13 2"), "GF(7) 6 6 2"},
       {file("Field: GF(3^2)", "-1 0 2"), "GF(3^2) 0 1 4"},
       {file("Field: GF(25) PrimitiveP(x): x^2-x+2", "-1 1 2"), "GF(5^2) 0 5 8"},
       {file("Field: GF(8) PrimitiveP(x): x^3+x^2+1", "0 1 3"), "GF(2^3, x^3+x^2+1) 1 2 5"},
       {file("Field: GF(9) Format: VectorInt", "-1 3 8"), "GF(3^2) 2 3 8"},
       {file("Field: GF(9) Format: AdditiveInt", "-1 3 8"), "GF(3^2) 2 0 2"},
       {file("Field: GF(7) Format: PowerInt", "-1 0 1"), "GF(7) 0 1 3"},
       {file("a matrix over GF(5)", "-1 0 7"), "GF(5) 4 0 2"},
       {file("Field: optics", "-1 0 7"), "ZZ -1 0 7"}});
  expect_errors({{file("Field: GF(4)", "-2 0 0"), "no exponent"},
                 {file("Field: GF(4) Format: Other", "0 0 0"), "no format"}});
}

TEST(Alist, IsCheckedAgainstItself) {
  const std::string start = "3 2\n2 2\n1 2 1\n2 2\n";
  const std::string padded = start + "1 0\n1 2\n2 0\n1 2\n2 3\n";
  expect_outcomes(
      {{padded, "GF(2) 1 1 0 | 0 1 1"}, {start + "1\n2 1\n2\n1 2\n3 2\n", "GF(2) 1 1 0 | 0 1 1"}});
  EXPECT_EQ(written(Matrix(Ring::finite_field(2), {{1, 1, 0}, {0, 1, 1}}), Format::alist), padded);
  EXPECT_EQ(outcome(padded, {.ring = Ring::integers()}), "ZZ 1 1 0 | 0 1 1");
  expect_errors({{start + "1\n1 2\n2\n1 2\n1 3\n", "row 2 does not agree"},
                 {start + "1\n1 1\n2\n1 2\n2 3\n", "twice"},
                 {start + "3\n1 2\n2\n1 2\n2 3\n", "outside 1 to 2"},
                 {start + "1\n1 2\n2\n1 2\n", "the file ends"},
                 {"3 2 4\n2 2\n", "binary"}},
                {.format = Format::alist});
}

TEST(PrintedRows, AreAligned) {
  EXPECT_EQ(written(IntegerMatrix{{1, 21}, {-4, 8}}, Format::printed_rows), "[ 1 21]\n[-4  8]\n");
}

TEST(Limits, RefuseMuchWorkFromLittleText) {
  expect_errors({{"x := " + std::string(100, '[') + "1", "nesting"},
                 {"x := [[2^9999999]];", "powers of over"},
                 {"x := [[7^600000, 7^600000]];", "powers of over"},
                 {"x := [[1..10000001]];", "a range has at most"},
                 {"x := [[2^62..2^62+1]];", "61 bits"},
                 {"x := [[E(100001)]];", "E(n) needs"},
                 {"x := [[E(317)+E(331)]];", "order above"},
                 {"x := [[(1+E(997))^2]];", "a product of sums"},
                 {"x := [[ZmodnZObj(3, 2^9000)^(2^4000)]];", "exponent is too long"},
                 {"1e10001", "exponent"},
                 {"4294967296 1 M\n0 0 0", "0 to 4294967295"},
                 {"# exalin table v1: 1 x 1 over Z/99999999999^99999\n1", "has over"}});
}

}  // namespace
}  // namespace exalin
