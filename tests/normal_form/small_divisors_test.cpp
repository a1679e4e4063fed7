#include <gtest/gtest.h>

#include "normal_form/divisors/small_divisors.hpp"
#include "support/schoolbook_normal_form.hpp"

namespace exalin {
namespace {

TEST(SmallDivisors, AreTheSchoolbookOnes) {
  std::size_t with_shared_factor = 0;
  for (std::uint64_t round = 0; round < 300; ++round) {
    const std::size_t n = 1 + round % 5;
    IntegerMatrix diagonal(n, n);
    for (std::size_t i = 0; i < n; ++i) diagonal.set(i, i, 1 + (round / 5 >> i) % 6);
    const IntegerMatrix a = random_integer_matrix(n, n, 1, {.seed = 2 * round}) * diagonal *
                            random_integer_matrix(n, n, 1, {.seed = 2 * round + 1});
    const std::vector<Integer> expected = test::schoolbook_smith_diagonal(a.to_rows());
    const auto divisors = detail::divisors_in_words(a, {});
    ASSERT_EQ(divisors.has_value(), !expected.back().is_zero()) << a;
    if (!divisors) continue;
    EXPECT_EQ(*divisors, expected) << a;
    if (n > 1 && expected[n - 2] != 1) ++with_shared_factor;
  }
  EXPECT_GT(with_shared_factor, 50);
}

}  // namespace
}  // namespace exalin
