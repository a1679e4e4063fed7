#include <exalin/short_vectors.hpp>

#include <algorithm>
#include <cmath>
#include <thread>

#include "core/random.hpp"
#include "lattice/enumeration/search_tree.hpp"
#include "support/cases.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

using NormAndVector = std::pair<Rational, std::vector<Integer>>;
using VectorList = std::vector<NormAndVector>;

template <class Number>
Rational norm_under(const IntegerMatrix& gram, const std::vector<Number>& x) {
  Number norm;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < x.size(); ++j) norm += x[i] * gram.at(i, j) * x[j];
  }
  return norm;
}

std::vector<Integer> with_positive_lead(std::vector<Integer> x) {
  if (x < std::vector<Integer>(x.size())) {
    for (Integer& entry : x) entry = -entry;
  }
  return x;
}

// All vectors with entries from -reach to reach.
std::vector<std::vector<Integer>> box_of_vectors(std::size_t n, int reach) {
  if (n == 0) return std::vector<std::vector<Integer>>(1);
  std::vector<std::vector<Integer>> box;
  for (const std::vector<Integer>& start : box_of_vectors(n - 1, reach)) {
    for (int last = -reach; last <= reach; ++last) box.emplace_back(start).emplace_back(last);
  }
  return box;
}

// A form that is at least 3 * 2^bits times the standard one, and the same in another basis. Beyond
// 0 bits, many of its norms differ in their last digits only.
struct PlantedForm {
  PlantedForm(std::size_t n, std::size_t bits, std::size_t skew_bits)
      : plain(n, n), old_basis(IntegerMatrix::identity(n)) {
    detail::Random random(test::next_seed());
    const IntegerMatrix a = test::random_integers(n, n, 0);
    plain = scale(test::schoolbook_product(a, transpose(a)) + scale(IntegerMatrix::identity(n), 3),
                  Integer(1) << bits);
    const IntegerMatrix b = test::random_integers(n, n, 0);
    if (bits > 0) plain = plain + test::schoolbook_product(b, transpose(b));

    IntegerMatrix new_basis = old_basis;
    for (std::size_t step = 0; n > 1 && step < 2 * n; ++step) {
      const std::size_t i = random.below(n);
      const std::size_t j = (i + 1 + random.below(n - 1)) % n;
      const Integer factor = test::random_integers(1, 1, skew_bits).at(0, 0);
      for (std::size_t k = 0; k < n; ++k) {
        new_basis.set(i, k, new_basis.at(i, k) + factor * new_basis.at(j, k));
        old_basis.set(k, j, old_basis.at(k, j) - factor * old_basis.at(k, i));
      }
    }
    gram =
        test::schoolbook_product(test::schoolbook_product(new_basis, plain), transpose(new_basis));
  }

  template <class Number>
  [[nodiscard]] std::vector<Number> in_new_basis(const std::vector<Number>& x) const {
    std::vector<Number> y(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (std::size_t j = 0; j < x.size(); ++j) y[j] += x[i] * old_basis.at(i, j);
    }
    return y;
  }

  // Complete for a bound below 27 * 2^bits.
  [[nodiscard]] VectorList short_vectors_in_box(const Rational& bound) const {
    VectorList list;
    for (const std::vector<Integer>& x : box_of_vectors(plain.rows(), 2)) {
      if (x <= std::vector<Integer>(x.size())) continue;
      const Rational norm = norm_under(plain, x);
      if (norm <= bound) list.emplace_back(norm, with_positive_lead(in_new_basis(x)));
    }
    std::sort(list.begin(), list.end());
    return list;
  }

  IntegerMatrix plain;
  IntegerMatrix old_basis;
  IntegerMatrix gram;
};

VectorList listed(const ShortVectors& found) {
  EXPECT_EQ(found.vectors.rows(), found.norms.size());
  VectorList list;
  for (std::size_t i = 0; i < found.norms.size(); ++i) {
    list.emplace_back(found.norms[i], found.vectors.row(i));
  }
  return list;
}

