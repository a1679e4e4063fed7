#include <exalin/arithmetic.hpp>
#include <exalin/matrix_polynomial.hpp>
#include <exalin/matrix_tools.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>

#include "module/tuning.hpp"
#include "support/modules.hpp"
#include "support/schoolbook.hpp"
#include "support/scoped_value.hpp"
#include "support/structured.hpp"

// Polynomials, and the polynomials of a matrix.

namespace exalin::test {
namespace {

using Blocks = std::vector<Polynomial>;

Polynomial schoolbook_polynomial_product(const Polynomial& f, const Polynomial& g) {
  const Ring& ring = f.ring();
  std::vector<Integer> sums(f.coefficients().size() + g.coefficients().size());
  for (std::size_t i = 0; i < f.coefficients().size(); ++i) {
    for (std::size_t j = 0; j < g.coefficients().size(); ++j) {
      sums[i + j] = ring.add(sums[i + j], ring.multiply(f.coefficients()[i], g.coefficients()[j]));
    }
  }
  return {ring, sums};
}

Polynomial product_of(const Ring& ring, const Blocks& blocks) {
  Polynomial result(ring, {1});
  for (const Polynomial& f : blocks) result = result * f;
  return result;
}

Polynomial lcm_of(const Ring& ring, const Blocks& blocks) {
  Polynomial result(ring, {1});
  for (const Polynomial& f : blocks) result = lcm(result, f);
  return result;
}

TEST(Polynomial, ArithmeticAndFactorsOverEveryKindOfField) {
  for (const Ring& field : fields_of_all_kinds()) {
    SCOPED_TRACE(field.name());
    const Polynomial f = random_monic(field, 4);
    const Polynomial g = random_monic(field, 2);
    const Polynomial rest = random_monic(field, 1);
    EXPECT_EQ(f * g, schoolbook_polynomial_product(f, g));
    EXPECT_EQ((f * g + rest) / g, f);
    EXPECT_EQ((f * g + rest) % g, rest);
    EXPECT_TRUE((f - f).is_zero());
    const Polynomial next = g + Polynomial(field, {1});
    EXPECT_EQ(gcd(f * g, f * next), f);
    EXPECT_EQ(lcm(f * g, f * next), f * g * next);
    const Integer root = field.negate(rest.coefficients()[0]);
    EXPECT_EQ(evaluate(f * rest + Polynomial(field, {1}), root), 1);

    const Polynomial whole = g * power(rest, 3);
    Blocks powers;
    for (const auto& [irreducible, exponent] : factor(whole)) {
      powers.push_back(power(irreducible, exponent));
      EXPECT_TRUE(irreducible == rest ? exponent >= 3 : exponent <= 2);
    }
    EXPECT_EQ(product_of(field, powers), whole);
  }
}

TEST(Polynomial, FieldEquationHasEachIrreducibleOnce) {
  // x^(q^d) - x is the product of those whose degree divides d. The counts are Gauss's.
  for (const auto& [q, d, count] :
       {std::array<std::size_t, 3>{2, 8, 36}, {3, 5, 51}, {4, 3, 24}, {9, 2, 45}}) {
    const Ring field = Ring::finite_field(q);
    const Polynomial x(field, {0, 1});
    const Polynomial equation = power(x, power(q, d).to_uint64().value()) - x;
    Blocks irreducibles;
    for (const PolynomialFactor& found : factor(equation)) irreducibles.push_back(found.polynomial);
    EXPECT_EQ(irreducibles.size(), count);
    EXPECT_TRUE(std::ranges::is_sorted(irreducibles));
    EXPECT_EQ(product_of(field, irreducibles), equation);
  }
}

TEST(Polynomial, OverTheIntegers) {
  const Ring z = Ring::integers();
  const Polynomial f(z, {-1, 2});
  const Polynomial g(z, {1, 0, 1});
  const Polynomial whole = Polynomial(z, {-3}) * f * g * g;
  EXPECT_EQ(whole.to_string(), "-6*x^5 + 3*x^4 - 12*x^3 + 6*x^2 - 6*x + 3");
  EXPECT_EQ(factor(whole), (std::vector<PolynomialFactor>{{f, 1}, {g, 2}}));
  EXPECT_EQ(lcm(Polynomial(z, {1, -2}), f * g), f * g);
  EXPECT_EQ(evaluate(whole, -2), 375);
  EXALIN_EXPECT_ERROR(whole / f, InvalidArgument, "no unit");
}

TEST(Polynomial, BadInputIsNamed) {
  const Polynomial f(Ring::finite_field(5), {1, 1, 0});
  const Polynomial g(Ring::parse("Z/6"), {1, 2});
  EXPECT_EQ(f.to_string(), "x + 1");
  EXALIN_EXPECT_ERROR(Polynomial(f.ring(), {5}), InvalidArgument, "5 is not the number");
  EXALIN_EXPECT_ERROR(Polynomial(Ring::rationals(), {}), InvalidArgument, "QQ");
  EXALIN_EXPECT_ERROR(f * g, InvalidArgument, "different rings");
  EXALIN_EXPECT_ERROR(f % (f - f), InvalidArgument, "zero polynomial");
  EXALIN_EXPECT_ERROR(factor(f - f), InvalidArgument, "zero polynomial");
  EXALIN_EXPECT_ERROR(g / g, InvalidArgument, "no unit");
  EXALIN_EXPECT_ERROR(factor(g), InvalidArgument, "needs a field");
  EXALIN_EXPECT_ERROR(power(f, UINT64_MAX), MemoryLimitExceeded, "power");
}

// Structures of about this dimension, from cyclic to scalar.
std::vector<Blocks> planted_structures(const Ring& ring, std::size_t n) {
  const Polynomial x(ring, {0, 1});
  const Polynomial linear = random_monic(ring, 1);
  const Polynomial cubic = random_monic(ring, 3);
  std::vector<Blocks> structures{{random_monic(ring, n)},
                                 Blocks(2, random_monic(ring, n / 2)),
                                 Blocks(n / 3, cubic),
                                 Blocks(n, linear)};
  for (const Polynomial& large : {random_monic(ring, n / 2), power(linear, n / 2)}) {
    structures.emplace_back(n / 2, linear).push_back(large);
  }
  Blocks staircase;
  for (std::size_t k = 1; k * (k + 1) / 2 <= n; ++k) staircase.push_back(power(x, k));
  Blocks mixed(n / 9, cubic);
  mixed.insert(mixed.end(), n / 8, x * x);
  mixed.insert(mixed.end(), n / 4, x);
  mixed.push_back(cubic * cubic * x);
  structures.insert(structures.end(), {staircase, mixed});
  return structures;
}

void expect_planted_polynomials(const Ring& field, std::size_t n) {
  for (const Blocks& blocks : planted_structures(field, n)) {
    const Matrix plain = companion_sum(field, blocks);
    const Polynomial characteristic = product_of(field, blocks);
    const Polynomial minimal = lcm_of(field, blocks);
    for (const Matrix& a : {plain, conjugate(plain, random_invertible(field, plain.rows()))}) {
      const Context context{.seed = next_seed()};
      SCOPED_TRACE(describe(field, a.rows(), a.rows(), blocks.size(), context.seed));
      ASSERT_EQ(characteristic_polynomial(a, context), characteristic);
      ASSERT_EQ(minimal_polynomial(a, context), minimal);
    }
  }
}

TEST(MatrixPolynomial, FindsPlantedBlocksOverEveryKindOfField) {
  for (const Ring& field : fields_of_all_kinds()) {
    expect_planted_polynomials(field, field.degree() > 20 ? 4 : field.degree() > 2 ? 9 : 20);
    if (is_cheap(field)) expect_planted_polynomials(field, 70);
  }
}

TEST(MatrixPolynomial, FindsPlantedBlocksWhereRandomVectorsOftenFail) {
  for (const std::size_t n : {3, 15, 16, 17, 24, 33, 63, 64, 65, 129, 300}) {
    expect_planted_polynomials(Ring::finite_field(2), n);
    expect_planted_polynomials(Ring::finite_field(3), n);
  }
}

TEST(MatrixPolynomial, CharacteristicPolynomialOverResidues) {
  for (const Ring& ring : boundary_residue_rings()) {
    // Conjugates of a triangular matrix, by matrices that are the identity modulo 2, 3 or 6.
    for (const int divisor : {1, 2, 3, 6}) {
      const std::size_t n = 7;
      Matrix a = scale(random(ring, n, n, next_seed()), ring.from_integer(divisor));
      Blocks diagonal;
      for (std::size_t i = 0; i < n; ++i) {
        copy_slice(a.row(i), 0, Vector(ring, n), 0, i);
        diagonal.push_back({ring, {ring.negate(a.at(i, i)), 1}});
      }
      for (std::size_t step = 0; step < 4 * n; ++step) {
        const std::size_t i = step % n;
        const std::size_t j = (i + 1 + step * step % (n - 1)) % n;
        Matrix forth = Matrix::identity(ring, n);
        Matrix back = forth;
        forth.set(i, j, ring.from_integer(divisor * step));
        back.set(i, j, ring.negate(forth.at(i, j)));
        a = back * a * forth;
      }
      EXPECT_EQ(characteristic_polynomial(a), product_of(ring, diagonal)) << ring;
    }
  }
  const Matrix no_unit(Ring::parse("Z/6"), {{0, 1, 1}, {2, 0, 0}, {3, 0, 0}});
  EXPECT_EQ(characteristic_polynomial(no_unit), Polynomial(no_unit.ring(), {0, 1, 0, 1}));
}

TEST(MatrixPolynomial, IsTheSameByTheBlocksOfATriangularForm) {
  const std::size_t n = 70;
  for (const Ring& ring : {Ring::finite_field(2), Ring::finite_field(9), Ring::integers_mod(12)}) {
    for (const std::size_t block : {1, 23, 60}) {
      Matrix a = random_matrix(ring, n, n, {.seed = test::next_seed()});
      for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = (i / block + 1) * block; j < n; ++j) a.set(i, j, 0);
      }
      const std::vector<std::size_t> order = test::shuffled_positions(n);
      const auto with_search_from = [&](std::size_t size) {
        const test::ScopedValue search(detail::tuning::triangular_search_size, size);
        return characteristic_polynomial(submatrix(a, order, order));
      };
      EXPECT_EQ(with_search_from(2), with_search_from(n + 1));
    }
  }
}

