#include "dispatch/storage_choice.hpp"

#include <exalin/exalin.hpp>

#include <gtest/gtest.h>

#include <vector>

#include "sparse/samples.hpp"

// The functions for the dense types never turn sparse, so they are the judge.

namespace exalin {
namespace {

using test::Entries;
using test::random_sparse;

// A square of small blocks, under one permutation of rows and columns.
SparseMatrix scattered_blocks(const Ring& ring, std::size_t count) {
  std::vector<SparseMatrix> blocks;
  for (std::size_t k = 0; k < count; ++k) {
    blocks.push_back(random_sparse(ring, 1 + k % 4, 1 + k % 4, 2, Entries::any));
  }
  const SparseMatrix a = block_diagonal(blocks);
  const std::vector<std::size_t> order = test::random_order(a.rows());
  return submatrix(a, order, order);
}

template <class Dense>
void expect_dense_results(const SparseMatrix& stored) {
  SCOPED_TRACE(stored.ring().name());
  const AnyMatrix a = change_storage(stored, Storage::dense);
  ASSERT_TRUE(detail::dispatch::sparse_if_cheaper(a, {}));
  const auto& x = std::get<Dense>(a);
  const AnyMatrix b = change_storage(
      random_sparse(stored.ring(), 3, stored.rows(), 30, Entries::signs) * stored, Storage::dense);
  const auto& y = std::get<Dense>(b);
  EXPECT_EQ(determinant(a), Rational(determinant(x)));
  EXPECT_TRUE(echelon(a).matrix == AnyMatrix(echelon(x).matrix));
  EXPECT_TRUE(left_kernel(a) == AnyMatrix(left_kernel(x)));
  EXPECT_TRUE(right_kernel(a) == AnyMatrix(right_kernel(x)));
  EXPECT_TRUE(multiply(a, a) == AnyMatrix(x * x));
  EXPECT_TRUE(multiply(*solve(a, b), a) == b);
  EXPECT_TRUE(is_in_row_space(b, a));
  EXPECT_EQ(AnyMatrixView(reduce(b, a)).count_nonzeros(), 0U);
  const AnyMatrix narrow = change_storage(SparseMatrix(stored.ring(), 1, 2), Storage::dense);
  EXPECT_THROW((void)solve(a, narrow), InvalidArgument);
  for (const AnyMatrix& either : {a, AnyMatrix(stored)}) {
    EXPECT_TRUE(characteristic_polynomial(either) == AnyPolynomial(characteristic_polynomial(x)));
  }
  if (stored.ring().is_finite() && !stored.ring().is_field()) return;
  EXPECT_TRUE(minimal_polynomial(AnyMatrix(stored)) == AnyPolynomial(minimal_polynomial(x)));
  EXPECT_EQ(rank(a), rank(x));
  EXPECT_EQ(rank_profile(a).rows, rank_profile(x).rows);
  EXPECT_EQ(rank_profile(a).cols, rank_profile(x).cols);
  EXPECT_TRUE(*solve(a, b) == AnyMatrix(*solve(x, y)));
  EXPECT_TRUE(*solve_right(transpose(a), transpose(b)) == AnyMatrix(transpose(*solve(x, y))));
}

TEST(StorageChoice, KeepsTheResultsOfDenseInput) {
  expect_dense_results<Matrix>(scattered_blocks(Ring::finite_field(65521), 80));
  expect_dense_results<Matrix>(scattered_blocks(Ring::integers_mod(1'000'000), 60));
  expect_dense_results<IntegerMatrix>(scattered_blocks(Ring::integers(), 56));
  expect_dense_results<RationalMatrix>(scattered_blocks(Ring::rationals(), 56));
}

TEST(StorageChoice, InvertsInTheStorageOfTheInput) {
  const SparseMatrix a = test::shuffled(scale(SparseMatrix::identity(Ring::integers(), 150), 2));
  const AnyMatrix dense = change_storage(a, Storage::dense);
  EXPECT_TRUE(*inverse(dense) == AnyMatrix(*inverse(std::get<IntegerMatrix>(dense))));
}

TEST(StorageChoice, CentresTheSolutionsOfTallSystemsOverZ) {
  const Ring ring = Ring::integers();
  const SparseMatrix tall =
      union_of_rows(std::vector{scale(SparseMatrix::identity(ring, 100), 6),
                                scale(random_sparse(ring, 80, 100, 1, Entries::any), 2),
                                scale(SparseMatrix::identity(ring, 100), 20)});
  const IntegerMatrix a = to_dense_integers(tall);
  ASSERT_TRUE(detail::dispatch::sparse_if_cheaper(a, {}));
  IntegerMatrix b = random_integer_matrix(2, a.rows(), 4) * a;
  EXPECT_TRUE(*solve(AnyMatrix(a), AnyMatrix(b)) == AnyMatrix(*solve(a, b)));
  b.set(1, 5, 1);
  EXPECT_FALSE(solve(AnyMatrix(a), AnyMatrix(b)));
}

TEST(StorageChoice, LeavesFullMatricesDense) {
  const AnyMatrix a = random_matrix(Ring::finite_field(251), 200, 200);
  EXPECT_FALSE(detail::dispatch::sparse_if_cheaper(a, {}));
}

TEST(StorageChoice, MultipliesFullBySparseInEveryStorage) {
  for (const char* name : {"GF(4294967291)", "GF(3)", "GF(49)"}) {
    const Ring field = Ring::parse(name);
    const SparseMatrix thin = random_sparse(field, 400, 400, 1, Entries::any);
    const Matrix full = random_matrix(field, 400, 400, {.seed = test::next_seed()});
    const Matrix plain = to_dense_matrix(thin);
    for (const AnyMatrix& a : {AnyMatrix(thin), AnyMatrix(plain)}) {
      EXPECT_TRUE(multiply(a, AnyMatrix(full)) == AnyMatrix(plain * full));
      EXPECT_TRUE(change_storage(multiply(AnyMatrix(full), a), Storage::dense) ==
                  AnyMatrix(full * plain));
    }
    EXPECT_TRUE(thin * SparseMatrix(full) == SparseMatrix(plain * full));
  }
}

TEST(StorageChoice, SplitsPolynomialsThatAreTooLargeToBeDense) {
  const Ring field = Ring::finite_field(65521);
  const SparseMatrix swap(field, 2, 2, {{1}, {0}});
  const AnyMatrix a = kronecker(swap, SparseMatrix::identity(field, 3000));
  const Context tight{.memory_limit = 20'000'000};
  const Polynomial f(field, {65520, 0, 1});
  EXPECT_TRUE(minimal_polynomial(a, tight) == AnyPolynomial(f));
  EXPECT_TRUE(characteristic_polynomial(a, tight) == AnyPolynomial(power(f, 3000)));
}

}  // namespace
}  // namespace exalin
