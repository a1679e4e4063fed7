#pragma once
#include <exalin/divisors.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/sparse_elimination.hpp>

#include <cstddef>
#include <optional>
#include <vector>

// The functions of <exalin/divisors.hpp> and the groups of <exalin/normal_form.hpp>, for a sparse
// matrix over Z. Those headers have the contracts. `elementary_divisors` itself is in
// <exalin/sparse_elimination.hpp>.
//
// Errors: also InvalidArgument for a matrix over another ring.
// Cost:   follows the nonzeros and their fill-in; for a group, also the size of the result.

namespace exalin {

[[nodiscard]] ElementaryDivisors local_divisors(const SparseMatrix& a, const Integer& primes_of,
                                                const Context& context = {});
[[nodiscard]] std::optional<ElementaryDivisors> elementary_divisors_with_hints(
    const SparseMatrix& a, const DivisorHints& hints, const Context& context = {});
[[nodiscard]] Integer largest_divisor(const SparseMatrix& a, const Context& context = {});
[[nodiscard]] std::optional<Integer> inverse_denominator(const SparseMatrix& a, std::size_t rows,
                                                         const Context& context = {});

[[nodiscard]] PrimePart prime_part(const SparseMatrix& a, const Integer& prime,
                                   const Context& context = {});
[[nodiscard]] std::optional<PrimePart> prime_part_with_hints(const SparseMatrix& a,
                                                             const Integer& prime,
                                                             const PrimePartHints& hints,
                                                             const Context& context = {});
[[nodiscard]] std::vector<ModularRank> rank_modulo(const SparseMatrix& a, const Integer& modulus,
                                                   const Context& context = {});

[[nodiscard]] std::vector<Integer> abelian_invariants(const SparseMatrix& relations,
                                                      const Context& context = {});
[[nodiscard]] AbelianGroup abelian_group(const SparseMatrix& relations,
                                         const Context& context = {});

}  // namespace exalin
