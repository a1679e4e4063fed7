#include <exalin/io.hpp>

#include <fstream>
#include <sstream>

#include "io/outcomes.hpp"
#include "io/stream/byte_source.hpp"
#include "support/cases.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

using namespace std::string_literals;

std::string as_utf16(const std::string& ascii, bool is_big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += is_big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST(ExternalSamples, GiveTheirContents) {
  EXALIN_REQUIRE_SHARED();
  const test::Json expected =
      test::Json::parse(std::ifstream(test::shared_path("formats/expected.json")));
  for (const auto& [name, facts] : expected.items()) {
    SCOPED_TRACE(name);
    const std::string path = test::shared_path("formats/" + name);
    const AnyMatrix matrix = read_matrix(path);
    const AnyMatrixView a(matrix);
    const std::string ring = facts["ring"];
    EXPECT_EQ(a.ring_name(), ring == "permutation" ? "ZZ" : ring);
    ASSERT_EQ(a.rows(), facts["rows"].get<std::size_t>());
    ASSERT_EQ(a.cols(), facts["cols"].get<std::size_t>());
    if (facts.contains("nonzeros")) {
      EXPECT_EQ(a.count_nonzeros(), facts["nonzeros"].get<std::size_t>());
      continue;
    }
    for (std::size_t k = 0; k < a.rows() * a.cols(); ++k) {
      const test::Json& entry = facts["entries"][k / a.cols()][k % a.cols()];
      EXPECT_EQ(entry_text(a, k / a.cols(), k % a.cols()),
                entry.is_string() ? entry.get<std::string>() : entry.dump());
    }
    EXPECT_TRUE(read_text(facts.dump()).matrices[0] == matrix);
  }
  EXPECT_GE(expected.size(), 60U);
}

TEST(ExternalCmat, HasTheBytesThatCvecWrites) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& c : test::read_cases("finite-field", "CVEC_WriteMatToFile")) {
    SCOPED_TRACE(c.place);
    const Matrix a = test::to_matrix(Ring::parse(c.ring), c.args[0]);
    const std::string hex = c.expect;
    std::string bytes;
    for (std::size_t i = 0; i < hex.size(); i += 2) {
      bytes += static_cast<char>(std::stoi(hex.substr(i, 2), nullptr, 16));
    }
    EXPECT_EQ(written(a, Format::cmat), bytes);
    EXPECT_EQ(std::get<Matrix>(read_text(bytes).matrices[0]), a);
  }
}

TEST(Cmat, RefusesDamage) {
  const std::string good =
      written(Matrix(Ring::finite_field(11), {{0, 1, 2, 3, 4, 5, 10}}), Format::cmat);
  ASSERT_EQ(good.substr(40), "\x20\x88\x41\x0a\x0a\0\0\0"s);
  const auto with = [&](std::size_t offset, char byte) {
    return std::string(good).replace(offset, 1, 1, byte);
  };
  expect_errors({{good.substr(0, 20), "byte 20: the file ends inside a header"},
                 {good.substr(0, 45), "byte 45: the file ends in row 1"},
                 {good + "x", "byte 48: there are more bytes"},
                 {with(8, 12), "byte 8: the characteristic 12 is no prime"},
                 {with(16, 0), "byte 16: the degree"},
                 {with(27, 0x7f), "ends in row 2"},
                 {with(35, 0x7f), "ends in row 1"},
                 {with(39, 1), "byte 32: a matrix has"},
                 {with(44, 11), "byte 44: the coefficient 11"},
                 {with(45, 1), "byte 44: bits that hold no entry"}});
  EXPECT_EQ(read_text(good + good).matrices.size(), 2U);
}

