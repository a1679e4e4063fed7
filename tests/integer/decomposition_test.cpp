#include <exalin/decomposition.hpp>

#include <complex>
#include <numbers>
#include <numeric>

#include "core/random.hpp"
#include "support/cases.hpp"
#include "support/rationals.hpp"

namespace exalin {
namespace {

using test::Json;
using test::to_rational_matrix;

Cyclotomic e(std::uint64_t order, std::int64_t exponent = 1) {
  return Cyclotomic::root_of_unity(order, exponent);
}

// From a sum of terms like -2*E(5)^4. It must print as it was read, since GAP wrote it.
Cyclotomic to_cyclotomic(const Json& value) {
  const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
  Cyclotomic sum;
  for (std::size_t first = 0; first < text.size();) {
    const std::size_t end = std::min(text.find_first_of("+-", first + 1), text.size());
    const std::string term = text.substr(first, end - first);
    first = end;
    const std::size_t root = term.find("E(");
    if (root == std::string::npos) {
      sum += Rational(term);
      continue;
    }
    const std::size_t times = term.find('*');
    const std::size_t caret = term.find('^');
    sum +=
        Rational(times == std::string::npos ? term.substr(0, root) + "1" : term.substr(0, times)) *
        e(std::stoul(term.substr(root + 2)),
          caret == std::string::npos ? 1 : std::stol(term.substr(caret + 1)));
  }
  EXPECT_EQ(sum.to_string(), text);
  return sum;
}

CyclotomicRows to_cyclotomic_rows(const Json& value) {
  CyclotomicRows rows;
  if (value.is_object()) return rows;
  for (const Json& row : value) {
    rows.emplace_back();
    for (const Json& entry : row) rows.back().push_back(to_cyclotomic(entry));
  }
  return rows;
}

std::complex<double> approximate(const Cyclotomic& value) {
  std::complex<double> sum;
  for (const auto& [exponent, coefficient] : value.terms()) {
    const double turn = static_cast<double>(exponent) / static_cast<double>(value.conductor());
    sum += static_cast<double>(*coefficient.numerator().to_int64()) *
           std::polar(1.0, 2 * std::numbers::pi * turn);
  }
  return sum;
}

TEST(Rational, IsKeptInLowestTerms) {
  EXPECT_EQ(Rational(6, -4).to_string(), "-3/2");
  EXPECT_EQ(Rational("1/6") + Rational("1/3"), Rational(1, 2));
  EXPECT_EQ(Rational(2, 3) / Rational(-4, 9) * 2 - 1, -4);
  EXPECT_LT(Rational(-1, 2), Rational(-1, 3));
  Rational x(5, 6);
  const Rational& same = x;
  EXPECT_EQ(x += same, Rational(5, 3));
  EXPECT_EQ(x *= same, Rational(25, 9));
  for (const char* text : {"", "1/", "/2", "1/0", "1/2/3", "0.5"}) {
    EXPECT_THROW(Rational{text}, InvalidArgument) << text;
  }
}

TEST(Rational, IsReconstructedExactlyWhenItExists) {
  for (const int n : {2, 9, 60, 101}) {
    for (int k = 1; 2 * k <= n; k += 1 + k / 4) {
      const int l = n / (2 * k);
      for (int x = -n / 2; x <= n / 2; ++x) {
        std::optional<Rational> expected;
        for (int b = 1; b < l; ++b) {
          for (int a = 1 - k; a < k; ++a) {
            if (std::gcd(b, n) == 1 && (a - b * x) % n == 0) expected = Rational(a, b);
          }
        }
        ASSERT_EQ(reconstruct_rational(x, n, k, l), expected) << x << ' ' << n << ' ' << k;
      }
    }
  }
  EXPECT_THROW((void)reconstruct_rational(1, 100, 8, 7), InvalidArgument);
}

TEST(Cyclotomic, HasTheNormalFormOfGap) {
  EXPECT_EQ(e(2), -1);
  EXPECT_EQ(e(6).to_string(), "-E(3)^2");
  EXPECT_EQ(e(9).to_string(), "-E(9)^4-E(9)^7");
  EXPECT_EQ(e(12).to_string(), "-E(12)^7");
  EXPECT_EQ(e(8, -1).to_string(), "-E(8)^3");
  EXPECT_EQ(((e(4) + 1) / 2).to_string(), "1/2+1/2*E(4)");
  const Cyclotomic root_of_five = e(5) - e(5, 2) - e(5, 3) + e(5, 4);
  EXPECT_EQ(root_of_five * root_of_five, 5);
  EXPECT_EQ(root_of_five.galois_conjugate(2), -root_of_five);
  EXPECT_THROW((void)root_of_five.galois_conjugate(10), InvalidArgument);
  EXPECT_THROW((void)e(0), InvalidArgument);
  EXPECT_THROW((void)(e(1009) * e(1013)), LimitExceeded);
}

TEST(Cyclotomic, ComputesAsComplexNumbersDo) {
  detail::Random random(1);
  const std::vector<std::uint64_t> orders{1, 2, 3, 4, 5, 8, 9, 12, 15, 16, 18, 25, 27, 30, 45};
  const auto draw = [&] {
    const std::uint64_t order = orders[random.below(orders.size())];
    const auto exponent = static_cast<std::int64_t>(random.below(order));
    const double turn = static_cast<double>(exponent) / static_cast<double>(order);
    EXPECT_LT(abs(approximate(e(order, exponent)) - std::polar(1.0, 2 * std::numbers::pi * turn)),
              1e-9);
    return e(order, exponent) * (1 + random.below(3)) - 1;
  };
  for (int round = 0; round < 300; ++round) {
    const Cyclotomic a = draw();
    const Cyclotomic b = draw();
    ASSERT_LT(abs(approximate(a * b) - approximate(a) * approximate(b)), 1e-8);
    ASSERT_LT(abs(approximate(a + b) - approximate(a) - approximate(b)), 1e-8);
    ASSERT_EQ(a + b - b, a);
  }
}

TEST(Decomposition, GivesNothingWhereThereIsNoSolution) {
  const Decompositions none(1);
  EXPECT_EQ(decompose(IntegerMatrix{{1, 2}, {2, 4}}, IntegerMatrix{{1, 2}}), none);
  EXPECT_EQ(decompose(IntegerMatrix{{2, 0}, {0, 3}}, IntegerMatrix{{1, 3}}), none);
  EXPECT_EQ(decompose(IntegerMatrix{{1, 4}}, IntegerMatrix{{2, 7}}), none);
  // The second column is a conjugate of the first in A, but not in B.
  const CyclotomicRows a{{e(3), e(3, 2)}};
  EXPECT_EQ(decompose(a, {{e(3), e(3)}}), none);
  EXPECT_EQ(decompose(a, {{e(5), e(3, 2)}}), none);
  EXPECT_EQ(decompose(a, {{-e(3), -e(3, 2)}}, {.nonnegative = true}), none);
  EXPECT_EQ(decompose(a, {{-e(3), -e(3, 2)}}), (Decompositions{std::vector<Integer>{-1}}));
  EXPECT_EQ(decompose(CyclotomicRows(), {{e(3)}, {0}}),
            (Decompositions{std::nullopt, std::vector<Integer>()}));
  EXPECT_TRUE(decompose(a, CyclotomicRows()).empty());
}

TEST(Decomposition, ReachesAsFarAsTheDepth) {
  const auto reaches = [](int entry, int factor, std::size_t depth) {
    return decompose(IntegerMatrix{{entry}}, IntegerMatrix{{entry * factor}}, {.depth = depth})[0]
        .has_value();
  };
  EXPECT_TRUE(reaches(1, -41, 0) && reaches(1, 3444, 1) && reaches(83, 44, 0));
  EXPECT_FALSE(reaches(1, -42, 0) || reaches(1, 3445, 1) || reaches(83, 45, 0));
  EXPECT_TRUE(reaches(1, 1 << 30, std::numeric_limits<std::size_t>::max()));
}

TEST(Decomposition, RefusesBadArguments) {
  const CyclotomicRows a{{1, e(3)}};
  EXPECT_THROW((void)decompose(a, {{1}}), InvalidArgument);
  EXPECT_THROW((void)decompose(a, {{1, 2}, {1}}), InvalidArgument);
  EXPECT_THROW((void)decompose({{1, e(3) / 2}}, a), InvalidArgument);
  EXPECT_THROW((void)integralize(a, IntegralEncoding{{0}, {2}, {{1}}}), OutOfRange);
  EXPECT_THROW((void)integralize(a, {{0}, {1}, {{e(3), -e(3)}}}), InvalidArgument);
  EXPECT_THROW((void)padic_expansion({{2}}, {{2}}, {1}, 5, 3), InvalidArgument);
  EXPECT_THROW((void)padic_expansion({{1}}, {{1}}, {1}, 2, 3), InvalidArgument);
}

TEST(IndependentColumns, AreOverTheFieldOfTheEntries) {
  const Cyclotomic z = e(5);
  EXPECT_EQ(independent_columns({{0, 1, z, 1}, {0, e(3), z * e(3), z}}),
            (std::vector<std::size_t>{1, 3}));
  // The first prime that is tried divides the first column.
  EXPECT_EQ(independent_columns({{Rational(1073741827, 2), 1}}), std::vector<std::size_t>{0});
}

// An algebraic integer has integer coordinates only if the basis spans all of them.
TEST(Integralize, FindsAnIntegralBasisOfEverySubfield) {
  for (const std::uint64_t order : {8, 9, 15, 16, 20, 24, 27, 40, 45, 48, 63}) {
    for (std::uint64_t k = 1; k < order; ++k) {
      if (std::gcd(k, order) != 1) continue;
      CyclotomicRows periods;
      for (std::uint64_t first = 0; first < order; ++first) {
        std::vector<Cyclotomic::Term> orbit{{first, 1}};
        for (auto i = first * k % order; i != first; i = i * k % order) orbit.push_back({i, 1});
        periods.push_back({Cyclotomic(order, orbit)});
      }
      const auto [matrix, encoding] = integralize(periods);
      ASSERT_TRUE(matrix.is_integral()) << order << ' ' << k;
      for (const auto& basis : encoding.bases) {
        ASSERT_TRUE(std::ranges::all_of(basis, &Cyclotomic::is_integral)) << order << ' ' << k;
      }
    }
  }
}

TEST(ExternalDecompositionCases, Decomposition) {
  EXALIN_REQUIRE_SHARED();
  for (const char* op : {"Decomposition", "DecompositionInt"}) {
    for (const test::Case& c : test::read_cases("decomposition", op)) {
      SCOPED_TRACE(c.place);
      DecompositionOptions options{.nonnegative = c.args[2].is_string()};
      if (!options.nonnegative) options.depth = c.args[2].get<std::size_t>();
      Decompositions expected;
      for (const Json& x : c.expect) {
        expected.push_back(x.is_null() ? std::nullopt : std::optional(test::to_integers(x)));
      }
      EXPECT_EQ(decompose(to_cyclotomic_rows(c.args[0]), to_cyclotomic_rows(c.args[1]), options),
                expected);
      if (c.ring != "Z") continue;
      EXPECT_EQ(decompose(to_integers(to_rational_matrix(c.args[0])),
                          to_integers(to_rational_matrix(c.args[1])), options),
                expected);
    }
  }
}

TEST(ExternalDecompositionCases, IntegralizedMat) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& c : test::read_cases("decomposition", "IntegralizedMat")) {
    SCOPED_TRACE(c.place);
    const CyclotomicRows a = to_cyclotomic_rows(c.args[0]);
    const Json& record = c.expect["inforec"];
    const IntegralEncoding given{test::to_positions(record["intcols"]),
                                 test::to_positions(record["irratcols"]),
                                 to_cyclotomic_rows(record["bases"])};
    const auto rows = integralize(a, given);
    ASSERT_EQ(rows.size(), c.expect["mat"].size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Json& row = c.expect["mat"][i];
      EXPECT_TRUE(row.is_null() ? !rows[i] : rows[i] == to_rational_matrix(row).row(0)) << i;
    }
    if (c.args.size() == 2) continue;

    const auto [matrix, encoding] = integralize(a);
    const RationalMatrix expected = to_rational_matrix(c.expect["mat"]);
    EXPECT_EQ(encoding.integer_columns, given.integer_columns);
    EXPECT_EQ(encoding.irrational_columns, given.irrational_columns);
    EXPECT_EQ(matrix.cols(), expected.cols());
    EXPECT_EQ(matrix.is_integral(), expected.is_integral());
    EXPECT_EQ(test::schoolbook_elimination(transpose(matrix)).echelon,
              test::schoolbook_elimination(transpose(expected)).echelon);
  }
}

TEST(ExternalDecompositionCases, PadicCoefficients) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& c : test::read_cases("decomposition", "PadicCoefficients")) {
    auto [digits, residual] = padic_expansion(
        to_integers(to_rational_matrix(c.args[0])), to_integers(to_rational_matrix(c.args[1])),
        test::to_integers(c.args[2]), test::to_integer(c.args[3]), c.args[4].get<std::size_t>());
    digits.append_row(residual);
    EXPECT_EQ(digits, to_integers(to_rational_matrix(c.expect))) << c.place;
  }
}

}  // namespace
}  // namespace exalin
