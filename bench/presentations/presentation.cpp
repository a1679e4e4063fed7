#include "presentations/presentation.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <utility>

namespace presentations {
namespace {

using enum Lines;

constexpr std::array catalogue{
    Presentation{.name = "plain"},
    Presentation{.name = "transposed", .is_transposed = true},
    Presentation{.name = "zero-rows", .rows = zero},
    Presentation{.name = "zero-columns", .cols = zero},
    Presentation{.name = "repeated-rows", .rows = repeated},
    Presentation{.name = "repeated-columns", .cols = repeated},
    Presentation{.name = "rows-twice", .rows = twice},
    Presentation{.name = "dependent-rows", .rows = dependent},
    Presentation{.name = "dependent-rows-first", .rows = dependent_first},
    Presentation{.name = "dependent-columns", .cols = dependent},
    Presentation{.name = "zero-sums", .cols = summed, .rows = summed},
    Presentation{.name = "mixed-rows", .rows = mixed},
    Presentation{.name = "mixed-columns", .cols = mixed},
    Presentation{.name = "bordered", .layout = Layout::bordered},
    Presentation{.name = "bordered-transposed", .layout = Layout::bordered, .is_transposed = true},
    Presentation{.name = "shuffled-rows", .rows = shuffled},
    Presentation{.name = "shuffled-columns", .cols = shuffled},
    Presentation{.name = "shuffled", .cols = shuffled, .rows = shuffled},
    Presentation{.name = "reversed-rows", .rows = reversed},
    Presentation{.name = "doubled", .scalar = 2},
    Presentation{.name = "scaled", .scalar = 6'000'018},
    Presentation{.name = "divided", .scalar = -6'000'018},
    Presentation{.name = "scaled-rows", .rows = Lines::scaled},
    Presentation{.name = "scaled-columns", .cols = Lines::scaled},
    Presentation{.name = "scaled-both-ways", .cols = Lines::scaled, .rows = Lines::scaled},
    Presentation{.name = "scaled-dependent", .scalar = 6, .cols = dependent, .rows = dependent},
    Presentation{.name = "long-row-factors", .rows = scaled_long},
    Presentation{.name = "long-column-factors", .cols = scaled_long},
    Presentation{.name = "blocks", .layout = Layout::blocks},
    Presentation{.name = "interleaved-blocks",
                 .layout = Layout::blocks,
                 .cols = interleaved,
                 .rows = interleaved},
    Presentation{.name = "joined-blocks", .layout = Layout::blocks, .rows = summed},
};

template <class Value>
bool is_among(Value value, std::initializer_list<Value> values) {
  return std::ranges::find(values, value) != values.end();
}

bool is_scaling(Lines kind) { return kind == Lines::scaled || kind == scaled_long; }
bool is_reordering(Lines kind) { return kind == shuffled || kind == reversed; }

// Leaves out what would only repeat another presentation over this ring.
bool is_distinct(const Presentation& how, const Ring& ring) {
  if (how.scalar < 0) return ring == Ring::rationals();
  if (!ring.is_finite()) return true;
  if (how.scalar == 2 || how.rows == scaled_long || how.cols == scaled_long) return false;
  return ring.size() > 2 || (how.scalar == 1 && !is_scaling(how.rows) && !is_scaling(how.cols));
}

Rational scalar_of(int wish, const Ring& ring, std::mt19937_64& source) {
  if (wish == 1) return 1;
  if (ring.is_finite()) return random_factor(ring, 0, source);
  return wish > 0 ? Rational(wish) : Rational(1, -wish);
}

// (0 | I)
SparseMatrix shift(const Ring& ring, std::size_t count) {
  return take_rows(SparseMatrix::identity(ring, count + 1), range(1, count + 1));
}

}  // namespace

bool Presentation::suits(const Operation& operation, const Ring& ring) const {
  using enum Meaning;
  const Meaning meaning = operation.meaning;
  const bool over_integers = ring == Ring::integers();
  const bool scales_lines = is_scaling(rows) || is_scaling(cols);
  if (!is_distinct(*this, ring)) return false;
  if (rows == scaled_long || cols == scaled_long) {
    return meaning == Meaning::rank || meaning == Meaning::determinant;
  }
  if (rows == twice && (operation.has_transforms || operation.needs_square())) return false;
  if (meaning == square && !ring.is_finite() && scalar > 6) return false;
  if (operation.is_on_endomorphisms()) {
    // The columns follow the rows, or the rows the columns.
    if (is_reordering(cols) || (over_integers && scales_lines)) return false;
    return layout != Layout::bordered || meaning == Meaning::characteristic_polynomial;
  }
  if (is_among(meaning, {Meaning::rank, Meaning::determinant, Meaning::inverse})) return true;
  if (over_integers && is_scaling(rows) && meaning != Meaning::echelon) return false;
  switch (meaning) {
    case group:
      return scalar == 1 && !scales_lines && !is_transposed;
    case largest_divisor:
    case ranks_modulo_six:
    case divisors:
    case two_parts:
      return !over_integers || !scales_lines;
    case kernel:
      return !is_reordering(rows) && rows != twice;
    case solution:
      return true;
    case membership:
      return !is_transposed;
    case basis:
      return !is_transposed && is_among(cols, {same, zero, shuffled, interleaved});
    case remainder:
      if (ring.is_finite() && !ring.is_field() && (scalar != 1 || is_scaling(cols))) return false;
      [[fallthrough]];
    default:
      return !is_transposed && !is_reordering(cols);
  }
}

bool Presentation::is_reversible() const {
  return layout == Layout::same && (is_transposed || is_reordering(rows) || is_reordering(cols));
}

std::span<const Presentation> all_presentations() { return catalogue; }

Rewriting::Rewriting(const Presentation& presentation, const Operation& operation,
                     const Problem& plain, std::uint64_t seed)
    : how(presentation), ring(ring_of(plain.a)) {
  std::mt19937_64 source(seed);
  scalar = scalar_of(how.scalar, ring, source);
  const auto map = [&](Lines kind, std::size_t count) -> std::optional<LineMap> {
    if (kind == same) return std::nullopt;
    const std::size_t border = how.layout == Layout::bordered ? 1 : 0;
    return make_line_map(kind, ring, count * how.copies() + border, source);
  };
  rows = map(how.rows, rows_of(plain.a));
  cols = map(how.cols, cols_of(plain.a));
  if (!rows && !cols) return;
  const LineMap& given = rows ? *rows : *cols;
  const bool loses_shape = given.determinant.is_zero() && !(rows && cols);
  if (operation.is_on_endomorphisms() || (operation.needs_square() && loses_shape)) {
    (rows ? cols : rows) = given.dual(ring);
  }
}

Problem Rewriting::present(const Problem& plain) const {
  Problem result{present(plain.a), std::nullopt, how.is_transposed};
  if (plain.b) result.b = how.is_transposed ? transposed(carry(*plain.b)) : carry(*plain.b);
  return result;
}

AnyMatrix Rewriting::present(const AnyMatrix& a) const {
  AnyMatrix result = carry_generators(a);
  if (rows) result = times(rows->forward, result);
  return how.is_transposed ? transposed(result) : result;
}

AnyMatrix Rewriting::lay_out(const AnyMatrix& vectors) const {
  if (how.layout == Layout::bordered) return times(vectors, shift(ring, cols_of(vectors)));
  if (how.layout == Layout::same) return vectors;
  const AnyMatrix identity = stored(SparseMatrix::identity(ring, block_count), storage_of(vectors));
  return kronecker(identity, vectors, one_thread);
}

AnyMatrix Rewriting::carry(const AnyMatrix& vectors) const {
  return with_new_columns(lay_out(vectors));
}

AnyMatrix Rewriting::carry_generators(const AnyMatrix& generators) const {
  if (how.layout != Layout::bordered) return carry(generators);
  const AnyMatrix below = times(transpose(shift(ring, rows_of(generators))), lay_out(generators));
  exalin::SparseBuilder border(ring, rows_of(below), cols_of(below));
  std::mt19937_64 source(cols_of(below));
  for (std::size_t j = 0; j < cols_of(below); ++j) {
    border.add(0, j, j == 0 ? Rational(1) : element_of(ring, 1 + static_cast<int>(source() % 3)));
  }
  const AnyMatrix top = stored(border.finish(), storage_of(below));
  return with_new_columns(add(top, below, one_thread));
}

AnyMatrix Rewriting::scaled(const AnyMatrix& a) const {
  if (scalar == 1) return a;
  const AnyMatrix factor = stored(scale(SparseMatrix::identity(ring, 1), scalar), storage_of(a));
  return kronecker(factor, a, one_thread);
}

AnyMatrix Rewriting::with_new_columns(const AnyMatrix& laid_out) const {
  return cols ? times(scaled(laid_out), transpose(cols->forward)) : scaled(laid_out);
}

}  // namespace presentations
