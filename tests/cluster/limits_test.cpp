#include <exalin/exalin.hpp>

#include "cluster/stopping.hpp"
#include "cluster/threads.hpp"
#include "dense/howell/howell.hpp"
#include "support/schoolbook.hpp"

// A Context's ways to end a call, beside a checkpoint.

namespace exalin {
namespace {

// Runs the job again and again, each time cancelling it at its third report of progress. No save is
// ever due. Returns the number of stops.
template <class Job>
std::size_t count_cancellations(const Job& job) {
  const auto expected = job(Context{});
  const test::ScratchFolder folder;
  const CheckpointOptions hourly{std::chrono::hours(1)};
  return test::resumed_to_the_end(folder, hourly, [&](Checkpoint& checkpoint, std::size_t run) {
    EXPECT_EQ(checkpoint.is_resuming(), run > 0);
    std::atomic<bool> cancel = false;
    int reports = 0;
    const auto progress = [&](const Progress&) { cancel = ++reports >= 3; };
    EXPECT_TRUE(job({.cancel = &cancel, .progress = progress, .checkpoint = &checkpoint}) ==
                expected);
    return run;
  });
}

TEST(WithACheckpoint, ACancelledCallSavesFirst) {
  const Matrix residues = random_matrix(Ring::parse("Z/2^40"), 800, 800, {.seed = 1});
  EXPECT_GE(count_cancellations([&](const Context& c) { return determinant(residues, c); }), 1);
  const Matrix a = random_matrix(Ring::finite_field(251), 400, 400, {.seed = 2});
  const auto distributed_rank = [&](const Context& context) {
    test::ThreadCluster cluster(2);
    return cluster->rank(cluster->distribute(a), cluster.joined(context));
  };
  EXPECT_GE(count_cancellations(distributed_rank), 1);
}

TEST(WithACheckpoint, APassedDeadlineSavesAfterEachPiece) {
  const Matrix a = test::random(Ring::finite_field(65521), 300, 300, test::next_seed());
  const test::ScratchFolder folder;
  const auto job = [&](const Context& context) { return multiply(a, a, context); };
  for (int run = 0; run < 3; ++run) {
    Checkpoint checkpoint(folder.path, "test", {std::chrono::nanoseconds(1)});
    const auto now = std::chrono::steady_clock::now();
    EXPECT_THROW(job({.deadline = now - std::chrono::seconds(1), .checkpoint = &checkpoint}),
                 TimeLimitExceeded);
  }
  EXPECT_EQ(test::count_stops(folder, job) + 3, test::count_stops({}, job));
}

TEST(WithACheckpoint, AStopSaysSavedOnlyIfSomethingIs) {
  const test::ScratchFolder folder;
  Checkpoint checkpoint(folder.path, "test", {std::chrono::nanoseconds(1)});
  const IntegerMatrix a = random_integer_matrix(30, 30, 8, {.seed = 3});
  const auto message = [&]() -> std::string {
    try {
      return determinant(a, {.cancel = &test::always, .checkpoint = &checkpoint}).to_string();
    } catch (const Interrupted& error) {
      return error.what();
    }
  };
  EXPECT_EQ(message(), "interrupted; there was nothing to save yet");
  EXPECT_TRUE(std::filesystem::is_empty(folder.path));
  static_cast<void>(determinant(a, {.checkpoint = &checkpoint}));
  EXPECT_EQ(message(), "interrupted; the state is saved in " + folder.path);
}

// The basis is larger than was known when the job was admitted.
TEST(WithACheckpoint, AJobThatOutgrowsTheMemoryLimitSavesFirst) {
  const Matrix a = random_matrix(Ring::parse("Z/2^40"), 800, 800, {.seed = 4});
  const test::ScratchFolder folder;
  const auto job = [&](const Context& context) {
    return detail::howell_basis(a, a.rows(), context).transposed;
  };
  {
    Checkpoint checkpoint(folder.path, "test");
    EXPECT_THROW(job({.memory_limit = 13'000'000, .checkpoint = &checkpoint}), MemoryLimitExceeded);
  }
  EXPECT_EQ(test::count_stops(folder, job), 2) << "of four panels";
}

}  // namespace
}  // namespace exalin
