#include <exalin/exalin.hpp>

#include <sys/resource.h>

#include <csignal>
#include <fstream>
#include <sstream>

#include "cluster/stopping.hpp"
#include "core/archive.hpp"
#include "dense/product/product.hpp"
#include "dense/product/resumable_executor.hpp"
#include "dense/small/tuning.hpp"
#include "dense/storage/archiving.hpp"
#include "integer/product/product.hpp"
#include "sparse/elimination/field_core.hpp"
#include "sparse/samples.hpp"
#include "sparse/storage/storage.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

using test::stopped_at_every_chance;

// The same call with and without stops.
#define EXPECT_RESUMES(least_stops, call)                                              \
  {                                                                                    \
    const auto job = [&](const Context& context, std::size_t = 0) { return call; };    \
    EXPECT_TRUE(stopped_at_every_chance(least_stops, job) == job(Context{})) << #call; \
  }

TEST(Resuming, Products) {
  for (const char* name : {"GF(2)", "GF(3)", "GF(49)", "Z/2^70"}) {
    const Matrix a = test::random(Ring::parse(name), 131, 300, test::next_seed());
    const Matrix b = test::random(a.ring(), 300, 257, test::next_seed());
    EXPECT_RESUMES(6, multiply(a, b, context));
  }
}

TEST(Resuming, TheSevenTermsOfStrassenAndTheEdges) {
  const Matrix a = test::random(Ring::parse("GF(251)"), 1101, 1103, test::next_seed());
  const Matrix b = test::random(a.ring(), 1103, 1105, test::next_seed());
  const test::ScratchFolder folder;
  // The product is estimated at 13 ms, so it is cut once.
  const CheckpointOptions options{std::chrono::milliseconds(5), &test::always};
  std::size_t runs = 0;
  const Matrix c =
      test::resumed_to_the_end(folder, options, [&](Checkpoint& checkpoint, std::size_t) {
        ++runs;
        return multiply(a, b, {.threads = 1, .checkpoint = &checkpoint});
      });
  EXPECT_EQ(runs, 7 + 3 + 1);
  EXPECT_TRUE(test::is_product(a, b, c));
}

TEST(Resuming, TermsOfStrassenWithinTerms) {
  const Matrix a = random_matrix(Ring::parse("GF(251)"), 1540, 1538, {.seed = 1});
  const Matrix b = random_matrix(a.ring(), 1538, 1542, {.seed = 2});
  EXPECT_RESUMES(49, multiply(a, b, context));
}

// As in an elimination. The products that are done must leave the later one's temporaries alone.
TEST(Resuming, SeveralProductsOfStrassenInOneStep) {
  for (const char* name : {"GF(251)", "GF(49)", "GF(2)"}) {
    const Ring field = Ring::parse(name);
    const std::size_t n = field.size() == 2 ? 4096 : 768;
    const Matrix a = random_matrix(field, n + 3, n, {.seed = test::next_seed()});
    const Matrix b = random_matrix(field, n, n + 1, {.seed = test::next_seed()});
    const Matrix c = stopped_at_every_chance(3 * 7, [&](const Context& context, std::size_t) {
      Matrix sum(field, a.rows(), b.cols());
      detail::Step step(context, detail::long_step, "three products");
      // Of 4 ms, so each is cut once.
      detail::ResumableExecutor pieces(step, detail::RingData::of(field), 32 * 4e6, context);
      step.resume(sum, pieces);
      const auto accumulate = [&](detail::Sign sign, std::size_t rows) {
        detail::accumulate_product(detail::block_of(sum).row_range(0, rows), sign,
                                   detail::block_of(a).row_range(0, rows), detail::block_of(b),
                                   pieces.context());
      };
      accumulate(detail::Sign::plus, n);
      accumulate(detail::Sign::minus, n);
      accumulate(detail::Sign::plus, n + 3);
      return sum;
    });
    EXPECT_TRUE(test::is_product(a, b, c)) << name;
  }
}

