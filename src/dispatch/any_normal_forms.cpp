#include <exalin/any_operations.hpp>
#include <exalin/elimination.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "dispatch/by_type.hpp"
#include "dispatch/storage_choice.hpp"
#include "normal_form/divisors/cyclic_sum.hpp"
#include "sparse/integer/invariants_over_z.hpp"
#include "sparse/storage/storage.hpp"

namespace exalin {

using namespace detail::dispatch;

namespace {

// The entries of a Smith diagonal before the first that is zero in the ring.
ElementaryDivisors nonzero_runs(std::vector<Integer> diagonal, const Ring& ring) {
  std::erase_if(diagonal, [&](const Integer& x) { return x == 0 || x == ring.characteristic(); });
  return detail::collect_runs(std::move(diagonal));
}

ElementaryDivisors divisors_over_finite_ring(const SparseMatrix& a, const Context& context) {
  namespace sparse = detail::sparse;
  if (a.ring().is_field()) return nonzero_runs(std::vector<Integer>(rank(a, context), 1), a.ring());
  const sparse::Rows<Integer> rows = sparse::nonzero_part<Integer>(a, context).matrix;
  return nonzero_runs(
      diagonal_modulo(rows, std::min(rows.rows(), rows.cols), a.ring().size(), context), a.ring());
}

// Calls the job on an IntegerMatrix or on a SparseMatrix over Z, whichever is cheaper.
template <class Result, class Job>
Result on_lattice(const AnyMatrix& a, const Context& context, const Job& job) {
  std::optional<SparseMatrix> copy;
  if (!std::holds_alternative<Matrix>(a)) copy = sparse_if_cheaper(a, context);
  const SparseMatrix* stored = copy ? &*copy : std::get_if<SparseMatrix>(&a);
  if (stored == nullptr) return on_integers<Result>(a, context, job);
  if (stored->ring() == Ring::integers()) return job(*stored);
  return job(to_ring(*stored, Ring::integers(), context));
}

// The same for a form, which gets the storage of A.
template <class Job>
AnyMatrix form_of_lattice(const AnyMatrix& a, const Context& context, const Job& job) {
  if (const auto* stored = std::get_if<SparseMatrix>(&a)) return job(*stored);
  return change_storage(on_lattice<AnyMatrix>(a, context, job), Storage::dense, context);
}

template <class Type>
SmithWithTransforms<AnyMatrix> as_any(SmithWithTransforms<Type> form) {
  return {std::move(form.matrix), form.rank, std::move(form.left), std::move(form.right)};
}

}  // namespace

ElementaryDivisors elementary_divisors(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto* finite = std::get_if<Matrix>(&*a)) {
    const std::optional<SparseMatrix> copy = sparse_if_cheaper(*a, context);
    return copy ? divisors_over_finite_ring(*copy, context)
                : nonzero_runs(smith_diagonal(*finite, context), finite->ring());
  }
  const auto* stored = std::get_if<SparseMatrix>(&*a);
  if (stored != nullptr && stored->ring().is_finite()) {
    return divisors_over_finite_ring(*stored, context);
  }
  return on_lattice<ElementaryDivisors>(
      *a, context, [&](const auto& x) { return elementary_divisors(x, context); });
}

std::optional<ElementaryDivisors> elementary_divisors_with_hints(AnyOperand a,
                                                                 const DivisorHints& hints,
                                                                 const Context& context) {
  const MemoryBudget budget(context);
  return on_lattice<std::optional<ElementaryDivisors>>(*a, context, [&](const auto& x) {
    return elementary_divisors_with_hints(x, hints, context);
  });
}

ElementaryDivisors local_divisors(AnyOperand a, const Integer& primes_of, const Context& context) {
  const MemoryBudget budget(context);
  return on_lattice<ElementaryDivisors>(
      *a, context, [&](const auto& x) { return local_divisors(x, primes_of, context); });
}

Integer largest_divisor(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return on_lattice<Integer>(*a, context,
                             [&](const auto& x) { return largest_divisor(x, context); });
}

std::optional<Integer> inverse_denominator(AnyOperand a, std::size_t rows, const Context& context) {
  const MemoryBudget budget(context);
  return on_lattice<std::optional<Integer>>(
      *a, context, [&](const auto& x) { return inverse_denominator(x, rows, context); });
}

PrimePart prime_part(AnyOperand a, const Integer& prime, const Context& context) {
  const MemoryBudget budget(context);
  return on_lattice<PrimePart>(*a, context,
                               [&](const auto& x) { return prime_part(x, prime, context); });
}

std::optional<PrimePart> prime_part_with_hints(AnyOperand a, const Integer& prime,
                                               const PrimePartHints& hints,
                                               const Context& context) {
  const MemoryBudget budget(context);
  return on_lattice<std::optional<PrimePart>>(
      *a, context, [&](const auto& x) { return prime_part_with_hints(x, prime, hints, context); });
}

std::vector<ModularRank> rank_modulo(AnyOperand a, const Integer& modulus, const Context& context) {
  const MemoryBudget budget(context);
  return on_lattice<std::vector<ModularRank>>(
      *a, context, [&](const auto& x) { return rank_modulo(x, modulus, context); });
}

std::vector<Integer> abelian_invariants(AnyOperand relations, const Context& context) {
  const MemoryBudget budget(context);
  return on_lattice<std::vector<Integer>>(
      *relations, context, [&](const auto& x) { return abelian_invariants(x, context); });
}

AbelianGroup abelian_group(AnyOperand relations, const Context& context) {
  const MemoryBudget budget(context);
  return on_lattice<AbelianGroup>(*relations, context,
                                  [&](const auto& x) { return abelian_group(x, context); });
}

AnyMatrix hermite_form(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return form_of_lattice(*a, context, [&](const auto& x) { return hermite_form(x, context); });
}

AnyMatrix smith_form(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (const AnyMatrixView view(*a); view.ring() && view.ring()->is_finite()) {
    const auto copy = sparse_if_cheaper(*a, context);
    const SparseMatrix* stored = copy ? &*copy : view.sparse();
    if (stored == nullptr) return smith_form(*view.finite(), context);
    SparseMatrix form(stored->ring(), stored->rows(), stored->cols());
    for (const Integer& divisor : divisors_over_finite_ring(*stored, context).to_list()) {
      detail::SparseAccess::append(form, form.count_nonzeros(), form.count_nonzeros(), divisor);
    }
    return change_storage(std::move(form), copy ? Storage::dense : Storage::sparse, context);
  }
  return form_of_lattice(*a, context, [&](const auto& x) { return smith_form(x, context); });
}

SmithWithTransforms<AnyMatrix> smith_form_with_transforms(AnyOperand a, Shorten shorten,
                                                          const Context& context) {
  const MemoryBudget budget(context);
  if (std::holds_alternative<SparseMatrix>(*a)) {
    return smith_form_with_transforms(change_storage(*a, Storage::dense, context), shorten,
                                      context);
  }
  if (const auto* finite = std::get_if<Matrix>(&*a)) {
    return as_any(smith_form_with_transforms(*finite, context));
  }
  return on_integers<SmithWithTransforms<AnyMatrix>>(*a, context, [&](const IntegerMatrix& x) {
    return as_any(smith_form_with_transforms(x, shorten, context));
  });
}

}  // namespace exalin
