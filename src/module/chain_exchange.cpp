#include <algorithm>
#include <limits>
#include <utility>

#include "core/limits.hpp"
#include "dense/elimination/block_lu.hpp"
#include "dense/product/product.hpp"
#include "module/chain_form.hpp"
#include "module/tuning.hpp"

// A block version of Danilevsky's method. New chains grow from the seeds, one vector each at every
// step. Each new vector takes the place of an old basis vector, the last one that it can, so the
// old chains shrink from their ends and the map stays in chain form throughout. Any pivot will do:
// one inside an old chain cuts it in two. So nothing can fail, even over GF(2).

namespace exalin::detail {
namespace {

/// Rows and columns of the frontier that cross in an invertible block of the greatest size.
struct Exchange {
  std::vector<std::size_t> rows;  // Ascending.
  std::vector<std::size_t> cols;  // Ascending.
  Matrix inverse;
};

/// Vectors have room for both bases. The old basis has the columns from `origin_` on, and loses
/// them from the right; the new vectors take those before it, from the right too. So the columns
/// in use stay together, and those given up are zero in every vector.
class ChainExchange {
 public:
  ChainExchange(const ChainForm& form, const ConstBlock& seeds, const Context& context)
      : ring_(*seeds.ring),
        context_(context),
        origin_(align_up(form.dimension())),
        width_(origin_ + form.dimension()),
        new_first_(origin_),
        old_tails_(widened(block_of(form.tails))),
        chain_at_(width_, none),
        is_old_(width_, false),
        frontier_(widened(seeds)),
        growing_(seeds.rows),
        closed_tails_(zero_matrix(ring_, 0, width_)) {
    for (std::size_t first = origin_; const std::size_t length : form.lengths) {
      chain_at_[first + length - 1] = old_chains_.size();
      old_chains_.push_back({first, first + length, false});
      first += length;
    }
    std::fill(is_old_.begin() + static_cast<std::ptrdiff_t>(origin_), is_old_.end(), true);
  }

  SplitForm run() {
    while (!growing_.empty()) {
      poll(context_);
      step();
    }
    return result();
  }

 private:
  static constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

  /// The columns of what is left of an old chain. Its tail is the row with its index.
  struct OldChain {
    std::size_t first;
    std::size_t end;
    bool is_cut;  // It has just lost the vector after its last, which is to be its tail.
  };
  /// The columns of a new chain.
  using NewChain = std::vector<std::size_t>;
  /// Consecutive new vectors with consecutive images.
  struct Shift {
    std::size_t from;
    std::size_t to;
    std::size_t count;
  };

  [[nodiscard]] std::size_t align_up(std::size_t col) const {
    const std::size_t unit = ring_.column_alignment();
    return (col + unit - 1) / unit * unit;
  }

  [[nodiscard]] Matrix widened(const ConstBlock& rows) const {
    Matrix wide = zero_matrix(ring_, rows.rows, width_);
    copy(columns_from(block_of(wide), origin_), rows);
    return wide;
  }

  /// The columns that hold the new vectors and the old ones before `end`.
  [[nodiscard]] Block in_use(const Matrix& rows, std::size_t end) const {
    const std::size_t first = new_first_ - new_first_ % ring_.column_alignment();
    return column_range(MatrixAccess::block(rows), first, std::min(width_, align_up(end)) - first);
  }

  void step() {
    std::size_t end = origin_;
    for (std::size_t i = 0; i < frontier_.rows(); ++i) {
      end = std::max(end, nonzero_end(block_of(frontier_), i));
    }
    const Exchange exchange = find_exchange(end);
    Matrix ended = close_chains(exchange.rows);
    lengthen_chains();

    // Row i, which stands for zero, is a vector of the frontier minus its new name.
    Matrix relations = frontier_;
    const Integer minus_one = ring_.negate(1);
    for (std::size_t i = 0; i < relations.rows(); ++i) {
      set(block_of(relations), i, new_first_ + i, minus_one);
    }
    const auto rewrite = [&](Matrix& vectors) {
      if (vectors.rows() == 0 || exchange.cols.empty()) return;
      const Matrix leaving = select_columns(block_of(vectors), exchange.cols);
      const Matrix factors = product(block_of(leaving), block_of(exchange.inverse), context_);
      subtract_product(in_use(vectors, end), block_of(factors), in_use(relations, end), context_);
    };

    rewrite(ended);
    closed_tails_.append_rows(ended);
    if (growing_.empty()) return;
    frontier_ = images(block_of(frontier_));
    rewrite(frontier_);
    remove_old_vectors(exchange.cols);
    rewrite(old_tails_);
  }

