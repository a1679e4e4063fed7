#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>
#include <exalin/short_vectors.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "lattice/enumeration/enumeration.hpp"
#include "lattice/enumeration/found_vectors.hpp"
#include "lattice/lll/exact_lll.hpp"

// The searches whose bound falls as they go: for a shortest vector, and for a closest one.

namespace exalin {
namespace detail {
namespace {

// The norm and the vector. The query's bound is attained.
std::pair<Integer, std::vector<Integer>> least_vector(const DefiniteLattice& lattice,
                                                      VectorQuery query, const Context& context) {
  std::pair<Integer, std::vector<Integer>> least{query.bound + 1, {}};
  query.only_least = true;
  const auto take = [&](const FoundVectors& found) {
    const std::size_t first = first_found(found);
    least = std::min(least, {found.norms[first], found.vectors.row(first)});
    return true;
  };
  enumerate_vectors(lattice, std::move(query), take, context);
  return least;
}

struct NearestPlane {
  std::vector<Integer> vector;  // In the reduced basis.
  VectorQuery rest;             // For what must be added to it.
};

// Babai's rounding moves the target next to the origin, and gives a bound.
NearestPlane nearest_plane(const DefiniteLattice& lattice, const std::vector<Rational>& target,
                           const Context& context) {
  const std::size_t n = lattice.rank();
  NearestPlane result{std::vector<Integer>(n), {}};
  std::vector<Rational> rest = target;
  std::vector<Rational> gram_schmidt(n);
  Rational distance;
  for (std::size_t i = n; i-- > 0;) {
    poll(context);
    const Rational centre = gram_schmidt[i] + rest[i];
    result.vector[i] = nearest_quotient(centre.numerator(), centre.denominator());
    rest[i] -= result.vector[i];
    for (std::size_t j = 0; j <= i; ++j) gram_schmidt[j] += rest[i] * lattice.mu[i][j];
    distance += lattice.weights[i] * gram_schmidt[i] * gram_schmidt[i];
  }
  const RationalMatrix point(std::vector<std::vector<Rational>>{rest});
  const Integer denominator = point.denominator();
  result.rest.bound = (distance * denominator * denominator).numerator();
  result.rest.centre = {point.row_numerators().row(0), denominator, std::move(gram_schmidt)};
  return result;
}

}  // namespace
}  // namespace detail

ShortestVector shortest_vector(const RationalMatrix& gram, const Context& context) {
  const MemoryBudget budget(context);
  const detail::DefiniteLattice lattice(gram, context);
  if (lattice.rank() == 0) throw InvalidArgument("a lattice of rank 0 has no shortest vector");
  Integer bound = lattice.gram.at(0, 0);
  for (std::size_t i = 1; i < lattice.rank(); ++i) bound = std::min(bound, lattice.gram.at(i, i));
  auto [norm, vector] = detail::least_vector(lattice, {bound}, context);
  return {std::move(vector), lattice.given_norm(norm)};
}

ClosestVector closest_vector(const RationalMatrix& gram, const std::vector<Rational>& target,
                             const Context& context) {
  const MemoryBudget budget(context);
  const detail::DefiniteLattice lattice(gram, context);
  const std::size_t n = lattice.rank();
  if (target.size() != n) {
    throw InvalidArgument(
        fmt::format("the target has {} entries, but the lattice has rank {}", target.size(), n));
  }
  if (n == 0) return {};
  const RationalMatrix given(std::vector<std::vector<Rational>>{target});
  const RationalMatrix reduced = solve(RationalMatrix(lattice.basis), given, context).value();
  const detail::NearestPlane near = detail::nearest_plane(lattice, reduced.row(0), context);
  auto [norm, vector] = detail::least_vector(lattice, near.rest, context);
  const IntegerMatrix shift = multiply(
      IntegerMatrix(std::vector<std::vector<Integer>>{near.vector}), lattice.basis, context);
  for (std::size_t i = 0; i < n; ++i) vector[i] += shift.at(0, i);
  const Integer& denominator = near.rest.centre->denominator;
  return {std::move(vector), lattice.given_norm(norm) / (denominator * denominator)};
}

ShortestVector shortest_vector(const IntegerMatrix& gram, const Context& context) {
  const MemoryBudget budget(context);
  return shortest_vector(RationalMatrix(gram), context);
}

ClosestVector closest_vector(const IntegerMatrix& gram, const std::vector<Rational>& target,
                             const Context& context) {
  const MemoryBudget budget(context);
  return closest_vector(RationalMatrix(gram), target, context);
}

}  // namespace exalin