TEST(Resuming, Eliminations) {
  for (const char* name : {"GF(2)", "GF(9)", "GF(251)"}) {
    const Ring field = Ring::parse(name);
    // Smaller ranks and determinants over GF(2) are found in one step.
    const std::size_t n = field.size() == 2 ? detail::tuning::small_binary_size + 1 : 200;
    const Matrix a = test::random_with_rank(field, 210, n + 130, 150, test::next_seed());
    const Matrix wide = test::random(field, 100, 400, test::next_seed());
    const Matrix square = test::random_with_rank(field, n, n, n, test::next_seed());
    EXPECT_EQ(stopped_at_every_chance(4, [&](auto context, auto) { return rank(a, context); }),
              150);
    EXPECT_RESUMES(4, echelon(a, context).matrix);
    EXPECT_RESUMES(2, echelon(wide, context).matrix);
    EXPECT_RESUMES(4, left_kernel(a, context));
    EXPECT_RESUMES(4, echelon_with_transform(a, context).left);
    EXPECT_RESUMES(4, determinant(square, context));
    EXPECT_RESUMES(4, inverse(square, context));
  }
  const Matrix residues = test::random(Ring::parse("Z/72"), 90, 100, test::next_seed());
  EXPECT_RESUMES(4, smith_diagonal(residues, context));
}

TEST(Resuming, EliminationsOverResidueRings) {
  const Ring ring = Ring::parse("Z/72");
  const Matrix square = test::random(ring, 530, 530, test::next_seed());
  // Half of its rows lack units, so that some rows give several pivots.
  Matrix a = test::random(ring, 300, 560, test::next_seed());
  a.row_range(0, 150).assign(scale(a.row_range(0, 150), 6));
  const Matrix b = test::random(ring, 600, 300, test::next_seed()) * a;
  EXPECT_RESUMES(3, determinant(square, context));
  EXPECT_RESUMES(4, echelon(square, context).matrix);
  EXPECT_RESUMES(2, echelon(a, context).matrix);
  EXPECT_RESUMES(3, left_kernel(a, context));
  EXPECT_RESUMES(3, echelon_with_transform(a, context).left);
  EXPECT_RESUMES(3, solve(a, b, context));
}

TEST(Resuming, ProductsOverTheIntegers) {
  const IntegerMatrix a = test::random_integers(1700, 12, 70);
  const IntegerMatrix b = test::random_integers(12, 20, 50);
  const IntegerMatrix c = test::schoolbook_product(a, b);
  for (const auto method :
       {detail::product_by_entries, detail::product_by_digits, detail::product_by_residues}) {
    const auto job = [&](const Context& context, std::size_t /*run*/) {
      return method({a, a.bit_length(), b, b.bit_length(), 1e6}, context);
    };
    EXPECT_TRUE(stopped_at_every_chance(2, job) == c);
  }
  EXPECT_RESUMES(2, multiply(a, b, context));
}

TEST(Resuming, DeterminantsAndSolutions) {
  const IntegerMatrix a = test::random_integers(40, 40, 8);
  const IntegerMatrix long_entries = test::random_integers(14, 14, 70);
  EXPECT_RESUMES(40, determinant(a, context));
  EXPECT_RESUMES(40, determinant(long_entries, context));
  IntegerMatrix few_rows = test::random_integers(7, 7, 200);
  few_rows.set(0, 0, 0);
  EXPECT_RESUMES(15, determinant(few_rows, context));
  const IntegerMatrix x = test::random_integers(2, 40, 100);
  const IntegerMatrix b = test::schoolbook_product(x, a);
  EXPECT_TRUE(
      stopped_at_every_chance(8, [&](auto context, auto) { return solve(a, b, context); }) == x);
  const RationalMatrix tall(test::random_integers_of_rank(30, 24, 17, 5));
  const RationalMatrix many = test::random_fractions(200, 30, 2) * tall;
  EXPECT_RESUMES(10, solve(tall, many, context));
  const RationalMatrix outside = test::random_fractions(1, 24, 2);
  EXPECT_RESUMES(1, solve(tall, outside, context));
}

TEST(Resuming, IntegerKernelsAndSolutions) {
  const IntegerMatrix a = test::random_integers(30, 18, 8);
  EXPECT_RESUMES(12, left_kernel(a, context));
  const IntegerMatrix b = test::random_integers(3, 30, 8) * a;
  EXPECT_RESUMES(12, solve(a, b, context));
}

TEST(Resuming, Divisors) {
  std::vector<Integer> diagonal(70, 1);
  std::fill(diagonal.begin() + 40, diagonal.end(), 12);
  diagonal.back() = Integer(12) << 150;
  const IntegerMatrix a = test::disguised_diagonal(diagonal);
  const auto all = [&](auto context, auto) { return elementary_divisors(a, context).to_list(); };
  EXPECT_EQ(stopped_at_every_chance(10, all), diagonal);
  EXPECT_RESUMES(10, prime_part(a, 2, context));
  const IntegerMatrix singular = scale(test::random_integers_of_rank(50, 60, 40, 4), 9);
  EXPECT_RESUMES(4, prime_part(singular, 3, context));
}

