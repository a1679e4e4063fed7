#pragma once
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "lattice/enumeration/definite_lattice.hpp"

// The exact search that all short, shortest and closest vectors come from.

namespace exalin::detail {

/// The point numerators / denominator, in the reduced basis. A search around it multiplies all
/// norms by denominator^2, so that they stay integers.
struct SearchCentre {
  std::vector<Integer> numerators;
  Integer denominator;
  std::vector<Rational> gram_schmidt;  ///< The point times mu.
};

struct VectorQuery {
  enum class Wanted { count, norms, vectors };

  Integer bound;
  Wanted wanted = Wanted::vectors;
  bool nonnegative = false;
  /// Only the vectors of the least norm are needed; others may come too.
  bool only_least = false;
  /// Without one, the search is for one of each pair of nonzero vectors x, -x.
  std::optional<SearchCentre> centre = std::nullopt;
};

/// Some of the vectors within the bound. Each is in exactly one of `norms`, `tally` and `others`.
struct FoundVectors {
  IntegerMatrix vectors;  ///< If wanted, one for each of `norms`, in the given coordinates.
  std::vector<Integer> norms;
  std::vector<std::uint64_t> tally;  ///< For each norm from 0; only if vectors are not wanted.
  std::uint64_t others = 0;          ///< Only if no more than the count is wanted.
};

/// Hands all vectors to `take`, on the calling thread, or stops when that returns false.
void enumerate_vectors(const DefiniteLattice& lattice, VectorQuery query,
                       const std::function<bool(FoundVectors&)>& take, const Context& context);

}  // namespace exalin::detail
