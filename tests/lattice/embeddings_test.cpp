#include <exalin/embeddings.hpp>

#include <algorithm>

#include "core/random.hpp"
#include "support/cases.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

using EmbeddedRow = std::vector<Integer>;
using EmbeddedRows = std::vector<EmbeddedRow>;

EmbeddedRow greater_of_pair(const EmbeddedRow& x) {
  EmbeddedRow negative;
  for (const Integer& entry : x) negative.push_back(-entry);
  return std::max(x, negative);
}

// The matrices X, free of all choices of order and sign.
std::vector<EmbeddedRows> embedding_matrices(const OrthogonalEmbeddings& found) {
  std::vector<EmbeddedRows> matrices;
  for (const std::vector<std::size_t>& solution : found.solutions) {
    EmbeddedRows& rows = matrices.emplace_back();
    for (const std::size_t i : solution) rows.push_back(greater_of_pair(found.vectors.row(i)));
    std::sort(rows.begin(), rows.end());
  }
  std::sort(matrices.begin(), matrices.end());
  return matrices;
}

void expect_documented_order(const OrthogonalEmbeddings& found) {
  ASSERT_EQ(found.norms.size(), found.vectors.rows());
  for (std::size_t i = 0; i < found.norms.size(); ++i) {
    EXPECT_EQ(found.vectors.row(i), greater_of_pair(found.vectors.row(i)));
    if (i == 0) continue;
    EXPECT_LT(std::pair(found.norms[i], found.vectors.row(i - 1)),
              std::pair(found.norms[i - 1], found.vectors.row(i)));
  }
  for (std::size_t i = 0; i < found.solutions.size(); ++i) {
    const std::vector<std::size_t>& solution = found.solutions[i];
    EXPECT_TRUE(std::is_sorted(solution.begin(), solution.end()));
    if (i == 0) continue;
    EXPECT_LT(std::pair(found.solutions[i - 1].size(), found.solutions[i - 1]),
              std::pair(solution.size(), solution));
  }
}

// Builds X column by column, with no use of definiteness. Rows that are equal so far stay in
// falling order, and a row's first nonzero entry is positive.
class ColumnwiseEmbeddings {
 public:
  explicit ColumnwiseEmbeddings(const IntegerMatrix& gram) : n_(gram.rows()) {
    for (const EmbeddedRow& row : gram.to_rows()) {
      for (const Integer& entry : row) rest_.push_back(*entry.to_int64());
    }
    std::int64_t trace = 0;
    for (std::size_t i = 0; i < n_; ++i) trace += rest_[i * n_ + i];
    x_.assign(static_cast<std::size_t>(trace) + 1, std::vector<std::int64_t>(n_));
    fill(0, 0);
    std::sort(matrices.begin(), matrices.end());
  }

  std::vector<EmbeddedRows> matrices;

 private:
  void fill(std::size_t row, std::size_t col) {
    if (col == n_) return record();
    const std::vector<std::int64_t> zero(n_);
    std::int64_t* rest = &rest_[col * n_];
    if (rest[col] == 0) {
      const bool is_sorted = std::is_sorted(x_.rbegin(), x_.rend());
      if (is_sorted && std::equal(rest, rest + col, zero.begin())) fill(0, col + 1);
      return;
    }
    const std::int64_t least = x_[row] == zero ? 1 : -rest[col];
    for (std::int64_t value = least, most = rest[col]; value <= most; ++value) {
      x_[row][col] = value;
      if (value * value > most || (row > 0 && x_[row] > x_[row - 1])) continue;
      for (std::size_t j = 0; j <= col; ++j) rest[j] -= value * x_[row][j];
      fill(row + 1, col);
      for (std::size_t j = 0; j <= col; ++j) rest[j] += value * x_[row][j];
    }
    x_[row][col] = 0;
  }

  void record() {
    EmbeddedRows& rows = matrices.emplace_back();
    for (auto row = x_.rbegin(); row != x_.rend(); ++row) {
      if (*row != std::vector<std::int64_t>(n_)) rows.emplace_back(row->begin(), row->end());
    }
  }

  std::size_t n_;
  std::vector<std::int64_t> rest_;
  std::vector<std::vector<std::int64_t>> x_;
};

TEST(ExternalEmbeddings, MatchTheCasesOfGap) {
  EXALIN_REQUIRE_SHARED();
  for (const test::Case& c : test::read_cases("lattice", "OrthogonalEmbeddings")) {
    SCOPED_TRACE(c.place);
    EmbeddingOptions options;
    for (const test::Json& argument : c.args) {
      if (argument.is_string()) options.nonnegative = true;
      if (argument.is_number()) options.max_dimension = argument.get<std::size_t>();
    }
    OrthogonalEmbeddings expected;
    expected.vectors = to_integers(test::to_rational_matrix(c.expect["vectors"]));
    for (const test::Json& solution : c.expect["solutions"]) {
      expected.solutions.push_back(test::to_positions(solution));
    }

    const OrthogonalEmbeddings found =
        orthogonal_embeddings(to_integers(test::to_rational_matrix(c.args[0])), options);

    expect_documented_order(found);
    EXPECT_EQ(embedding_matrices(found), embedding_matrices(expected));
    ASSERT_EQ(found.vectors.rows(), expected.vectors.rows());
    EXPECT_EQ(found.vectors.cols(), expected.vectors.cols());
    const EmbeddedRows rows = found.vectors.to_rows();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const auto row =
          std::find(rows.begin(), rows.end(), greater_of_pair(expected.vectors.row(i)));
      ASSERT_NE(row, rows.end());
      EXPECT_EQ(found.norms[row - rows.begin()], test::to_rational(c.expect["norms"][i]));
    }
  }
}

