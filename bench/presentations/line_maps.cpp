#include "presentations/line_maps.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace presentations {
namespace {

using Combination = std::vector<std::pair<std::size_t, int>>;

Rational reciprocal(const Ring& ring, const Rational& unit) {
  return ring.is_finite() ? Rational(ring.inverse(unit.numerator()).value()) : Rational(1) / unit;
}

// Keeps the old lines in their order, and puts `before[k]` in front of line k.
LineMap with_more_lines(const Ring& ring, const std::vector<std::vector<Combination>>& before) {
  const std::size_t count = before.size() - 1;
  std::size_t total = count;
  for (const auto& lines : before) total += lines.size();
  exalin::SparseBuilder forward(ring, total, count);
  exalin::SparseBuilder backward(ring, count, total);
  for (std::size_t old = 0, line = 0; old <= count; ++old) {
    for (const Combination& combination : before[old]) {
      for (const auto& [k, factor] : combination) forward.add(line, k, element_of(ring, factor));
      ++line;
    }
    if (old == count) break;
    forward.add(line, old, 1);
    backward.add(old, line++, 1);
  }
  return {forward.finish(), backward.finish(), 0};
}

LineMap lengthening(Lines kind, const Ring& ring, std::size_t count, std::mt19937_64& source) {
  std::vector<std::vector<Combination>> before(count + 1);
  if (kind == Lines::twice) {
    for (std::size_t k = 0; k < count; ++k) before[count].push_back({{k, 1}});
  } else if (kind == Lines::summed) {
    Combination& sum = before[count].emplace_back();
    for (std::size_t k = 0; k < count; ++k) sum.emplace_back(k, -1);
  } else if (kind == Lines::mixed) {
    before[count].resize(2);
    for (Combination& combination : before[count]) {
      for (std::size_t k = 0; k < count; ++k) {
        combination.emplace_back(k, static_cast<int>(source() % 7) - 3);
      }
    }
  } else {
    const std::size_t terms = kind == Lines::zero ? 0 : kind == Lines::repeated ? 1 : 3;
    for (std::size_t added = 0; added <= count / 16; ++added) {
      const std::size_t earlier = 1 + source() % count;
      Combination combination;
      for (std::size_t k = 0; k < terms; ++k) {
        combination.emplace_back(source() % earlier, std::array{1, -1, 2}[k]);
      }
      const std::size_t place = kind == Lines::zero ? source() % (count + 1) : earlier;
      before[kind == Lines::dependent_first ? 0 : place].push_back(std::move(combination));
    }
  }
  return with_more_lines(ring, before);
}

int sign_of(Positions order) {
  int sign = 1;
  for (std::size_t k = 0; k < order.size(); ++k) {
    for (; order[k] != k; sign = -sign) std::swap(order[k], order[order[k]]);
  }
  return sign;
}

LineMap reordering(Lines kind, const Ring& ring, std::size_t count, std::mt19937_64& source) {
  Positions order = range(0, count);
  for (std::size_t k = 0; k < count; ++k) {
    if (kind == Lines::shuffled) std::swap(order[k], order[source() % (k + 1)]);
    if (kind == Lines::reversed) order[k] = count - 1 - k;
    if (kind == Lines::interleaved) {
      order[k] = k % block_count * (count / block_count) + k / block_count;
    }
  }
  const SparseMatrix forward = take_rows(SparseMatrix::identity(ring, count), order);
  return {forward, transpose(forward), element_of(ring, sign_of(order))};
}

LineMap scaling(const Ring& ring, std::size_t count, std::size_t bound, std::mt19937_64& source) {
  const bool has_inverse = ring != Ring::integers();
  exalin::SparseBuilder forward(ring, count, count);
  exalin::SparseBuilder backward(ring, count, count);
  std::vector<Rational> factors;
  for (std::size_t k = 0; k < count; ++k) {
    factors.push_back(random_factor(ring, bound, source));
    forward.add(k, k, factors[k]);
    if (has_inverse) backward.add(k, k, reciprocal(ring, factors[k]));
  }
  // In pairs, since the product grows long.
  for (std::size_t k = 0; k + 1 < factors.size(); k += 2) {
    factors.push_back(element_product(ring, factors[k], factors[k + 1]));
  }
  return {forward.finish(), has_inverse ? std::optional(backward.finish()) : std::nullopt,
          factors.back()};
}

}  // namespace

LineMap LineMap::dual(const Ring& ring) const {
  return {transpose(backward.value()), transpose(forward),
          determinant.is_zero() ? determinant : reciprocal(ring, determinant)};
}

LineMap make_line_map(Lines kind, const Ring& ring, std::size_t count, std::mt19937_64& source) {
  switch (kind) {
    case Lines::same:
    case Lines::shuffled:
    case Lines::reversed:
    case Lines::interleaved:
      return reordering(kind, ring, count, source);
    case Lines::scaled:
      return scaling(ring, count, 30, source);
    case Lines::scaled_long:
      return scaling(ring, count, 1 << 20, source);
    default:
      return lengthening(kind, ring, count, source);
  }
}

Rational random_factor(const Ring& ring, std::size_t bound, std::mt19937_64& source) {
  while (ring.is_finite()) {
    const Integer number = mod(Integer(source()), ring.size());
    if (ring.inverse(number)) return number;
  }
  const Integer numerator = 1 + source() % bound;
  return {numerator, ring.is_field() ? 1 + source() % bound : 1};
}

}  // namespace presentations