TEST(Resuming, LllGivesTheSameBasis) {
  const auto with_transform = [](const LllResult<IntegerMatrix>& result) {
    return std::tuple(result.matrix, result.left, result.relations);
  };
  const IntegerMatrix weights = test::random_integers(12, 1, 600);
  IntegerMatrix knapsack(12, 13);
  for (std::size_t i = 0; i < 12; ++i) {
    knapsack.set(i, i, 1);
    knapsack.set(i, 12, weights.at(i, 0));
  }
  EXPECT_RESUMES(20, with_transform(lll(knapsack, {.transform = true}, context)));
  const IntegerMatrix gram = knapsack * transpose(knapsack);
  EXPECT_RESUMES(20, with_transform(lll_gram(gram, {.transform = true}, context)));
  const IntegerMatrix square = test::random_integers(80, 80, 8);
  EXPECT_RESUMES(3, lll(square, {}, context).matrix);
  const IntegerMatrix generators = test::random_integers(200, 4, 20);
  EXPECT_RESUMES(3, with_transform(lll(generators, {.transform = true}, context)));
  const IntegerMatrix their_gram = generators * transpose(generators);
  EXPECT_RESUMES(3, lll_gram(their_gram, {}, context).matrix);
}

TEST(Resuming, SparseRanks) {
  using test::Entries;
  const Ring field = Ring::finite_field(251);
  const SparseMatrix square = test::random_sparse(field, 900, 900, 14, Entries::signs);
  EXPECT_RESUMES(3, rank(square, context));
  for (const Ring& ring : {field, Ring::integers()}) {
    const SparseMatrix low = test::random_sparse(ring, 1500, 300, 4, Entries::signs) *
                             test::random_sparse(ring, 300, 600, 9, Entries::signs);
    EXPECT_RESUMES(2, rank(low, context));
  }
}

TEST(Resuming, SparseProductsAndEchelonForms) {
  using test::Entries;
  for (const char* name : {"GF(251)", "Z/12", "QQ"}) {
    const Ring ring = Ring::parse(name);
    const SparseMatrix a = test::random_sparse(ring, 1200, 1200, 3, Entries::signs);
    EXPECT_RESUMES(2, multiply(a, a, context));
    const SparseMatrix wide = test::random_sparse(ring, 4000, 9000, 3, Entries::signs);
    EXPECT_RESUMES(2, echelon(wide, context).matrix);
  }
  const test::SparseRoute route(test::SparseRoute::by_pivots);
  SparseMatrix even =
      scale(test::random_sparse(Ring::parse("Z/12"), 500, 900, 2, Entries::signs), 2);
  even.set(0, 0, 3);  // So that no factor is common to all entries.
  EXPECT_RESUMES(6, echelon(even, context).matrix);
}

TEST(Resuming, ImagesUnderASchurComplement) {
  using test::Entries;
  namespace sparse = detail::sparse;
  for (const Ring& ring : {Ring::finite_field(65521), Ring::integers()}) {
    const auto rows_of = [&](std::size_t rows, std::size_t length) {
      const SparseMatrix a = test::random_sparse(ring, rows, 60, length, Entries::signs);
      return sparse::nonzero_part<Integer>(a, {}).matrix;
    };
    const auto a = sparse::unpeeled(rows_of(100, 20));
    const auto x = rows_of(5000, 20);
    EXPECT_RESUMES(3, images_of(a, x, sparse::Image::residual, context).values);
  }
}

TEST(Resuming, BlockWiedemann) {
  using test::Entries;
  const SparseMatrix a = test::random_sparse(Ring::finite_field(251), 300, 300, 6, Entries::signs);
  const auto all = detail::sparse::unpeeled(detail::sparse::nonzero_part<Integer>(a, {}).matrix);
  const auto job = [&](const Context& context, std::size_t /*run*/) {
    return block_wiedemann(all, all.free_cols.size(), detail::sparse::no_bound, context).rank.rank;
  };
  EXPECT_EQ(stopped_at_every_chance(30, job), rank(to_dense_matrix(a)));
}

class SavedState : public testing::Test {
 protected:
  void SetUp() override {
    stop_once();
    saved = load();
  }

