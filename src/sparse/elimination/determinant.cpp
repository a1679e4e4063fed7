#include <exalin/elimination.hpp>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/preparation.hpp"
#include "sparse/integer/invariants_over_z.hpp"
#include "sparse/storage/conversion.hpp"

namespace exalin::detail::sparse {
namespace {

// Whether the lists, one after the other, are an odd permutation.
bool is_odd(Indices first, const Indices& second) {
  first.insert(first.end(), second.begin(), second.end());
  return is_odd_permutation(std::move(first));
}

Integer determinant_of_blocks(std::vector<Part<Integer>> blocks, const Ring& ring,
                              const Context& context) {
  const Scalars<Integer> scalars(ring);
  Indices rows;
  Indices cols;
  for (const Part<Integer>& block : blocks) {
    if (block.row_of.size() != block.col_of.size()) return 0;
    rows.insert(rows.end(), block.row_of.begin(), block.row_of.end());
    cols.insert(cols.end(), block.col_of.begin(), block.col_of.end());
  }
  Integer result = is_odd(rows, {}) == is_odd(cols, {}) ? 1 : scalars.negate(1);
  for (Part<Integer>& block : blocks) {
    result = scalars.multiply(result, determinant_of(std::move(block.matrix), context));
    if (result.is_zero()) break;
  }
  return result;
}

}  // namespace

Integer determinant_of(Rows<Integer> a, const Context& context) {
  if (!a.ring.is_finite()) return integer_determinant(std::move(a), context);
  narrow_to_prime_field(a);
  const Ring ring = a.ring;
  const Scalars<Integer> scalars(ring);
  const auto times = [&](const Integer& x, const Integer& y) { return scalars.multiply(x, y); };
  for (Integer factor = 1;;) {
    const std::size_t size = a.rows();
    a = nonzero_part(std::move(a)).matrix;
    if (a.rows() < size || a.cols < size) return 0;
    if (suits_dense_code(a)) return times(factor, determinant(dense_residues(a, context), context));
    const Peeled<Integer> round = peel(std::move(a), context);
    std::optional<Rows<Integer>> complement = sparse_complement(round, context);
    if (!complement) {
      if (auto blocks = independent_blocks(round.matrix); !blocks.empty()) {
        return times(factor, determinant_of_blocks(std::move(blocks), ring, context));
      }
    }
    if (is_odd(round.pivot_rows, round.other_rows) != is_odd(round.pivot_cols, round.free_cols)) {
      factor = scalars.negate(factor);
    }
    for (std::size_t t = 0; t < round.pivots(); ++t) factor = times(factor, *pivot_entry(round, t));
    if (!complement) {
      return times(factor, determinant(SchurOperator(round, context).to_dense(context), context));
    }
    a = std::move(*complement);
  }
}

}  // namespace exalin::detail::sparse
