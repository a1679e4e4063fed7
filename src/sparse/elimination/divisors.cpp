#include <map>

#include "core/limits.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/preparation.hpp"
#include "sparse/elimination/rational_core.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

// One of each set of rows that are equal up to sign. The rows are sorted, and none is zero.
Rows<Integer> without_repeated_rows(Rows<Integer> a) {
  std::vector<std::pair<std::uint64_t, Index>> keys;
  for (Index i = 0; i < a.rows(); ++i) {
    const bool is_negated = a.values[a.starts[i]] < 0;
    std::uint64_t key = 0;
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      Integer& value = a.values[k];
      if (is_negated) value = -value;
      key = key * 0x9e3779b97f4a7c15 + (is_word(value) ? *raw(value) << 32 : 0) + a.columns[k];
    }
    keys.emplace_back(key, i);
  }
  std::sort(keys.begin(), keys.end());
  Indices kept;
  for (const auto& [key, i] : keys) {
    const RowView<Integer> row = a.row(i);
    if (kept.empty() || !std::ranges::equal(row.columns, a.columns_of(kept.back())) ||
        !std::equal(row.values, row.values + row.size(), a.row(kept.back()).values)) {
      kept.push_back(i);
    }
  }
  std::sort(kept.begin(), kept.end());
  return selected(a, kept, first_indices(a.cols));
}

// A direct sum of cyclic groups, Z/1 included, on its way to the Smith form.
class DivisorTally {
 public:
  explicit DivisorTally(const Context& context) : context_(context) {}

  // Adds the divisors of A, times `scale`.
  void add(Rows<Integer> a, Integer scale) {
    a = tall_form(std::move(a), context_);
    if (a.nonzeros() == 0) return;
    if (a.cols * a.rows() <= tuning::small_dense_cells) return add_dense(a, scale);
    scale *= divide_by_content(a);
    add(peel(std::move(a), context_), scale);
  }

  void add(Peeled<Integer> a, Integer scale) {
    while (std::optional<Rows<Integer>> rest = sparse_complement(a, context_)) {
      counts_[scale] += a.pivots();
      a.matrix = tall_form(std::move(*rest), context_);
      if (a.matrix.nonzeros() == 0) return;
      scale *= divide_by_content(a.matrix);
      a = peel(std::move(a.matrix), context_);
    }
    if (auto blocks = independent_blocks(a.matrix); !blocks.empty()) {
      for (Part<Integer>& block : blocks) add(std::move(block.matrix), scale);
      return;
    }
    if (!has_many_pivots(a) && suits_dense_code(a.matrix)) return add_dense(a.matrix, scale);
    if (a.other_rows.size() < a.free_cols.size()) a = transposed(a, context_);
    Indices cols = generating_columns(a, context_);
    // From here on the columns are about as many as the rank, so that none are worth dropping.
    do {
      counts_[scale] += a.pivots();
      a.matrix = transposed(complement_columns(a, cols, context_), context_);
      a.matrix = without_repeated_rows(nonzero_part(std::move(a.matrix)).matrix);
      if (a.matrix.nonzeros() == 0) return;
      scale *= divide_by_content(a.matrix);
      a = peel(std::move(a.matrix), context_);
      cols = first_indices(a.free_cols.size());
    } while (has_many_pivots(a));
    add_dense(a.matrix, scale);
  }

  [[nodiscard]] ElementaryDivisors result() const {
    ElementaryDivisors chain;
    for (const auto& [order, count] : counts_) {
      poll(context_);
      if (count != 0) chain = {chain.rank + count, with_summands(chain.divisors, order, count)};
    }
    return chain;
  }

 private:
  static bool has_many_pivots(const Peeled<Integer>& a) {
    return a.pivots() >= tuning::smith_pivot_share * static_cast<double>(a.matrix.cols);
  }

  static Integer divide_by_content(Rows<Integer>& a) {
    Integer content;
    for (std::size_t k = 0; k < a.nonzeros() && content != 1; ++k) {
      content = gcd(content, a.values[k]);
    }
    for (std::size_t k = 0; k < a.nonzeros() && content != 1; ++k) a.values[k] /= content;
    return content;
  }

  // With t more summands of order v, divisor i becomes lcm(d_(i-t), gcd(d_i, v)), where divisors
  // before the first are 1, and those after the last 0.
  static std::vector<DivisorRun> with_summands(std::vector<DivisorRun> later, const Integer& order,
                                               std::size_t count) {
    std::vector<DivisorRun> earlier = later;
    earlier.insert(earlier.begin(), {1, count});
    later.push_back({0, count});
    std::vector<DivisorRun> chain;
    for (auto e = earlier.begin(), l = later.begin(); e != earlier.end();) {
      const std::size_t length = std::min(e->count, l->count);
      Integer value = lcm(e->value, gcd(l->value, order));
      if (chain.empty() || chain.back().value != value) chain.push_back({std::move(value), 0});
      chain.back().count += length;
      if ((e->count -= length) == 0) ++e;
      if ((l->count -= length) == 0) ++l;
    }
    return chain;
  }

  void add_dense(const Rows<Integer>& a, const Integer& scale) {
    const ElementaryDivisors found = elementary_divisors(dense_integers(a, context_), context_);
    for (const auto& [value, count] : found.divisors) counts_[scale * value] += count;
  }

  const Context& context_;
  std::map<Integer, std::size_t> counts_;
};

}  // namespace

ElementaryDivisors divisors_of(Rows<Integer> a, const Context& context) {
  DivisorTally tally(context);
  tally.add(std::move(a), 1);
  return tally.result();
}

ElementaryDivisors divisors_of(Peeled<Integer> a, const Context& context) {
  DivisorTally tally(context);
  tally.add(std::move(a), 1);
  return tally.result();
}

}  // namespace exalin::detail::sparse
