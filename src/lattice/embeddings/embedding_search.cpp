#include "lattice/embeddings/embedding_search.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <deque>
#include <span>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/enumeration/found_vectors.hpp"

// A backtrack search on the rest R = G - X^T X, which must stay positive semidefinite, as in
// Plesken's method. A row x can follow just if its norm x R^-1 x^T is at most
// 1. Each node has the list of those rows with their norms, and the formula of Sherman and Morrison
// updates them without fractions. A row of norm 1 lowers the rank of R; the inverse then stays, and
// only the rows orthogonal to that one go on.
//
// As in an exact cover search, a node branches on a small set of rows that every solution meets.

namespace exalin::detail {
namespace {

// The arithmetic of a step, which divides by the old determinant. The quotients are minors of a
// definite matrix below G, or norms, so none exceeds the principal minors of G.
template <class Number>
struct EmbeddingStep;

template <>
struct EmbeddingStep<Integer> {
  using Wide = Integer;
  static Integer from(const Integer& value) { return value; }
  static void add_product(Integer& sum, const Integer& a, const Integer& b) {
    fmpz_addmul(raw(sum), raw(a), raw(b));
  }

  explicit EmbeddingStep(Integer divisor) : divisor_(std::move(divisor)) {}
  [[nodiscard]] Integer divide_exactly(Integer value) const {
    fmpz_divexact(raw(value), raw(value), raw(divisor_));
    return value;
  }

 private:
  Integer divisor_;
};

template <>
struct EmbeddingStep<std::int64_t> {
  using Wide = __int128_t;
  static std::int64_t from(const Integer& value) { return word_of(value); }
  // Partial sums may wrap around; the whole sum fits.
  static void add_product(std::int64_t& sum, std::uint64_t a, std::uint64_t b) {
    sum = static_cast<std::int64_t>(static_cast<std::uint64_t>(sum) + a * b);
  }

  explicit EmbeddingStep(std::uint64_t divisor) : shift_(std::countr_zero(divisor)) {
    const std::uint64_t odd = divisor >> shift_;
    inverse_ = 3 * odd ^ 2;  // Right in 5 bits, which each of Newton's steps doubles.
    for (int i = 0; i < 4; ++i) inverse_ *= 2 - odd * inverse_;
  }
  [[nodiscard]] std::int64_t divide_exactly(Wide value) const {
    return static_cast<std::int64_t>(static_cast<std::uint64_t>(value >> (shift_ & 63)) * inverse_);
  }

 private:
  int shift_;
  std::uint64_t inverse_;
};

template <class Number>
class EmbeddingSearch {
 public:
  EmbeddingSearch(const EmbeddingProblem& problem, const Context& context)
      : problem_(problem),
        context_(context),
        n_(problem.gram.rows()),
        vectors_(flattened(problem.vectors)),
        supports_(problem.vectors.rows()),
        image_(n_),
        above_(n_),
        below_(n_) {
    Node& root = nodes_.emplace_back();
    root.rest = flattened(problem.gram);
    root.adjugate = flattened(problem.adjugate);
    root.determinant = Step::from(problem.determinant);
    root.rank = n_;
    root.open_columns = all_positions(n_);
    root.column = n_;
    for (std::size_t i = 0; i < supports_.size(); ++i) {
      for (std::size_t j = 0; j < n_; ++j) supports_[i] |= vector(i)[j] != 0 ? column_bit(j) : 0;
      root.rows.push_back({i, Step::from(problem.norms[i])});
    }
    number_bytes_ =
        integer_matrix_bytes(1, 1, static_cast<double>(problem.determinant.bit_length() + 32));
    reserve(static_cast<double>(vectors_.size() + 4 * supports_.size()) * sizeof(Number));
  }

  std::vector<std::vector<std::size_t>> run() {
    if (n_ == 0) return std::vector<std::vector<std::size_t>>(1);
    if (!choose_branches(nodes_[0], problem_.most_rows)) return {};
    for (std::size_t depth = 0;;) {
      Node& node = nodes_[depth];
      if (node.branches_left == 0) {
        if (depth-- == 0) return std::move(solutions_);
        continue;
      }
      work_ += (node.rows.size() + node.open_columns.size()) * node.open_columns.size();
      if (work_ > 1 << 18) report(depth);
      if (depth + 1 == nodes_.size()) add_node();

      node.chosen = node.rows.back().position;
      const bool completes = node.rank == 1 && node.rows.back().norm == node.determinant;
      const bool goes_on =
          !completes && follow(node, nodes_[depth + 1], problem_.most_rows - depth - 1);
      if (completes) record(depth);
      node.rows.pop_back();  // All solutions with one more of this row are below.
      --node.branches_left;
      if (goes_on) ++depth;
    }
  }

 private:
  using Step = EmbeddingStep<Number>;
  using Wide = typename Step::Wide;

  struct Row {
    std::size_t position;
    Number norm;  // Times the determinant.
  };

