#include "lattice/lll/lll_proof.hpp"

#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <utility>
#include <vector>

#include "core/positions.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/lll/exact_lll.hpp"
#include "lattice/lll/fixed_cholesky.hpp"

namespace exalin::detail {
namespace {

// The absolute value of an entry of the Cholesky factor lies in here.
struct SizeInterval {
  SizeInterval(const FixedCholesky& factor, std::size_t row, std::size_t col)
      : low(std::max(abs(factor.rows[row][col]) - factor.radii[row], Integer(0))),
        high(abs(factor.rows[row][col]) + factor.radii[row]) {}

  Integer low;
  Integer high;
};

// Conditions that intervals cannot decide: the size of (row, col), or Lovasz's for row = col.
using OpenConditions = std::vector<std::pair<std::size_t, std::size_t>>;

// False if a condition certainly fails.
bool check_intervals(const FixedCholesky& factor, const Rational& delta, OpenConditions& open) {
  std::vector<SizeInterval> diagonal;
  for (std::size_t i = 0; i < factor.rows.size(); ++i) {
    diagonal.emplace_back(factor, i, i);
    for (std::size_t j = 0; j < i; ++j) {
      const SizeInterval entry(factor, i, j);
      if (entry.high << 1 <= diagonal[j].low) continue;
      if (entry.low << 1 > diagonal[j].high) return false;
      open.emplace_back(i, j);
    }
    if (i == 0) continue;
    const auto meets_lovasz = [&](const Integer& before, const Integer& beside,
                                  const Integer& own) {
      return (beside * beside + own * own) * delta.denominator() >=
             before * before * delta.numerator();
    };
    const SizeInterval beside(factor, i, i - 1);
    if (meets_lovasz(diagonal[i - 1].high, beside.low, diagonal[i].low)) continue;
    if (!meets_lovasz(diagonal[i - 1].low, beside.high, diagonal[i].high)) return false;
    open.emplace_back(i, i);
  }
  return true;
}

bool check_exactly(const IntegerMatrix& gram, const Rational& delta, const OpenConditions& open,
                   const Context& context) {
  if (open.empty()) return true;
  std::size_t cols = 0;
  for (const auto& [row, col] : open) cols = std::max(cols, col + 1);
  const IntegralGramSchmidt data(gram, cols, context);
  return std::ranges::all_of(open, [&](const auto& place) {
    return place.first == place.second ? data.meets_lovasz(place.first, delta)
                                       : data.is_size_reduced(place.first, place.second);
  });
}

// Whether B_k >= (delta - 1/4) B_k-1, as in every reduced basis. The earlier B are positive.
bool keeps_its_length(const IntegerMatrix& gram, std::size_t k, const Rational& delta,
                      const Context& context) {
  const auto leading_minor = [&](std::size_t size) {
    const std::vector<std::size_t> first = all_positions(size);
    return determinant(submatrix(gram, first, first), context);
  };
  const Integer last = leading_minor(k + 1);
  if (last.sign() <= 0 || k == 0) return last.sign() > 0;
  const Integer middle = leading_minor(k);
  return Rational(last * leading_minor(k - 1)) >= (delta - Rational(1, 4)) * (middle * middle);
}

}  // namespace

bool proves_reduced(const IntegerMatrix& gram, const Rational& delta, const Context& context) {
  constexpr std::size_t accuracy = 32;
  std::size_t precision = first_cholesky_precision(gram, accuracy);
  // A reduced basis rarely needs more.
  const std::size_t ample_precision = precision + 2 * gram.rows();
  while (true) {
    const FixedCholesky factor =
        fixed_cholesky(gram, precision, accuracy, ErrorBound::proved, context);
    OpenConditions open;
    if (!check_intervals(factor, delta, open)) return false;
    const std::size_t reached = factor.rows.size();
    if (reached == gram.rows()) return check_exactly(gram, delta, open, context);
    if (precision > ample_precision && !keeps_its_length(gram, reached, delta, context)) {
      return false;
    }
    precision = factor.next_precision;
  }
}

}  // namespace exalin::detail