// Each format keeps ring, shape and entries, or refuses before it writes.
TEST(Writers, AreReadBack) {
  const Integer huge = power(10, 30);
  std::vector<AnyMatrix> matrices{
      IntegerMatrix{{6, 11, 1, 4}, {1, 2, 3, 4}},
      IntegerMatrix{{huge, -huge}, {Integer(1) << 53, -(Integer(1) << 63)}},
      IntegerMatrix{{0}, {10}},
      IntegerMatrix{{101}, {110}},
      IntegerMatrix{{2, 2}, {1, 2}, {3, 4}},
      IntegerMatrix{{1, 1, 5}},
      IntegerMatrix(0, 0),
      IntegerMatrix(0, 3),
      IntegerMatrix(3, 0),
      random_integer_matrix(3, 50, 60),
      RationalMatrix{{Rational(-1, 3), 2}, {0, Rational(huge, 7)}},
      CyclotomicRows{{1, Cyclotomic::root_of_unity(15) / 2}}};
  for (const char* name :
       {"GF(2)", "GF(3)", "GF(4)", "GF(9)", "GF(11)", "GF(256)", "GF(65537)", "GF(3^50)",
        "GF(2^64)", "GF(2147483647)", "GF(2305843009213693951)", "GF(18446744073709551557)",
        "GF(3^2, x^2+1)", "Z/12", "Z/2^64", "Z/2^100"}) {
    for (const auto& [rows, cols] : {std::pair{0, 2}, {2, 0}, {1, 4}, {2, 4}, {2, 92}}) {
      matrices.emplace_back(test::random(Ring::parse(name), rows, cols, test::next_seed()));
    }
  }
  for (const Format format : all_formats()) {
    SCOPED_TRACE(format_name(format));
    const bool drops_ring = format == Format::sms || format == Format::npz || format == Format::npy;
    std::size_t held = 0;
    for (const AnyMatrix& a : matrices) {
      std::ostringstream out;
      try {
        write_matrix(out, a, {format});
      } catch (const InvalidArgument&) {
        EXPECT_EQ(out.str(), "");
        continue;
      }
      ++held;
      const ReadOptions options{.ring = drops_ring ? AnyMatrixView(a).ring() : std::nullopt};
      EXPECT_TRUE(read_text(out.str(), options).matrices == std::vector{a})
          << detail::quoted_text(out.str());
    }
    const bool is_integral =
        format == Format::counted || format == Format::fplll || format == Format::printed_rows;
    const bool is_narrow = format == Format::cmeataxe || format == Format::npy ||
                           format == Format::npz || format == Format::triples;
    EXPECT_GE(held, format == Format::json    ? matrices.size()
                    : format == Format::alist ? 3U
                    : is_integral             ? 7U
                    : is_narrow               ? 25U
                                              : 45U);
  }
}

TEST(Brackets, AreReadAsEachProgramPrintsThem) {
  expect_outcomes({{"[[1 2 3]\n[4 5 6]]\n", "ZZ 1 2 3 | 4 5 6"},
                   {"[[1 2 ]\n[3 4 ]\n]\n[[5][6]]", "ZZ 1 2 | 3 4 & ZZ 5 | 6"},
                   {"[1 -2]", "ZZ 1 -2"},
                   {"[[1 2] # one, two\n]", "ZZ 1 2"},
                   {"[[]\n[]]", "ZZ 2x0"},
                   {"[ 1 21]\n[ 4\n  1/2]\n", "QQ 1 21 | 4 1/2"},
                   {"[1 12\\\n34 \\\n5]", "ZZ 1 1234 5"},
                   {"[1|2]\n[-+-]\n[3|4]\n", "ZZ 1 2 | 3 4"},
                   {"%3 = \n[1 2]\n\n[3 4]\n\n%4 = \n[5]\n", "ZZ 1 2 | 3 4 & ZZ 5"},
                   {"<2 x 1 integer matrix mod 8>\n[7]\n[0]\n", "Z/8 7 | 0"}});
  expect_outcomes({{"[]", "ZZ 0x0"}, {"[[5]]", "ZZ 5"}}, {.format = Format::fplll});
  expect_errors({{"[[1 2]\n[3]]", "line 2, column 4: row 2 has 1 entry"},
                 {"[[1 2]\n[3 4]", "\"]\""},
                 {"[[1 2]\n[3 4", "\"]\""},
                 {"[[1 2 [3]]]", "expected a number"},
                 {"[[1 2]]]", "column 8"},
                 {"[0 1]\n[a + 1 0]", "--ring"},
                 {"<2 x 1 integer matrix mod 8>\n[7]\n", "announces 2 x 1"}});
}

