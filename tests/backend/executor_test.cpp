#include "backend/executor.hpp"

#include <exalin/exalin.hpp>

#include <gtest/gtest.h>

#include "backend/cheap_primes.hpp"
#include "backend/test_back_ends.hpp"
#include "cluster/stopping.hpp"
#include "core/limits.hpp"
#include "integer/elimination/determinant.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/product/product.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

using test::CountingBackEnd;

// The schoolbook back end gets requests of this kind, and the result is the processor's.
#define EXPECT_SERVED(kind, call)                                  \
  {                                                                \
    const auto job = [&](const Context& context) { return call; }; \
    CountingBackEnd counter(schoolbook);                           \
    EXPECT_TRUE(job(counter.context()) == job({})) << #call;       \
    EXPECT_GT(counter.kind, 0) << #call;                           \
  }

// No request comes from a task unless the back end wants that, and then some do.
#define EXPECT_WHOLE(call)                                              \
  {                                                                     \
    const auto job = [&](const Context& context) { return call; };      \
    CountingBackEnd whole(detail::plain_executor);                      \
    CountingBackEnd split(detail::plain_executor);                      \
    split.allows_split = true;                                          \
    EXPECT_TRUE(job(whole.context()) == job(split.context())) << #call; \
    EXPECT_EQ(whole.split_requests, 0) << #call;                        \
    EXPECT_GT(split.split_requests, 0) << #call;                        \
  }

TEST(ABackEnd, TakesWholeEliminationsOverFields) {
  test::SchoolbookBackEnd schoolbook;
  for (const char* name : {"GF(2)", "GF(3)", "GF(9)", "GF(251)", "GF(65521)"}) {
    SCOPED_TRACE(name);
    const Matrix a = test::random_with_rank(Ring::parse(name), 23, 70, 19, test::next_seed());
    const Matrix b = test::random(a.ring(), 3, 23, test::next_seed()) * a;
    EXPECT_SERVED(eliminations, rank_profile(a, context).rows);
    EXPECT_SERVED(eliminations, echelon(a, context).matrix);
    EXPECT_SERVED(eliminations, echelon_with_transform(a, context).left);
    EXPECT_SERVED(eliminations, left_kernel(a, context));
    EXPECT_SERVED(eliminations, solve(a, b, context));
  }
  // The others have kernels of their own at this size.
  for (const char* name : {"GF(9)", "GF(65521)"}) {
    const Matrix a = test::random_with_rank(Ring::parse(name), 30, 30, 30, test::next_seed());
    EXPECT_SERVED(eliminations, rank(a, context));
    EXPECT_SERVED(eliminations, determinant(a, context));
    EXPECT_SERVED(eliminations, inverse(a, context));
  }
}

TEST(ABackEnd, GetsTheProductsOfTheEliminationsThatItDeclines) {
  test::SchoolbookBackEnd schoolbook;
  schoolbook.takes_eliminations = false;
  for (const char* name : {"GF(9)", "GF(65521)", "Z/72", "Z/2^70"}) {
    SCOPED_TRACE(name);
    const Matrix a = test::random(Ring::parse(name), 36, 36, test::next_seed());
    const Matrix b = test::random(a.ring(), 3, 36, test::next_seed()) * a;
    EXPECT_SERVED(products, multiply(b, a, context));
    EXPECT_SERVED(products, determinant(a, context));
    EXPECT_SERVED(products, solve(a, b, context));
    if (a.ring().is_field()) {
      EXPECT_SERVED(products, rank(a, context));
      EXPECT_SERVED(products, minimal_polynomial(a, context));
    }
  }
}