// The list, both counts and the callback.
template <class Gram>
void expect_short_vectors(const Gram& gram, const Rational& bound, const VectorList& expected,
                          const ShortVectorOptions& options = {}) {
  const ShortVectors found = short_vectors(gram, bound, options);
  EXPECT_EQ(found.vectors.cols(), gram.cols());
  EXPECT_EQ(listed(found), expected);
  EXPECT_EQ(count_short_vectors(gram, bound, options), expected.size());

  std::vector<NormCount> counts;
  for (const auto& [norm, vector] : expected) {
    if (counts.empty() || counts.back().norm != norm) counts.push_back({norm, 0});
    ++counts.back().count;
  }
  EXPECT_EQ(count_short_vectors_by_norm(gram, bound, options), counts);

  VectorList visited;
  const auto visit = [&](std::span<const Integer> vector, const Rational& norm) {
    visited.emplace_back(norm, std::vector(vector.begin(), vector.end()));
    return true;
  };
  for_each_short_vector(gram, bound, visit, options);
  std::sort(visited.begin(), visited.end());
  EXPECT_EQ(visited, expected);
}

// The Cartan matrix of a path, whose last node hangs at `fork` instead of the end.
IntegerMatrix root_lattice(std::size_t n, std::size_t fork) {
  IntegerMatrix gram = scale(IntegerMatrix::identity(n), 2);
  for (std::size_t i = 1; i < n; ++i) {
    const std::size_t neighbour = i + 1 == n ? fork : i - 1;
    gram.set(i, neighbour, -1);
    gram.set(neighbour, i, -1);
  }
  return gram;
}

IntegerMatrix e8_lattice() { return root_lattice(8, 2); }

IntegerMatrix leech_lattice() {
  IntegerMatrix basis(24, 24);
  basis.set(0, 0, 8);
  for (std::size_t i = 1; i < 12; ++i) {
    basis.set(i, 0, 4);
    basis.set(i, i, 4);
    for (const std::size_t power : {0, 2, 4, 5, 6, 10, 11}) basis.set(11 + i, i + power, 2);
    basis.set(11 + i, 0, 2);
  }
  for (std::size_t j = 0; j < 24; ++j) basis.set(23, j, j == 0 ? -3 : 1);
  return to_integers(scale(RationalMatrix(basis * transpose(basis)), Rational(1, 8)));
}

template <class Thrown, class Call>
void expect_search_error(const Call& call, const char* cause) {
  try {
    (void)call();
    ADD_FAILURE() << "no error about: " << cause;
  } catch (const Thrown& error) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, cause, error.what());
  }
}

TEST(ExternalShortVectors, MatchTheCasesOfGap) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& c : test::read_cases("lattice", "ShortestVectors")) {
    SCOPED_TRACE(c.place);
    const IntegerMatrix vectors = to_integers(test::to_rational_matrix(c.expect["vectors"]));
    VectorList expected;
    for (std::size_t i = 0; i < vectors.rows(); ++i) {
      expected.emplace_back(test::to_rational(c.expect["norms"][i]),
                            with_positive_lead(vectors.row(i)));
    }
    std::sort(expected.begin(), expected.end());
    expect_short_vectors(test::to_rational_matrix(c.args[0]), test::to_rational(c.args[1]),
                         expected, {.nonnegative = c.args.size() > 2});
  }
}

// The lengths cross the tally, the norms that doubles give exactly, and the word.
TEST(ShortVectors, MatchABoxSearchOnBothSidesOfAnAttainedBound) {
  for (std::size_t n = 1; n <= 5; ++n) {
    for (const std::size_t bits : {0, 7, 8, 30, 36, 40, 44, 50, 58, 70, 2000}) {
      SCOPED_TRACE(testing::Message() << n << " rows, " << bits << " bits");
      const PlantedForm form(n, bits, bits % 20 == 10 ? 20 : n % 3);
      VectorList expected = form.short_vectors_in_box(Integer(26) << bits);
      ASSERT_FALSE(expected.empty());
      const auto& [least_norm, least] = expected.front();
      EXPECT_EQ(shortest_vector(form.gram).vector, least);
      EXPECT_EQ(shortest_vector(form.gram).norm, least_norm);

      const Rational bound = expected[expected.size() * 3 / 4].first;
      std::erase_if(expected, [&](const NormAndVector& x) { return x.first > bound; });
      expect_short_vectors(form.gram, bound, expected);
      std::erase_if(expected, [&](const NormAndVector& x) { return x.first == bound; });
      expect_short_vectors(form.gram, bound - Rational(1, 1000), expected);
      std::erase_if(expected,
                    [](const NormAndVector& x) { return std::ranges::min(x.second) < 0; });
      expect_short_vectors(form.gram, bound - 1, expected, {.nonnegative = true});
    }
  }
}