TEST(Brackets, AreToldFromListsAfterALongFirstEntry) {
  const std::string start = "[[" + std::string(3 * detail::ByteSource::chunk_size, '7');
  EXPECT_EQ(read_text(start + " 1]]").format, Format::fplll);
  EXPECT_EQ(read_text(start + ", 1]]").format, Format::json);
}

TEST(Brackets, AreWrittenAsFplllReadsThem) {
  EXPECT_EQ(written(IntegerMatrix{{1, -2}, {3, 4}}, Format::fplll), "[[1 -2]\n[3 4]\n]\n");
  for (const AnyMatrix& a : std::vector<AnyMatrix>{IntegerMatrix(), IntegerMatrix(2, 0),
                                                   random_integer_matrix(90, 70, 200),
                                                   RationalMatrix{{Rational(1, 2)}}}) {
    EXPECT_TRUE(read_text(written(a, Format::fplll)).matrices == std::vector{a});
  }
  EXPECT_THROW(written(IntegerMatrix(0, 2), Format::fplll), InvalidArgument);
  EXPECT_THROW(written(Matrix(Ring::finite_field(5), 1, 1), Format::fplll), InvalidArgument);
}

TEST(Writers, FollowTheConventionsOfOtherPrograms) {
  const Matrix a(Ring::finite_field(9), {{0, 8}, {3, 1}});
  EXPECT_EQ(written(a, Format::table), "# exalin table v1: 2 x 2 over GF(3^2)\n0 8\n3 1\n");
  EXPECT_EQ(written(a, Format::meataxe), "1 9 2 2\n08\n31\n");
  EXPECT_EQ(written(a, Format::meataxe_textual), "matrix field=9 rows=2 cols=2\n0 8\n3 1\n");
  EXPECT_EQ(written(a, Format::gap),
            "return [\n  [ 0, 2+2*Z(3,2) ],\n  [ Z(3,2), 1 ] ] * One(GF(3,2));\n");
  EXPECT_EQ(written(Matrix(Ring::finite_field(2), 1, 81), Format::meataxe),
            "1 2 1 81\n" + std::string(80, '0') + "\n0\n");
  const IntegerMatrix b{{(Integer(1) << 53) - 1, -(Integer(1) << 53)}};
  EXPECT_EQ(written(b, Format::csv), "9007199254740991,-9007199254740992\n");
  EXPECT_EQ(written(b, Format::json), R"({"ring": "ZZ", "rows": 1, "cols": 2, "entries": )"
                                      "[[9007199254740991, \"-9007199254740992\"]]}\n");
}

TEST(Tables, AsPeopleSaveThem) {
  const std::string plain = "1 -2 3\r\n4 5 6\r\n";
  for (const std::string& text :
       {plain, "\xef\xbb\xbf" + plain, as_utf16(plain, true), "\xff\xfe" + as_utf16(plain, false),
        "1,-2,3\r4,5,6"s, "sep=;\n1;-2,0;3\n;;\n4;5;+06\n"s, "\t1\t-2\t3\t\n\t4\t5\t6\t\n"s,
        "1\xc2\xa0\xe2\x88\x92"
        "2 3\n4\xa0"
        "5 6"s,
        "\"1\", \"-2\" ,3\n'4',5,6.00,,\n"s, "# a comment\n\n  1  -2 3 # more\n4\t5 6e0\n"s,
        "Table 7\n\n1 -2 3\n4 5 6\n"s, "Caf\xe9,,,\n\"a, b\",1a,2a,3a\nx,1,-2,3\n\"y,z\",4,5,6\n"s,
        ",0,1,2\n0,1,-2,3\n1,4,5,6\n"s, ",a,b,c\n0,1,-2,3\n1,4,5,6\n"s, "0.1e1 -4/2 3\n4 5 6"s}) {
    EXPECT_EQ(outcome(text), "ZZ 1 -2 3 | 4 5 6") << text;
  }
  EXPECT_EQ(read_text("a b\nr 1\ns 2\n").notes.size(), 2U);
  EXPECT_PRED_FORMAT2(IsSubstring, "\"Total\" was read", read_text("r 1\nTotal 1\n").notes.back());
  expect_outcomes(
      {{"1 2\n3 1/2\n", "QQ 1 2 | 3 1/2"}, {"1,234,567;1.234,00\n", "ZZ 1234567 1234"}});
  expect_outcomes({{"1,234;5.000\n", "ZZ 1234 5"}}, {.decimal_mark = '.'});
}