TEST(MatrixPolynomial, Pitfalls) {
  const Ring two = Ring::finite_field(2);
  const Ring three = Ring::finite_field(3);
  const Polynomial x(two, {0, 1});
  const Polynomial one(two, {1});
  EXPECT_EQ(characteristic_polynomial(Matrix(two, 0, 0)), one);
  EXPECT_EQ(factored_polynomials(Matrix(two, 0, 0)).minimal, one);
  EXPECT_EQ(characteristic_polynomial(Matrix(two, 3, 3)), power(x, 3));
  EXPECT_EQ(minimal_polynomial(Matrix(two, 3, 3)), x);

  const Matrix blocks = companion_sum(two, {power(x, 3), power(x, 2), x});
  const Matrix chain(two, {{0, 0, 0, 0}, {0, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}});
  const Matrix triangular(three, {{1, 0, 0, 0}, {1, 1, 0, 0}, {0, 0, 2, 0}, {1, 0, 1, 1}});
  const Polynomial at_one(three, {2, 1});
  const Polynomial at_two(three, {1, 1});
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    ASSERT_EQ(characteristic_polynomial(blocks, {.seed = seed}), power(x, 6));
    ASSERT_EQ(minimal_polynomial(blocks, {.seed = seed}), power(x, 3));
    ASSERT_EQ(minimal_polynomial(chain, {.seed = seed}), power(x, 3));
    ASSERT_EQ(characteristic_polynomial(triangular, {.seed = seed}), power(at_one, 3) * at_two);
    ASSERT_EQ(minimal_polynomial(triangular, {.seed = seed}), power(at_one, 2) * at_two);
  }
}