TEST(ShortVectors, AreExactAtTheBound) {
  const Integer k = power(10, 20);
  const IntegerMatrix gram{{2 * k, -k}, {-k, 2 * k + 1}};
  expect_short_vectors(gram, 2 * k - 1, {});
  expect_short_vectors(gram, 2 * k, {{2 * k, {1, 0}}});
  expect_short_vectors(gram, 2 * k + 1,
                       {{2 * k, {1, 0}}, {2 * k + 1, {0, 1}}, {2 * k + 1, {1, 1}}});

  const Rational near_one(2001, 2000);
  expect_short_vectors(RationalMatrix{{near_one}}, 1, {});
  expect_short_vectors(RationalMatrix{{near_one}}, near_one, {{near_one, {1}}});
}

TEST(ShortVectors, FixTheSignBeforeTheFilter) {
  EXPECT_EQ(short_vectors(e8_lattice(), 2, {.nonnegative = true}).vectors.rows(), 120);
  // The negative of -128 needs wider storage.
  for (const int far : {128, -128, 32768, -32768}) {
    const IntegerMatrix gram{{far * far + 1, -far}, {-far, 1}};
    expect_short_vectors(gram, 1, {{1, {0, 1}}, {1, {1, far}}});
  }
}

TEST(ShortVectors, TakeEmptyAndLopsidedLattices) {
  expect_short_vectors(IntegerMatrix(), 5, {});
  expect_short_vectors(e8_lattice(), 0, {});
  const IntegerMatrix lopsided{{power(10, 400), 1}, {1, 2}};
  expect_short_vectors(lopsided, 8, {{2, {0, 1}}, {8, {0, 2}}});
  EXPECT_EQ(count_short_vectors(IntegerMatrix{{1}}, power(10, 10)), 100'000);
  EXPECT_EQ(count_short_vectors(IntegerMatrix{{1}}, power(10, 10) - 1), 99'999);
  // Gauss's circle of radius 1000 has 3,141,549 points.
  EXPECT_EQ(count_short_vectors(IntegerMatrix::identity(2), 1'000'000), 3'141'548 / 2);
}

TEST(ShortVectors, OfE8FollowItsThetaSeriesOnAnyThreads) {
  std::vector<NormCount> series;
  for (std::uint64_t m = 1; m <= 16; ++m) {
    series.push_back({2 * m, 0});
    for (std::uint64_t d = 1; d <= m; ++d) series.back().count += m % d == 0 ? 120 * d * d * d : 0;
  }
  for (const unsigned threads : {1, 2, 8}) {
    EXPECT_EQ(count_short_vectors_by_norm(e8_lattice(), 32, {}, {.threads = threads}), series);
  }
}

TEST(ShortVectors, OfTheLeechLatticeAreItsMinimalOnes) {
  const IntegerMatrix gram = leech_lattice();
  const ShortVectors found = short_vectors(gram, 5, {}, {.threads = 4});
  ASSERT_EQ(found.vectors.rows(), 98'280);
  for (std::size_t i = 1; i < found.vectors.rows(); i += 97) {
    EXPECT_LT(found.vectors.row(i - 1), found.vectors.row(i));
    EXPECT_EQ(norm_under(gram, found.vectors.row(i)), 4);
    EXPECT_EQ(found.norms[i], 4);
  }
  EXPECT_TRUE(short_vectors(gram, 4, {}, {.threads = 1}).vectors == found.vectors);
  EXPECT_EQ(shortest_vector(gram).vector, found.vectors.row(0));
}

// The batches get smaller from rank 88 on, and sorting takes several words of each vector.
TEST(ShortVectors, OfLargeRootLatticesAreTheirRoots) {
  for (const std::size_t n : {40, 100}) {
    const ShortVectors roots = short_vectors(root_lattice(n, n - 3), 2, {.nonnegative = true});
    EXPECT_EQ(roots.norms, std::vector<Rational>(n * (n - 1), 2));
    EXPECT_TRUE(std::ranges::is_sorted(roots.vectors.to_rows()));
  }
}

TEST(ShortVectors, AreVisitedOnTheCallingThreadUntilItSaysStop) {
  const std::thread::id caller = std::this_thread::get_id();
  for (const std::size_t digits : {1, 100}) {
    std::size_t calls = 0;
    const auto visit = [&](std::span<const Integer>, const Rational&) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      return ++calls < 5000;
    };
    for_each_short_vector(e8_lattice(), 4 * power(10, digits), visit, {},
                          {.threads = 4, .memory_limit = 4 << 20});
    EXPECT_EQ(calls, 5000);
  }
}

TEST(ShortVectors, NameWhatIsWrongWithTheInput) {
  const auto expect_refusal = [](const IntegerMatrix& gram, const char* cause) {
    expect_search_error<InvalidArgument>([&] { return short_vectors(gram, 2); }, cause);
    expect_search_error<InvalidArgument>([&] { return shortest_vector(gram); }, cause);
    expect_search_error<InvalidArgument>([&] { return closest_vector(gram, {0, 0}); }, cause);
  };
  expect_refusal(IntegerMatrix(2, 3), "square");
  expect_refusal({{2, 1}, {0, 2}}, "not symmetric");
  expect_refusal({{2, 0}, {1, 2}}, "not symmetric");
  expect_refusal({{1, 2}, {2, 1}}, "indefinite");
  expect_refusal({{1, 1}, {1, 1}}, "singular");
  expect_refusal(IntegerMatrix(2, 2), "singular");
  const IntegerMatrix gram = e8_lattice();
  expect_search_error<InvalidArgument>([&] { return short_vectors(gram, {-1, 2}); }, "negative");
  expect_search_error<InvalidArgument>([&] { return closest_vector(gram, {1}); }, "has 1 entries");
  expect_search_error<InvalidArgument>([] { return shortest_vector(IntegerMatrix()); }, "rank 0");
  EXPECT_THROW(for_each_short_vector(gram, 2, nullptr), InvalidArgument);
}

TEST(ShortVectors, StopAtTheLimits) {
  const IntegerMatrix gram = leech_lattice();
  const Context small{.memory_limit = 4 << 20};
  EXPECT_THROW((void)short_vectors(gram, 4, {}, small), MemoryLimitExceeded);
  EXPECT_EQ(count_short_vectors(gram, 4, {}, small), 98'280);
  EXPECT_THROW((void)short_vectors(e8_lattice(), 10'000), MemoryLimitExceeded);
  EXPECT_THROW((void)count_short_vectors_by_norm(IntegerMatrix{{1}}, power(10, 11), {}, small),
               MemoryLimitExceeded);
  expect_search_error<LimitExceeded>([&] { return count_short_vectors(gram, power(10, 500)); },
                                     "2^62");

  const auto soon = std::chrono::steady_clock::now() + std::chrono::milliseconds(50);
  EXPECT_THROW((void)count_short_vectors(gram, 20, {}, {.deadline = soon}), TimeLimitExceeded);
  std::atomic<bool> cancel = false;
  const auto watch = [&](const Progress& progress) {
    if (progress.phase == "enumeration" && progress.fraction > 0) cancel = true;
  };
  EXPECT_THROW((void)count_short_vectors(gram, 20, {}, {.cancel = &cancel, .progress = watch}),
               Interrupted);
}

TEST(SearchTree, RefusesDoublesThatCannotTellTheLeavesApart) {
  const detail::RoundedCoefficients mu({{}, {Rational(1, 3)}}, {});
  const auto error = [&](double first_weight, double centre) {
    return detail::SearchTree{&mu, {first_weight, 1}, {centre, 0}}.norm_error();
  };
  EXPECT_LT(error(1, 0), 1e-12);
  EXPECT_GT(error(1, 0x1p30), 0x1p-23);  // The centre itself may be off by that much.
  EXPECT_GT(error(0x1p60, 0), 0x1p-25);  // So may mu, times the root of the weight.
  EXPECT_TRUE(std::isinf(error(0x1p100, 0)));
  EXPECT_TRUE(std::isinf(error(0x1p-100, 0)));
}

TEST(ClosestVector, MatchesABoxSearch) {
  for (std::size_t n = 1; n <= 4; ++n) {
    for (const std::size_t bits : {0, 40, 300}) {
      // Halves give ties, or with more bits near ties.
      for (const Integer& denominator : {Integer(2), Integer(7), power(3, 50)}) {
        SCOPED_TRACE(testing::Message() << n << " rows, " << bits << " bits, / " << denominator);
        const PlantedForm form(n, bits, 3);
        std::vector<Rational> target;
        for (const Integer& x : test::random_integers(1, n, 90).row(0)) {
          target.emplace_back(mod(x, denominator) - denominator / 2, denominator);
        }
        // The origin is within 7 * 2^bits + 4 or so, and all outside the box beyond 18 * 2^bits.
        VectorList all;
        for (const std::vector<Integer>& x : box_of_vectors(n, 2)) {
          std::vector<Rational> difference = target;
          for (std::size_t i = 0; i < n; ++i) difference[i] -= x[i];
          all.emplace_back(norm_under(form.plain, difference), form.in_new_basis(x));
        }
        auto [distance, expected] = std::ranges::min(all);
        ASSERT_LT(distance, Integer(18) << bits);

        target = form.in_new_basis(target);
        target[0] += power(10, 30);
        expected[0] += power(10, 30);
        const ClosestVector found = closest_vector(form.gram, target);
        EXPECT_EQ(found.vector, expected);
        EXPECT_EQ(found.squared_distance, distance);
      }
    }
  }
}

TEST(ClosestVector, TakesTargetsOnAndNextToTheLattice) {
  EXPECT_TRUE(closest_vector(IntegerMatrix(), {}).vector.empty());
  const std::vector<Integer> point{3, -1, 4, 1, -5, 9, 2, 6};
  for (const Rational& offset : {Rational(0), Rational(1, power(10, 12)), {1, power(10, 400)}}) {
    std::vector<Rational> target(point.begin(), point.end());
    target[3] += offset;
    const ClosestVector found =
        closest_vector(scale(RationalMatrix(e8_lattice()), Rational(2, 3)), target);
    EXPECT_EQ(found.vector, point);
    EXPECT_EQ(found.squared_distance, offset * offset * Rational(4, 3));
  }
}

// The long part's distance hides the short part's from any double.
TEST(ClosestVector, OfAnOrthogonalSumJoinsThoseOfItsParts) {
  const IntegerMatrix part = root_lattice(4, 1);
  const std::vector<Rational> half_target{{1, 2}, {2, 5}, {-1, 3}, {1, 2}};
  const ClosestVector half = closest_vector(part, half_target);
  for (const std::size_t bits : {10, 25, 35, 45, 60, 3000}) {
    const Integer factor = Integer(1) << bits;
    std::vector<Rational> target = half_target;
    target.insert(target.end(), half_target.begin(), half_target.end());
    std::vector<Integer> expected = half.vector;
    expected.insert(expected.end(), half.vector.begin(), half.vector.end());
    const ClosestVector found = closest_vector(kronecker({{factor, 0}, {0, 1}}, part), target);
    EXPECT_EQ(found.vector, expected) << bits;
    EXPECT_EQ(found.squared_distance, half.squared_distance * (factor + 1)) << bits;
  }
}

// The closest vectors to v / 2 are (v + w) / 2, for the shortest w in v's class modulo 2. For a v
// of norm 8 in the Leech lattice, those are 48 vectors of norm 8.
TEST(ClosestVector, FindsACornerOfADeepHoleOfTheLeechLattice) {
  const IntegerMatrix gram = leech_lattice();
  ASSERT_EQ(gram.at(0, 0), 8);
  std::vector<Rational> hole(24);
  hole[0] = Rational(1, 2);
  const ClosestVector found = closest_vector(gram, hole, {.threads = 4});
  EXPECT_EQ(found.squared_distance, 2);
  for (std::size_t i = 0; i < 24; ++i) hole[i] -= found.vector[i];
  EXPECT_EQ(norm_under(gram, hole), 2);
  EXPECT_LT(found.vector, std::vector<Integer>(24));
}

}  // namespace
}  // namespace exalin