  struct Node {
    std::vector<Row> rows;  // The last `branches_left` are still to be tried.
    std::size_t branches = 0;
    std::size_t branches_left = 0;
    std::size_t chosen = 0;
    // Where R is not zero. The two matrices are valid in these rows and columns only.
    std::vector<std::size_t> open_columns;
    std::size_t column = 0;  // The one that is being filled.
    std::size_t rank = 0;
    std::vector<Number> rest;
    std::vector<Number> adjugate;
    Number determinant{};
  };

  static std::vector<Number> flattened(const IntegerMatrix& a) {
    std::vector<Number> all;
    all.reserve(a.rows() * a.cols());
    for (std::size_t i = 0; i < a.rows(); ++i) {
      for (const Integer& entry : a.row(i)) all.push_back(Step::from(entry));
    }
    return all;
  }

  // Columns may share a bit, which only weakens a test.
  static std::uint64_t column_bit(std::size_t column) { return std::uint64_t{1} << column % 64; }
  [[nodiscard]] const Number* vector(std::size_t position) const {
    return &vectors_[position * n_];
  }

  [[nodiscard]] static Number dot(const Number* a, const Number* b,
                                  std::span<const std::size_t> columns) {
    Number sum{};
    for (const std::size_t j : columns) Step::add_product(sum, a[j], b[j]);
    return sum;
  }

  void reserve(double bytes) {
    bytes_ += bytes;
    if (bytes_ < checked_bytes_) return;
    require_room_to_grow(context_, bytes_, solutions_.size(), "embeddings");
    checked_bytes_ = bytes_ * 1.01;
  }

  void add_node() {
    reserve(sizeof(Node) + 128 +
            static_cast<double>(2 * n_ * n_ + 2 * nodes_.back().rows.size()) * number_bytes_);
    Node& node = nodes_.emplace_back();
    node.rest.resize(n_ * n_);
    node.adjugate.resize(n_ * n_);
  }

  void record(std::size_t depth) {
    reserve(static_cast<double>((depth + 9) * sizeof(std::size_t)));
    std::vector<std::size_t>& solution = solutions_.emplace_back(depth + 1);
    for (std::size_t i = 0; i <= depth; ++i) solution[i] = nodes_[i].chosen;
    std::ranges::sort(solution);
    work_ += depth;
  }

  void report(std::size_t depth) {
    double done = 0;
    double share = 1;
    for (std::size_t i = 0; i < depth && share > 1e-6; ++i) {
      share /= static_cast<double>(nodes_[i].branches);
      done += share * static_cast<double>(nodes_[i].branches - nodes_[i].branches_left - 1);
    }
    report_progress(context_, "embeddings", done);
    work_ = 0;
  }

  // Makes the child for the last row of the node. Returns false if that has no solution.
  bool follow(const Node& node, Node& child, std::size_t slots) {
    const Number* v = vector(node.chosen);
    const std::vector<std::size_t>& open = node.open_columns;
    const bool lowers_rank = node.rows.back().norm == node.determinant;
    child.rank = node.rank - (lowers_rank ? 1 : 0);
    if (child.rank > slots) return false;
    child.determinant = lowers_rank ? node.determinant : node.determinant - node.rows.back().norm;

    support_.clear();
    child.open_columns.clear();
    std::uint64_t uncovered = 0;
    for (const std::size_t j : open) {
      if (v[j] != 0) support_.push_back(j);
      if (node.rest[j * n_ + j] == v[j] * v[j]) continue;
      child.open_columns.push_back(j);
      uncovered |= column_bit(j);
    }
    if (problem_.nonnegative && exceeds_rest(node, v)) return false;
    for (const std::size_t i : open) image_[i] = dot(&node.adjugate[i * n_], v, support_);

    const Step step(node.determinant);
    const Wide limit = Wide(child.determinant) * node.determinant;
    child.rows.clear();
    for (const Row& row : node.rows) {
      const Number product = dot(image_.data(), vector(row.position), open);
      if (lowers_rank) {
        if (product != 0) continue;
        child.rows.push_back(row);
      } else {
        Wide norm = Wide(child.determinant) * row.norm + Wide(product) * product;
        if (norm > limit) continue;
        child.rows.push_back({row.position, step.divide_exactly(std::move(norm))});
      }
      uncovered &= ~supports_[row.position];
    }
    if (uncovered != 0 || child.rows.size() < child.rank) return false;

    for (const std::size_t i : child.open_columns) {
      for (const std::size_t j : child.open_columns) {
        child.rest[i * n_ + j] = node.rest[i * n_ + j] - v[i] * v[j];
      }
    }
    child.column = node.column;
    if (!choose_branches(child, slots)) return false;

    for (const std::size_t i : child.open_columns) {
      for (const std::size_t j : child.open_columns) {
        if (j > i) break;
        const Number& entry = node.adjugate[i * n_ + j];
        child.adjugate[i * n_ + j] = child.adjugate[j * n_ + i] =
            lowers_rank ? entry
                        : step.divide_exactly(Wide(child.determinant) * entry +
                                              Wide(image_[i]) * image_[j]);
      }
    }
    return true;
  }