TEST(MatrixPolynomial, MonteCarloErrsWithinItsBound) {
  const Ring field = Ring::finite_field(17);
  const Polynomial x(field, {0, 1});
  const Blocks blocks{x * x * x, x, Polynomial(field, {1, 1})};
  const Matrix a = conjugate(companion_sum(field, blocks), random_invertible(field, 5));
  const Polynomial minimal = lcm_of(field, blocks);
  constexpr int trials = 300;
  int wrong = 0;
  for (std::uint64_t seed = 0; seed < trials; ++seed) {
    const MatrixPolynomials found = monte_carlo_polynomials(a, 0.4, {.seed = seed});
    ASSERT_EQ(found.characteristic, product_of(field, blocks));
    ASSERT_EQ(found.factors.size(), 2U);
    ASSERT_EQ(found.minimal, power(x, found.factors[0].minimal_exponent) * blocks[2]);
    ASSERT_TRUE((minimal % found.minimal).is_zero());
    ASSERT_TRUE(found.error_bound > 0 && found.error_bound <= 0.4);
    wrong += found.minimal != minimal ? 1 : 0;
  }
  EXPECT_GT(wrong, 0);
  EXPECT_LT(wrong, 0.4 * trials);
  EXPECT_EQ(monte_carlo_polynomials(a, 1e-9).error_bound, 0);
}