TEST(Embeddings, MatchASearchByColumnsUnderEveryOption) {
  detail::Random random(test::next_seed());
  for (std::size_t trial = 0; trial < 60; ++trial) {
    const std::size_t n = 1 + trial % 4;
    IntegerMatrix x(1 + random.below(n == 4 ? 3 : 7 - n), n);
    const int least = trial % 3 == 0 ? -1 : 0;
    const int most_entry = n < 3 ? 2 : 1;
    for (std::size_t i = 0; i < x.rows() * n; ++i) {
      x.set(i / n, i % n, least + static_cast<int>(random.below(most_entry - least + 1)));
    }
    const IntegerMatrix gram =
        test::schoolbook_product(transpose(x), x) + IntegerMatrix::identity(n);
    SCOPED_TRACE(testing::Message() << gram);
    const std::vector<EmbeddedRows> all = ColumnwiseEmbeddings(gram).matrices;
    ASSERT_FALSE(all.empty());

    for (const bool nonnegative : {false, true}) {
      for (const std::size_t most : {std::size_t{0}, n, n + 1, n + 2, n + 4, ~std::size_t{0}}) {
        std::vector<EmbeddedRows> expected = all;
        std::erase_if(expected, [&](const EmbeddedRows& rows) {
          const auto has_negative = [](const EmbeddedRow& row) {
            return std::ranges::min(row) < 0;
          };
          return rows.size() > most || (nonnegative && std::ranges::any_of(rows, has_negative));
        });
        const OrthogonalEmbeddings found = orthogonal_embeddings(gram, {nonnegative, most});
        expect_documented_order(found);
        ASSERT_EQ(embedding_matrices(found), expected) << nonnegative << ", " << most;
      }
    }
  }
}

// In A_2 + ... + A_2, the roots of two summands cannot share a coordinate, so there is one
// embedding. The determinant 3^k outgrows a word from k = 39 on, and the columns share bits.
TEST(Embeddings, OfManyTrianglesAreUniqueInWordsAndBeyond) {
  for (const std::size_t k : {3, 38, 39}) {
    const IntegerMatrix gram = kronecker(IntegerMatrix::identity(k), {{2, 1}, {1, 2}});
    const OrthogonalEmbeddings found = orthogonal_embeddings(gram);
    ASSERT_EQ(found.solutions.size(), 1);
    ASSERT_EQ(found.solutions[0].size(), 3 * k);
    const IntegerMatrix x(embedding_matrices(found)[0]);
    EXPECT_EQ(transpose(x) * x, gram);
  }
}

// With `nonnegative` the search keeps the basis, whose long entries do not fit into words.
TEST(Embeddings, FollowAChangeOfBasis) {
  const IntegerMatrix gram{{5, 2, 1}, {2, 4, 2}, {1, 2, 4}};
  for (const std::size_t bits : {3, 13, 14, 70}) {
    const IntegerMatrix change{{1, Integer(1) << bits, 1}, {0, 1, 2}, {0, 0, 1}};
    OrthogonalEmbeddings moved = orthogonal_embeddings(gram);
    moved.vectors = moved.vectors * change;
    std::vector<EmbeddedRows> expected = embedding_matrices(moved);
    const IntegerMatrix skewed = transpose(change) * gram * change;
    EXPECT_EQ(embedding_matrices(orthogonal_embeddings(skewed)), expected);

    std::erase_if(expected, [](const EmbeddedRows& rows) {
      return std::ranges::any_of(rows, [](const auto& row) { return std::ranges::min(row) < 0; });
    });
    ASSERT_FALSE(expected.empty());
    EXPECT_EQ(embedding_matrices(orthogonal_embeddings(skewed, {.nonnegative = true})), expected);
  }
}

TEST(Embeddings, OfOneVectorAreThePartitionsIntoSquares) {
  constexpr std::size_t norm = 150;
  std::vector<std::size_t> partitions(norm + 1);
  partitions[0] = 1;
  for (std::size_t root = 1; root * root <= norm; ++root) {
    for (std::size_t m = root * root; m <= norm; ++m) partitions[m] += partitions[m - root * root];
  }
  EXPECT_EQ(orthogonal_embeddings({{norm}}).solutions.size(), partitions[norm]);
  EXPECT_EQ(orthogonal_embeddings({}).solutions, std::vector<std::vector<std::size_t>>(1));
}

TEST(Embeddings, RefuseBadInputAndStopAtTheLimits) {
  for (const IntegerMatrix& gram : {IntegerMatrix(1, 2), IntegerMatrix{{2, 0}, {1, 2}},
                                    IntegerMatrix{{1, 2}, {2, 1}}, IntegerMatrix{{1, 1}, {1, 1}}}) {
    EXPECT_THROW((void)orthogonal_embeddings(gram), InvalidArgument);
  }
  EXPECT_THROW((void)orthogonal_embeddings({{1'000'000}}, {}, {.memory_limit = 4 << 20}),
               MemoryLimitExceeded);
  EXPECT_THROW((void)orthogonal_embeddings({{power(10, 100)}}), LimitExceeded);
  const auto soon = std::chrono::steady_clock::now() + std::chrono::milliseconds(50);
  EXPECT_THROW(
      (void)orthogonal_embeddings(scale(IntegerMatrix::identity(6), 9), {}, {.deadline = soon}),
      TimeLimitExceeded);
}

}  // namespace
}  // namespace exalin