  [[nodiscard]] Exchange find_exchange(std::size_t end) const {
    const ConstBlock frontier = block_of(frontier_);
    if (end == origin_) return {{}, {}, zero_matrix(ring_, 0, 0)};
    if (frontier.rows == 1) {
      Exchange exchange{{0}, {end - 1}, zero_matrix(ring_, 1, 1)};
      set(block_of(exchange.inverse), 0, 0, ring_.inverse(get(frontier, 0, end - 1)).value());
      return exchange;
    }
    std::vector<std::size_t> candidates;
    for (std::size_t wanted = frontier.rows + tuning::pivot_slack;; wanted *= 4) {
      for (; end > origin_ && candidates.size() < wanted; --end) {
        if (is_old_[end - 1]) candidates.push_back(end - 1);
      }
      const BlockLu lu(select_columns(frontier, candidates), context_);
      if (lu.rank() == frontier.rows || end == origin_) return exchange_from(lu, candidates);
    }
  }

  [[nodiscard]] Exchange exchange_from(const BlockLu& lu,
                                       const std::vector<std::size_t>& descending) const {
    const std::size_t count = lu.rank();
    std::vector<std::size_t> rows = lu.row_order();
    rows.resize(count);
    std::ranges::sort(rows);
    Matrix inverse = zero_matrix(ring_, count, count);
    for (std::size_t i = 0; i < count; ++i) {
      const auto place = std::ranges::lower_bound(rows, lu.row_order()[i]) - rows.begin();
      set(block_of(inverse), i, static_cast<std::size_t>(place), 1);
    }
    lu.eliminate(block_of(inverse), context_);
    lu.back_substitute(block_of(inverse), context_);
    for (std::size_t i = 0; i < count / 2; ++i) swap_rows(block_of(inverse), i, count - 1 - i);
    std::vector<std::size_t> cols;
    for (std::size_t i = count; i-- > 0;) cols.push_back(descending[lu.pivot_columns()[i]]);
    return {std::move(rows), std::move(cols), std::move(inverse)};
  }

  /// Keeps only the chains that go on, and returns the tails of the others that are not empty.
  Matrix close_chains(const std::vector<std::size_t>& going_on) {
    if (going_on.size() == growing_.size()) return zero_matrix(ring_, 0, width_);
    std::vector<std::size_t> ended;
    for (const std::size_t row : complement(going_on, growing_.size())) {
      if (growing_[row].empty()) continue;
      ended.push_back(row);
      closed_.push_back(std::move(growing_[row]));
    }
    std::vector<NewChain> rest;
    for (const std::size_t row : going_on) rest.push_back(std::move(growing_[row]));
    growing_ = std::move(rest);
    Matrix tails = select_rows(block_of(frontier_), ended);
    frontier_ = select_rows(block_of(frontier_), going_on);
    return tails;
  }

  /// Gives each growing chain a column for its vector in the frontier.
  void lengthen_chains() {
    new_first_ -= growing_.size();
    for (std::size_t i = growing_.size(); i-- > 0;) {
      const std::size_t to = new_first_ + i;
      if (!growing_[i].empty()) {
        const std::size_t from = growing_[i].back();
        if (!shifts_.empty() && shifts_.back().from == from + 1 && shifts_.back().to == to + 1) {
          shifts_.back() = {from, to, shifts_.back().count + 1};
        } else {
          shifts_.push_back({from, to, 1});
        }
      }
      growing_[i].push_back(to);
    }
  }

