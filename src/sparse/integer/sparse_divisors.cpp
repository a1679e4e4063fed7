#include <exalin/error.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/sparse_divisors.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "backend/cheap_primes.hpp"
#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "integer/elimination/primes.hpp"
#include "normal_form/divisors/cyclic_sum.hpp"
#include "normal_form/divisors/tuning.hpp"
#include "ring/factor.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/lattice_jobs.hpp"
#include "sparse/integer/invariants_over_z.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/storage.hpp"

// The dense functions check the numbers among the arguments, on an empty matrix.

namespace exalin {
namespace {

namespace sparse = detail::sparse;

void require_integer_matrix(const SparseMatrix& a, std::string_view job) {
  if (sparse::is_integers(a.ring())) return;
  throw InvalidArgument(
      fmt::format("{} needs a matrix over ZZ, not over {}", job, a.ring().name()));
}

sparse::Rows<Integer> nonzero_integers(const SparseMatrix& a, std::string_view job,
                                       const Context& context) {
  require_integer_matrix(a, job);
  return sparse::nonzero_part<Integer>(a, context).matrix;
}

// Exact elimination proves the rank on its way, and drops dependent lines before it turns dense.
ElementaryDivisors divisors_at_primes(sparse::Rows<Integer> a, const Integer& primes_of,
                                      const Context& context) {
  const std::size_t full = std::min(a.rows(), a.cols);
  const Ring field = detail::prime_field(detail::elimination_prime(0, context));
  std::size_t rank = rank_of(*residues(a, field), full, sparse::Proof::unwanted, context).rank;
  if (full - rank > detail::tuning::local_rank_deficit ||
      detail::split_off_small_primes(primes_of, context).rest.bit_length() >
          detail::tuning::longest_local_modulus) {
    return divisors_of(std::move(a), primes_of, context);
  }
  if (rank < full) {
    const auto fractions = sparse::from_integers<Rational>(a, Ring::rationals());
    rank = rank_of(fractions, full, sparse::Proof::wanted, context).rank;
  }
  return detail::collect_runs(local_divisors_of(a, rank, primes_of, context));
}

}  // namespace

ElementaryDivisors local_divisors(const SparseMatrix& a, const Integer& primes_of,
                                  const Context& context) {
  const MemoryBudget budget(context);
  if (primes_of.is_zero()) return local_divisors(IntegerMatrix(), primes_of, context);
  return divisors_at_primes(nonzero_integers(a, "the list of local divisors", context),
                            abs(primes_of), context);
}

std::optional<ElementaryDivisors> elementary_divisors_with_hints(const SparseMatrix& a,
                                                                 const DivisorHints& hints,
                                                                 const Context& context) {
  const MemoryBudget budget(context);
  const std::optional<Integer>& multiple = hints.determinant_multiple;
  if (multiple == 0) return elementary_divisors_with_hints(IntegerMatrix(), hints, context);
  ElementaryDivisors found = elementary_divisors(a, context);
  if (hints.rank.value_or(found.rank) != found.rank) return std::nullopt;
  if (!multiple) return found;
  Integer product = 1;
  for (const auto& [value, count] : found.divisors) product *= power(value, count);
  if (!(*multiple % product).is_zero()) return std::nullopt;
  return found;
}

Integer largest_divisor(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  const ElementaryDivisors found = elementary_divisors(a, context);
  return found.rank == 0 ? 1 : found.divisors.back().value;
}

std::optional<Integer> inverse_denominator(const SparseMatrix& a, std::size_t rows,
                                           const Context& context) {
  const MemoryBudget budget(context);
  require_integer_matrix(a, "the denominator of the inverse");
  if (a.rows() != a.cols()) {
    throw InvalidArgument(fmt::format(
        "the denominator of the inverse needs a square matrix, not {} x {}", a.rows(), a.cols()));
  }
  if (rows > a.rows()) {
    throw InvalidArgument(fmt::format("the inverse has {} rows, not {}", a.rows(), rows));
  }
  if (rank(a, context) < a.rows()) return std::nullopt;
  SparseMatrix unit_rows(Ring::rationals(), rows, a.cols());
  for (std::size_t i = 0; i < rows; ++i) detail::SparseAccess::append(unit_rows, i, i, 1);
  Integer common = 1;
  sparse::for_each_entry(*solve(to_ring(a, Ring::rationals(), context), unit_rows, context),
                         [&](const SparseRow& row, std::size_t k) {
                           if (k == 0) detail::poll(context);
                           common = lcm(common, row.denominator(k));
                         });
  return common;
}

PrimePart prime_part(const SparseMatrix& a, const Integer& prime, const Context& context) {
  const MemoryBudget budget(context);
  PrimePart part = prime_part(IntegerMatrix(), prime, context);
  const ElementaryDivisors found =
      divisors_at_primes(nonzero_integers(a, "a p-part", context), prime, context);
  part.rank = found.rank;
  for (const auto& [value, count] : found.divisors) {
    part.counts.resize(detail::exponent_in(value, prime));
    for (std::size_t& divisible : part.counts) divisible += count;
  }
  return part;
}

std::optional<PrimePart> prime_part_with_hints(const SparseMatrix& a, const Integer& prime,
                                               const PrimePartHints& hints,
                                               const Context& context) {
  const MemoryBudget budget(context);
  PrimePart part = prime_part(a, prime, context);
  if (hints.rank.value_or(part.rank) != part.rank ||
      hints.max_exponent.value_or(part.counts.size()) < part.counts.size()) {
    return std::nullopt;
  }
  return part;
}

// The rank modulo p is the place of the first divisor that p divides.
std::vector<ModularRank> rank_modulo(const SparseMatrix& a, const Integer& modulus,
                                     const Context& context) {
  const MemoryBudget budget(context);
  if (modulus < 2) return rank_modulo(IntegerMatrix(), modulus, context);
  const sparse::Rows<Integer> rows = nonzero_integers(a, "the rank modulo a number", context);
  auto [powers, primes] = detail::split_off_small_primes(modulus, context);
  for (const detail::Power& part : powers) primes *= part.base;
  const std::vector<Integer> diagonal =
      diagonal_modulo(rows, std::min(rows.rows(), rows.cols), primes, context);
  std::vector<ModularRank> ranks;
  Integer rest = modulus;
  for (std::size_t i = 0; i < diagonal.size(); ++i) {
    if (i == 0 ? diagonal[i] == 1 : diagonal[i] == diagonal[i - 1]) continue;
    Integer later = detail::coprime_part(rest, diagonal[i]);
    if (later != rest) ranks.push_back({rest / later, i});
    rest = std::move(later);
  }
  if (rest != 1) ranks.push_back({rest, diagonal.size()});
  return ranks;
}

std::vector<Integer> abelian_invariants(const SparseMatrix& relations, const Context& context) {
  const MemoryBudget budget(context);
  ElementaryDivisors found = elementary_divisors(relations, context);
  const std::size_t free_rank = relations.cols() - found.rank;
  detail::require_memory(context, 16 * static_cast<double>(free_rank), "the list of invariants");
  std::erase_if(found.divisors, [](const DivisorRun& run) { return run.value == 1; });
  found.divisors.push_back({0, free_rank});
  return abelian_invariants(found.to_list(), context);
}

AbelianGroup abelian_group(const SparseMatrix& relations, const Context& context) {
  const MemoryBudget budget(context);
  require_integer_matrix(relations, "an abelian group");
  const auto cols = static_cast<double>(relations.cols());
  detail::require_memory(context, cols * (cols - static_cast<double>(relations.count_nonzeros())),
                         "the generators of the group");
  return quotient_by_rows(
      sparse::working_form<Integer>(relations, sparse::used_rows(relations),
                                    sparse::first_indices(relations.cols()), context),
      context);
}

}  // namespace exalin
