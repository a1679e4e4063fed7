#include <exalin/sublattice.hpp>

#include <fstream>

#include "normal_form/form_checks.hpp"
#include "normal_form/hermite/tuning.hpp"
#include "normal_form/sublattice/tuning.hpp"
#include "support/cases.hpp"

// Equations and sublattices, and then the public cases for these and for the normal forms.

namespace exalin {
namespace {

using namespace test;

bool lies_in(const IntegerMatrix& b, const IntegerMatrix& a) {
  return schoolbook_basis(on_top_of(a, b)) == schoolbook_basis(a);
}

void check_solutions(const IntegerMatrix& a, const IntegerMatrix& b) {
  const bool is_solvable = lies_in(b, a);
  const IntegerMatrix kernel = schoolbook_kernel(a);
  const SolutionWithKernel plain = solve_with_kernel(a, b);
  const SolutionWithKernel small = solve_with_kernel(a, b, Shorten::by_lll);
  EXPECT_EQ(plain.kernel, kernel);
  EXPECT_EQ(schoolbook_hermite(small.kernel), kernel);
  EXPECT_EQ(is_in_lattice(b, a), is_solvable);
  EXPECT_EQ(solve(a, b), plain.solution);
  ASSERT_EQ(plain.solution.has_value(), is_solvable);
  ASSERT_EQ(small.solution.has_value(), is_solvable);
  if (!is_solvable) return;
  EXPECT_EQ(schoolbook_product(*plain.solution, a), b);
  EXPECT_EQ(schoolbook_product(*small.solution, a), b);
  EXPECT_TRUE(is_reduced_with(small.kernel, *small.solution));
  EXPECT_EQ(solve_right(transpose(a), transpose(b)), transpose(*plain.solution));
}

void check_complement(const IntegerMatrix& full, const IntegerMatrix& sub,
                      const LatticeComplement& result) {
  ASSERT_EQ(result.sub.rows(), result.moduli.size());
  EXPECT_EQ(schoolbook_hermite(result.sub), schoolbook_basis(sub));
  IntegerMatrix basis = result.complement;
  for (std::size_t i = 0; i < result.moduli.size(); ++i) {
    EXPECT_EQ(result.moduli[i] % result.moduli[i == 0 ? 0 : i - 1], 0);
    std::vector<Integer> row = result.sub.row(i);
    for (Integer& entry : row) {
      ASSERT_EQ(entry % result.moduli[i], 0);
      entry /= result.moduli[i];
    }
    basis.append_row(row);
  }
  EXPECT_EQ(schoolbook_hermite(basis), schoolbook_basis(full));
}

TEST(IntegerKernel, AgreesWithSchoolbook) {
  std::vector<IntegerMatrix> samples = small_samples(7);
  samples.push_back(random_integers(30, 18, 8));
  samples.push_back(on_top_of(random_integers(12, 12, 3), scale(IntegerMatrix::identity(12), 360)));
  samples.push_back(
      on_top_of(random_integers(14, 14, 3), scale(IntegerMatrix::identity(14), power(3, 90))));
  for (const IntegerMatrix& a : samples) {
    SCOPED_TRACE(a);
    const IntegerMatrix kernel = schoolbook_kernel(a);
    ASSERT_EQ(left_kernel(a, {.seed = a.rows()}), kernel);
    ASSERT_EQ(right_kernel(transpose(a)), transpose(kernel));
    const IntegerMatrix reduced = reduced_left_kernel(a);
    ASSERT_EQ(schoolbook_hermite(reduced), kernel);
    ASSERT_TRUE(is_reduced_with(reduced, IntegerMatrix(0, a.rows())));
  }
}

TEST(IntegerKernel, AvoidsKnownPitfalls) {
  EXPECT_EQ(right_kernel(IntegerMatrix(0, 3)), IntegerMatrix::identity(3));
  EXPECT_EQ(right_kernel(IntegerMatrix{{2, 1, 1}}), IntegerMatrix({{1, 0}, {0, 1}, {-2, -1}}));
  IntegerMatrix reduced = transpose(reduced_right_kernel(IntegerMatrix{{10007, 10009, 10037}}));
  reduced = diagonal_matrix(2, 2, {reduced.at(0, 0).sign(), reduced.at(1, 0).sign()}) * reduced;
  EXPECT_EQ(reduced, IntegerMatrix({{14, -15, 1}, {377, 313, -688}}));
  EXPECT_FALSE(solve(IntegerMatrix{{2, 0}, {0, 3}}, IntegerMatrix{{1, 3}}));
  EXPECT_FALSE(solve(IntegerMatrix{{1, 4}}, IntegerMatrix{{2, 7}}));
}

TEST(IntegerSolution, ExistsExactlyForVectorsOfTheLattice) {
  for (const IntegerMatrix& a : small_samples(5)) {
    SCOPED_TRACE(a);
    const IntegerMatrix inside = random_integers(2, a.rows(), 6) * a;
    check_solutions(a, inside);
    check_solutions(scale(a, 2), inside);
    check_solutions(a, on_top_of(inside, random_integers(1, a.cols(), 2)));
    ASSERT_FALSE(HasFailure());
  }
  const IntegerMatrix a = random_integers(7, 4, 8);
  check_solutions(a, random_integers(detail::tuning::size_reduced_rows + 2, 7, 50) * a);
}

TEST(IntegerSolution, HandlesVeryTallSystems) {
  const IntegerMatrix a = random_integers(6 * detail::tuning::thin_rows_per_column + 1, 6, 3);
  const IntegerMatrix b = random_integers(2, 6, 9);
  EXPECT_EQ(schoolbook_product(solve(a, b).value(), a), b);
}

TEST(Sublattices, AgreeWithSchoolbook) {
  for (const IntegerMatrix& a : small_samples(5)) {
    SCOPED_TRACE(a);
    const std::size_t n = a.cols();
    const IntegerMatrix b =
        on_top_of(random_integers(a.rows() % 3, n, 3), random_integers(2, a.rows(), 2) * a);
    ASSERT_EQ(lattice_basis(a), schoolbook_basis(a));
    ASSERT_EQ(lattice_sum(a, b), schoolbook_basis(on_top_of(a, b)));
    ASSERT_EQ(
        lattice_intersection(a, b),
        schoolbook_image_of_kernel(on_top_of(a, b), on_top_of(a, IntegerMatrix(b.rows(), n))));
    ASSERT_EQ(lattice_saturation(a), schoolbook_kernel(transpose(schoolbook_kernel(transpose(a)))));

    const IntegerMatrix remainders = reduce_modulo_lattice(b, a);
    ASSERT_TRUE(lies_in(b - remainders, a));
    ASSERT_EQ(reduce_modulo_lattice(b + random_integers(b.rows(), a.rows(), 9) * a, a), remainders);

    const IntegerMatrix sub = random_integers(n % 3 + a.rows() / 2, a.rows(), 3) * a;
    const LatticeComplement parts = lattice_complement(a, sub);
    check_complement(a, sub, parts);
    const Integer index =
        std::accumulate(parts.moduli.begin(), parts.moduli.end(), Integer(1), std::multiplies<>());
    ASSERT_EQ(lattice_index(a, sub),
              parts.complement.rows() == 0 ? std::optional(index) : std::nullopt);
  }
}

template <class Call>
void expect_refusal(const Call& call, const char* words) {
  try {
    (void)call();
    ADD_FAILURE() << "no error about " << words;
  } catch (const InvalidArgument& error) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, words, error.what());
  }
}

