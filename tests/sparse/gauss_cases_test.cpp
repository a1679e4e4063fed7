#include <exalin/rational_elimination.hpp>
#include <exalin/sparse_elimination.hpp>

#include <functional>

#include "support/cases.hpp"
#include "support/rationals.hpp"

// Calls of GAP's package Gauss, with its results.

namespace exalin {
namespace {

using test::Json;

class GaussCase {
 public:
  explicit GaussCase(const test::Case& c)
      : ring(c.ring == "Q" ? Ring::rationals() : Ring::parse(c.ring)),
        args(c.args),
        expect(c.expect) {}

  // From Gauss's sparse or dense form.
  [[nodiscard]] SparseMatrix matrix(const Json& value) const {
    if (!value.contains("indices")) {
      return ring.is_finite() ? SparseMatrix(test::to_matrix(ring, value))
                              : SparseMatrix(test::to_rational_matrix(value));
    }
    std::vector<std::vector<std::size_t>> columns;
    std::vector<std::vector<Rational>> entries;
    for (const Json& row : value["indices"]) columns.push_back(test::to_positions(row));
    for (const Json& row : value["entries"]) {
      entries.emplace_back();
      for (const Json& entry : row) entries.back().push_back(test::to_rational(entry));
    }
    return {ring, value["rows"].get<std::size_t>(), value["cols"].get<std::size_t>(), columns,
            entries};
  }
  [[nodiscard]] SparseMatrix arg(std::size_t k) const { return matrix(args[k]); }
  [[nodiscard]] SparseMatrix expected(const char* key) const { return matrix(expect[key]); }
  [[nodiscard]] std::vector<SparseMatrix> list() const {
    std::vector<SparseMatrix> parts;
    for (const Json& part : args[0]) parts.push_back(matrix(part));
    return parts;
  }

  // By the dense code: the canonical generators of the row module, and of the kernel.
  [[nodiscard]] SparseMatrix span_of(const SparseMatrix& a) const {
    return ring.is_finite() ? SparseMatrix(echelon(to_dense_matrix(a)).matrix)
                            : SparseMatrix(echelon(to_dense_rationals(a)).matrix);
  }
  [[nodiscard]] SparseMatrix kernel_of(const SparseMatrix& a) const {
    return ring.is_finite() ? SparseMatrix(left_kernel(to_dense_matrix(a)))
                            : SparseMatrix(left_kernel(to_dense_rationals(a)));
  }

  void check_form(const SparseEchelon& form) const {
    EXPECT_EQ(form.matrix, span_of(expected("vectors")));
    if (!ring.is_field()) return;
    EXPECT_EQ(form.matrix, expected("vectors"));
    std::vector<std::size_t> heads;
    for (const auto& head : form.heads()) heads.push_back(head ? *head + 1 : 0);
    EXPECT_EQ(Json(heads), expect["heads"]);
  }

  Ring ring;
  const Json& args;
  const Json& expect;
};

void for_gauss_cases(const char* op, const std::function<void(const GaussCase&)>& check) {
  for (const test::Case& c : test::read_cases("sparse", op)) {
    SCOPED_TRACE(c.place);
    check(GaussCase(c));
  }
}

TEST(ExternalGauss, BuildsAndCombines) {
  EXALIN_REQUIRE_SHARED();
  const auto gives = [](const char* op, const std::function<SparseMatrix(const GaussCase&)>& call) {
    for_gauss_cases(op, [&](const GaussCase& c) { EXPECT_EQ(call(c), c.matrix(c.expect)); });
  };
  gives("SparseMatrix", [](auto& c) { return c.arg(0); });
  gives("+", [](auto& c) { return c.arg(0) + c.arg(1); });
  gives("*", [](auto& c) { return c.arg(0) * c.arg(1); });
  gives("TransposedSparseMat", [](auto& c) { return transpose(c.arg(0)); });
  gives("CertainRows", [](auto& c) { return take_rows(c.arg(0), test::to_positions(c.args[1])); });
  gives("CertainColumns",
        [](auto& c) { return take_columns(c.arg(0), test::to_positions(c.args[1])); });
  gives("SparseUnionOfRows", [](auto& c) { return union_of_rows(c.list()); });
  gives("SparseUnionOfColumns", [](auto& c) { return union_of_columns(c.list()); });
  gives("SparseDiagMat", [](auto& c) { return block_diagonal(c.list()); });
}

TEST(ExternalGauss, Eliminates) {
  EXALIN_REQUIRE_SHARED();
  for_gauss_cases("Rank", [](const GaussCase& c) {
    EXPECT_EQ(c.args.size() == 1 ? rank(c.arg(0)) : rank_up_to(c.arg(0), c.args[1].get<size_t>()),
              c.expect.get<std::size_t>());
  });
  for_gauss_cases("EchelonMat", [](const GaussCase& c) { c.check_form(echelon(c.arg(0))); });
  for_gauss_cases("EchelonMatTransformation", [](const GaussCase& c) {
    const SparseEchelonWithTransform form = echelon_with_transform(c.arg(0));
    c.check_form(form);
    EXPECT_EQ(form.left * c.arg(0), form.matrix);
    EXPECT_EQ(form.relations, c.kernel_of(c.arg(0)));
    if (c.ring.is_field() && form.relations.rows() == 0) {
      EXPECT_EQ(form.left, c.expected("coeffs"));
    } else if (c.ring.is_field()) {
      EXPECT_EQ(form.relations, c.span_of(c.expected("relations")));
    }
  });
  for_gauss_cases("KernelMat", [](const GaussCase& c) {
    const SparseMatrix kernel = c.span_of(c.expected("relations"));
    EXPECT_EQ(left_kernel(c.arg(0)), kernel);
    EXPECT_EQ(c.span_of(left_kernel_basis(c.arg(0))), kernel);
  });
}

TEST(ExternalGauss, Reduces) {
  EXALIN_REQUIRE_SHARED();
  for (const char* op : {"ReduceMat", "ReduceMatTransformation"}) {
    for_gauss_cases(op, [](const GaussCase& c) {
      const SparseReduction result = reduce_by_echelon(c.arg(0), c.arg(1));
      EXPECT_EQ(result.matrix, c.expected("reduced_matrix"));
      if (c.expect.contains("transformation")) {
        EXPECT_EQ(result.left, c.expected("transformation"));
      }
      const SparseReductionWithTransform whole = reduce_with_transform(c.arg(0), c.arg(1));
      EXPECT_EQ(whole.matrix, reduce(result.matrix, c.arg(1)));
      EXPECT_EQ(c.arg(0) + whole.left * c.arg(1), whole.matrix);
    });
  }
}

TEST(Gauss, MissesAMemberThatTheHowellFormFinds) {
  const Ring ring = Ring::integers_mod(4);
  const SparseMatrix generator(Matrix(ring, {{2, 1}}));
  const SparseMatrix twice(Matrix(ring, {{0, 2}}));
  EXPECT_EQ(reduce_by_echelon(twice, generator).matrix, twice);
  EXPECT_TRUE(reduce(twice, generator).is_zero());
  EXPECT_TRUE(is_in_row_space(twice, generator));
}

}  // namespace
}  // namespace exalin
