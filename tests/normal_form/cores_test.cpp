#include <exalin/divisors.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/sublattice.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "core/positions.hpp"
#include "normal_form/form_checks.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

IntegerMatrix with_shuffled_lines(const IntegerMatrix& a) {
  std::mt19937_64 random(test::next_seed());
  std::vector<std::size_t> rows = detail::all_positions(a.rows());
  std::vector<std::size_t> cols = detail::all_positions(a.cols());
  std::ranges::shuffle(rows, random);
  std::ranges::shuffle(cols, random);
  return submatrix(a, rows, cols);
}

// [A, corner; 0, B].
IntegerMatrix block_triangle(const IntegerMatrix& a, const IntegerMatrix& corner,
                             const IntegerMatrix& b) {
  const auto beside = [](const IntegerMatrix& left, const IntegerMatrix& right) {
    return transpose(test::on_top_of(transpose(left), transpose(right)));
  };
  return test::on_top_of(beside(a, corner), beside(IntegerMatrix(b.rows(), a.cols()), b));
}

IntegerMatrix with_combined_rows(const IntegerMatrix& a, std::size_t count, std::size_t bits) {
  return test::on_top_of(test::random_integers(count, a.rows(), bits) * a, a);
}

// Matrices in which the first pass finds each thing that it looks for.
std::vector<IntegerMatrix> structured_samples() {
  const IntegerMatrix a = test::random_integers(13, 13, 2);
  const IntegerMatrix tall = test::random_integers(4, 3, 2);
  const IntegerMatrix lone = test::diagonal_matrix(4, 4, {1, -1, 2, 3});
  IntegerMatrix triangle = test::random_integers(14, 14, 3);
  for (std::size_t k = 0; k < triangle.rows() * triangle.cols(); ++k) {
    if (k / 14 > k % 14) triangle.set(k / 14, k % 14, 0);
  }
  std::vector<IntegerMatrix> samples{
      test::on_top_of(a, test::on_top_of(IntegerMatrix(2, 13), -a)),
      block_triangle(scale(a, 6), IntegerMatrix(13, 3), scale(tall, 4)),
      block_triangle(IntegerMatrix(1, 2), IntegerMatrix(1, 13), scale(a, power(10, 25))),
      block_triangle(lone, scale(test::random_integers(4, 13, 2), 2), a),
      a * test::diagonal_matrix(13, 13, test::random_integers(1, 13, 4).row(0)),
      triangle,
      with_combined_rows(transpose(with_combined_rows(a, 2, 1)), 7, 1),
      with_combined_rows(transpose(with_combined_rows(a, 6, 20)), 6, 20)};
  for (std::size_t k = samples.size(); k-- > 0;) {
    samples.push_back(with_shuffled_lines(transpose(samples[k])));
  }
  return samples;
}

void expect_group(const IntegerMatrix& relations, std::vector<Integer> orders) {
  const AbelianGroup group = abelian_group(relations);
  orders.resize(relations.cols());
  std::erase(orders, Integer(1));
  ASSERT_EQ(group.orders, orders);
  const auto expect_trivial = [&](const IntegerMatrix& coordinates) {
    for (const std::vector<Integer>& row : coordinates.to_rows()) {
      for (std::size_t j = 0; j < row.size(); ++j) {
        EXPECT_EQ(orders[j].is_zero() ? row[j] : row[j] % orders[j], 0);
      }
    }
  };
  expect_trivial(relations * group.coordinates);
  expect_trivial(group.generators * group.coordinates - IntegerMatrix::identity(orders.size()));
}

void expect_divisor_parts(const IntegerMatrix& a, const std::vector<Integer>& divisors) {
  EXPECT_EQ(elementary_divisors(a, {.seed = test::next_seed()}).to_list(), divisors);
  EXPECT_EQ(largest_divisor(a), divisors.back());
  std::vector<Integer> parts = divisors;
  for (Integer& part : parts) part = gcd(part, power(10, 200));
  EXPECT_EQ(local_divisors(a, 10).to_list(), parts);
  const auto multiples_of = [&](const Integer& n) -> std::size_t {
    return std::ranges::count_if(divisors, [&](const Integer& d) { return (d % n).is_zero(); });
  };
  PrimePart expected{divisors.size(), {}};
  for (Integer n = 2; multiples_of(n) != 0; n *= 2) expected.counts.push_back(multiples_of(n));
  const std::size_t exponent = expected.counts.size();
  EXPECT_EQ(prime_part_with_hints(a, 2, {.max_exponent = exponent}), expected);
  if (exponent > 0) {
    EXPECT_FALSE(prime_part_with_hints(a, 2, {.max_exponent = exponent - 1}));
  }
  for (const auto& [factor, rank] : rank_modulo(a, 30)) {
    for (const int prime : {2, 3, 5}) {
      if (!(factor % prime).is_zero()) continue;
      EXPECT_EQ(rank, divisors.size() - multiples_of(prime));
    }
  }
}