TEST(MatrixPolynomial, CompanionBasisGivesTheBlockForm) {
  for (const Ring& field : layout_fields()) {
    for (const Blocks& blocks : planted_structures(field, field.size() <= 3 ? 70 : 6)) {
      const Matrix plain = companion_sum(field, blocks);
      const Matrix a = conjugate(plain, random_invertible(field, plain.rows()));
      const CompanionBasis found = companion_basis(a);
      EXPECT_EQ(product_of(field, found.blocks), product_of(field, blocks));
      const Matrix below =
          conjugate(a, power(found.basis, -1)) - companion_sum(field, found.blocks);
      std::size_t first = 0;
      for (const Polynomial& block : found.blocks) {
        const std::size_t last = first + block.coefficients().size() - 2;
        ASSERT_TRUE(below.row_range(first, last - first).is_zero());
        ASSERT_TRUE(slice(below.row(last), first, a.rows() - first).is_zero());
        first = last + 1;
      }
    }
  }
}

TEST(MatrixPolynomial, EvaluationAgreesWithHorner) {
  for (const char* name : {"GF(2)", "GF(9)", "GF(65521)", "Z/12"}) {
    const Ring ring = Ring::parse(name);
    const Matrix a = random(ring, 10, 10, next_seed());
    Matrix expected(ring, 10, 10);
    std::vector<Integer> coefficients;
    for (std::size_t terms = 0; terms < 15; ++terms) {
      EXPECT_EQ(evaluate({ring, coefficients}, a), expected) << ring << terms;
      coefficients.insert(coefficients.begin(), random(ring, 1, 1, next_seed()).at(0, 0));
      expected =
          schoolbook_product(expected, a) + scale(Matrix::identity(ring, 10), coefficients[0]);
    }
  }
}

TEST(MultiplicativeOrder, IsTheFirstPowerThatIsOne) {
  for (const char* name : {"GF(2)", "GF(3)", "GF(4)", "GF(5)"}) {
    for (std::size_t trial = 0; trial < 30; ++trial) {
      const Matrix a = random(Ring::parse(name), trial % 5, trial % 5, next_seed());
      std::optional<Integer> expected;
      if (!schoolbook_determinant(a).is_zero()) {
        expected = 1;
        for (Matrix b = a; !is_identity(b); b = b * a) *expected += 1;
      }
      EXPECT_EQ(multiplicative_order(a), expected) << a;
    }
  }
}

TEST(MultiplicativeOrder, FactorsOnlyWhatItNeeds) {
  // Conway polynomials are primitive.
  for (const auto& [p, d] : {std::pair<int, std::size_t>{2, 67}, {3, 40}, {251, 6}}) {
    const Ring field = Ring::finite_field(p);
    const Matrix a = companion_sum(field, {{field, conway_polynomial(p, d).value()}});
    EXPECT_EQ(multiplicative_order(a), power(p, d) - 1);
  }
  // 2 has order 418 modulo 419, but no large factor of 2^418 - 1 matters.
  const Ring two = Ring::finite_field(2);
  const Polynomial x(two, {0, 1});
  const Polynomial one(two, {1});
  EXPECT_EQ(multiplicative_order(companion_sum(two, {power(x, 419) + one, power(x, 12) + one})),
            419 * 12);
}

TEST(MatrixPolynomial, BadInputAndLimitsAreNamed) {
  const Ring field = Ring::finite_field(5);
  const Matrix wide(field, 2, 3);
  const Matrix a = random(field, 40, 40, next_seed());
  const Matrix residues(Ring::parse("Z/4"), 2, 2);
  EXALIN_EXPECT_ERROR(characteristic_polynomial(wide), InvalidArgument, "square");
  EXALIN_EXPECT_ERROR(minimal_polynomial(wide), InvalidArgument, "square");
  EXALIN_EXPECT_ERROR(companion_basis(wide), InvalidArgument, "square");
  EXALIN_EXPECT_ERROR(minimal_polynomial(residues), InvalidArgument, "needs a field");
  EXALIN_EXPECT_ERROR(multiplicative_order(residues), InvalidArgument, "needs a field");
  EXALIN_EXPECT_ERROR(evaluate({field, {1}}, residues), InvalidArgument, "Z/4");
  for (const double bound : {-0.1, 1.0, std::nan("")}) {
    EXALIN_EXPECT_ERROR(monte_carlo_polynomials(a, bound), InvalidArgument, "error bound");
  }
  EXALIN_EXPECT_ERROR(minimal_polynomial(a, {.memory_limit = 2000}), MemoryLimitExceeded, "limit");
  std::atomic<bool> cancel = false;
  const Context context{.cancel = &cancel, .progress = [&](const Progress&) { cancel = true; }};
  EXALIN_EXPECT_ERROR(characteristic_polynomial(a, context), Interrupted, "interrupted");
}

}  // namespace
}  // namespace exalin::test
