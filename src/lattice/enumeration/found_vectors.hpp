#pragma once
#include <string_view>
#include <vector>

#include "lattice/enumeration/enumeration.hpp"

// What is done with the leaves of a search: the exact test, the change of basis, and sorting.

namespace exalin::detail {

/// Adds those rows of `candidates`, in the reduced basis, that answer the query, to a `found` that
/// has no norms yet. `norms` are their exact norms, or empty if those are not known.
void admit_candidates(const DefiniteLattice& lattice, const VectorQuery& query,
                      IntegerMatrix candidates, std::vector<Integer> norms, FoundVectors& found,
                      const Context& context);

/// As `require_memory`, for a list whose full length is not known yet. `items` is a plural.
void require_room_to_grow(const Context& context, double bytes, std::size_t count,
                          std::string_view items);

/// The position of the first by norm, and then in lexicographic order. There is at least one.
[[nodiscard]] std::size_t first_found(const FoundVectors& found);
/// All of them in that order. They have `cols` entries of at most `bits` bits.
[[nodiscard]] FoundVectors merge_and_sort_found(std::vector<FoundVectors> parts, std::size_t cols,
                                                std::size_t bits, const Context& context);

}  // namespace exalin::detail
