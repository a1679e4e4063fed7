#pragma once
#include <cstddef>
#include <optional>
#include <random>

#include "presentations/matrices.hpp"

namespace presentations {

/// What a presentation does to the rows, or to the columns.
enum class Lines {
  same,
  zero,             ///< A sixteenth more, all zero.
  repeated,         ///< A sixteenth more, each a copy of an earlier one.
  twice,            ///< All of them, and then all again.
  dependent,        ///< A sixteenth more, each a combination of three earlier ones.
  dependent_first,  ///< Such combinations, before all others.
  summed,           ///< One more at the end, so that they add up to zero.
  mixed,            ///< Two more at the end, each a random combination of all.
  shuffled,
  reversed,
  interleaved,  ///< Those of the blocks take turns.
  scaled,       ///< By units; over Z and Q, by numbers up to 30 and their quotients.
  scaled_long,  ///< The same with numbers of 20 bits.
};

inline constexpr std::size_t block_count = 3;

/// New lines as combinations of the old ones.
struct LineMap {
  SparseMatrix forward;
  /// backward * forward = I. A scaling over Z has none.
  std::optional<SparseMatrix> backward;
  Rational determinant;  ///< Zero if there are more lines than before.

  /// The map that `backward` is for the lines of the other direction.
  [[nodiscard]] LineMap dual(const Ring& ring) const;
};

/// For `count` lines, at least one.
LineMap make_line_map(Lines kind, const Ring& ring, std::size_t count, std::mt19937_64& source);

/// A unit; over Z and Q, a number from 1 to `bound`, or a quotient of two.
Rational random_factor(const Ring& ring, std::size_t bound, std::mt19937_64& source);

}  // namespace presentations
