#include <exalin/integer_polynomial.hpp>
#include <exalin/rational_elimination.hpp>

#include <gtest/gtest.h>

#include <array>

#include "integer/elimination/primes.hpp"
#include "integer/polynomial/division_free.hpp"
#include "integer/polynomial/krylov.hpp"
#include "integer/polynomial/modular_polynomials.hpp"
#include "integer/polynomial/tuning.hpp"
#include "support/rationals.hpp"
#include "support/scoped_value.hpp"
#include "support/structured.hpp"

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
  for (const std::size_t n : {0, 1, 2, 3, 9}) {
    for (const std::size_t bits : {4, 90}) {
      const RationalMatrix a(test::random_integers(n, n, bits));
      EXPECT_TRUE(characteristic_polynomial(a) == schoolbook_characteristic(a));
    }
    const RationalMatrix a = test::random_fractions(n, n, 4);
    EXPECT_TRUE(characteristic_polynomial(a) == schoolbook_characteristic(a));
    EXPECT_TRUE(minimal_polynomial(a) == schoolbook_characteristic(a));
  }
}

// The first relation among the powers.
RationalPolynomial schoolbook_minimal(const RationalMatrix& a) {
  const std::size_t n = a.rows();
  RationalMatrix powers(n * n, n + 1);
  RationalMatrix next = RationalMatrix::identity(n);
  for (std::size_t k = 0; k <= n; ++k, next = schoolbook_product(next, a)) {
    for (std::size_t i = 0; i < n * n; ++i) powers.set(i, k, next.at(i / n, i % n));
  }
  const RationalMatrix form = test::schoolbook_elimination(powers).echelon;
  std::vector<Rational> f(form.rows() + 1, 1);
  for (std::size_t k = 0; k < form.rows(); ++k) f[k] = -form.at(k, form.rows());
  return {f};
}

RationalMatrix banded(std::size_t n, std::size_t below, std::size_t above, std::size_t bits) {
  RationalMatrix a(test::random_integers(n, n, bits));
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      if (j > i + above || i > j + below) a.set(i, j, 0);
    }
  }
  return a;
}

TEST(IntegerPolynomials, AgreeWithSchoolbookOnEveryStructureAndByEveryMethod) {
  const std::size_t n = 6;
  const Polynomial f = over_z({-3, 1});
  const Polynomial g = over_z({5, 1, 1});
  const RationalMatrix block = test::random_fractions(2, 2, 4);
  const std::vector<Rational> factors = test::random_factors(n, 40);
  std::vector<Rational> reciprocals;
  for (const Rational& factor : factors) reciprocals.push_back(1 / factor);
  RationalMatrix joined = test::block_diagonal({block, block, RationalMatrix(2, 2)});
  joined.set_row(4, test::random_fractions(1, n, 3).row(0));
  for (const RationalMatrix& plain :
       {joined, banded(n, n, n, 9), banded(n, n, n, 150), banded(n, 1, 1, 30), banded(n, n, 1, 30),
        banded(n, 1, n, 30), banded(n, 2, 2, 30), banded(n, n, 0, 1),
        RationalMatrix(test::random_integers_of_rank(n, n, 3, 5)),
        RationalMatrix(test::random_integers_of_rank(n, n, 2, 70)),
        RationalMatrix(with_blocks({g * f, g, f})), RationalMatrix(with_blocks({f * f * g, f * f})),
        test::block_diagonal({block, RationalMatrix(2, 2), block})}) {
    for (const RationalMatrix& a : {plain, test::renumbered(plain), scale(plain, factors[0]),
                                    test::with_scaled_lines(plain, {}, factors),
                                    test::with_scaled_lines(plain, factors, reciprocals)}) {
      const RationalPolynomial characteristic = schoolbook_characteristic(a);
      const RationalPolynomial minimal = schoolbook_minimal(a);
      for (const auto [berkowitz, words] : {std::array{0.0, 1.0}, {1e9, 1e-3}, {1e9, 1e9}}) {
        const test::ScopedValue first(detail::tuning::berkowitz_weight, berkowitz);
        const test::ScopedValue second(detail::tuning::word_krylov_weight, words);
        ASSERT_TRUE(characteristic_polynomial(a) == characteristic) << a << berkowitz << words;
        ASSERT_TRUE(minimal_polynomial(a) == minimal) << a << berkowitz << words;
      }
    }
  }
}

TEST(IntegerPolynomials, FindTheOrderOfARenumberedHessenbergMatrix) {
  for (const std::size_t below : {1, 20}) {
    const IntegerMatrix a = test::renumbered(banded(20, below, 1, 40)).row_numerators();
    const std::vector<std::size_t> order = detail::hessenberg_order(a).value();
    const IntegerMatrix h = submatrix(a, order, order);
    for (std::size_t i = 0; i < h.rows(); ++i) {
      for (std::size_t j = i + 2; j < h.cols(); ++j) EXPECT_EQ(h.at(i, j), 0);
    }
  }
  EXPECT_FALSE(detail::hessenberg_order(banded(20, 2, 2, 40).row_numerators()));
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
  const test::ScopedValue digits(detail::tuning::word_krylov_weight, 1e9);
  const detail::WeightedMatrix whole(RationalMatrix(a), {});
  EXPECT_EQ(detail::remaindered_characteristic(whole, a.rows(), {}), expected);
}

TEST(IntegerPolynomials, KrylovVectorsServeEveryPrimeOfSixteenBits) {
  const IntegerMatrix a = test::random_integers(9, 9, 13);
  const RationalPolynomial expected = schoolbook_characteristic(RationalMatrix(a));
  const std::vector<std::uint64_t> primes{1031, 5791, 65521};
  const detail::KrylovPolynomials krylov(a, a.rows(), {});
  const std::vector<std::vector<std::uint64_t>> ones(primes.size());
  const detail::ResidueLists found = krylov.modulo(primes, ones, {});
  for (std::size_t t = 0; t < primes.size(); ++t) {
    for (std::size_t i = 0; i <= a.rows(); ++i) {
      EXPECT_EQ(found[t].value().at(i), mod(expected.coefficients[i].numerator(), primes[t]));
    }
  }
  EXPECT_FALSE(krylov.modulo(std::vector<std::uint64_t>{65537}, ones, {})[0]);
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