TEST(Sublattices, RefuseBadInput) {
  const IntegerMatrix a{{2, 0, 0}, {0, 3, 0}};
  const IntegerMatrix narrow{{1, 2}};
  expect_refusal([&] { return lattice_complement(a, {{2, 3, 0}, {1, 3, 0}}); }, "row 1");
  expect_refusal([&] { return lattice_index(a, {{0, 0, 1}}); }, "row 0");
  expect_refusal([&] { return lattice_complement(a, narrow); }, "2 x 3 and 1 x 2");
  expect_refusal([&] { return lattice_index(a, narrow); }, "equal widths");
  expect_refusal([&] { return lattice_sum(a, narrow); }, "equal widths");
  expect_refusal([&] { return lattice_intersection(a, narrow); }, "equal widths");
  expect_refusal([&] { return is_in_lattice(a, narrow); }, "equal widths");
  expect_refusal([&] { return solve(a, narrow); }, "equal widths");
  expect_refusal([&] { return solve_right(a, narrow); }, "equal heights");
}

// The public cases and inputs.

IntegerMatrix matrix_in(const Json& value) {
  return exalin::to_integers(to_rational_matrix(value));
}

template <class Check>
void for_cases(std::string_view file, std::initializer_list<std::string_view> functions,
               const Check& check) {
  for (const std::string_view function : functions) {
    for (const Case& c : read_cases(file, function)) {
      SCOPED_TRACE(c.place);
      check(c, matrix_in(c.args[0]));
    }
  }
}

