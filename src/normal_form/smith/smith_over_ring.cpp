#include <exalin/elimination.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/normal_form.hpp>

#include <utility>

#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/product/product.hpp"
#include "dense/storage/linear_combinations.hpp"
#include "normal_form/smith/smith_rounds.hpp"

// The Smith form over GF(q) and Z/n. A round works modulo a divisor of n, but the transforms have
// to be invertible modulo n.

namespace exalin {
namespace {

using namespace detail;

// One transform: P, or the transpose of Q.
class RowOperations {
 public:
  RowOperations(const Ring& ring, std::size_t size, const Context& context)
      : context_(context), done_(ring, 0, size), open_(Matrix::identity(ring, size)) {}

  void add(const std::vector<forms::Addition>& additions) {
    for (const auto& [target, source, factor] : additions) {
      add_multiple(block_of(open_).row(target), mod(factor, open_.ring().size()),
                   block_of(open_).row(source));
    }
  }

  /// The pivot rows are multiplied by `scaling`, if there is one, and are then done. The others
  /// lose `multipliers` times those.
  void eliminate(std::span<const std::size_t> pivots, std::span<const std::size_t> others,
                 const std::optional<Matrix>& scaling, const Matrix& multipliers) {
    Matrix upper = select_rows(block_of(open_), pivots);
    if (scaling) upper = product(block_of(lifted_unit(*scaling)), block_of(upper), context_);
    open_ = select_rows(block_of(open_), others);
    if (!others.empty()) {
      subtract_product(block_of(open_), block_of(lifted(multipliers)), block_of(upper), context_);
    }
    done_.append_rows(upper);
  }

  Matrix result() && {
    done_.append_rows(open_);
    return std::move(done_);
  }

 private:
  [[nodiscard]] Matrix lifted(const Matrix& a) const {
    return a.ring() == open_.ring() ? a : to_ring(lift(a, context_), open_.ring(), context_);
  }

  // It is the identity modulo the primes that the round's modulus has lost.
  [[nodiscard]] Matrix lifted_unit(const Matrix& a) const {
    const Ring& ring = open_.ring();
    const Integer lost = coprime_part(ring.size(), a.ring().size());
    Matrix result = lifted(a);
    if (lost == 1) return result;
    const Integer one = lost * a.ring().inverse(lost % a.ring().size()).value() % ring.size();
    scale_in_place(block_of(result), one);
    for (std::size_t i = 0; i < result.rows(); ++i) {
      result.set(i, i, mod(result.at(i, i) + 1 - one, ring.size()));
    }
    return result;
  }

  const Context& context_;
  Matrix done_;
  Matrix open_;
};

Matrix diagonal_like(ConstMatrixView a, const std::vector<Integer>& diagonal) {
  Matrix result(a.ring(), a.rows(), a.cols());
  for (std::size_t i = 0; i < diagonal.size(); ++i) result.set(i, i, diagonal[i]);
  return result;
}

}  // namespace

Matrix smith_form(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  return diagonal_like(a, smith_diagonal(a, context));
}

SmithWithTransforms<Matrix> smith_form_with_transforms(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const Ring ring = a.ring();
  const std::size_t sides = a.rows() + a.cols();
  require_memory(context, 3 * packed_bytes(RingData::of(ring), sides, sides),
                 "the Smith transforms");
  const Context quiet = without_progress(context);
  RowOperations left(ring, a.rows(), quiet);
  RowOperations right(ring, a.cols(), quiet);
  std::vector<Integer> diagonal;
  const auto follow = [&](const forms::SmithRound& round) {
    const BlockLu& lu = round.lu;
    const std::span pivot_rows = std::span(lu.row_order()).first(lu.rank());
    const std::span other_rows = std::span(lu.row_order()).subspan(lu.rank());
    left.add(round.row_additions);
    left.eliminate(pivot_rows, other_rows,
                   inverse(submatrix(round.rest, pivot_rows, lu.pivot_columns()), quiet).value(),
                   submatrix(round.rest, other_rows, lu.pivot_columns()));
    right.add(round.column_additions);
    right.eliminate(lu.pivot_columns(), lu.free_columns(), std::nullopt,
                    transposed(block_of(lu.solved_free_columns(quiet)), quiet));
    diagonal.insert(diagonal.end(), lu.rank(), round.divisor);
  };
  forms::for_each_smith_round(Matrix(a), follow, context);
  return {diagonal_like(a, diagonal), diagonal.size(), std::move(left).result(),
          transposed(block_of(std::move(right).result()), quiet)};
}

}  // namespace exalin