  /// For vectors that do not involve the last vectors of the growing chains.
  [[nodiscard]] Matrix images(const ConstBlock& vectors) const {
    Matrix result = zero_matrix(ring_, vectors.rows, width_);
    const Block target = block_of(result);
    for (const auto& [from, to, count] : shifts_) copy_columns(target, to, vectors, from, count);
    std::vector<std::size_t> lasts;
    lasts.reserve(old_chains_.size());
    std::size_t old_end = origin_;
    for (const OldChain& chain : old_chains_) {
      const std::size_t count = chain.end - 1 - chain.first;
      if (count > 0) copy_columns(target, chain.first + 1, vectors, chain.first, count);
      lasts.push_back(chain.end - 1);
      old_end = std::max(old_end, chain.end);
    }
    const auto add_tails = [&](const Matrix& tails, std::size_t end) {
      if (lasts.empty()) return;
      const Matrix factors = select_columns(vectors, lasts);
      add_product(in_use(result, end), block_of(factors), in_use(tails, end), context_);
    };
    add_tails(old_tails_, old_end);
    lasts.clear();
    for (const NewChain& chain : closed_) lasts.push_back(chain.back());
    add_tails(closed_tails_, origin_);
    return result;
  }

  void remove_old_vectors(const std::vector<std::size_t>& cols) {
    for (std::size_t i = cols.size(); i-- > 0;) remove_old_vector(cols[i]);
    for (std::size_t k = 0; k < old_chains_.size(); ++k) {
      if (!std::exchange(old_chains_[k].is_cut, false)) continue;
      set_zero(block_of(old_tails_).row(k));
      set(block_of(old_tails_), k, old_chains_[k].end, 1);
    }
  }

  void remove_old_vector(std::size_t col) {
    is_old_[col] = false;
    std::size_t last = col;
    while (chain_at_[last] == none) ++last;
    const std::size_t index = chain_at_[last];
    const OldChain before{old_chains_[index].first, col, true};
    const auto place = [&](std::size_t k, const OldChain& chain) {
      old_chains_[k] = chain;
      chain_at_[chain.end - 1] = k;
    };
    chain_at_[col] = none;
    if (col < last) {
      old_chains_[index].first = col + 1;
      if (before.first == col) return;
      old_chains_.emplace_back();
      place(old_chains_.size() - 1, before);
    } else if (before.first < col) {
      place(index, before);
    } else {
      if (index + 1 < old_chains_.size()) {
        place(index, old_chains_.back());
        copy(block_of(old_tails_).row(index), block_of(old_tails_).row(old_chains_.size() - 1));
      }
      old_chains_.pop_back();
    }
    old_tails_.resize_rows(old_chains_.size());
  }

  SplitForm result() {
    std::vector<std::size_t> lengths;
    std::vector<std::size_t> cols;
    for (const NewChain& chain : closed_) {
      lengths.push_back(chain.size());
      cols.insert(cols.end(), chain.begin(), chain.end());
    }
    Matrix tails = std::move(closed_tails_);
    tails.reserve_rows(tails.rows() + old_chains_.size());
    for (std::size_t col = origin_; col < width_; ++col) {
      if (is_old_[col]) cols.push_back(col);
      const std::size_t index = chain_at_[col];
      if (index == none) continue;
      lengths.push_back(col + 1 - old_chains_[index].first);
      tails.append_rows(old_tails_.row_range(index, 1));
    }
    old_tails_ = zero_matrix(ring_, 0, 0);
    return {{std::move(lengths), select_columns(block_of(tails), cols)}, closed_.size()};
  }

  const RingData& ring_;
  const Context& context_;
  std::size_t origin_;
  std::size_t width_;
  std::size_t new_first_;

  std::vector<OldChain> old_chains_;
  Matrix old_tails_;
  std::vector<std::size_t> chain_at_;  // For the last column of an old chain, its index.
  std::vector<bool> is_old_;

  Matrix frontier_;  // The tails of the growing chains; at first, the seeds.
  std::vector<NewChain> growing_;
  Matrix closed_tails_;
  std::vector<NewChain> closed_;
  std::vector<Shift> shifts_;
};

}  // namespace

SplitForm split_off_submodule(const ChainForm& form, const ConstBlock& seeds,
                              const Context& context) {
  return ChainExchange(form, seeds, context).run();
}

}  // namespace exalin::detail