TEST(ExternalCases, EquationsAndSublattices) {
  EXALIN_REQUIRE_SHARED();
  for_cases("integer", {"NullspaceIntMat"},
            [](auto& c, auto a) { EXPECT_EQ(left_kernel(a), matrix_in(c.expect)); });
  for_cases("integer", {"BaseIntMat"},
            [](auto& c, auto a) { EXPECT_EQ(lattice_basis(a), matrix_in(c.expect)); });
  for_cases("integer", {"BaseIntersectionIntMats"}, [](auto& c, auto a) {
    EXPECT_EQ(lattice_intersection(a, matrix_in(c.args[1])), matrix_in(c.expect));
  });
  const auto check_solution = [](const Case& c, const IntegerMatrix& a, const Json& expected) {
    const IntegerMatrix b = matrix_in(c.args[1]);
    EXPECT_EQ(solve(a, b).has_value(), !expected.is_null());
    check_solutions(a, b);
    if (c.unique && !expected.is_null()) {
      EXPECT_EQ(solve(a, b), matrix_in(expected));
    }
  };
  for_cases("integer", {"SolutionIntMat"},
            [&](auto& c, auto a) { check_solution(c, a, c.expect); });
  for_cases("integer", {"SolutionNullspaceIntMat"}, [&](auto& c, auto a) {
    check_solution(c, a, c.expect[0]);
    EXPECT_EQ(solve_with_kernel(a, matrix_in(c.args[1])).kernel, matrix_in(c.expect[1]));
  });
  for_cases("integer", {"ComplementIntMat"}, [](auto& c, auto full) {
    const LatticeComplement result = lattice_complement(full, matrix_in(c.args[1]));
    EXPECT_EQ(result.moduli, test::to_integers(c.expect["moduli"]));
    check_complement(full, matrix_in(c.args[1]), result);
  });
  for_cases("integer", {"NullspaceMat"}, [](auto& c, auto a) {
    EXPECT_EQ(left_kernel(RationalMatrix(a)),
              schoolbook_elimination(to_rational_matrix(c.expect)).echelon);
  });
  for_cases("integer", {"SolutionMat"}, [](auto& c, auto a) {
    const RationalMatrix b = to_rational_matrix(c.args[1]);
    EXPECT_EQ(schoolbook_product(solve(RationalMatrix(a), b).value(), RationalMatrix(a)), b);
  });
}

// GAP's records hold the rank, and the sign of the determinant of a square matrix.
void check_record(const Json& expected, const IntegerMatrix& a, bool is_smith, bool is_reduced) {
  const IntegerMatrix normal = matrix_in(expected["normal"]);
  const HermiteWithTransform hermite =
      is_reduced ? hermite_form_with_transform(a) : triangular_form_with_transform(a);
  check_hermite_transform(a, hermite, Shorten::by_size_reduction);
  EXPECT_EQ(hermite.pivots.size(), expected["rank"].get<std::size_t>());
  if (expected.contains("signdet")) {
    EXPECT_EQ(hermite.determinant_sign, expected["signdet"].get<int>());
  }
  if (is_smith) return check_smith_transforms(a, smith_form_with_transforms(a), normal);
  EXPECT_EQ(hermite.matrix, is_reduced ? normal : schoolbook_hermite(normal));
  if (is_reduced && expected.contains("rowtrans") && hermite.pivots.size() == a.rows()) {
    EXPECT_EQ(hermite.left, matrix_in(expected["rowtrans"]));
  }
}