TEST(ABackEnd, ServesTheIntegers) {
  test::SchoolbookBackEnd schoolbook;
  const IntegerMatrix a = test::random_integers(34, 34, 9);
  const IntegerMatrix wide = test::random_integers(34, 34, 70);
  const IntegerMatrix past_small_systems = test::random_integers(48, 48, 4);
  const IntegerMatrix past_word_sequences = test::random_integers(64, 64, 1);
  const RationalMatrix b(test::random_integers(2, 34, 9));
  const IntegerMatrix singular = test::random_integers_of_rank(34, 36, 30, 9);
  EXPECT_SERVED(factor_products, multiply(a, wide, context));
  EXPECT_SERVED(factor_products, detail::product_by_residues({a, 10, wide, 71}, context));
  EXPECT_SERVED(factor_products, solve(RationalMatrix(a), b, context));
  EXPECT_SERVED(factor_products, characteristic_polynomial(past_word_sequences, context));
  EXPECT_SERVED(factor_products, hermite_form(past_small_systems, context));
  EXPECT_SERVED(squares, determinant(a, context));
  EXPECT_SERVED(eliminations, rank(singular, context));
  EXPECT_SERVED(eliminations, elementary_divisors(singular, context).to_list());
}

TEST(ABackEnd, NamesThePrimes) {
  test::SchoolbookBackEnd schoolbook;
  const Context context{.executor = &schoolbook};
  EXPECT_EQ(detail::elimination_prime(0, context), 1999);
  EXPECT_EQ(detail::elimination_prime(1, context), 1997);
  EXPECT_EQ(detail::RemainderPrimes(context).next(), 1999);
  detail::ResiduePrimes source(schoolbook.cheapest_primes(), 1990);
  for (const int prime : {1999, 1997, 1993, 2003, 2011}) EXPECT_EQ(source.next(), prime);
}

TEST(ABackEnd, SeesAProductBeforeThreadsAndStrassen) {
  const Matrix a = random_matrix(Ring::finite_field(65521), 770, 770, {.seed = 1});
  CountingBackEnd counter(detail::plain_executor);
  EXPECT_TRUE(test::is_product(a, a, multiply(a, a, counter.context())));
  EXPECT_EQ(counter.products, 1);
}

TEST(ABackEnd, IsAskedFromTasksOnlyIfItWants) {
  if (detail::thread_count({.threads = 2}) == 1) GTEST_SKIP() << "one processor";
  const Matrix bytes = random_matrix(Ring::finite_field(251), 2050, 2050, {.seed = 1});
  const Matrix words = random_matrix(Ring::finite_field(65521), 400, 400, {.seed = 2});
  const IntegerMatrix a = test::random_integers(120, 120, 9);
  const IntegerMatrix small = test::random_integers(60, 60, 4);
  EXPECT_WHOLE(rank(bytes, context));
  EXPECT_WHOLE(inverse(words, context));
  EXPECT_WHOLE(multiply(a, a, context));
  EXPECT_WHOLE(detail::product_by_residues({a, 10, a, 10}, context));
  EXPECT_WHOLE(
      detail::determinant_given_bound(small, 1, detail::minor_bound_bits(small, {}), context));
  EXPECT_WHOLE(characteristic_polynomial(a, context));
  EXPECT_WHOLE(inverse(small, context));
}

TEST(ABackEnd, GetsThePiecesOfAJobThatSaves) {
  test::SchoolbookBackEnd schoolbook;
  const Matrix a = test::random_with_rank(Ring::finite_field(65521), 24, 130, 20, 1);
  CountingBackEnd counter(schoolbook);
  const Matrix form = test::stopped_at_every_chance(3, [&](Context context, std::size_t /*run*/) {
    context.executor = &counter;
    return echelon(a, context).matrix;
  });
  EXPECT_TRUE(form == test::schoolbook_echelon(a));
  EXPECT_GT(counter.products, 0);
}

TEST(AnInnerContext, KeepsTheExecutorAndTheLimits) {
  test::SchoolbookBackEnd schoolbook;
  const Context inner = detail::without_progress(
      {.threads = 3, .seed = 4, .progress = [](const Progress&) {}, .executor = &schoolbook});
  EXPECT_EQ(inner.executor, &schoolbook);
  EXPECT_EQ(inner.threads, 3);
  EXPECT_EQ(inner.seed, 4);
  EXPECT_FALSE(inner.progress);
}

}  // namespace
}  // namespace exalin
