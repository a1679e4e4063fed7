// Modulo a power of p, every entry that p does not divide is a pivot, and no entry grows. Once no
// pivot is left, the matrix and the modulus are divided by p.
#include <exalin/elimination.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "normal_form/divisors/cyclic_sum.hpp"
#include "ring/factor.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/preparation.hpp"
#include "sparse/elimination/vector_lanes.hpp"
#include "sparse/integer/invariants_over_z.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/costs.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

// Collects the entries of a diagonal form over Z/n that are not zero, as divisors of n.
class ResidueDiagonal {
 public:
  explicit ResidueDiagonal(const Context& context) : context_(context) {}

  void add(Rows<Integer> a, Integer scale) {
    while ((a = tall_form(std::move(a), context_)).nonzeros() != 0) {
      scale *= divide_with_modulus(a);
      if (a.ring.is_field()) {
        return entries_.add(scale, rank_of(std::move(a), no_bound, Proof::wanted, context_).rank);
      }
      if (suits_dense_code(a)) return add_dense(dense_residues(a, context_), scale);
      const Peeled<Integer> round = peel(std::move(a), context_);
      std::optional<Rows<Integer>> rest = sparse_complement(round, context_);
      if (!rest) {
        if (auto blocks = independent_blocks(round.matrix); !blocks.empty()) {
          for (Part<Integer>& block : blocks) add(std::move(block.matrix), scale);
          return;
        }
        rest = complement_if_still_sparse(round);
      }
      entries_.add(scale, round.pivots());
      if (!rest) return add_dense(SchurOperator(round, context_).to_dense(context_), scale);
      a = std::move(*rest);
    }
  }

  [[nodiscard]] std::vector<Integer> list() const { return entries_.divisors(context_).to_list(); }

 private:
  static Integer divide_with_modulus(Rows<Integer>& a) {
    Integer common = a.ring.size();
    for (std::size_t k = 0; k < a.nonzeros() && common != 1; ++k) common = gcd(common, a.values[k]);
    if (common == 1) return common;
    for (Integer& value : a.values) value /= common;
    a.ring = residues_modulo(a.ring.size() / common);
    return common;
  }

  // Even a few pivots can uncover a content, and with it many more.
  std::optional<Rows<Integer>> complement_if_still_sparse(const Peeled<Integer>& a) const {
    if (a.pivots() == 0) return std::nullopt;
    const std::size_t cols = a.free_cols.size();
    const double share = static_cast<double>(a.pivots()) / static_cast<double>(a.matrix.cols);
    const double products = std::max(share, tuning::least_pivot_share / 8) /
                            tuning::sparse_product_time *
                            dense_elimination_time(a.matrix.ring, a.other_rows.size(), cols);
    return substitute(a, unit_rows<Integer>(a.matrix.ring, cols, first_indices(cols)),
                      Image::residual, products, tuning::stored_entry_products, context_);
  }

  void add_dense(const Matrix& a, const Integer& scale) {
    for (const Integer& value : smith_diagonal(a, context_)) {
      if (!value.is_zero()) entries_.add(scale * value, 1);
    }
  }

  const Context& context_;
  CyclicSum entries_;
};

void multiply_each(std::vector<Integer>& list, const std::vector<Integer>& factors) {
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (factors[i] != 1) list[i] *= factors[i];
  }
}

std::vector<Integer> diagonal_modulo_part(const Rows<Integer>& a, std::size_t count,
                                          const Integer& modulus, const Context& context) {
  ResidueDiagonal diagonal(context);
  diagonal.add(*residues(a, residues_modulo(modulus)), 1);
  std::vector<Integer> list = diagonal.list();
  list.resize(count, modulus);
  return list;
}

// Raises the modulus until no prime of the base fills it in the last divisor.
std::vector<Integer> divisors_at(const Rows<Integer>& a, std::size_t rank, const Integer& base,
                                 const Context& context) {
  Integer modulus = base;
  while ((modulus * base - 1).bit_length() <= tuning::first_local_bits) modulus *= base;
  for (;; modulus *= modulus) {
    std::vector<Integer> list = diagonal_modulo_part(a, rank, modulus, context);
    if (coprime_part(base, modulus / list.back()) == 1) return list;
  }
}

}  // namespace

std::vector<Integer> local_divisors_of(const Rows<Integer>& a, std::size_t rank,
                                       const Integer& primes_of, const Context& context) {
  std::vector<Integer> list(rank, 1);
  if (rank == 0) return list;
  const PartialFactorization parts = split_off_small_primes(primes_of, context);
  for (const Power& part : parts.powers) {
    multiply_each(list, divisors_at(a, rank, part.base, context));
  }
  if (parts.rest != 1) multiply_each(list, divisors_at(a, rank, parts.rest, context));
  return list;
}

std::vector<Integer> diagonal_modulo(const Rows<Integer>& a, std::size_t count,
                                     const Integer& modulus, const Context& context) {
  std::vector<Integer> list(count, 1);
  const PartialFactorization parts = split_off_small_primes(modulus, context);
  for (const auto& [prime, exponent] : parts.powers) {
    multiply_each(list, diagonal_modulo_part(a, count, power(prime, exponent), context));
  }
  if (parts.rest != 1) multiply_each(list, diagonal_modulo_part(a, count, parts.rest, context));
  return list;
}

}  // namespace exalin::detail::sparse