TEST(Tables, AreNeverMisread) {
  expect_errors({{"", "no matrix"},
                 {"hello\n", "line 1, column 1: found no matrix"},
                 {"1 0\n0 1 5\n", "line 2, column 6: row 2 has 3 entries, but row 1 has 2"},
                 {"1,2,3\n4,,6\n", "line 2, column 3: this cell is empty"},
                 {"1,2,3\n,5,6\n", "line 2, column 1: this cell is empty"},
                 {"1 2\n3 x\x1b\n", R"(line 2, column 3: "x\x1b" is not a number)"},
                 {"x 2\n3 4\n", "starts with text"},
                 {"1 x\n3 4\n", "line 1, column 3"},
                 {"nan 2\nnan 4\n", "line 1, column 1"},
                 {"#DIV/0!,2\n3,4\n", "line 1, column 1"},
                 {"0.5 1.5\n3 4\n", "not an integer"},
                 {"1/0\n", "denominator zero"},
                 {"1,234;2\n", "ambiguous"},
                 {"1.000 2\n", "--decimal"},
                 {"1.23457E+15\n", "rounded"},
                 {"1e999999999\n", "exponent"},
                 {"2-Jan,3\n", "date"},
                 {"0110\n1011\n", "single digits"},
                 {"6 11 1 4\n1 2 3 4\n", "a table (2 x 4, --from table) or MeatAxe text (1 x 4"},
                 {"# exalin table v1: 2 x 1 over ZZ\n5\n", "ends after 1 of its 2 rows"},
                 {"# exalin table v1: 1 x 2 over GF(5)\n4 5\n", "line 2, column 3: 5 is outside"},
                 {"# exalin table v2: 1 x 1 over ZZ\n5\n", "header"},
                 {"\x1f\x8b\x08", "gzip"}});
  EXPECT_EQ(outcome("6 11 1 4\n1 2 3 4\n", {}, "a.m1"), "GF(11) 1 2 3 4");
  EXPECT_EQ(outcome("6 11 1 4\n1 2 3 4\n", {}, "a.tsv"), "ZZ 6 11 1 4 | 1 2 3 4");
  EXPECT_PRED_FORMAT2(IsSubstring, "ends in row 2", outcome("6 11 2 4\n1 2 3 4\n", {}, "a.m1"));
}

TEST(Readers, TakeIntegersOfEveryLength) {
  for (std::string digits = "9"; digits.size() < 23; digits += "0123456789"[digits.size() % 10]) {
    const std::string expected = "ZZ " + digits + " -" + digits + " 0";
    expect_outcomes({{digits + " -" + digits + " 0", expected},
                     {"[" + digits + ",-" + digits + ",0]", expected},
                     {"integer matrix rows=1 cols=3\n" + digits + " -" + digits + " 0", expected}});
  }
}

TEST(Readers, TakeIntegersOnBothSidesOfAWord) {
  for (const std::string digits :
       {"999999999999999", "1000000000000000", "9223372036854775807", "9223372036854775808",
        "9999999999999999999", "18446744073709551617", "100000000000000000000000007"}) {
    for (const std::string& x : {digits, '-' + digits}) {
      const std::string expected = "ZZ 7 " + x + " 5";
      EXPECT_EQ(outcome("7 " + x + " 5\n"), expected);
      EXPECT_EQ(outcome("[[7," + x + ",5]]"), expected);
      EXPECT_EQ(outcome("[[7 " + x + " 5]]"), expected);
      EXPECT_EQ(outcome("1 3 M\n1 1 7\n1 2 " + x + "\n1 3 5\n0 0 0\n"), expected);
    }
  }
}

