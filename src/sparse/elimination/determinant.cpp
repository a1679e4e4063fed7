#include <exalin/rational_elimination.hpp>

#include <cmath>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/elimination/primes.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/preparation.hpp"
#include "sparse/storage/archiving.hpp"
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

std::vector<Integer> determinant_residue(const Rows<Integer>& a, std::uint64_t prime,
                                         const Context& context) {
  return {determinant_of(*residues(a, prime_field(prime)), context)};
}

// Hadamard's bound is far lower for a sparse matrix than for its Schur complement.
Integer determinant_by_primes(const Rows<Integer>& a, const Context& context) {
  double bits = 2;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    Integer square;
    for (const Integer& value : std::span(a.row(i).values, a.length(i))) square += value * value;
    bits += (is_word(square) ? std::log2(static_cast<double>(*raw(square))) + 1e-9
                             : static_cast<double>(square.bit_length())) /
            2;
  }
  const Context quiet = without_progress(context);
  const auto residue = [&](std::uint64_t prime) { return determinant_residue(a, prime, quiet); };
  const RemainderJob job{bits, 1e3 * static_cast<double>(a.nonzeros()), "the determinant",
                         ServiceKind::sparse_determinant, [&](Archive& archive) { archive(a); }};
  return run_remainder_job(job, residue, context).front();
}

}  // namespace

Integer determinant_of(Rows<Integer> a, const Context& context) {
  narrow_to_prime_field(a);
  const Ring ring = a.ring;
  const Scalars<Integer> scalars(ring);
  const auto times = [&](const Integer& x, const Integer& y) { return scalars.multiply(x, y); };
  for (Integer factor = 1;;) {
    const std::size_t size = a.rows();
    a = nonzero_part(std::move(a)).matrix;
    if (a.rows() < size || a.cols < size) return 0;
    if (suits_dense_code(a)) {
      return times(factor, ring.is_finite() ? determinant(dense_residues(a, context), context)
                                            : determinant(dense_integers(a, context), context));
    }
    const Peeled<Integer> round = peel(std::move(a), context);
    std::optional<Rows<Integer>> complement = sparse_complement(round, context);
    if (!complement) {
      if (auto blocks = independent_blocks(round.matrix); !blocks.empty()) {
        return times(factor, determinant_of_blocks(std::move(blocks), ring, context));
      }
      if (!ring.is_finite()) return factor * determinant_by_primes(round.matrix, context);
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

std::unique_ptr<Service> sparse_determinant_service(Archive& setup, const Context& context) {
  Rows<Integer> a(Ring::integers(), 0);
  setup(a);
  return residue_service([a = std::move(a), context](std::uint64_t prime) {
    return determinant_residue(a, prime, context);
  });
}

}  // namespace exalin::detail::sparse