  void stop_once() const {
    Checkpoint checkpoint(folder.path, "first job", test::stop_at_once);
    EXPECT_THROW(static_cast<void>(rank(a, {.checkpoint = &checkpoint})), Interrupted);
  }
  [[nodiscard]] std::string load() const {
    std::ostringstream bytes;
    bytes << std::ifstream(file).rdbuf();
    return bytes.str();
  }
  void expect_refusal(const std::string& bytes, const char* job, const char* cause) const {
    std::ofstream(file) << bytes;
    try {
      const Checkpoint checkpoint(folder.path, job);
      ADD_FAILURE() << "accepted, although it " << cause;
    } catch (const ReadError& error) {
      EXPECT_PRED_FORMAT2(testing::IsSubstring, cause, error.what());
    }
    EXPECT_TRUE(load() == bytes);
  }

  const test::ScratchFolder folder;
  const std::string file = folder.path + "/checkpoint";
  const Matrix a = test::random_with_rank(Ring::finite_field(5), 60, 170, 50, 1);
  std::string saved;
};

TEST_F(SavedState, IsRefusedWithAnyByteChangedOrMissing) {
  for (std::size_t at = 0; at < saved.size(); at += at < 64 || at + 128 > saved.size() ? 1 : 97) {
    std::string changed = saved;
    changed[at] ^= 0x10;
    expect_refusal(changed, "first job", "is damaged");
    expect_refusal(saved.substr(0, at), "first job", "is damaged");
  }
  expect_refusal(saved + '\0', "first job", "is damaged");
}

TEST_F(SavedState, IsRefusedForAnotherJobOrVersion) {
  expect_refusal(saved, "second job", "is of another job (first job)");
  std::string later = saved.substr(0, saved.size() - 16);
  ++later[8];
  detail::Hasher hasher;
  hasher.bytes(later.data(), later.size());
  expect_refusal(later + detail::to_bytes(hasher.digest()), "first job", "format of version 3");
}

TEST_F(SavedState, ServesNoOtherInputEvenUnderTheSameName) {
  Checkpoint checkpoint(folder.path, "first job", {std::chrono::nanoseconds(1)});
  const Matrix other = test::random_with_rank(a.ring(), 60, 170, 20, 2);
  EXPECT_EQ(rank(other, {.checkpoint = &checkpoint}), 20);
  EXPECT_EQ(rank(a, {.checkpoint = &checkpoint}), 50);
}

TEST_F(SavedState, OutlastsASaveThatFails) {
  rlimit old{};
  getrlimit(RLIMIT_FSIZE, &old);
  const rlimit small{1000, old.rlim_max};
  const auto old_handler = std::signal(SIGXFSZ, SIG_IGN);
  Checkpoint checkpoint(folder.path, "first job", test::stop_at_once);
  setrlimit(RLIMIT_FSIZE, &small);
  EXPECT_THROW(static_cast<void>(rank(a, {.checkpoint = &checkpoint})), WriteError);
  setrlimit(RLIMIT_FSIZE, &old);
  std::signal(SIGXFSZ, old_handler);
  EXPECT_TRUE(load() == saved);
  EXPECT_FALSE(std::filesystem::exists(file + ".new"));
}

TEST_F(SavedState, IsKeptByASaveBeforeItsTurn) {
  {
    Checkpoint checkpoint(folder.path, "first job", test::stop_at_once);
    EXPECT_THROW(checkpoint.poll(), Interrupted);
  }
  EXPECT_TRUE(load() == saved);
}

TEST_F(SavedState, IsForOneRunAtATimeAndGoesWhenRemoved) {
  Checkpoint checkpoint(folder.path, "first job");
  EXPECT_THROW(Checkpoint(folder.path, "first job"), WriteError);
  checkpoint.remove();
  EXPECT_TRUE(std::filesystem::is_empty(folder.path));
}

TEST(Fingerprint, TellsEntriesShapesAndRingsApart) {
  const IntegerMatrix a{{1, 2}, {3, 4}};
  const Ring field = Ring::finite_field(5);
  const std::vector<AnyMatrix> all{a,
                                   IntegerMatrix{{1, 2, 3, 4}},
                                   IntegerMatrix{{1, 2}, {3, Integer(4) << 80}},
                                   IntegerMatrix{{1, 2}, {3, Integer(-4) << 80}},
                                   RationalMatrix(a),
                                   RationalMatrix(a, {1, 7}),
                                   to_ring(a, field),
                                   to_ring(transpose(a), field),
                                   to_ring(a, Ring::finite_field(7)),
                                   SparseMatrix(a),
                                   SparseMatrix(transpose(a))};
  for (const AnyMatrix& x : all) {
    for (const AnyMatrix& y : all) EXPECT_EQ(fingerprint(x) == fingerprint(AnyMatrix(y)), &x == &y);
  }
}

}  // namespace
}  // namespace exalin
