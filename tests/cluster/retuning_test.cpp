#include <exalin/exalin.hpp>

#include "cluster/stopping.hpp"
#include "cluster/threads.hpp"
#include "core/checkpoint_file.hpp"
#include "integer/elimination/determinant.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "sparse/elimination/field_core.hpp"
#include "sparse/samples.hpp"
#include "sparse/storage/storage.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"

// A job that one build begins and another finishes. A checkpoint keeps the first value that it gets
// for a constant, so a run that pins a value before its job acts as a build with that value.

namespace exalin {
namespace {

template <class Job>
void expect_to_go_on_as_begun(const detail::PinnedValues& first_build, const Job& job) {
  const auto stops_with = [&](std::size_t runs_of_first_build) {
    return test::count_stops({}, job, [&](const Context& context, std::size_t run) {
      if (run >= runs_of_first_build) return;
      for (const auto& [name, value] : first_build) {
        static_cast<void>(detail::pinned(context, name, value));
      }
    });
  };
  SCOPED_TRACE(first_build.begin()->first);
  const std::size_t stops = stops_with(1);
  EXPECT_EQ(stops, stops_with(SIZE_MAX));
  EXPECT_NE(stops, stops_with(0)) << "the value has no effect";
}

TEST(AfterRetuning, ProductsKeepTheirCuts) {
  const Matrix a = test::random(Ring::finite_field(65521), 300, 300, test::next_seed());
  const auto job = [&](const Context& context) { return multiply(a, a, context); };
  expect_to_go_on_as_begun({{"u16 nanoseconds", 0.001}}, job);
  expect_to_go_on_as_begun({{"u16 Strassen size", 128}}, job);
  expect_to_go_on_as_begun({{"u16 packed rows", 400}}, job);
}

TEST(AfterRetuning, EliminationsKeepTheirPanels) {
  const Matrix a = test::random_with_rank(Ring::finite_field(65521), 150, 170, 120, 1);
  const auto job = [&](const Context& context) { return echelon_with_transform(a, context).left; };
  expect_to_go_on_as_begun({{"u16 panel", 24}}, job);
  expect_to_go_on_as_begun({{"u16 nanoseconds", 0.001}}, job);
  // Each column comes twice, so the pivot columns have to be gathered.
  const Matrix twice = kronecker(test::random(a.ring(), 150, 40, 2), Matrix(a.ring(), {{1, 2}}));
  expect_to_go_on_as_begun({{"gathered rows", 20}},
                           [&](const Context& context) { return echelon(twice, context).matrix; });
}

TEST(AfterRetuning, RemainderingKeepsItsPrimesAndSolvingItsSample) {
  const IntegerMatrix a = test::random_integers(14, 14, 40);
  const auto job = [&](const Context& context) {
    return detail::determinant_given_bound(a, 1, detail::minor_bound_bits(a, {}), context);
  };
  expect_to_go_on_as_begun({{"largest unsplit modulus", 1100}}, job);
  expect_to_go_on_as_begun({{"least remainder prime", 5700}}, job);
  const RationalMatrix b(test::random_integers(3, 14, 8));
  expect_to_go_on_as_begun({{"direct right sides", 2}}, [&](const Context& context) {
    return solve(RationalMatrix(a), b, context);
  });
}

TEST(AfterRetuning, SparseRanksKeepTheirVectors) {
  namespace sparse = detail::sparse;
  const SparseMatrix a =
      test::random_sparse(Ring::finite_field(251), 200, 200, 6, test::Entries::signs);
  const auto all = sparse::unpeeled(sparse::nonzero_part<Integer>(a, {}).matrix);
  expect_to_go_on_as_begun({{"Wiedemann block", 128}, {"spare vectors", 30}}, [&](auto context) {
    return block_wiedemann(all, 0, sparse::no_bound, context).rank.rank;
  });
  sparse::Indices columns(16100);
  for (std::size_t j = 0; j < columns.size(); ++j) columns[j] = j % all.free_cols.size();
  expect_to_go_on_as_begun({{"lane bytes", 128 * 25}}, [&](const Context& context) {
    return sparse::SchurOperator(all, context).columns(columns, context);
  });
}

// Rewrites a state, with a valid checksum.
void falsify(const test::ScratchFolder& folder,
             const std::function<void(detail::CheckpointContents&)>& change) {
  const detail::CheckpointFolder files(folder.path, "test");
  detail::CheckpointContents contents = files.read();
  change(contents);
  std::map<detail::Digest, detail::Transfer> records;
  for (const auto& [key, value] : contents.records) {
    records[key] = [&stored = value](detail::Archive& archive) { stored.copy_to(archive); };
  }
  files.write(contents.pinned, records);
}

// It falls on an entry of the matrix that starts the state.
void flip_a_bit(const test::ScratchFolder& folder, const detail::Digest& key) {
  falsify(folder, [&](detail::CheckpointContents& contents) {
    detail::BytesWriter state;
    contents.records.at(key).copy_to(state);
    state.written.at(1001) ^= 1;
    contents.records.at(key) = detail::StoredValue(state.written);
  });
}

TEST(AWrongState, OfAProductIsFoundOutAndTheProductMadeAfresh) {
  const Matrix a = test::random(Ring::finite_field(65521), 300, 300, test::next_seed());
  const auto job = [&](const Context& context) { return multiply(a, a, context); };
  const test::ScratchFolder folder;
  test::stop_repeatedly(folder, 5, job);
  falsify(folder, [](auto& contents) { contents.pinned.at("u16 nanoseconds") /= 4; });
  test::count_stops(folder, job);
}

TEST(AWrongState, OfADistributedProductIsFoundOutToo) {
  const Matrix a = test::random(Ring::parse("Z/256"), 150, 150, test::next_seed());
  const auto job = [&](const Context& context) {
    test::ThreadCluster cluster(2);
    const Context joined = cluster.joined(context);
    return cluster->multiply(cluster->distribute(a), cluster->distribute(a), joined).collect({});
  };
  const test::ScratchFolder folder;
  test::stop_repeatedly(folder, 2, job);
  flip_a_bit(folder, detail::digest_of("distributed product"));
  EXPECT_GT(test::count_stops(folder, job), test::count_stops({}, job));
}

TEST(AWrongState, OfAnEliminationIsRefused) {
  const Matrix a = test::random_with_rank(Ring::finite_field(65521), 100, 100, 100, 1);
  const auto job = [&](const Context& context) { return echelon_with_transform(a, context).left; };
  const auto expect_refusal = [&](std::size_t stops, const char* name, double value) {
    const test::ScratchFolder folder;
    test::stop_repeatedly(folder, stops, job);
    falsify(folder, [&](auto& contents) { contents.pinned.at(name) = value; });
    EXPECT_THROW(test::count_stops(folder, job), ReadError) << name;
  };
  // The first is in the factorization, and the second in the back substitution.
  expect_refusal(3, "u16 panel", 24);
  expect_refusal(test::count_stops({}, job) - 8, "u16 nanoseconds", 1e-6);
}

}  // namespace
}  // namespace exalin
