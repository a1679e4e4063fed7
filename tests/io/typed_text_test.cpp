#include "io/outcomes.hpp"

// Matrices as people type and paste them.

// Long texts are wrapped into several literals.
// NOLINTBEGIN(bugprone-suspicious-missing-comma)

namespace exalin {
namespace {

void expect_all(const std::string& expected, const std::vector<std::string>& texts,
                const ReadOptions& options = {}) {
  for (const std::string& text : texts) EXPECT_EQ(outcome(text, options), expected) << text;
}

TEST(TypedText, HasAnyBracketsAndSeparators) {
  expect_all("ZZ 1 -2 3 | 4 0 6",
             {"[1 -2 3\n 4 0 6]",
              "[1, -2, 3\n4, 0, 6];",
              "[\n1 -2 3\n4 0 6\n]",
              "[1 -2 3;\n4 0 6;]",
              "A = [1 -2 ...\n 3 % first\n4 0 6]; % done",
              "[1 4; -2 0; 3 6]'",
              "{1,-2,3;4,0,6}",
              "[[1,-2,3];[4,0,6]]",
              "((1, -2, 3), (4, 0, 6))",
              "(1 -2 3)\n(4 0 6)",
              "((1 -2 3) (4 0 6))",
              "[1, -2, 3],\n[4, 0, 6]",
              "[1 -2 3] [4 0 6]",
              "{1, -2, 3}\n{4, 0, 6}",
              "<1 -2 3\n4 0 6\n>",
              "[1 -2 | 3]\n[4 . | 6]",
              "1 -2 | 3\n4 0 | 6",
              "|1 -2 3|\n|4 0 6|",
              "1 -2 3;\n4 0 6;",
              "1 & -2 & 3 \\\\\n4 & 0 & 6",
              "1\t-2\t3\n4\t.\t6",
              "1 \u20132 3\n4 \u00b7 6",
              "1 \x96"
              "2 3\n4 0 6",
              "\u239b1 \u22122 3\u239e\n\u239d4 0 6\u23a0",
              "\u250c       \u2510\n\u2502 1 -2 3 \u2502\n\u2502 4 0 6 \u2502\n\u2514       \u2518",
              "| 1 | -2 | 3 |\n|---|---|---|\n| 4 | 0 | 6 |",
              "r1: [1 -2 3]\nr2: [4 0 6]",
              "1: 1 -2 3\n2: 4 0 6",
              "> 1 -2 3\n> 4 0 6",
              "A = 1 -2 3\n    4 0 6",
              "H = [1 -2 3]\n    [4 0 6]",
              "    [1 -2 3]\nH = [4  0 6]",
              "[1 -2\n  3]\n[4 0\n  6]",
              "1 -2 3\n\n4 0 6\n",
              "rows:\n  - [1, -2, 3]\n  - [4, 0, 6]",
              "Row 1: 1 -2 3\nRow 2: 4 0 6",
              "/ 1 -2 3 \\\n\\ 4  0 6 /",
              "1 -2 3 % first\n4 0 6"});
}

TEST(TypedText, HasConstructorsAndAssignments) {
  expect_all("ZZ 1 2 3 | 4 5 6",
             {"int a[2][3] = {{1, 2, 3}, /* second */ {4, 5, 6}};",
              "import numpy as np\nA = np.array([[1, 2, 3],  # one\n [4, 5, 6]], "
              "dtype=np.int64)\nprint(A[0])",
              "tensor([[1, 2, 3],\n        [4, 5, 6]], dtype=torch.int32)",
              "matrix(ZZ, 2, 3, [1, 2, 3, 4, 5, 6])",
              "matrix(ZZ, 2, [1..6], sparse=True)",
              "M := Matrix(Integers(), 2, 3, [1,2,3,\n4,5,6]);",
              "RMatrixSpace(IntegerRing(), 2, 3) ! [1, 2, 3, 4, 5, 6];",
              "MatrixSpace(ZZ, 2, 3)([1, 2, 3, 4, 5, 6])",
              "A := Matrix(2, 3, [[1, 2, 3], [4, 5, 6]]):",
              "A <- matrix(c(1, 4, 2, 5, 3, 6), nrow = 2)",
              "matrix(c(1, 2, 3, 4, 5, 6), 2, 3, byrow = TRUE)",
              "rbind(c(1, 2, 3), c(4, 5, 6))",
              "cbind(c(1, 4), c(2, 5), c(3, 6))",
              "A: matrix([1, 2, 3], [4, 5, 6])$",
              "m = {{1, 2, 3}, (* two *) {4, 5, 6}} // MatrixForm",
              "MatrixForm[{{1, 2, 3}, {4, 5, 6}}]",
              "ZZ[1 2 3; 4 5 6]",
              "np.array([[1, 4], [2, 5], [3, 6]]).T",
              "TransposedMat([[1, 4], [2, 5], [3, 6]]);",
              "The matrix is [[1, 2, 3], [4, 5, 6]].",
              "`[[1, 2, 3], [4, 5, 6]]`",
              "Let $A = \\begin{bmatrix} 1 & 2 & 3 \\\\[2pt] 4 & 5 & 6 \\end{bmatrix}$ be given.",
              "\\[\nA = \\frac{1}{2}\n\\left(\n\\begin{array}{rr|r}\n2 & \\phantom{-}4 & 6 \\\\ "
              "\\hline\n8 & 10 & \\mathbf{12} \\\\\n\\end{array}\n\\right)\n\\]",
              "\\begin{pmatrix} 1 & 4 \\\\ 2 & 5 \\\\ 3 & 6 \\end{pmatrix}^{\\top}"});
}

TEST(TypedText, MayBeAWholeSession) {
  expect_all(
      "ZZ 1 2 | 3 4",
      {">>> A = np.array([[1, 2],\n...               [3, 4]])\n>>> A\narray([[1, 2],\n       [3, "
       "4]])\n>>> A[0, 1]\n2\n>>> ",
       "In [1]: A = Matrix([[1, 2],\n   ...:             [3, 4]])\n\nIn [2]: A\nOut[2]: "
       "\nMatrix([\n[1, 2],\n[3, 4]])\n\nIn [3]: A.det()\nOut[3]: -2",
       ">> A = [1 2; 3 4]\n\nA =\n\n     1     2\n     3     4\n\n>> rank(A)\n\nans =\n\n     2\n",
       ">> int32(B)\n\nans =\n\n  2\u00d72 int32 matrix\n\n   1   2\n   3   4\n",
       "In[1]:= m = {{1, 2}, {3, 4}}\n\nOut[1]= {{1, 2}, {3, 4}}",
       "Out[2]//MatrixForm=\n1   2\n\n3   4",
       "julia> A = [1 2; 3 4]\n2\u00d72 Matrix{Int64}:\n 1  2\n 3  4\n",
       "> A;\n[1 2]\n[3 4]\n> Rank(A);\n2",
       "? A = [1, 2; 3, 4]\n%1 = \n[1 2]\n\n[3 4]\n\n? matdet(A)\n%2 = -2",
       "$ cat a.txt\n1 2\n3 4\n$ ", "n = 2\nExample 1:\n1 2\n3 4\n\nSource: our notes"});
  expect_all("GF(2) 1 0 | 1 1",
             {"sage: A = matrix(GF(2), [[3, 0],\n....: [1, 1]])\nsage: A\n[1 0]\n[1 1]",
              "gap> m := [[1, 0], [1, 1]] * Z(2);\n[ <a GF2 vector of length 2>, <a GF2 vector of "
              "length 2> ]"});
}

TEST(TypedText, KeepsTheRingThatItNames) {
  expect_all(
      "GF(7) 1 6 | 0 2",
      {"matrix(GF(7), [[1, -1], [7, 9]])", "F = GF(7)\nA = matrix(F, 2, 2, [1, 6, 0, 2])",
       "Matrix(Zmod(7), [[1, 6], [0, 2]])", "Matrix(2, 2, [GF(7) | 1, 6, 0, 2])",
       "matrix(ZZ/7, {{1, 6}, {0, 2}})", "GF(7)[1 6; 0 2]", "Matrix([[1, 6], [0, 2]], 'GF(7)')",
       "Matrix over GF(7)\n1 -1\n0 2", "Field: GF(7)\n1 6\n0 2", "# 2 x 2 matrix mod 7\n1 6\n0 2",
       "[1 6]\n[0 2]\n(mod 7)", "[[1, 6], [0, 9]] mod 7",
       "MatrixGroup(2, GF(7)) of order 21\nGenerators:\n    [1 6]\n    [0 2]"});
  expect_all("ZZ 1 6", {"# its rank over GF(7) is 1\n1 6", "# Rank of the matrix mod 7\n1 6",
                        "Rank over GF(7)\n1 6"});
  expect_errors({{"matrix(F, [[1]])", "which ring \"F\""},
                 {"Matrix over GF(6)\n1", "prime power"},
                 {"F = GF(4, modulus=x^2+x+1)\nmatrix(F, [[1]])", "--ring"}});
  expect_errors({{"Code over GF(2)\n[1 0]", "over GF(2)"}}, {.ring = Ring::finite_field(3)});
}

TEST(TypedText, HasPolynomialsInTheFieldGiven) {
  expect_all("GF(3^2) 3 7 | 1 4",
             {"[    a 2*a + 1]\n[    1   a + 1]", "a 2*a + 1\n1 1 + a", "x,2x+1\n1,x^2",
              "[[w, w**3], [1, w^2]]", "[$.1 $.1^3]\n[1 $.1^2]", "[\u03b1 -\u03b1+1; 1 \u03b1^2]",
              "a b\nF.1 F.1^3\n1 F.1^2",
              "\\begin{pmatrix} \\alpha & \\alpha^{3} \\\\ 1 & \\alpha + 1 \\end{pmatrix}"},
             {.ring = Ring::finite_field(9)});
  expect_all("GF(3^2, x^2+1) 3 2", {"[a, a^2]", "a a^2"}, {.ring = Ring::parse("GF(9, x^2+1)")});
  expect_all("GF(2^2) 2 3", {"F.<a> = GF(4)\nmatrix(F, [[a, a + 1]])",
                             "F<w> := GF(4);\nMatrix(F, 1, 2, [w, w^2]);",
                             "[2, 1, 2] Linear Code over GF(2^2)\n[  w w^2]"});
  expect_errors({{"[a b]", "two variables"}, {"[z4 1]", "another field"}},
                {.ring = Ring::finite_field(9)});
  expect_errors({{"a a\n1 0", "--ring"},
                 {"a 1\na 0", "--ring"},
                 {"a 1\na+1 0", "--ring"},
                 {"a a+1\n1 0", "--ring"},
                 {"[a a]\n[1 0]", "--ring"}});
}

TEST(TypedText, HoldsAsManyMatricesAsItShows) {
  expect_all("ZZ 1 2 | 3 5 & ZZ 0 1 | 1 0",
             {"1 2\n3 5\n\n0 1\n1 0", "1,2\n3,5\n,\n0,1\n1,0", "# A\n1 2\n3 5\n# B\n0 1\n1 0",
              "A:\n1 2\n3 5\nB:\n0 1\n1 0", "First matrix\n1 2\n3 5\nSecond matrix\n0 1\n1 0",
              "[1 2\n3 5]\n\n[0 1\n1 0]", "A = [1 2\n3 5]\nB = [0 1\n1 0]",
              "[\n [1 2]\n [3 5],\n\n [0 1]\n [1 0]\n]", "1 2\n\n3 5\n\n\n0 1\n\n1 0"});
  expect_outcomes({{"1 2\n3 4\n\n1/2 0 0\n", "ZZ 1 2 | 3 4 & QQ 1/2 0 0"},
                   {"1 2\n3 4\n\n5 6", "ZZ 1 2 | 3 4 & ZZ 5 6"},
                   {"1 2 3\n\n4 5 6\n7 8 9", "ZZ 1 2 3 | 4 5 6 | 7 8 9"},
                   {"1 2\n3 4\n# more\n5 6", "ZZ 1 2 | 3 4 | 5 6"},
                   {"x,y\n1,2\n3,4\n,\n5,6\n7,8", "ZZ 1 2 | 3 4 | 5 6 | 7 8"},
                   {"# matrix\n1 2\n# left\n3 4\n5 6", "ZZ 1 2 & ZZ 3 4 | 5 6"},
                   {"# row 1\n1 2\n# row 2\n3 4", "ZZ 1 2 | 3 4"},
                   {"x = 1\n    2", "ZZ 1 | 2"},
                   {"v = [1, 2]\nw = [3, 4]", "ZZ 1 2 & ZZ 3 4"}});
  EXPECT_EQ(outcome("1 2\n3 5\n\n0 1\n1 0", {.format = Format::table}), "ZZ 1 2 | 3 5 | 0 1 | 1 0");
}

TEST(TypedText, LosesNoCellThatMayBeAnEntry) {
  expect_outcomes({{"Adjacency matrix\n0 1 1\n1 0 1\n2 1 0", "ZZ 0 1 1 | 1 0 1 | 2 1 0"},
                   {"Matrix A\n1 2 3\n2 4 6", "ZZ 1 2 3 | 2 4 6"},
                   {"Example 1\n1 2\n2 4", "ZZ 1 2 | 2 4"},
                   {"1\u20442 1", "QQ 1/2 1"},
                   {"A\n1 2\n2 4", "ZZ 1 2 | 2 4"},
                   {"id,a,b\n1,5,6\n2,7,8", "ZZ 1 5 6 | 2 7 8"},
                   {",3,7\n3,0,1\n7,1,0", "ZZ 0 1 | 1 0"},
                   {"\"12345678901234567890\",1\n\"22345678901234567890\",2",
                    "ZZ 12345678901234567890 1 | 22345678901234567890 2"}});
  expect_errors({{",1,1\n1,0,1\n1,1,0", "empty cell"},
                 {",2,3\n4,5,6\n7,8,9", "empty cell"},
                 {"0 1\n0 1 2\n1 0 1", "row 2 has 3"},
                 {"| 1 |   | 3 |\n|   | 5 | 6 |", "empty"},
                 {"r1 1\nr2 3 4 5\nr3 6 7 8", "row 2 has 3"},
                 {"r1 1 2 3\nr2 4", "row 2 has 1"},
                 {"\u221a2 1\n\u221a3 1", "line 1"},
                 {"\u00bd 1", "line 1"},
                 {"sqrt(2) 1\nsqrt(3) 1", "line 1"},
                 {"[nan 1]\n[0 1]", "nan"},
                 {"[1 0] first\n[0 1]", "first"},
                 {"[1 2]\n3 4", "in brackets"},
                 {"1 2\n... ...\n3 4", "left out"},
                 {"1 2 ... 9\n: : ... :", "left out"},
                 {"1 - 2\n3 - 4", "\"-\""},
                 {"(5),3\n1,2", "line 1"},
                 {"| 1 2 | | 3 4 |", "side by side"}});
}

TEST(TypedText, IsRefusedWhereSomethingMayChangeTheValue) {
  expect_errors({{"np.diag([1, 2, 3])", "no function"},
                 {"Inverse([[1, 2], [3, 4]]);", "no function"},
                 {"DiagonalMatrix[{1, 2}]", "DiagonalMatrix"},
                 {"[[1, 2], [3, 4]]^-1", "^-1"},
                 {"np.array([[1, 2]]) % 2", "%"},
                 {"np.array([1, 2, 3, 4]).reshape(2, 2)", "reshape"},
                 {"[[1, 2], [3, 4]][0]", "[0]"},
                 {"{{1, 2}, {3, 4}} // Inverse", "Inverse"},
                 {"\\begin{pmatrix} 1 \\end{pmatrix}^{-1}", "may change"},
                 {"\\begin{pmatrix} a & b \\\\ 1 & 2 \\end{pmatrix}", "--ring"},
                 {"\\begin{pmatrix} \\overline{1} \\end{pmatrix}", "overline"},
                 {"m := [[1]];; m := m * Z(2);", "changes the matrix"},
                 {"m := [[1]];; m[1][1] := 2;", "one by one"},
                 {"1.0e+03 *\n\n1.2 3.4", "\"*\""},
                 {"[1, 2,\n 3, 4]", "one row or 2"},
                 {"[[1, 2] [3, 4]]", "expected"},
                 {"- [[1, 2]]", "may negate"},
                 {"[1 2, 3 4]", "expected"},
                 {"Matrix(QQ, 2, [1, 2, 3, 4, 5, 6])", "one size"},
                 {"matrix(ZZ, 2, 2, [1, 2, 3])", "do not fill"},
                 {"g := [(1,2), (2,3)];", "permutation"}});
}

TEST(RowsOfDigits, NeedTheirField) {
  expect_all("GF(2) 1 0 1 1 | 0 1 1 1",
             {"1011\n0111", "1.11\n.111", "[[1.11]\n [.111]\n]", "[[1.\\\n11]\n [.\\\n111]\n]"},
             {.ring = Ring::finite_field(2)});
  expect_outcomes({{"[[8a6]\n [162]\n]", "GF(2^4) 8 10 6 | 1 6 2"},
                   {"[1.b]", "GF(2^4) 1 0 11"},
                   {"[[866]\n[162]\n]", "GF(2^4) 0 | 0"}},
                  {.ring = Ring::finite_field(16)});
  expect_errors({{"1011\n1101", "--ring"}, {"[[866]\n [162]\n]", "--ring"}});
  expect_errors({{"121\n211", "single digits"}, {"[2121]", "single digits"}},
                {.ring = Ring::finite_field(3)});
  expect_outcomes(
      {{"121\n211", "ZZ 121 | 211"}, {"10\n11", "ZZ 10 | 11"}, {"1.0\n2.0", "ZZ 1 | 2"}});
}

TEST(OwnPrintouts, AreReadBack) {
  expect_outcomes(
      {{"Exalin.CVec( [ 6, 5 ], GF(3,2) )", "GF(3^2) 6 5"},
       {"[ CVec([1, 0], 3, 1), CVec([2, 2], 3, 1) ]", "GF(3) 1 0 | 2 2"},
       {"Exalin.CMat( [  ], Exalin.CVecClass( GF(5,1), 3 ) )", "GF(5) 0x3"},
       {"Exalin.CMat( [ [  ], [  ] ], Exalin.CVecClass( GF(5,1), 0 ) )", "GF(5) 2x0"},
       {"Exalin.CMat( [ [ [ 1, 2 ], [ 0, 1 ] ] ], Exalin.CV\\\necClass( GF(257,2), 2 ) )",
        "GF(257^2) 515 257"},
       {"Exalin.CVec( [ [ 1, 2 ], [ 0, 1 ] ], GF(257,2) )", "GF(257^2) 515 257"},
       {"Exalin.SparseMatrix( 2, 2, [ [ 1 ], [ 2 ] ], [ [ E(3) ], [ 1 ] ], CF(3) )",
        "Q(E(3)) E(3) 0 | 0 1"},
       {"[[Z(2^8)^2,Z(2)^0]\n [0*Z(2),Z(2^8)]\n]", "GF(2^8) 4 1 | 0 2"},
       {"SparseMatrix([[3, 6]], 'GF(3^2)')", "GF(3^2) 3 6"},
       {"Vector([1, Fraction(4, 2)], 'QQ')", "QQ 1 2"},
       {"<Matrix 0 x 3 over GF(5)>", "GF(5) 0x3"},
       {R"({"complement": {"ring": "ZZ", "rows": 1, "cols": 1, "entries": [[2]]}, "moduli": [1], "sub": [[3]]})",
        "ZZ 2 & ZZ 3"}});
  for (const SparseMatrix& a : {SparseMatrix(RationalMatrix{{0, Rational(-1, 2)}, {3, 0}}),
                                SparseMatrix(Matrix(Ring::parse("GF(9, x^2+1)"), {{0, 7}})),
                                SparseMatrix(IntegerMatrix(2, 3))}) {
    std::ostringstream out;
    out << a;
    EXPECT_EQ(
        std::get<SparseMatrix>(read_text(out.str(), {.storage = Storage::sparse}).matrices.at(0)),
        a);
  }
}

TEST(Floats, AreRefusedWhereTheyMayHaveBeenRounded) {
  const std::string real = "%%MatrixMarket matrix array real general\n1 1\n";
  expect_outcomes({{"9007199254740991.0", "ZZ 9007199254740991"},
                   {real + "-9007199254740991", "ZZ -9007199254740991"},
                   {"array([[16777215.]], dtype=float32)", "ZZ 16777215"},
                   {"9,007,199,254,740,993;1", "ZZ 9007199254740993 1"}});
  expect_errors({{"9007199254740992.0", "2^53"},
                 {"9.007199254740992000e+15", "2^53"},
                 {"[[-9007199254740992.]]", "2^53"},
                 {real + "1e20", "2^53"},
                 {real + "9007199254740992\n", "2^53"},
                 {"array([[16777216.]], dtype=float32)", "2^24"}});
}

}  // namespace
}  // namespace exalin

// NOLINTEND(bugprone-suspicious-missing-comma)