  // A sum of non-negative matrices has no negative entry.
  [[nodiscard]] bool exceeds_rest(const Node& node, const Number* v) const {
    return std::ranges::any_of(support_, [&](std::size_t i) {
      return std::ranges::any_of(
          support_, [&](std::size_t j) { return v[i] * v[j] > node.rest[i * n_ + j]; });
    });
  }

  // The norms of the remaining rows, at most `slots` of them, add up to the rank. Drops the rows
  // that are too light for that, and counts those that reach the mean.
  static std::size_t count_heavy_rows(Node& node, std::size_t slots) {
    const Wide total = Wide(node.determinant) * node.rank;
    const Number& heaviest = std::ranges::max_element(node.rows, {}, &Row::norm)->norm;
    const Wide lightest = total - Wide(heaviest) * (slots - 1);
    if (lightest > 0) std::erase_if(node.rows, [&](const Row& row) { return row.norm < lightest; });
    return std::ranges::count_if(node.rows,
                                 [&](const Row& row) { return Wide(row.norm) * slots >= total; });
  }

  std::size_t rarest_column(const Node& node) {
    std::ranges::fill(above_, 0);
    for (const Row& row : node.rows) {
      const Number* x = vector(row.position);
      for (const std::size_t j : node.open_columns) above_[j] += x[j] != 0 ? 1 : 0;
    }
    return std::ranges::min(node.open_columns, {}, [&](std::size_t j) { return above_[j]; });
  }

  // Moves the rows to branch on to the end. Returns false if there are none.
  //
  // Over the rows x of a solution with x_c != 0, the ratios x_j / x_c have the weighted mean
  // R_cj / R_cc. So one of them is at least that, and one at most.
  bool choose_branches(Node& node, std::size_t slots) {
    if (node.rows.empty() || slots < node.rank) return false;
    const std::size_t heavy = count_heavy_rows(node, slots);
    if (heavy == 0) return false;
    if (!std::ranges::binary_search(node.open_columns, node.column)) {
      node.column = rarest_column(node);
    }
    const std::size_t c = node.column;
    const Number* rest = &node.rest[c * n_];
    const auto excess = [&](const Number* x, std::size_t j) -> Number {
      return x[c] * (x[j] * rest[c] - x[c] * rest[j]);
    };

    std::size_t in_column = 0;
    for (const std::size_t j : node.open_columns) above_[j] = below_[j] = 0;
    for (const Row& row : node.rows) {
      const Number* x = vector(row.position);
      if (x[c] == 0) continue;
      ++in_column;
      for (const std::size_t j : node.open_columns) {
        const Number value = excess(x, j);
        above_[j] += value > 0 ? 1 : 0;
        below_[j] += value < 0 ? 1 : 0;
      }
    }
    const auto spared = [&](std::size_t j) { return std::max(above_[j], below_[j]); };
    const std::size_t j = std::ranges::max(node.open_columns, {}, spared);
    node.branches = node.branches_left = std::min(heavy, in_column - spared(j));
    if (node.branches == 0) return false;

    const Wide total = Wide(node.determinant) * node.rank;
    const auto branches = std::partition(node.rows.begin(), node.rows.end(), [&](const Row& row) {
      if (node.branches == heavy) return Wide(row.norm) * slots < total;
      const Number* x = vector(row.position);
      return x[c] == 0 || (above_[j] > below_[j] ? excess(x, j) > 0 : excess(x, j) < 0);
    });
    // The first branch keeps the most rows, so it goes to the row that leaves the least room.
    std::ranges::sort(branches, node.rows.end(), {}, &Row::norm);
    return true;
  }

  const EmbeddingProblem& problem_;
  const Context& context_;
  std::size_t n_;
  std::vector<Number> vectors_;
  std::vector<std::uint64_t> supports_;
  std::deque<Node> nodes_;  // The path; too long, at times, for the call stack.
  std::vector<std::vector<std::size_t>> solutions_;

  std::vector<std::size_t> support_;
  std::vector<Number> image_;
  std::vector<std::size_t> above_;
  std::vector<std::size_t> below_;

  std::size_t work_ = 0;
  double number_bytes_ = 0;
  double bytes_ = 0;
  double checked_bytes_ = 0;
};

}  // namespace

std::vector<std::vector<std::size_t>> search_embeddings(const EmbeddingProblem& problem,
                                                        const Context& context) {
  const bool fits_words = problem.gram.bit_length() <= 30 && problem.adjugate.bit_length() <= 61 &&
                          problem.determinant.bit_length() <= 61;
  return fits_words ? EmbeddingSearch<std::int64_t>(problem, context).run()
                    : EmbeddingSearch<Integer>(problem, context).run();
}

}  // namespace exalin::detail