TEST(Cores, GiveTheSchoolbookAnswers) {
  for (const IntegerMatrix& a : structured_samples()) {
    SCOPED_TRACE(a);
    const std::vector<Integer> divisors = test::schoolbook_divisors(a);
    expect_divisor_parts(a, divisors);
    expect_group(a, divisors);
    test::check_smith_transforms(a, smith_form_with_transforms(a),
                                 test::diagonal_matrix(a.rows(), a.cols(), divisors));
    test::check_hermite_transform(a, hermite_form_with_transform(a), Shorten::by_size_reduction);
    EXPECT_EQ(centred_hermite_form(a), test::schoolbook_hermite(a, true));
    EXPECT_EQ(left_kernel(a), test::schoolbook_kernel(a));
    EXPECT_EQ(lattice_saturation(a),
              test::schoolbook_kernel(transpose(test::schoolbook_kernel(transpose(a)))));
    IntegerMatrix b = test::random_integers(2, a.rows(), 3) * a;
    EXPECT_EQ(solve(a, b).value() * a, b);
    for (std::size_t j = 0; j < a.cols(); j += 3) {
      b.set(1, j, b.at(1, j) + 1);
      const bool is_member = test::schoolbook_basis(test::on_top_of(a, b)) == lattice_basis(a);
      EXPECT_EQ(solve(a, b).has_value(), is_member);
      b.set(1, j, b.at(1, j) - 1);
    }
  }
}

TEST(Cores, LetLateRowsOfATallMatrixShrinkTheDivisors) {
  for (const Integer& factor : {Integer(1), Integer(12), power(3, 100)}) {
    const IntegerMatrix first = test::random_integers(60, 8, 40) *
                                test::diagonal_matrix(8, 8, {1, 1, 1, 1, 1, 1, factor, factor});
    const IntegerMatrix late = test::random_integers(20, 8, 40) *
                               test::diagonal_matrix(8, 8, {1, 1, 1, 1, 1, 1, 1, factor * 5});
    const IntegerMatrix a = test::on_top_of(first, late);
    EXPECT_EQ(elementary_divisors(a).to_list(), test::schoolbook_divisors(a));
  }
}

TEST(Cores, JoinTheSmithTransformsOfBlocks) {
  const IntegerMatrix a = test::random_integers_of_rank(16, 15, 14, 2);
  const IntegerMatrix b = scale(test::random_integers(13, 14, 2), 6);
  const IntegerMatrix two = block_triangle(a, IntegerMatrix(16, 14), b);
  for (const IntegerMatrix& last : {a, test::random_integers(15, 15, 3)}) {
    const IntegerMatrix all = with_shuffled_lines(block_triangle(two, IntegerMatrix(29, 15), last));
    test::check_smith_transforms(all, smith_form_with_transforms(all), test::schoolbook_smith(all));
  }
}

// Large enough for lifting and for the search for combinations. Those are too long for it if they
// have 30 bits, and then the relations have denominators.
TEST(Cores, KeepLongDivisorsUnderDependentLines) {
  const Integer long_part = abs(test::random_integers(1, 1, 130).at(0, 0));
  std::vector<Integer> divisors(44, 1);
  divisors[38] = divisors[39] = 6;
  divisors[40] = divisors[41] = divisors[42] = long_part * 12;
  divisors[43] = long_part * (long_part + 2) * 12;
  const IntegerMatrix square = test::disguised_diagonal(divisors);
  expect_divisor_parts(square, divisors);
  for (const std::size_t bits : {1, 30}) {
    for (const auto& [rows, cols] : {std::pair{1, 0}, {1, 1}, {10, 9}}) {
      SCOPED_TRACE(testing::Message() << rows << " rows and " << cols << " columns of " << bits);
      const IntegerMatrix wide = transpose(with_combined_rows(transpose(square), cols, bits));
      const IntegerMatrix a = with_combined_rows(wide, rows, bits);
      const IntegerMatrix mixed = test::disguised_diagonal(std::vector<Integer>(a.rows(), 1)) * a *
                                  test::disguised_diagonal(std::vector<Integer>(a.cols(), 1));
      EXPECT_EQ(elementary_divisors(a).to_list(), divisors);
      EXPECT_EQ(elementary_divisors(mixed).to_list(), divisors);
      if (bits > 1) continue;
      EXPECT_EQ(lattice_basis(a), lattice_basis(wide));
      expect_group(a, divisors);
    }
  }
}

}  // namespace
}  // namespace exalin
