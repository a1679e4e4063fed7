#include <exalin/error.hpp>

#include <gtest/gtest.h>

#include <atomic>
#include <map>
#include <utility>
#include <vector>

#include "ring/archiving.hpp"
#include "ring/chinese_remainder.hpp"
#include "ring/factor.hpp"
#include "ring/integer_access.hpp"
#include "ring/primes.hpp"
#include "ring/tuning.hpp"

namespace exalin::detail {
namespace {

using PowerList = std::vector<std::pair<Integer, std::size_t>>;

PowerList listed(const std::vector<Power>& powers) {
  PowerList list;
  for (const auto& [base, exponent] : powers) list.emplace_back(base, exponent);
  return list;
}

Integer mersenne(std::size_t exponent) { return (Integer(1) << exponent) - 1; }

TEST(Primes, AreWalkedWithoutGaps) {
  EXPECT_EQ(prime_below(3), 2);
  EXPECT_EQ(prime_below(1 << 15), 32749);
  EXPECT_EQ(prime_above(83), 89);
  EXPECT_EQ(prime_above(13, 12), 37);
  EXPECT_EQ(long_prime(60, 2), (std::uint64_t{1} << 60) - 173);
  EXPECT_EQ(long_prime(61, 0), mersenne(61));
  EXPECT_EQ(long_prime(60, 0), (std::uint64_t{1} << 60) - 93);
}

TEST(Remainders, FindPlantedValuesUpToHalfOfTheModulus) {
  const std::size_t flat = tuning::flat_remainder_primes;
  Random random(1);
  for (const std::uint64_t top : {std::uint64_t{1} << 16, ~std::uint64_t{0}}) {
    for (const std::size_t count : {std::size_t{1}, std::size_t{2}, flat, flat + 1, 4 * flat + 3}) {
      std::vector<std::uint64_t> primes{prime_below(top)};
      while (primes.size() < count) primes.push_back(prime_below(primes.back()));
      Integer product = 1;
      for (const std::uint64_t prime : primes) product *= prime;
      const Integer half = product / 2;
      std::vector<Integer> planted{0, 1, -1, half, -half, half - 1, 1 - half};
      for (int i = 0; i < 8; ++i) planted.push_back(random_below(random, product) - half);

      Remainders straight;
      Remainders resumed;
      for (std::size_t k = 0; k < count; ++k) {
        straight.add(primes[k], planted);
        resumed.add(primes[k], planted);
        if (k % 100 != 0) continue;
        const Bytes saved = to_bytes(std::exchange(resumed, {}));
        from_bytes(saved, resumed);
      }
      EXPECT_EQ(std::move(straight).values(), planted) << count << " primes below " << top;
      EXPECT_EQ(std::move(resumed).values(), planted) << count << " primes below " << top;
    }
  }
}

TEST(Factor, TrialDivisionEndsAtSixteenBits) {
  const Integer beyond = Integer(65537) * 65539;
  for (const Integer& rest : {beyond, beyond * mersenne(89)}) {
    const PartialFactorization parts = split_off_small_primes(rest * 8 * 65521, {});
    EXPECT_EQ(listed(parts.powers), (PowerList{{2, 3}, {65521, 1}}));
    EXPECT_EQ(parts.rest, rest);
  }
  const PartialFactorization parts = split_off_small_primes(power(727, 9) * mersenne(61), {});
  EXPECT_EQ(listed(parts.powers), (PowerList{{727, 9}, {mersenne(61), 1}}));
  EXPECT_EQ(parts.rest, 1);
}

TEST(Factor, FindsPlantedPrimes) {
  Random random(2);
  for (int round = 0; round < 200; ++round) {
    std::map<Integer, std::size_t> planted;
    Integer n = 1;
    for (std::uint64_t count = random.below(7); count > 0; --count) {
      const Integer prime = prime_above(random.below(std::uint64_t{2} << random.below(34)));
      const std::size_t exponent = 1 + random.below(3);
      planted[prime] += exponent;
      n *= power(prime, exponent);
    }
    ASSERT_EQ(listed(factor_integer(n, any_effort, {})), PowerList(planted.begin(), planted.end()));
  }
}

// FLINT's rho has a path of its own for a number that fills its last word.
TEST(Factor, FindsAShortPrimeInNumbersOfEveryLength) {
  for (const std::size_t exponent : {61, 107, 127}) {
    for (std::size_t bits = 17; bits <= 22; ++bits) {
      const Integer prime = prime_below(std::uint64_t{1} << bits);
      EXPECT_EQ(listed(factor_integer(prime * mersenne(exponent), 4000, {})),
                (PowerList{{prime, 1}, {mersenne(exponent), 1}}));
    }
  }
}

TEST(Factor, EffortLimitsTheSearch) {
  const Integer prime = long_prime(40, 0);
  const Integer n = prime * mersenne(127);
  EXPECT_EQ(listed(factor_integer(n, 2000, {})), (PowerList{{n, 1}}));
  EXPECT_EQ(listed(factor_integer(n, 1 << 22, {})), (PowerList{{prime, 1}, {mersenne(127), 1}}));
  const std::atomic<bool> cancel = true;
  EXPECT_THROW((void)factor_integer(mersenne(127) * mersenne(521), any_effort, {.cancel = &cancel}),
               Interrupted);
}

TEST(Factor, CoprimeBaseKeepsTheProduct) {
  const std::vector<Power> powers{{12 * 35, 1}, {1, 5}, {18, 2}};
  EXPECT_EQ(listed(coprime_base(powers)), (PowerList{{2, 4}, {3, 5}, {35, 1}}));
  EXPECT_TRUE(coprime_base({}).empty());
}

}  // namespace
}  // namespace exalin::detail
