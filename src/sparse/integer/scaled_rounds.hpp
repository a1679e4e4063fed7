#pragma once
#include <optional>
#include <vector>

#include "sparse/elimination/peeling.hpp"

// Rounds of structural pivots over Z, which need not be units. Fractions are avoided by giving each
// row of a result one denominator. Those depend on the pivots alone, so they tell beforehand how
// long the entries will be.

namespace exalin::detail::sparse {

/// Row i stands for itself over denominators[i] > 0. Without denominators they are all 1.
struct ScaledRows {
  Rows<Integer> numerators;
  std::vector<Integer> denominators;
};

enum class Pivots { units, any };

/// Structural pivots in the allowed columns; an empty list allows all. They are units, unless `any`
/// leaves a far smaller Schur complement.
[[nodiscard]] Peeled<Integer> peel_integers(Rows<Integer> a, const std::vector<bool>& is_allowed,
                                            Pivots kind, const Context& context);
/// The pivots that `peel_integers` prefers to these units, if any.
[[nodiscard]] std::optional<Peeling> far_better_pivots(const Peeled<Integer>& a,
                                                       const Context& context);
[[nodiscard]] bool has_unit_pivots(const Peeled<Integer>& a);
/// Whether they are worth a round, if the rank is at most `rank_bound`.
[[nodiscard]] bool has_many_pivots(const Peeled<Integer>& a, std::size_t rank_bound);

/// For comparisons: the cost of dense work on a matrix with entries of so many bits.
[[nodiscard]] double core_cost(std::size_t rows, std::size_t cols, double bits);
[[nodiscard]] double core_cost(const Rows<Integer>& a);
/// That of the Schur complement, as far as its denominators show it.
[[nodiscard]] double complement_cost(const Peeled<Integer>& a, const Context& context);

/// As `substitute`: the images of the *columns* of X, as columns.
[[nodiscard]] ScaledRows scaled_images(const Peeled<Integer>& a, ScaledRows x, Image image,
                                       const Context& context);
/// The Schur complement; the first only if it is so sparse that it costs little.
[[nodiscard]] std::optional<ScaledRows> cheap_complement(const Peeled<Integer>& a,
                                                         const Context& context);
[[nodiscard]] ScaledRows scaled_complement(const Peeled<Integer>& a, const Context& context);

/// Where `peel` has left a wide complement: pivots that add no entries, if there are many.
[[nodiscard]] std::optional<Peeling> many_local_pivots(const Peeled<Integer>& a,
                                                       const std::vector<bool>& is_allowed,
                                                       Pivots kind);
/// Puts those in the place of the pivots of A, and says whether it did.
bool take_local_pivots(Peeled<Integer>& a, const std::vector<bool>& is_allowed, Pivots kind);
/// The Schur complement for such pivots.
[[nodiscard]] ScaledRows local_complement(const Peeled<Integer>& a, const Context& context);

/// `transposed`, without copying long entries.
[[nodiscard]] Rows<Integer> moved_to_transpose(Rows<Integer> a);

}  // namespace exalin::detail::sparse
