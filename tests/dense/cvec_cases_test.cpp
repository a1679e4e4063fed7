#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>
#include <exalin/matrix_polynomial.hpp>
#include <exalin/matrix_tools.hpp>
#include <exalin/prepared_matrix.hpp>
#include <exalin/semi_echelon.hpp>

#include <algorithm>
#include <fstream>
#include <map>
#include <set>

#include "support/cases.hpp"
#include "support/schoolbook.hpp"

// What GAP's package cvec answers, function by function.

namespace exalin::test {
namespace {

struct Call {
  Ring ring;
  Json args;
  Json expect;

  [[nodiscard]] Matrix matrix(std::size_t i) const { return to_matrix(ring, args[i]); }
  [[nodiscard]] Vector vector(std::size_t i) const { return {ring, to_integers(args[i])}; }
  [[nodiscard]] Integer scalar(std::size_t i) const { return to_integer(args[i]); }
  [[nodiscard]] std::size_t count(std::size_t i) const { return args[i].get<std::size_t>(); }
  [[nodiscard]] bool is_vector(std::size_t i) const {
    return args[i].is_array() && !args[i][0].is_array();
  }
  [[nodiscard]] Polynomial polynomial(const Json& list) const { return {ring, to_integers(list)}; }

  void gives(ConstMatrixView a) const { EXPECT_EQ(a, to_matrix(ring, expect)); }
  void gives(ConstVectorView v) const { EXPECT_EQ(v.to_entries(), to_integers(expect)); }
  void gives(const Integer& number) const { EXPECT_EQ(number, to_integer(expect)); }
  void answers(bool truth) const { EXPECT_EQ(truth, expect.get<bool>()); }
};

void check_product(const Call& c) {
  if (!c.args[0].is_structured()) return c.gives(scale(c.matrix(1), c.scalar(0)));
  if (!c.args[1].is_structured()) return c.gives(scale(c.vector(0), c.scalar(1)));
  if (c.is_vector(0)) {
    c.gives(c.vector(0) * c.matrix(1));
    c.gives(c.vector(0) * PreparedMatrix(c.matrix(1)));
  } else {
    c.gives(c.matrix(0) * c.matrix(1));
    c.gives(c.matrix(0) * PreparedMatrix(c.matrix(1)));
  }
}

void check_basis(const Call& c, const SemiEchelonBasis& basis) {
  EXPECT_EQ(SemiEchelonBasis::from_vectors(basis.vectors()).pivots(), basis.pivots());
  EXPECT_EQ(schoolbook_echelon(basis.vectors()), schoolbook_echelon(c.matrix(0)));
  EXPECT_TRUE(std::ranges::is_permutation(basis.pivots(), to_positions(c.expect["pivots"])));
}

void check_semi_echelon(const Call& c) {
  Matrix a = c.matrix(0);
  check_basis(c, semi_echelon(a));
  // Built row by row, it is cvec's very basis.
  SemiEchelonBasis basis(c.ring, a.cols());
  for (std::size_t i = 0; i < a.rows(); ++i) basis.extend(a.row(i));
  EXPECT_EQ(basis.vectors().to_rows(), to_matrix(c.ring, c.expect["vectors"]).to_rows());
}

void check_transforms(const Call& c) {
  const Matrix a = c.matrix(0);
  const SemiEchelonWithTransform found = semi_echelon_with_transform(a);
  check_basis(c, found.basis);
  EXPECT_EQ(schoolbook_product(found.left, a), found.basis.vectors());
  EXPECT_EQ(schoolbook_product(found.coordinates, found.basis.vectors()), a);
  if (!c.expect.contains("relations")) return;
  EXPECT_EQ(found.relations, schoolbook_echelon(to_matrix(c.ring, c.expect["relations"])));
}

void check_clean_row(const Call& c) {
  auto basis = SemiEchelonBasis::from_vectors(to_matrix(c.ring, c.args[0]["vectors"]));
  EXPECT_EQ(basis.pivots(), to_positions(c.args[0]["pivots"]));
  Vector v = c.vector(1);
  Vector decomposition = c.vector(3);
  const bool was_in_span =
      c.args[2].get<bool>() ? !basis.extend(v, decomposition) : basis.clean_row(v, decomposition);
  EXPECT_EQ(was_in_span, c.expect["result"].get<bool>());
  EXPECT_EQ(v.to_entries(), to_integers(c.expect["v"]));
  EXPECT_EQ(decomposition.to_entries(), to_integers(c.expect["dec"]));
  EXPECT_EQ(basis.vectors(), to_matrix(c.ring, c.expect["basis"]["vectors"]));
  EXPECT_EQ(basis.pivots(), to_positions(c.expect["basis"]["pivots"]));
}

void check_polynomials(const Call& c, const MatrixPolynomials& found) {
  EXPECT_EQ(found.characteristic, c.polynomial(c.expect["charpoly"]));
  EXPECT_EQ(found.minimal, c.polynomial(c.expect["minpoly"]));
  EXPECT_EQ(found.error_bound, 0);
  ASSERT_EQ(found.factors.size(), c.expect["irreds"].size());
  for (std::size_t i = 0; i < found.factors.size(); ++i) {
    EXPECT_EQ(found.factors[i].polynomial, c.polynomial(c.expect["irreds"][i]));
    EXPECT_EQ(found.factors[i].characteristic_exponent, c.expect["mult"][i].get<std::size_t>());
    EXPECT_EQ(found.factors[i].minimal_exponent, c.expect["multmin"][i].get<std::size_t>());
  }
}

using Checks = std::map<std::string, void (*)(const Call&)>;

Checks finite_field_checks() {
  return {
      {"ConwayPolynomial",
       [](const Call& c) {
         EXPECT_EQ(conway_polynomial(c.scalar(0), c.count(1)), to_integers(c.expect));
       }},
      {"+",
       [](const Call& c) {
         c.is_vector(0) ? c.gives(c.vector(0) + c.vector(1)) : c.gives(c.matrix(0) + c.matrix(1));
       }},
      {"-",
       [](const Call& c) {
         c.is_vector(0) ? c.gives(c.vector(0) - c.vector(1)) : c.gives(c.matrix(0) - c.matrix(1));
       }},
      {"*", check_product},
      {"ScalarProduct", [](const Call& c) { c.gives(scalar_product(c.vector(0), c.vector(1))); }},
      {"AdditiveInverseMutable", [](const Call& c) { c.gives(-c.vector(0)); }},
      {"AddRowVector",
       [](const Call& c) {
         Vector v = c.vector(0);
         v.add_multiple(c.scalar(2), c.vector(1));
         c.gives(v);
       }},
      {"MultVector",
       [](const Call& c) {
         Vector v = c.vector(0);
         v.multiply_by(c.scalar(1));
         c.gives(v);
       }},
      {"PositionNonZero",
       [](const Call& c) { c.gives(c.vector(0).first_nonzero().value_or(c.args[0].size()) + 1); }},
      {"PositionLastNonZero",
       [](const Call& c) {
         const std::optional<std::size_t> last = c.vector(0).last_nonzero();
         c.gives(last ? *last + 1 : 0);
       }},
      {"CVEC_Slice",
       [](const Call& c) {
         Vector target = c.vector(1);
         copy_slice(target, c.count(4) - 1, c.vector(0), c.count(2) - 1, c.count(3));
         c.gives(target);
       }},
      {"NumberFFVector", [](const Call& c) { c.gives(vector_number(c.vector(0))); }},
      {"CVecNumber",
       [](const Call& c) { c.gives(vector_from_number(c.ring, c.count(3), c.scalar(0))); }},
      {"TransposedMat", [](const Call& c) { c.gives(transpose(c.matrix(0))); }},
      {"KroneckerProduct", [](const Call& c) { c.gives(kronecker(c.matrix(0), c.matrix(1))); }},
      {"InverseMutable",
       [](const Call& c) {
         const Matrix a = c.matrix(0);
         if (a.rows() != a.cols()) {
           EXPECT_TRUE(c.expect.is_null());
           EXPECT_THROW(static_cast<void>(inverse(a)), InvalidArgument);
           return;
         }
         const std::optional<Matrix> found = inverse(a);
         ASSERT_EQ(found.has_value(), !c.expect.is_null());
         if (found) c.gives(*found);
       }},
      {"ExtractSubMatrix",
       [](const Call& c) {
         c.gives(submatrix(c.matrix(0), to_positions(c.args[1]), to_positions(c.args[2])));
       }},
      {"CopySubMatrix",
       [](const Call& c) {
         Matrix target = c.matrix(1);
         copy_submatrix(target, to_positions(c.args[3]), to_positions(c.args[5]), c.matrix(0),
                        to_positions(c.args[2]), to_positions(c.args[4]));
         c.gives(target);
       }},
      {"IsDiagonalMat", [](const Call& c) { c.answers(is_diagonal(c.matrix(0))); }},
      {"IsUpperTriangularMat", [](const Call& c) { c.answers(is_upper_triangular(c.matrix(0))); }},
      {"IsLowerTriangularMat", [](const Call& c) { c.answers(is_lower_triangular(c.matrix(0))); }},
      {"SemiEchelonBasisMutable", check_semi_echelon},
      {"SemiEchelonBasisMutableT", check_transforms},
      {"SemiEchelonBasisMutableP", check_transforms},
      {"NullspaceMat",
       [](const Call& c) {
         EXPECT_EQ(left_kernel(c.matrix(0)), schoolbook_echelon(to_matrix(c.ring, c.expect)));
       }},
      {"CleanRow", check_clean_row},
  };
}

Checks polynomial_checks() {
  return {
      {"CharacteristicPolynomialOfMatrix",
       [](const Call& c) {
         EXPECT_EQ(characteristic_polynomial(c.matrix(0)), c.polynomial(c.expect["poly"]));
       }},
      {"FactorsOfCharacteristicPolynomial",
       [](const Call& c) {
         std::vector<Polynomial> found;
         for (const auto& [f, exponent] : factor(characteristic_polynomial(c.matrix(0)))) {
           found.insert(found.end(), exponent, f);
         }
         ASSERT_EQ(found.size(), c.expect.size());
         for (std::size_t i = 0; i < found.size(); ++i) {
           EXPECT_EQ(found[i], c.polynomial(c.expect[i]));
         }
       }},
      {"MinimalPolynomialOfMatrix",
       [](const Call& c) { EXPECT_EQ(minimal_polynomial(c.matrix(0)), c.polynomial(c.expect)); }},
      {"CharAndMinimalPolynomialOfMatrix",
       [](const Call& c) { check_polynomials(c, factored_polynomials(c.matrix(0))); }},
      {"MinimalPolynomialOfMatrixMC",
       [](const Call& c) {
         check_polynomials(c, monte_carlo_polynomials(c.matrix(0), c.args[1].get<double>()));
       }},
  };
}

// Fails for a function that has cases but no check, unless it is `tested_elsewhere`.
void check_file(const std::string& file, const Checks& checks, std::string_view tested_elsewhere) {
  std::set<std::string> functions;
  std::ifstream in(shared_path("cases/" + file + ".jsonl"));
  for (std::string line; std::getline(in, line);) {
    functions.insert(Json::parse(line).at("op").get<std::string>());
  }
  functions.erase(std::string(tested_elsewhere));
  EXPECT_EQ(functions.size(), checks.size());
  for (const std::string& function : functions) {
    ASSERT_TRUE(checks.contains(function)) << "no check for " << function;
    for (const Case& one : read_cases(file, function)) {
      SCOPED_TRACE(one.place);
      checks.at(function)({Ring::parse(one.ring), one.args, one.expect});
    }
  }
}

TEST(ExternalCvecCases, VectorsMatricesAndBases) {
  EXALIN_REQUIRE_SHARED();
  check_file("finite-field", finite_field_checks(), "CVEC_WriteMatToFile");
}

TEST(ExternalCvecCases, Polynomials) {
  EXALIN_REQUIRE_SHARED();
  check_file("polynomial", polynomial_checks(), "");
}

}  // namespace
}  // namespace exalin::test
