#include <exalin/exalin.hpp>

#include <zlib.h>

#include <fstream>

#include "cluster/stopping.hpp"
#include "cluster/threads.hpp"

// The files in saved/ were written halfway through these jobs. They must serve every later version,
// so neither they nor the jobs may change.

namespace exalin {
namespace {

// Runs the job to its end, from the state in the folder. Returns the number of stops on the way.
template <class Job>
std::size_t count_stops(const test::ScratchFolder& folder, const Job& job) {
  const auto expected = job(Context{});
  return test::resumed_to_the_end(
      folder, test::stop_at_once, [&](Checkpoint& checkpoint, std::size_t stops) {
        EXPECT_TRUE(job({.threads = 1, .checkpoint = &checkpoint}) == expected);
        return stops;
      });
}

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
  EXPECT_LT(count_stops(resumed, job), count_stops(fresh, job)) << name;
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

// It stopped inside the fourth term. The matrix is periodic, so that the state packs well.
TEST(StatesOfVersionOne, ServeProductsByStrassen) {
  const Ring field = Ring::finite_field(251);
  const Matrix a = kronecker(Matrix(field, std::vector(154, std::vector<Integer>(110, 1))),
                             random_matrix(field, 5, 7, {.seed = 5}));
  expect_head_start("strassen.v1.gz",
                    [&](const Context& context) { return multiply(a, a, context); });
}

TEST(StatesOfVersionOne, ServeJobsOverTheIntegers) {
  const IntegerMatrix a = random_integer_matrix(30, 30, 8, {.seed = 3});
  const IntegerMatrix b = random_integer_matrix(10, 4, 300, {.seed = 4});
  expect_head_start("determinant.v1",
                    [&](const Context& context) { return determinant(a, context); });
  expect_head_start("divisors.v1",
                    [&](const Context& context) { return prime_part(scale(a, 8), 2, context); });
  expect_head_start("lll.v1", [&](const Context& context) { return lll(b, {}, context).matrix; });
}

}  // namespace
}  // namespace exalin
