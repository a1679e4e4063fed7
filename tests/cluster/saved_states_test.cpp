#include <exalin/exalin.hpp>

#include <zlib.h>

#include <fstream>
#include <tuple>

#include "cluster/stopping.hpp"
#include "cluster/threads.hpp"
#include "core/pinned.hpp"
#include "integer/elimination/determinant.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/storage/archiving.hpp"
#include "normal_form/divisors/bound_migration.hpp"
#include "sparse/elimination/field_core.hpp"
#include "sparse/storage/storage.hpp"
#include "support/rationals.hpp"

// The files in saved/ were written halfway through these jobs. They must serve every later version,
// so neither they nor the jobs may change.

namespace exalin {
namespace {

using test::count_stops;

// A file that is not packed is copied as it is.
void unpack(const std::string& source, const std::string& target) {
  gzFile file = gzopen(source.c_str(), "rb");
  ASSERT_NE(file, nullptr) << source;
  std::ofstream out(target, std::ios::binary);
  std::array<char, 4096> bytes{};
  for (int count = 0; (count = gzread(file, bytes.data(), bytes.size())) > 0;) {
    out.write(bytes.data(), count);
  }
  EXPECT_EQ(gzclose(file), Z_OK);
}

template <class Job>
void expect_head_start(const std::string& name, const Job& job) {
  const test::ScratchFolder fresh;
  const test::ScratchFolder resumed;
  unpack(EXALIN_SOURCE_DIR "/tests/cluster/saved/" + name, resumed.path + "/checkpoint");
  SCOPED_TRACE(name);
  const auto cut_alike = [](const Context& context, std::size_t /*run*/) {
    for (const auto& [constant, value] : detail::values_of_version_one()) {
      static_cast<void>(detail::pinned(context, constant, value));
    }
  };
  EXPECT_LT(count_stops(resumed, job), count_stops(fresh, job, cut_alike));
}

// A periodic matrix, whose states pack well.
Matrix tiled(const Ring& ring, std::size_t down, std::size_t across) {
  return kronecker(Matrix(ring, std::vector(down, std::vector<Integer>(across, 1))),
                   random_matrix(ring, 5, 7, {.seed = 5}));
}

TEST(StatesOfVersionOne, ServeJobsOverFields) {
  const Matrix a = random_matrix(Ring::finite_field(2), 130, 260, {.seed = 1});
  const Matrix b = random_matrix(Ring::finite_field(5), 40, 70, {.seed = 2});
  expect_head_start("product.v1",
                    [&](const Context& context) { return multiply(a, transpose(a), context); });
  expect_head_start("echelon.v1",
                    [&](const Context& context) { return echelon(b, context).matrix; });
  expect_head_start("distributed-kernel.v1", [&](const Context& context) {
    test::ThreadCluster cluster(2);
    const Context joined = cluster.joined(context);
    return cluster->right_kernel(cluster->distribute(a), joined).collect({});
  });
}

// The first stopped inside the fourth term.
TEST(StatesOfVersionOne, ServeProductsByStrassen) {
  const Matrix a = tiled(Ring::finite_field(251), 154, 110);
  expect_head_start("strassen.v1.gz",
                    [&](const Context& context) { return multiply(a, a, context); });
  const Matrix b = tiled(Ring::finite_field(65521), 154, 110);
  expect_head_start("strassen-u16.v1.gz",
                    [&](const Context& context) { return multiply(b, b, context); });
}

TEST(StatesOfVersionOne, ServeEveryLayout) {
  for (const auto& [layout, name] : {std::pair<std::string, const char*>{"trits", "GF(3)"},
                                     {"planes", "GF(49)"},
                                     {"u16", "GF(65521)"},
                                     {"u32", "GF(2147483647)"},
                                     {"u64", "GF(2305843009213693951)"},
                                     {"words", "GF(618970019642690137449562111)"}}) {
    const Ring field = Ring::parse(name);
    const Matrix a = tiled(field, 56, 40);
    expect_head_start("product-" + layout + ".v1.gz",
                      [&](const Context& context) { return multiply(a, a, context); });
    const std::size_t rows = layout == "trits" ? 200 : layout == "words" ? 20 : 36;
    const Matrix b = random_matrix(field, rows, rows + 4, {.seed = 6});
    expect_head_start("echelon-" + layout + ".v1.gz",
                      [&](const Context& context) { return echelon(b, context).matrix; });
  }
}

TEST(StatesOfVersionOne, ServeSparseRanks) {
  const Ring field = Ring::finite_field(65521);
  SparseMatrix a(field, 150, 140);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = 1; k <= 5; ++k) a.set(i, (i * i * k + 17 * k * k + i) % 139, i + k);
  }
  namespace sparse = detail::sparse;
  const auto all = sparse::unpeeled(sparse::nonzero_part<Integer>(a, {}).matrix);
  expect_head_start("wiedemann.v1.gz", [&](const Context& context) {
    return block_wiedemann(all, 0, sparse::no_bound, context).rank.rank;
  });
  // So many columns that they take several rounds.
  sparse::Indices columns(5000);
  for (std::size_t j = 0; j < columns.size(); ++j) columns[j] = j % 7;
  expect_head_start("columns.v1.gz", [&](const Context& context) {
    return sparse::SchurOperator(all, context).columns(columns, context);
  });
}

TEST(StatesOfVersionOne, ServeAllDivisorsWithEachKindOfBound) {
  const std::vector<Integer> divisors{1, 2, 6, 60 * 65537};
  const IntegerMatrix a = test::disguised_diagonal(divisors);
  const Integer& last = divisors.back();
  for (const auto& [kind, value, guess] : std::vector<std::tuple<int, Integer, Integer>>{
           {0, last, last}, {1, last * 14, 65537}, {2, last * 12, last / 4}}) {
    const test::ScratchFolder folder;
    Checkpoint checkpoint(folder.path, "divisors", {.interval = std::chrono::nanoseconds(1)});
    const Context context{.checkpoint = &checkpoint};
    EXPECT_FALSE(detail::bound_of_version_one(a, context));
    detail::Step(context, detail::long_step, "bound of the divisors", a)
        .finish(divisors.size(), kind, value, guess);
    EXPECT_EQ(detail::divisors_within(a, detail::bound_of_version_one(a, context).value(), context),
              divisors);
  }
}

TEST(StatesOfVersionOne, ServeJobsOverTheIntegers) {
  const IntegerMatrix a = random_integer_matrix(30, 30, 8, {.seed = 3});
  const IntegerMatrix b = random_integer_matrix(10, 4, 300, {.seed = 4});
  expect_head_start("determinant.v1",
                    [&](const Context& context) { return determinant(a, context); });
  expect_head_start("divisors.v1",
                    [&](const Context& context) { return prime_part(scale(a, 8), 2, context); });
  const IntegerMatrix sides = random_integer_matrix(5, 30, 8, {.seed = 7});
  expect_head_start("solve.v1.gz", [&](const Context& context) {
    return solve(RationalMatrix(a), RationalMatrix(sides), context);
  });
  const IntegerMatrix c = random_integer_matrix(14, 14, 70, {.seed = 8});
  expect_head_start("remainders.v1.gz", [&](const Context& context) {
    return detail::determinant_given_bound(c, 1, detail::minor_bound_bits(c, {}), context);
  });
  expect_head_start("lll.v1", [&](const Context& context) { return lll(b, {}, context).matrix; });
}

}  // namespace
}  // namespace exalin
