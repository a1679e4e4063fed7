#pragma once
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "presentations/line_maps.hpp"
#include "presentations/operations.hpp"

namespace presentations {

enum class Layout {
  same,
  bordered,  ///< Below a full row that starts with 1, and beside zeros.
  blocks,    ///< `block_count` times along the diagonal.
};

/// Another way to write a problem down. The steps are taken in this order.
struct Presentation {
  std::string_view name;
  Layout layout = Layout::same;
  int scalar = 1;  ///< Over Q it divides if it is negative; over a finite ring, a unit stands in.
  Lines cols = Lines::same;
  Lines rows = Lines::same;
  bool is_transposed = false;

  /// Whether the operation's answer follows from the plain one, and is not much larger.
  [[nodiscard]] bool suits(const Operation& operation, const Ring& ring) const;
  /// Whether the plain problem is as much a presentation of this one.
  [[nodiscard]] bool is_reversible() const;
  [[nodiscard]] std::size_t copies() const { return layout == Layout::blocks ? block_count : 1; }
};

/// The first is the plain one.
std::span<const Presentation> all_presentations();

/// A presentation of one problem, with its random choices made.
class Rewriting {
 public:
  Rewriting(const Presentation& presentation, const Operation& operation, const Problem& plain,
            std::uint64_t seed);

  [[nodiscard]] Problem present(const Problem& plain) const;
  [[nodiscard]] AnyMatrix present(const AnyMatrix& a) const;

  /// Vectors with the layout's coordinates: one copy for each block, or a zero for the border.
  [[nodiscard]] AnyMatrix lay_out(const AnyMatrix& vectors) const;
  /// What becomes of vectors that have an entry for each column.
  [[nodiscard]] AnyMatrix carry(const AnyMatrix& vectors) const;
  /// From generators of the plain row space, those of the new one.
  [[nodiscard]] AnyMatrix carry_generators(const AnyMatrix& generators) const;
  [[nodiscard]] AnyMatrix scaled(const AnyMatrix& a) const;

  const Presentation& how;
  Ring ring;
  Rational scalar;
  std::optional<LineMap> rows;
  std::optional<LineMap> cols;

 private:
  [[nodiscard]] AnyMatrix with_new_columns(const AnyMatrix& laid_out) const;
};

}  // namespace presentations
