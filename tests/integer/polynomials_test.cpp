#include <exalin/integer_polynomial.hpp>
#include <exalin/rational_elimination.hpp>

#include <gtest/gtest.h>

#include "integer/elimination/primes.hpp"
#include "integer/polynomial/krylov.hpp"
#include "support/rationals.hpp"

namespace exalin {
namespace {

using test::schoolbook_product;

Polynomial over_z(std::vector<Integer> coefficients) {
  return {Ring::integers(), std::move(coefficients)};
}

// By the recurrence of Faddeev and LeVerrier.
RationalPolynomial schoolbook_characteristic(const RationalMatrix& a) {
  const std::size_t n = a.rows();
  std::vector<Rational> f(n + 1);
  f[n] = 1;
  RationalMatrix m(n, n);
  for (std::size_t k = 1; k <= n; ++k) {
    for (std::size_t i = 0; i < n; ++i) m.set(i, i, m.at(i, i) + f[n - k + 1]);
    m = schoolbook_product(a, m);
    for (std::size_t i = 0; i < n; ++i) f[n - k] -= m.at(i, i) / k;
  }
  return {f};
}

// A matrix with the companion matrices of these polynomials on its diagonal, on another basis.
IntegerMatrix with_blocks(const std::vector<Polynomial>& blocks) {
  std::size_t n = 0;
  for (const Polynomial& f : blocks) n += f.coefficients().size() - 1;
  IntegerMatrix a(n, n);
  std::size_t first = 0;
  for (const Polynomial& f : blocks) {
    const std::size_t degree = f.coefficients().size() - 1;
    for (std::size_t i = 0; i < degree; ++i) {
      if (i > 0) a.set(first + i - 1, first + i, 1);
      a.set(first + degree - 1, first + i, -f.coefficients()[i]);
    }
    first += degree;
  }
  const IntegerMatrix basis = test::disguised_diagonal(std::vector<Integer>(n, 1));
  return schoolbook_product(schoolbook_product(basis, a), to_integers(inverse(basis).value()));
}

TEST(IntegerPolynomials, AgreeWithSchoolbook) {
  for (const std::size_t n : {0, 1, 2, 9}) {
    for (const std::size_t bits : {4, 90}) {
      const RationalMatrix a(test::random_integers(n, n, bits));
      EXPECT_TRUE(characteristic_polynomial(a) == schoolbook_characteristic(a));
    }
    const RationalMatrix a = test::random_fractions(n, n, 4);
    EXPECT_TRUE(characteristic_polynomial(a) == schoolbook_characteristic(a));
    EXPECT_TRUE(minimal_polynomial(a) == schoolbook_characteristic(a));
  }
}

TEST(IntegerPolynomials, AreThePlantedOnes) {
  const Polynomial f = over_z({-3, 1});
  const Polynomial g = over_z({7, -100, 1});
  // Modulo the first prime, this one is f.
  const Polynomial h = over_z({Integer(detail::elimination_prime(0)) - 3, 1});
  for (const std::size_t copies : {1, 30}) {
    std::vector<Polynomial> blocks{f * f * g, f * h};
    blocks.insert(blocks.end(), copies, f * g);
    const IntegerMatrix a = with_blocks(blocks);
    EXPECT_EQ(minimal_polynomial(a), f * f * g * h);
    EXPECT_EQ(characteristic_polynomial(a), f * f * f * g * h * power(f * g, copies));
  }
}

TEST(IntegerPolynomials, OfCyclicMatricesSurviveDependentKrylovVectors) {
  // Modulo the second prime, two eigenvalues are equal, and no vector is cyclic.
  detail::RemainderPrimes primes;
  (void)primes.next();
  const Integer prime = primes.next();
  IntegerMatrix a(70, 70);
  Polynomial expected = over_z({1});
  for (std::size_t i = 0; i < a.rows(); ++i) {
    a.set(i, i, i == 0 ? prime + 1 : Integer(i));
    for (std::size_t j = i + 1; j < a.rows() && i > 1; ++j) a.set(i, j, -16383);
    expected = expected * over_z({-a.at(i, i), 1});
  }
  EXPECT_EQ(characteristic_polynomial(a), expected);
}

TEST(IntegerPolynomials, KrylovVectorsServeEveryPrimeOfSixteenBits) {
  const IntegerMatrix a = test::random_integers(9, 9, 13);
  const RationalPolynomial expected = schoolbook_characteristic(RationalMatrix(a));
  const std::vector<std::uint64_t> primes{1031, 5791, 65521};
  const detail::ResidueLists found = detail::KrylovPolynomials(a).modulo(primes, {});
  for (std::size_t t = 0; t < primes.size(); ++t) {
    for (std::size_t i = 0; i <= a.rows(); ++i) {
      EXPECT_EQ(found[t].value().at(i), mod(expected.coefficients[i].numerator(), primes[t]));
    }
  }
  EXPECT_FALSE(detail::KrylovPolynomials(a).modulo(std::vector<std::uint64_t>{65537}, {})[0]);
}

TEST(IntegerPolynomials, AvoidKnownPitfalls) {
  EXPECT_EQ(minimal_polynomial(IntegerMatrix()), over_z({1}));
  EXPECT_EQ(minimal_polynomial(IntegerMatrix(3, 3)), over_z({0, 1}));
  EXPECT_EQ(characteristic_polynomial(IntegerMatrix(3, 3)), over_z({0, 0, 0, 1}));
  const Integer k = power(10, 400);
  EXPECT_EQ(minimal_polynomial(IntegerMatrix{{k, 1}, {0, k}}), power(over_z({-k, 1}), 2));
  EXPECT_THROW((void)minimal_polynomial(IntegerMatrix(2, 3)), InvalidArgument);
  EXPECT_THROW((void)characteristic_polynomial(RationalMatrix(2, 3)), InvalidArgument);

  detail::RemainderPrimes primes;
  Integer unlucky = 1;
  for (int count = 0; count < 20; ++count) {
    unlucky *= primes.next();
    EXPECT_EQ(minimal_polynomial(IntegerMatrix{{0, unlucky}, {0, 0}}), over_z({0, 0, 1}));
    EXPECT_EQ(minimal_polynomial(IntegerMatrix{{1, 0, 0}, {0, 1, 0}, {0, 0, 1 + unlucky}}),
              over_z({-1, 1}) * over_z({-1 - unlucky, 1}));
  }
}

TEST(RationalPolynomials, HaveMonicFactorsInOrder) {
  const RationalMatrix a{{{1, 2}, 0, 0}, {0, {1, 2}, 0}, {0, 0, 3}};
  const std::vector<RationalPolynomialFactor> expected{{{{-3, 1}}, 1}, {{{Rational(-1, 2), 1}}, 2}};
  EXPECT_TRUE(factor(characteristic_polynomial(a)) == expected);
  EXPECT_TRUE(minimal_polynomial(a) == (RationalPolynomial{{{3, 2}, {-7, 2}, 1}}));
  EXPECT_THROW((void)factor(RationalPolynomial()), InvalidArgument);
}

}  // namespace
}  // namespace exalin
