#include <exalin/any_operations.hpp>
#include <exalin/arithmetic.hpp>
#include <exalin/error.hpp>

#include <gtest/gtest.h>

#include <numeric>  // For std::reduce, which must not take the calls of `reduce`.
#include <utility>
#include <vector>

namespace exalin {
namespace {

using Divisors = std::vector<Integer>;

AnyMatrix over(const char* ring, Storage storage, IntegerMatrix a) {
  return change_storage(change_ring(std::move(a), Ring::parse(ring)), storage);
}

class AnyOperations : public testing::TestWithParam<Storage> {
 protected:
  static AnyMatrix make(const char* ring, IntegerMatrix a) {
    return over(ring, GetParam(), std::move(a));
  }
};

INSTANTIATE_TEST_SUITE_P(, AnyOperations, testing::Values(Storage::dense, Storage::sparse));

TEST_P(AnyOperations, KeepRingAndStorage) {
  for (const char* ring : {"ZZ", "QQ", "GF(11)", "Z/12"}) {
    SCOPED_TRACE(ring);
    const AnyMatrix a = make(ring, {{1, 2}, {0, 1}});
    const AnyMatrix b = make(ring, {{1, 0}, {3, 5}});
    EXPECT_TRUE(add(a, b) == make(ring, {{2, 2}, {3, 6}}));
    EXPECT_TRUE(subtract(a, b) == make(ring, {{0, 2}, {-3, -4}}));
    EXPECT_TRUE(multiply(a, b) == make(ring, {{7, 10}, {3, 5}}));
    EXPECT_TRUE(transpose(a) == make(ring, {{1, 0}, {2, 1}}));
    EXPECT_EQ(determinant(b), 5);
    EXPECT_TRUE(solve(a, b) == make(ring, {{1, -2}, {3, -1}}));
    EXPECT_TRUE(solve_right(a, b) == make(ring, {{-5, -10}, {3, 5}}));
  }
}

TEST_P(AnyOperations, DivideOverTheRationalsButReduceModuloLattices) {
  const AnyMatrix b = make("ZZ", {{2, 4}});
  EXPECT_TRUE(echelon(b).matrix == make("QQ", {{1, 2}}));
  EXPECT_TRUE(inverse(make("ZZ", {{-1}})) == make("QQ", {{-1}}));
  const AnyMatrix a = make("ZZ", {{3, 6}});
  EXPECT_FALSE(is_in_row_space(a, b));
  EXPECT_TRUE(reduce(a, b) == make("ZZ", {{1, 2}}));
  const auto [rest, left, relations] = reduce_with_transform(a, b);
  EXPECT_TRUE(rest == make("ZZ", {{1, 2}}));
  EXPECT_TRUE(left == make("ZZ", {{-1}}));
  EXPECT_EQ(AnyMatrixView(relations).rows(), 0U);
  EXPECT_TRUE(is_in_row_space(a, make("QQ", {{2, 4}})));
}

TEST_P(AnyOperations, FindDivisorsAndPolynomials) {
  const IntegerMatrix a{{4, 0}, {0, 6}};
  EXPECT_EQ(elementary_divisors(make("ZZ", a)).to_list(), (Divisors{2, 12}));
  EXPECT_EQ(elementary_divisors(make("QQ", a)).to_list(), (Divisors{2, 12}));
  EXPECT_EQ(elementary_divisors(make("Z/8", a)).to_list(), (Divisors{2, 4}));
  EXPECT_EQ(elementary_divisors(make("GF(3)", a)).to_list(), (Divisors{1}));
  EXPECT_EQ(prime_part(make("ZZ", a), 2).counts, (std::vector<std::size_t>{2, 1}));
  EXPECT_THROW((void)prime_part(make("ZZ", a), 1), InvalidArgument);
  EXPECT_TRUE(smith_form_with_transforms(make("ZZ", a)).matrix ==
              AnyMatrix(IntegerMatrix{{2, 0}, {0, 12}}));
  EXPECT_TRUE(characteristic_polynomial(make("ZZ", a)) ==
              AnyPolynomial(Polynomial(Ring::integers(), {24, -10, 1})));
  EXPECT_TRUE(minimal_polynomial(make("QQ", {{3, 0}, {0, 3}})) ==
              AnyPolynomial(RationalPolynomial{{-3, 1}}));
}

TEST_P(AnyOperations, TakeTheStorageOfTheLargerOperand) {
  const AnyMatrix large = make("ZZ", {{1, 2}, {3, 4}});
  for (const Storage other : {Storage::dense, Storage::sparse}) {
    EXPECT_TRUE(multiply(over("QQ", other, {{1, 1}}), large) == make("QQ", {{4, 6}}));
  }
}

TEST_P(AnyOperations, RefuseRingsThatTheyAreNotFor) {
  const AnyMatrix finite = make("GF(5)", {{1}});
  EXPECT_THROW((void)add(finite, make("ZZ", {{1}})), InvalidArgument);
  EXPECT_THROW((void)add(finite, make("GF(7)", {{1}})), InvalidArgument);
  EXPECT_THROW((void)lll(finite), InvalidArgument);
  EXPECT_THROW((void)hermite_form(finite), InvalidArgument);
  const AnyMatrix cyclotomics = to_cyclotomics(make("ZZ", {{1}}));
  EXPECT_THROW((void)rank(cyclotomics), InvalidArgument);
  EXPECT_THROW((void)add(finite, cyclotomics), InvalidArgument);
}

// This would be ambiguous if a Matrix could become an operand.
static_assert(std::same_as<decltype(transpose(std::declval<Matrix>())), Matrix>);

}  // namespace
}  // namespace exalin