TEST(ExternalCases, NormalForms) {
  EXALIN_REQUIRE_SHARED();
  for_cases("integer", {"TriangulizedIntegerMat", "TriangulizeIntegerMat"}, [](auto& c, auto a) {
    triangular_form_in_place(a);
    EXPECT_TRUE(is_echelon(a));
    EXPECT_EQ(schoolbook_hermite(a), schoolbook_hermite(matrix_in(c.expect)));
  });
  for_cases("integer", {"HermiteNormalFormIntegerMat"},
            [](auto& c, auto a) { EXPECT_EQ(hermite_form(a), matrix_in(c.expect)); });
  for_cases("integer", {"SmithNormalFormIntegerMat", "DiagonalizeIntMat"}, [](auto& c, auto a) {
    smith_form_in_place(a);
    EXPECT_EQ(a, matrix_in(c.expect));
  });
  for_cases("integer", {"TriangulizedIntegerMatTransform"},
            [](auto& c, auto a) { check_record(c.expect, a, false, false); });
  for_cases("integer", {"HermiteNormalFormIntegerMatTransform"},
            [](auto& c, auto a) { check_record(c.expect, a, false, true); });
  for_cases("integer", {"SmithNormalFormIntegerMatTransforms"},
            [](auto& c, auto a) { check_record(c.expect, a, true, true); });
  for_cases("integer", {"NormalFormIntMat"}, [](const Case& c, auto a) {
    const int options = c.args[1].get<int>();
    check_record(c.expect, a, (options & 1) != 0, (options & 2) != 0);
  });
  for (const Case& c : read_cases("integer", "AbelianInvariantsOfList")) {
    EXPECT_EQ(abelian_invariants(test::to_integers(c.args[0])), test::to_integers(c.expect));
  }
}

// Reduced bases are not unique, so ours may be a little longer than EDIM's.
constexpr std::size_t spare_bits = 2;

TEST(ExternalCases, SmallTransforms) {
  EXALIN_REQUIRE_SHARED();
  for (const Case& c : read_cases("edim", "GcdexIntLLL")) {
    SCOPED_TRACE(c.place);
    const ExtendedGcd result = extended_gcd(test::to_integers(c.args), Shorten::by_lll);
    check_extended_gcd(test::to_integers(c.args), result);
    EXPECT_EQ(result.gcd, to_integer(c.expect[0]));
    EXPECT_LE(IntegerMatrix(IntegerRows{result.coefficients}).bit_length(),
              matrix_in(c.expect[1]).bit_length() + spare_bits);
  }
  for_cases("edim", {"HermiteIntMatLLL"}, [](auto& c, auto a) {
    EXPECT_EQ(centred_hermite_form(a), schoolbook_hermite(matrix_in(c.expect), true));
  });
  for_cases("edim", {"HermiteIntMatLLLTrans"}, [](auto& c, auto a) {
    const HermiteWithTransform result = hermite_form_with_transform(a, Shorten::by_lll);
    check_hermite_transform(a, result, Shorten::by_lll);
    EXPECT_LE(result.left.bit_length(), matrix_in(c.expect[1]).bit_length() + spare_bits);
  });
  for_cases("edim", {"SmithIntMatLLL"},
            [](auto& c, auto a) { EXPECT_EQ(smith_form(a), matrix_in(c.expect)); });
  for_cases("edim", {"SmithIntMatLLLTrans"}, [](auto& c, auto a) {
    const auto result = smith_form_with_transforms(a, Shorten::by_lll);
    check_smith_transforms(a, result, matrix_in(c.expect[0]));
    EXPECT_LE(std::max(result.left.bit_length(), result.right.bit_length()),
              std::max(matrix_in(c.expect[1]).bit_length(), matrix_in(c.expect[2]).bit_length()) +
                  spare_bits);
  });
}

TEST(ExternalInputs, TransformsAreNoLongerThanThoseOfEdim) {
  EXALIN_REQUIRE_SHARED();
  std::ifstream file(shared_path("inputs/edim-34.txt"));
  IntegerMatrix a(34, 34);
  for (std::int64_t k = 0, entry = 0; file >> entry; ++k) a.set(k / 34, k % 34, entry);
  const HermiteWithTransform hermite = hermite_form_with_transform(a, Shorten::by_lll);
  check_hermite_transform(a, hermite, Shorten::by_lll);
  EXPECT_LE(hermite.left.bit_length(), 10U);
  const auto smith = smith_form_with_transforms(a, Shorten::by_lll);
  check_smith_transforms(a, smith, schoolbook_smith(a));
  EXPECT_EQ(smith.matrix.at(33, 33), 15120);
  EXPECT_LE(std::max(smith.left.bit_length(), smith.right.bit_length()), 15U);
}

}  // namespace
}  // namespace exalin
