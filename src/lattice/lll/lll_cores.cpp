#include "lattice/lll/lll_cores.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"
#include "integer/structure/combinations.hpp"
#include "integer/structure/contents.hpp"
#include "integer/structure/parts.hpp"
#include "integer/structure/tuning.hpp"
#include "lattice/lll/lll_proof.hpp"
#include "lattice/lll/lll_stages.hpp"

namespace exalin::detail {
namespace {

struct MergedOrder {
  std::vector<std::size_t> positions;  // Among the vectors of all blocks, one after the other.
  bool is_proved;                      // To give a reduced basis. For delta = 1 it may not be.
};

// Across two orthogonal blocks, Lovasz's condition only asks that the Gram-Schmidt length hardly
// falls. So reduced bases are merged by the greatest of those lengths so far in each.
MergedOrder merged_order(const std::vector<std::vector<LengthBounds>>& blocks,
                         const Rational& delta) {
  struct Vector {
    std::size_t block;
    LengthBounds length;
    double peak;
  };
  std::vector<Vector> all;
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    double peak = -HUGE_VAL;
    for (const LengthBounds& length : blocks[block]) {
      peak = std::max(peak, length.low);
      all.push_back({block, length, peak});
    }
  }
  std::vector<std::size_t> order = all_positions(all.size());
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return all[i].peak; });
  // In bits, (1 - delta) / 2 is less than the fall that is allowed.
  const Integer millionths = delta.numerator() * 1'000'000 / delta.denominator() + 1;
  const double allowed_fall = (1 - static_cast<double>(*millionths.to_int64()) / 1e6) / 2;
  const auto falls = [&](std::size_t i, std::size_t next) {
    return all[i].block != all[next].block &&
           all[i].length.high - all[next].length.low > allowed_fall;
  };
  const bool is_proved = std::ranges::adjacent_find(order, falls) == order.end();
  return {std::move(order), is_proved};
}

// The generators are rows, or are known by their Gram matrix. A result is missing if that is
// indefinite.
class CoreReduction {
 public:
  using Result = std::optional<LllResult<IntegerMatrix>>;

  CoreReduction(bool is_gram, const Rational& delta, bool wants_transform, const Context& context)
      : is_gram_(is_gram),
        wants_transform_(wants_transform),
        delta_(delta),
        context_(context),
        quiet_(without_progress(context)) {}

  [[nodiscard]] Result reduce(const IntegerMatrix& a) const {
    const bool is_short = entry_bytes(a) < sizeof(Integer);
    if (std::min(a.rows(), a.cols()) <
        (is_short ? tuning::least_combined_size : tuning::least_searched_size)) {
      return reduce_core(a);
    }
    const PlainCombinations found = plain_combinations(a, quiet_);
    if (found.dropped.empty()) return reduce_in_blocks(a);
    Result result = reduce_in_blocks(narrowed(restricted(a, found.kept)));
    if (result && wants_transform_) {
      require_memory(context_, integer_matrix_bytes(a.rows(), a.rows(), 16), "the relations");
      result->left = spread_columns(*result->left, found.kept, a.rows(), quiet_);
      result->relations = stacked(spread_columns(*result->relations, found.kept, a.rows(), quiet_),
                                  found.relations(quiet_));
    }
    return result;
  }

 private:
  [[nodiscard]] IntegerMatrix restricted(const IntegerMatrix& a,
                                         std::span<const std::size_t> generators) const {
    return is_gram_ ? submatrix(a, generators, generators) : select_rows(a, generators);
  }

  [[nodiscard]] Result reduce_core(const IntegerMatrix& a) const {
    if (is_gram_) return lll_of_gram(a, delta_, context_);
    return lll_of_rows(a, delta_, wants_transform_, context_);
  }

  [[nodiscard]] Result reduce_without_content(const IntegerMatrix& a) const {
    const Integer content = content_of(a, quiet_);
    if (content == 1) return reduce_core(a);
    Result result = reduce_core(divided_by(a, std::vector(a.rows(), content), {}, quiet_));
    if (result) result->matrix = scale(result->matrix, content, quiet_);
    return result;
  }

  [[nodiscard]] Result reduce_in_blocks(const IntegerMatrix& a) const {
    const std::vector<Lines> parts = is_gram_ ? strong_components(a, quiet_) : independent_parts(a);
    if (parts.size() <= 1 ||
        (is_gram_ ? gram_is_reduced(a, delta_, context_) : rows_are_reduced(a, delta_, context_))) {
      return reduce_without_content(a);
    }
    IntegerMatrix basis(0, a.cols());
    IntegerMatrix left(0, a.rows());
    IntegerMatrix relations(0, a.rows());
    std::vector<std::vector<LengthBounds>> lengths;
    for (const auto& [rows, cols] : parts) {
      const Result part = reduce_without_content(narrowed(submatrix(a, rows, cols)));
      if (!part) return std::nullopt;
      const std::size_t done = basis.rows();
      append_spread(basis, part->matrix,
                    is_gram_ ? positions_between(done, done + part->matrix.rows()) : cols, quiet_);
      lengths.push_back(
          proved_lengths(is_gram_ ? part->matrix : gram_of_rows(part->matrix, quiet_), quiet_));
      if (!wants_transform_) continue;
      append_spread(left, *part->left, rows, quiet_);
      append_spread(relations, *part->relations, rows, quiet_);
    }
    const auto [order, is_proved] = merged_order(lengths, delta_);
    Result result{{restricted(basis, order), {}, {}, {}}};
    left = wants_transform_ ? select_rows(left, order) : IntegerMatrix();
    if (!is_proved) {
      result = reduce_core(result->matrix);
      if (wants_transform_) left = multiply(*result->left, left, quiet_);
    }
    if (wants_transform_) {
      result->left = std::move(left);
      result->relations = std::move(relations);
    }
    return result;
  }

  bool is_gram_;
  bool wants_transform_;
  const Rational& delta_;
  const Context& context_;
  Context quiet_;
};

}  // namespace

LllResult<IntegerMatrix> lll_by_cores(const IntegerMatrix& rows, const Rational& delta,
                                      bool wants_transform, const Context& context) {
  return CoreReduction(false, delta, wants_transform, context).reduce(rows).value();
}

std::optional<LllResult<IntegerMatrix>> lll_of_gram_by_cores(const IntegerMatrix& gram,
                                                             const Rational& delta,
                                                             const Context& context) {
  return CoreReduction(true, delta, true, context).reduce(gram);
}

}  // namespace exalin::detail