TEST(Readers, DoNotSeeWhereAChunkEnds) {
  const std::string row =
      "\xe2\x88\x92"
      "1234567890 7\r\n";
  for (std::size_t shift = 0; shift < 60; ++shift) {
    const std::string gap(detail::ByteSource::chunk_size - shift, ' ');
    const std::string expected = "ZZ 3 2 | -1234567890 7";
    EXPECT_EQ(outcome("3 2\n" + gap + row), expected);
    EXPECT_EQ(outcome("integer matrix rows=2 cols=2\n3 2" + gap + row), expected);
    EXPECT_EQ(outcome("[[3,2],[" + gap + "-12345\\\r\n67890,7]]"), expected);
    EXPECT_PRED_FORMAT2(IsSubstring, "line 3, column 1", outcome("3 2\n" + gap + row + "x"));
  }
}

TEST(Readers, ReachTheRingAskedFor) {
  const std::string over_gf4 = "1 4 1 3\n123\n";
  expect_outcomes(
      {{"-1 9 1/2 100000000000000000000", "GF(7) 6 2 4 2"}, {"[[-1, \"1/2\"]]", "GF(7) 6 4"}},
      {.ring = Ring::finite_field(7)});
  expect_errors({{"1 1/7", "column 3: 1/7 has no value in GF(7)"}, {over_gf4, "over GF(2^2)"}},
                {.ring = Ring::finite_field(7)});
  expect_errors({{"1 1/2", "is a fraction"}}, {.ring = Ring::integers()});
  const Ring gf16 = Ring::finite_field(16);
  expect_outcomes({{"1 5 2", "GF(2^4) 1 1 0"},
                   {"[1, 5]", "GF(2^4) 1 1"},
                   {R"({"entries": [[1, 5]]})", "GF(2^4) 1 5"},
                   {over_gf4, "GF(2^4) 1 6 7"}},
                  {.ring = gf16});
  EXPECT_EQ(read_text("1 5 2", {.ring = gf16}).notes.size(), 1U);
  expect_outcomes({{"1 5 2", "GF(2^4) 1 5 2"}}, {.ring = gf16, .element_numbers = true});
}

