#include <exalin/cluster_io.hpp>
#include <exalin/exalin.hpp>

#include <fstream>
#include <sstream>

#include "backend/test_back_ends.hpp"
#include "cluster/stopping.hpp"
#include "cluster/threads.hpp"
#include "sparse/samples.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"

// The single-process functions, which the other tests check, judge the distributed ones.

namespace exalin {
namespace {

using test::ThreadCluster;

// Grids of 1 x 1, 1 x 2, 1 x 3, 2 x 2, 2 x 3 and 3 x 3.
constexpr std::array<std::size_t, 6> process_counts{1, 2, 3, 4, 6, 9};

void expect_same_eliminations(const Matrix& a, std::size_t processes) {
  SCOPED_TRACE(testing::Message() << processes << " processes");
  ThreadCluster cluster(processes);
  const Context context = cluster.joined();
  const EchelonWithTransform expected = echelon_with_transform(a);
  EXPECT_EQ(cluster->rank(cluster->distribute(a), context), expected.pivots.size());
  const auto form = cluster->echelon(cluster->distribute(a), context);
  EXPECT_TRUE(form.matrix.collect({}) == expected.matrix);
  EXPECT_EQ(form.pivots, expected.pivots);
  EXPECT_TRUE(cluster->left_kernel(cluster->distribute(a), context).collect({}) ==
              expected.relations);
  EXPECT_TRUE(cluster->right_kernel(cluster->distribute(a), context).collect({}) ==
              right_kernel(a));
  const auto all = cluster->echelon_with_transform(cluster->distribute(a), context);
  EXPECT_TRUE(all.matrix.collect({}) == expected.matrix);
  EXPECT_EQ(all.pivots, expected.pivots);
  EXPECT_TRUE(all.left.collect({}) == expected.left);
  EXPECT_TRUE(all.relations.collect({}) == expected.relations);
}

Matrix of_low_rank(const Ring& field, std::size_t rows, std::size_t cols, std::size_t rank) {
  return random_matrix(field, rows, rank, {.seed = test::next_seed()}) *
         random_matrix(field, rank, cols, {.seed = test::next_seed()});
}

TEST(Distributed, EliminatesOnEveryGrid) {
  constexpr std::array<std::array<std::size_t, 3>, 9> shapes{{{0, 0, 0},
                                                              {0, 70, 0},
                                                              {70, 0, 0},
                                                              {1, 1, 1},
                                                              {130, 129, 0},
                                                              {256, 256, 256},
                                                              {400, 131, 131},
                                                              {65, 391, 65},
                                                              {290, 330, 170}}};
  for (const char* name : {"GF(2)", "GF(251)"}) {
    for (const auto [rows, cols, rank] : shapes) {
      const std::uint64_t seed = test::next_seed();
      SCOPED_TRACE(test::describe(Ring::parse(name), rows, cols, rank, seed));
      const Matrix a = test::random_with_rank(Ring::parse(name), rows, cols, rank, seed);
      for (const std::size_t processes : process_counts) expect_same_eliminations(a, processes);
    }
  }
}

TEST(Distributed, EliminatesOverEveryKindOfField) {
  std::vector<Ring> fields = test::layout_fields();
  fields.push_back(Ring::parse("GF(3^2, x^2+1)"));
  for (const Ring& field : fields) {
    SCOPED_TRACE(field.name());
    expect_same_eliminations(of_low_rank(field, 150, 135, 80), 4);
  }
}

// A sample then misses most of a panel's pivots, and later rounds find earlier columns.
TEST(Distributed, FindsPivotsInRareRows) {
  for (const char* name : {"GF(2)", "GF(7)"}) {
    const Ring field = Ring::parse(name);
    const Matrix rare = random_matrix(field, 90, 200, {.seed = test::next_seed()});
    Matrix a = of_low_rank(field, 1500, 200, 20);
    for (std::size_t i = 0; i < a.rows(); ++i) {
      for (std::size_t j = 0; j < 9; ++j) a.set(i, j, 0);
    }
    const std::vector<std::size_t> order = test::random_order(a.rows());
    for (std::size_t i = 0; i < rare.rows(); ++i)
      a.row_range(order[i], 1).assign(rare.row_range(i, 1));
    for (const std::size_t processes : {1, 4}) expect_same_eliminations(a, processes);
  }
}

TEST(Distributed, HandlesManyBandsAndWideBlocks) {
  const Matrix a = of_low_rank(Ring::finite_field(2), 8300, 9000, 1500);
  ThreadCluster cluster(4);
  const Context context = cluster.joined();
  EXPECT_TRUE(cluster->distribute(a).collect({}) == a);
  EXPECT_TRUE(cluster->left_kernel(cluster->distribute(a), context).collect({}) == left_kernel(a));
}

// The panels travel in several messages, and some processes have fewer of them than others.
TEST(Distributed, SendsPanelsInBands) {
  const Ring field = Ring::finite_field(65521);
  const Matrix a = random_matrix(field, 1100, 1090, {.seed = test::next_seed()});
  const Matrix b = random_matrix(field, 1090, 1300, {.seed = test::next_seed()});
  const Matrix wide = of_low_rank(field, 1100, 12000, 200);
  const Matrix expected = a * b;
  const Matrix form = echelon(wide).matrix;
  for (const std::size_t processes : {2, 6}) {
    ThreadCluster cluster(processes);
    const Context context = cluster.joined();
    const auto c = cluster->multiply(cluster->distribute(a), cluster->distribute(b), context);
    EXPECT_TRUE(c.collect({}) == expected) << processes;
    EXPECT_TRUE(cluster->echelon(cluster->distribute(wide), context).matrix.collect({}) == form)
        << processes;
  }
}

TEST(Distributed, Multiplies) {
  constexpr std::array<std::array<std::size_t, 3>, 6> shapes{
      {{0, 5, 70}, {70, 0, 70}, {70, 5, 0}, {1, 1, 1}, {200, 131, 257}, {70, 4200, 65}}};
  for (const std::size_t processes : process_counts) {
    ThreadCluster cluster(processes);
    const Context context = cluster.joined();
    for (const char* name : {"GF(2)", "GF(3)", "GF(25)", "Z/1000"}) {
      for (const auto [rows, depth, cols] : shapes) {
        const Matrix a = random_matrix(Ring::parse(name), rows, depth, {.seed = test::next_seed()});
        const Matrix b = random_matrix(a.ring(), depth, cols, {.seed = test::next_seed()});
        const auto c = cluster->multiply(cluster->distribute(a), cluster->distribute(b), context);
        EXPECT_TRUE(c.collect({}) == a * b) << name << ' ' << depth << " on " << processes;
      }
    }
  }
}

TEST(Distributed, RefusesBadArgumentsAndGoesOn) {
  ThreadCluster cluster(3);
  const Context context = cluster.joined({.memory_limit = 1'000'000});
  const Matrix a(Ring::parse("Z/6"), 3, 4);
  const auto shared = cluster->distribute(a);
  EXPECT_THROW(static_cast<void>(cluster->multiply(shared, shared, context)), InvalidArgument);
  EXPECT_THROW(static_cast<void>(cluster->rank(cluster->distribute(a), context)), InvalidArgument);
  EXPECT_THROW(static_cast<void>(cluster->zero_matrix(a.ring(), 2000, 2000)), MemoryLimitExceeded);
  EXPECT_TRUE(shared.collect({}) == a);
}

TEST(Distributed, ReadsAndWritesCmatFiles) {
  const test::ScratchFolder folder;
  const std::string path = folder.path + "/a.cmat";
  for (const char* name : {"GF(2)", "GF(3)", "GF(49)", "GF(65521)"}) {
    const Matrix a = random_matrix(Ring::parse(name), 1100, 2101, {.seed = test::next_seed()});
    write_matrix(path, a);
    ThreadCluster cluster(4);
    const auto file = read_cmat(*cluster, path, {.storage = Storage::automatic}, true, {});
    ASSERT_TRUE(file);
    EXPECT_TRUE(file->matrix.collect({}) == a);
    EXPECT_EQ(file->fingerprint, fingerprint(a));
    EXPECT_FALSE(file->suits_sparse_storage);
    std::ostringstream expected;
    std::ostringstream written;
    expected << std::ifstream(path).rdbuf();
    write_cmat(written, file->matrix, {});
    EXPECT_TRUE(written.str() == expected.str());
    std::ofstream(path, std::ios::app) << 'x';
    EXPECT_FALSE(read_cmat(*cluster, path, {}, false, {}));
  }
}

// The work must really be shared: the last process has to send results back.
template <class Job>
void expect_shared(const Job& job, std::initializer_list<std::size_t> counts = {2, 3, 4}) {
  const auto expected = job(Context{});
  for (const std::size_t processes : counts) {
    ThreadCluster cluster(processes);
    EXPECT_TRUE(job(cluster.joined()) == expected) << processes << " processes";
    EXPECT_GT(cluster.finish(), 1000) << processes << " processes";
  }
}

TEST(SharedPrimes, GiveTheSameDeterminants) {
  const IntegerMatrix a = test::random_integers(170, 170, 8);
  expect_shared([&](const Context& context) { return determinant(a, context); });
  const IntegerMatrix long_entries = test::random_integers(40, 40, 400);
  expect_shared([&](const Context& context) { return determinant(long_entries, context); });
  const IntegerMatrix singular =
      test::random_integers(150, 149, 8) * test::random_integers(149, 150, 8);
  expect_shared([&](const Context& context) { return determinant(singular, context); });
  const SparseMatrix sparse =
      add(test::random_sparse(Ring::integers(), 500, 500, 12, test::Entries::any),
          SparseMatrix(IntegerMatrix::identity(500)));
  const Integer expected = determinant(to_dense_integers(sparse));
  ThreadCluster cluster(3);
  EXPECT_EQ(determinant(sparse, cluster.joined()), Rational(expected));
}

TEST(SharedPrimes, LeaveTheShareOfProcessZeroToItsBackEnd) {
  const IntegerMatrix a = test::random_integers(170, 170, 8);
  test::CountingBackEnd counter(detail::plain_executor);
  ThreadCluster cluster(2);
  EXPECT_EQ(determinant(a, cluster.joined(counter.context())), determinant(a));
  EXPECT_GT(counter.eliminations, 0);
  EXPECT_GT(counter.factor_products, 0);
  EXPECT_GT(cluster.finish(), 1000);
}

TEST(SharedPrimes, GiveTheSameSolutions) {
  // The first primes of the other processes divide the determinant.
  IntegerMatrix a = test::random_integers(160, 170, 9);
  for (std::size_t j = 0; j < a.cols(); ++j) a.set(0, j, a.at(0, j) * 5783 * 5779 + a.at(1, j));
  for (const std::size_t sides : {1, 3, 5, 250}) {
    const RationalMatrix x = test::random_fractions(sides, 160, 3);
    const RationalMatrix b = x * RationalMatrix(a);
    const auto job = [&](const Context& context) { return solve(RationalMatrix(a), b, context); };
    EXPECT_TRUE(job({}) == x);
    expect_shared(job);
  }
  const IntegerMatrix square = test::random_integers(180, 180, 9);
  const RationalMatrix any = test::random_fractions(2, 180, 3);
  expect_shared([&](const Context& context) { return solve(RationalMatrix(square), any, context); },
                {2, 3, 4, 5, 7});
  ThreadCluster cluster(3);
  EXPECT_FALSE(solve(a, test::random_integers(7, 170, 3), cluster.joined()));
}

IntegerMatrix with_divisors_of_all_depths() {
  std::vector<Integer> diagonal(220, 1);
  std::fill(diagonal.begin() + 90, diagonal.end(), 6);
  std::fill(diagonal.begin() + 150, diagonal.end(), 6 * 81 * 4096);
  diagonal.back() <<= 90;
  return test::disguised_diagonal(diagonal);
}

TEST(SharedPrimes, GiveTheSameDivisors) {
  const IntegerMatrix a = with_divisors_of_all_depths();
  expect_shared([&](const Context& context) { return elementary_divisors(a, context); });
  const IntegerMatrix singular = scale(test::random_integers_of_rank(210, 260, 140, 2), 50);
  for (const Integer& prime : {Integer(2), Integer(5), (Integer(1) << 89) - 1}) {
    expect_shared([&](const Context& context) { return prime_part(singular, prime, context); },
                  {4});
  }
  const IntegerMatrix deep = scale(test::random_integers(210, 210, 2), power(3, 50));
  expect_shared([&](const Context& context) { return prime_part(deep, 3, context); }, {2});
}

template <class Job>
auto on_ever_other_processes(std::size_t least_stops, const Job& job) {
  return test::stopped_at_every_chance(least_stops, [&](const Context& context, std::size_t run) {
    ThreadCluster cluster(process_counts[run * 3 % 5]);
    return job(*cluster, cluster.joined(context));
  });
}

TEST(DistributedResuming, WorksOnAnyOtherGrid) {
  for (const char* name : {"GF(2)", "GF(49)"}) {
    const Matrix a = test::random_with_rank(Ring::parse(name), 300, 340, 230, test::next_seed());
    const Matrix b = random_matrix(a.ring(), 340, 200);
    const EchelonWithTransform expected = echelon_with_transform(a);
    EXPECT_TRUE(on_ever_other_processes(8, [&](cluster::Cluster& all, const Context& context) {
                  return all.multiply(all.distribute(a), all.distribute(b), context).collect({});
                }) == a * b);
    EXPECT_TRUE(on_ever_other_processes(8, [&](cluster::Cluster& all, const Context& context) {
                  return all.right_kernel(all.distribute(a), context).collect({});
                }) == right_kernel(a));
    EXPECT_TRUE(on_ever_other_processes(20, [&](cluster::Cluster& all, const Context& context) {
                  const auto form = all.echelon_with_transform(all.distribute(a), context);
                  return std::tuple(form.matrix.collect({}), form.left.collect({}),
                                    form.relations.collect({}));
                }) == std::tuple(expected.matrix, expected.left, expected.relations));
  }
}

TEST(DistributedResuming, WorksOverTheIntegers) {
  const IntegerMatrix a = test::random_integers(170, 170, 6);
  EXPECT_EQ(
      on_ever_other_processes(
          30, [&](cluster::Cluster&, const Context& context) { return determinant(a, context); }),
      determinant(a));
  const IntegerMatrix b = with_divisors_of_all_depths();
  EXPECT_TRUE(on_ever_other_processes(10, [&](cluster::Cluster&, const Context& context) {
                return prime_part(b, 3, context);
              }) == prime_part(b, 3));
}

}  // namespace
}  // namespace exalin
