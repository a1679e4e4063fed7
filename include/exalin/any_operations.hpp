#pragma once
#include <exalin/any_matrix.hpp>
#include <exalin/decomposition.hpp>
#include <exalin/echelon.hpp>
#include <exalin/integer_polynomial.hpp>
#include <exalin/lll.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/sparse_divisors.hpp>
#include <exalin/sparse_elimination.hpp>

#include <concepts>
#include <cstddef>
#include <optional>
#include <variant>
#include <vector>

// The operations on an AnyMatrix. Each calls the function of that name for the type that the matrix
// holds, which has the contract. Results have the storage of the operands, but the method follows
// the entries: a dense matrix with few nonzeros may go to a sparse method, and where there is none,
// a dense copy serves. Two operands are first treated as by `make_alike`.
//
// Errors: also InvalidArgument for a ring that the operation is not for. Only `decompose` takes
//         cyclotomics.

namespace exalin {

/// Refers to an AnyMatrix. Unlike that, it is not made from a Matrix or any other single type, so
/// calls on those never come here.
class AnyOperand {
 public:
  template <std::same_as<AnyMatrix> Any>
  AnyOperand(const Any& a) : matrix_(&a) {}  // NOLINT(google-explicit-constructor): as a reference

  [[nodiscard]] const AnyMatrix& operator*() const { return *matrix_; }

 private:
  const AnyMatrix* matrix_;
};

/// Gives both the storage of the one with more cells, and takes integers beside fractions to QQ.
/// Errors: InvalidArgument for any other two rings that differ, and what Context describes.
void make_alike(AnyMatrix& a, AnyMatrix& b, const Context& context = {});

[[nodiscard]] AnyMatrix add(AnyOperand a, AnyOperand b, const Context& context = {});
[[nodiscard]] AnyMatrix subtract(AnyOperand a, AnyOperand b, const Context& context = {});
[[nodiscard]] AnyMatrix multiply(AnyOperand a, AnyOperand b, const Context& context = {});
[[nodiscard]] AnyMatrix kronecker(AnyOperand a, AnyOperand b, const Context& context = {});
[[nodiscard]] AnyMatrix transpose(AnyOperand a, const Context& context = {});

[[nodiscard]] std::size_t rank(AnyOperand a, const Context& context = {});
/// For a dense matrix, these two cost as much as `rank`, and are proved.
[[nodiscard]] std::size_t rank_up_to(AnyOperand a, std::size_t bound, const Context& context = {});
[[nodiscard]] ProbableRank probable_rank(AnyOperand a, const Context& context = {});
[[nodiscard]] RankProfile rank_profile(AnyOperand a, const Context& context = {});
/// Over a finite ring it is the number of an element.
[[nodiscard]] Rational determinant(AnyOperand a, const Context& context = {});

/// For a matrix over ZZ, these three are over QQ.
[[nodiscard]] std::optional<AnyMatrix> inverse(AnyOperand a, const Context& context = {});
[[nodiscard]] EchelonOf<AnyMatrix> echelon(AnyOperand a, const Context& context = {});
[[nodiscard]] EchelonWithTransformOf<AnyMatrix> echelon_with_transform(AnyOperand a,
                                                                       const Context& context = {});

/// Over ZZ, these seven are about lattices, in either storage.
[[nodiscard]] AnyMatrix left_kernel(AnyOperand a, const Context& context = {});
[[nodiscard]] AnyMatrix right_kernel(AnyOperand a, const Context& context = {});
[[nodiscard]] std::optional<AnyMatrix> solve(AnyOperand a, AnyOperand b,
                                             const Context& context = {});
[[nodiscard]] std::optional<AnyMatrix> solve_right(AnyOperand a, AnyOperand b,
                                                   const Context& context = {});
[[nodiscard]] AnyMatrix reduce(AnyOperand a, AnyOperand b, const Context& context = {});
[[nodiscard]] ReductionWithTransformOf<AnyMatrix> reduce_with_transform(
    AnyOperand a, AnyOperand b, const Context& context = {});
[[nodiscard]] bool is_in_row_space(AnyOperand a, AnyOperand b, const Context& context = {});

/// A call on variants also finds std::reduce, which would be the better match but for this.
template <class... Types>
[[nodiscard]] AnyMatrix reduce(const std::variant<Types...>& a, const std::variant<Types...>& b,
                               const Context& context = {}) {
  return reduce(AnyOperand(a), AnyOperand(b), context);
}

using AnyPolynomial = std::variant<Polynomial, RationalPolynomial>;

[[nodiscard]] AnyPolynomial characteristic_polynomial(AnyOperand a, const Context& context = {});
[[nodiscard]] AnyPolynomial minimal_polynomial(AnyOperand a, const Context& context = {});

/// Over a finite ring, the nonzero entries of `smith_diagonal`. From here to the Smith forms, a
/// matrix over QQ stands for that over ZZ, and a fraction in it is an error.
[[nodiscard]] ElementaryDivisors elementary_divisors(AnyOperand a, const Context& context = {});
/// These nine are not for finite rings.
[[nodiscard]] std::optional<ElementaryDivisors> elementary_divisors_with_hints(
    AnyOperand a, const DivisorHints& hints, const Context& context = {});
[[nodiscard]] ElementaryDivisors local_divisors(AnyOperand a, const Integer& primes_of,
                                                const Context& context = {});
[[nodiscard]] Integer largest_divisor(AnyOperand a, const Context& context = {});
[[nodiscard]] std::optional<Integer> inverse_denominator(AnyOperand a, std::size_t rows,
                                                         const Context& context = {});
[[nodiscard]] PrimePart prime_part(AnyOperand a, const Integer& prime, const Context& context = {});
[[nodiscard]] std::optional<PrimePart> prime_part_with_hints(AnyOperand a, const Integer& prime,
                                                             const PrimePartHints& hints,
                                                             const Context& context = {});
[[nodiscard]] std::vector<ModularRank> rank_modulo(AnyOperand a, const Integer& modulus,
                                                   const Context& context = {});
[[nodiscard]] std::vector<Integer> abelian_invariants(AnyOperand relations,
                                                      const Context& context = {});
[[nodiscard]] AbelianGroup abelian_group(AnyOperand relations, const Context& context = {});
/// Not over a finite ring, and if A is sparse, over ZZ only.
[[nodiscard]] AnyMatrix hermite_form(AnyOperand a, const Context& context = {});
/// If A is sparse, not over QQ.
[[nodiscard]] AnyMatrix smith_form(AnyOperand a, const Context& context = {});
/// Over a finite ring, `shorten` has no effect.
[[nodiscard]] SmithWithTransforms<AnyMatrix> smith_form_with_transforms(
    AnyOperand a, Shorten shorten = Shorten::by_size_reduction, const Context& context = {});

/// These four are for ZZ and QQ.
[[nodiscard]] LllResult<AnyMatrix> lll(AnyOperand rows, const LllOptions& options = {},
                                       const Context& context = {});
[[nodiscard]] LllResult<AnyMatrix> lll_gram(AnyOperand gram, const LllOptions& options = {},
                                            const Context& context = {});
[[nodiscard]] std::vector<double> gram_schmidt_profile(AnyOperand rows,
                                                       const Context& context = {});
[[nodiscard]] std::vector<double> gram_schmidt_profile_gram(AnyOperand gram,
                                                            const Context& context = {});

/// Each operand may be over ZZ, QQ or the cyclotomics.
[[nodiscard]] Decompositions decompose(AnyOperand a, AnyOperand b,
                                       const DecompositionOptions& options = {},
                                       const Context& context = {});

}  // namespace exalin