TEST(Readers, HeedTheMemoryLimit) {
  for (const std::string text : {"3000 3000 M\n0 0 0\n", "[[1..9999],[1..9999],[1..9999]]"}) {
    std::istringstream in(text);
    EXPECT_THROW(static_cast<void>(read_matrices(in, "", {}, {.memory_limit = 50'000})),
                 MemoryLimitExceeded);
  }
}

TEST(MeatAxe, HasManyModes) {
  expect_outcomes({{"3 251 1 3\n100234  5\n", "GF(251) 100 234 5"},
                   {"5 3 1 3\n0 1 -1\n", "GF(3) 0 1 2"},
                   {"1 101 1 3\n1Az\n", "GF(101) 1 10 100"},
                   {"8 0 1 2\n-5 7 # end\n", "ZZ -5 7"},
                   {"13 1 2 3\n3\n3\n", "ZZ 0 0 1 | 0 0 1"},
                   {"12 1 2 2\n2 1\n1 2\n", "ZZ 0 1 | 1 0 & ZZ 1 0 | 0 1"},
                   {" 6100003     1     1\n7\n", "GF(100003) 7"},
                   {"1 2 1 1\n1\n\n1 3 1 1\n2\n", "GF(2) 1 & GF(3) 2"},
                   {"MeatAxeFileInfo := \"matrix noc=2 nor=1 FIELD=5\";\n34\n", "GF(5) 3 4"}});
  expect_errors({{"1 6 2 2\n01\n10\n", "line 1, column 1: the field size 6 is not a prime power"},
                 {"matrix field=10 rows=1 cols=1\n1\n", "not a prime power"},
                 {"1 2 3 3\n010\n100\n0", "line 4, column 2: the file ends in row 3"},
                 {"1 2 2 2\n01\n101\n", "line 3, column 3: there are more entries"},
                 {"1 3 2 2\n01\n13\n", "line 3, column 2: 3 is outside GF(3)"},
                 {"4 10007 2 1\n5\n********\n", "is not an integer"},
                 {"permutation degree=2\n1 1\n", "image 1 twice"},
                 {"permutation degree=2\n1 3\n", "outside 1 to 2"},
                 {"polynomial field=2 degree=1\n1 1\n", "not a matrix"},
                 {"matrix field=2 rows=4000000000 cols=4000000000\n1\n", "ends in row 1"}});
}

TEST(Json, HasObjectsAndArrays) {
  expect_outcomes(
      {{R"j({"cols": 2, "entries": [[8, 3]], "x": {"y": ["]"]}, "ring": "gf(9)"})j", "GF(3^2) 8 3"},
       {R"({"matrix": {"ring": "QQ", "entries": [["1\/2", 2.0]]}, "seconds": 1e-3})", "QQ 1/2 2"},
       {R"([{"rows": 0, "cols": 3, "entries": []}, {"entries": [1]}])", "ZZ 0x3 & ZZ 1"},
       {"[[], []]", "ZZ 2x0"}});
  expect_errors({{R"j({"ring": "GF(6)", "entries": [[1]]})j", "not a prime power"},
                 {R"j({"ring": "GF(5)", "entries": [[1, 5]]})j", "row 1, entry 2: 5 is outside"},
                 {R"({"rows": 2, "entries": [[1]]})", "announces 2 x 1"},
                 {R"({"rank": 2})", "no \"entries\""},
                 {R"({"entries": [[1, 2], [3)", "the file ends"},
                 {"[[1, 0], [0, 1, 5]]", "row 2 has 3 entries"},
                 {"[[1.5]]", "not an integer"},
                 {"[[1, null]]", "null"}});
}

TEST(GapSyntax, IsEvaluatedAsData) {
  expect_outcomes(
      {{"[[-2^2, 2^-1, 7 mod 4, -(1+2)*3]]", "QQ -4 1/2 3 -9"},
       {"[[1,2],[3,4]]*Z(5)", "GF(5) 2 4 | 1 3"},
       {"Z(5)^0*[[1/2]]", "GF(5) 3"},
       {"[[1/3, 1], [Z(4), 0], [Z(16), Z(2)]]", "GF(2^4) 1 1 | 6 0 | 2 1"},
       {"Matrix(Integers mod 12, [[13]])", "Z/12 1"},
       {"NewMatrix(IsPlistMatrixRep, Monoid( ... ), 1, [[ZmodnZObj(5, 12)]])", "Z/12 5"},
       {"ImmutableMatrix(GF(3^2), [[One(GF(3)), Zero(Integers)]])", "GF(3^2) 1 0"},
       {"SparseMatrix(1, 2, [[2]], [[1/2]], Integers)", "QQ 0 1/2"},
       {"[[1/2], [E(6)], [E(4)^2]]", "Q(E(3)) 1/2 | -E(3)^2 | -1"},
       {"[[3..2]]", "ZZ 1x0"},
       {"gap> m := [[1]];\n[ [ 1 ] ]\ngap> Rank(m);\n1\ngap> ", "ZZ 1"},
       {"local r; r:= rec(); r.c:= \"[;\"; r.g:= [[[1]], [[2]]]; return r;", "ZZ 1 & ZZ 2"}});
  expect_errors({{"[[1,,3]]", "column 5: expected an entry"},
                 {"[[2^3^2]]", "expected"},
                 {"[[Z(2), Z(3)]]", "mixed"},
                 {"[[Z(2)], [E(3)]]", "mixed"},
                 {"[[1, 3 .. 6]]", "step"},
                 {"[[1 .. 10^12]]", "at most"},
                 {"[[2^(10^12)]]", "at most"},
                 {"[[Z(6)]]", "not a prime power"},
                 {"[[Random(5)]]", "no function"},
                 {"[[Z(2)]] 7", "expected"},
                 {"<a 2x2 matrix over GF2>", "PrintTo"},
                 {"[[2z+z8, z0]]", "PrintTo"},
                 {std::string(100'000, '['), "nesting"}});
}

TEST(Sms, AddsRepeatsAndNeedsItsEnd) {
  expect_outcomes({{"2 2 M\n2 1 5\n1 2 1/2\n2 1 -2\n0 0 0\n", "QQ 0 1/2 | 3 0"}});
  expect_errors({{"2 2 M\n1 1 1\n", "0 0 0"}, {"2 2 M\n3 1 1\n0 0 0\n", "(3, 1) is outside"}});
}

}  // namespace
}  // namespace exalin
