#include "dense/storage/independent_parts.hpp"

#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>
#include <exalin/matrix_polynomial.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include "support/schoolbook.hpp"

// The judge is the same function on the matrix as a whole.

namespace exalin {
namespace {

// Calls work() with the search for blocks always, or never, in use.
template <class Work>
auto with_search_for_parts(bool is_on, const Work& work) {
  namespace tuning = detail::tuning;
  const auto size = std::exchange(tuning::parted_size, is_on ? 1 : SIZE_MAX);
  const double whole = std::exchange(tuning::parted_nanoseconds, 0);
  const double part = std::exchange(tuning::part_nanoseconds, 0);
  auto result = work();
  tuning::parted_size = size;
  tuning::parted_nanoseconds = whole;
  tuning::part_nanoseconds = part;
  return result;
}

template <class Work>
void expect_same_by_parts(const char* job, const Work& work) {
  EXPECT_TRUE(with_search_for_parts(true, work) == with_search_for_parts(false, work)) << job;
}

// Line k is in block k % 5 before a shuffle. Unless A is regular, blocks have any shape and some
// lines are zero; else the blocks are products of two triangles with ones on the diagonal.
Matrix interleaved_blocks(const Ring& ring, std::size_t size, bool is_regular, bool is_similar) {
  std::mt19937_64 random(test::next_seed());
  const Matrix entries = test::random(ring, size, size, random());
  Matrix lower = Matrix::identity(ring, size);
  Matrix upper = lower;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = i % 5; j < size; j += 5) {
      if (i != j) (j < i ? lower : upper).set(i, j, entries.at(i, j));
    }
  }
  const Matrix blocks = test::schoolbook_product(lower, upper);
  std::vector<std::size_t> rows(size);
  std::iota(rows.begin(), rows.end(), 0);
  std::vector<std::size_t> cols = rows;
  std::shuffle(rows.begin(), rows.end(), random);
  std::shuffle(cols.begin(), cols.end(), random);
  if (is_similar) cols = rows;
  Matrix a(ring, size, size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      if (is_regular || (rows[i] % 7 != 0 && cols[j] % 6 != 0))
        a.set(i, j, blocks.at(rows[i], cols[j]));
    }
  }
  return a;
}

void expect_same_results_by_parts(const Matrix& a) {
  const Ring& ring = a.ring();
  ASSERT_FALSE(with_search_for_parts(true, [&] {
    return detail::worthwhile_parts(detail::block_of(a), detail::Permutations::any, {}).empty();
  }));
  const Matrix other = test::random(ring, 3, a.cols(), test::next_seed());
  const Matrix inside = other * a;
  expect_same_by_parts("determinant", [&] { return determinant(a); });
  expect_same_by_parts("inverse", [&] { return inverse(a); });
  expect_same_by_parts("echelon", [&] { return std::pair(echelon(a).matrix, echelon(a).pivots); });
  expect_same_by_parts("kernel", [&] { return left_kernel(a); });
  expect_same_by_parts("reduce", [&] { return reduce(other, a); });
  expect_same_by_parts("solvable", [&] { return solve(a, other).has_value(); });
  expect_same_by_parts("solve", [&] { return std::pair(*solve(a, inside) * a, *solve(a, a) * a); });
  expect_same_by_parts("product", [&] { return a * a; });
  expect_same_by_parts("charpoly", [&] { return characteristic_polynomial(a); });
  expect_same_by_parts("transform", [&] {
    const EchelonWithTransform form = echelon_with_transform(a);
    return std::vector{form.matrix, form.left * a, form.relations};
  });
  if (!ring.is_field()) return;
  expect_same_by_parts("rank", [&] { return rank(a); });
  expect_same_by_parts("profile",
                       [&] { return std::pair(rank_profile(a).rows, rank_profile(a).cols); });
  expect_same_by_parts("solution", [&] { return solve(a, inside); });
  expect_same_by_parts("minpoly", [&] { return minimal_polynomial(a); });
}

TEST(IndependentParts, GiveTheResultsOfTheWhole) {
  for (const char* name : {"GF(2)", "GF(9)", "GF(251)", "Z/360", "Z/2^70"}) {
    const Ring ring = Ring::parse(name);
    for (const bool is_regular : {false, true}) {
      for (const bool is_similar : {false, true}) {
        SCOPED_TRACE(testing::Message() << name << ' ' << is_regular << is_similar);
        expect_same_results_by_parts(
            interleaved_blocks(ring, ring.size() <= 9 ? 70 : 30, is_regular, is_similar));
      }
    }
  }
}

TEST(IndependentParts, AreNotFoundInAConnectedMatrix) {
  Matrix a = interleaved_blocks(Ring::finite_field(5), 80, true, false);
  for (std::size_t j = 0; j < a.cols(); ++j) a.set(79, j, 1);
  EXPECT_TRUE(with_search_for_parts(true, [&] {
    return detail::worthwhile_parts(detail::block_of(a), detail::Permutations::any, {}).empty();
  }));
}

}  // namespace
}  // namespace exalin
