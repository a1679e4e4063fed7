#include "lattice/lll/lll_proof.hpp"

#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/lll/exact_lll.hpp"
#include "lattice/lll/fixed_cholesky.hpp"
#include "lattice/lll/tuning.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t proof_accuracy = 32;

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
  std::size_t precision = first_cholesky_precision(gram, proof_accuracy);
  // A reduced basis rarely needs more.
  const std::size_t ample_precision = precision + 2 * gram.rows();
  while (true) {
    const FixedCholesky factor =
        fixed_cholesky(gram, precision, proof_accuracy, ErrorBound::proved, context);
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

// Cutting rows of at least t bits changes their scaled products by less than 6 sqrt(cols) / 2^t.
// Below 3 / 2^p, that at most doubles the error E of the factor, and with it the radii.
std::optional<bool> leading_bits_prove_reduced(const IntegerMatrix& rows, const Rational& delta,
                                               const Context& context) {
  const std::size_t kept_bits = tuning::lll_leading_bits + 4 * rows.rows();
  if (rows.rows() == 0 || entry_bytes(rows) < sizeof(Integer)) return std::nullopt;
  std::size_t shortest = std::numeric_limits<std::size_t>::max();
  std::size_t longest = 0;
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    std::size_t bits = 0;
    for (const Integer& entry : std::span(entries<Integer>(rows) + i * rows.cols(), rows.cols())) {
      bits = std::max(bits, bit_length_of(entry));
    }
    shortest = std::min(shortest, bits);
    longest = std::max(longest, bits);
  }
  if (shortest < 2 * kept_bits || longest - shortest > kept_bits) return std::nullopt;
  IntegerMatrix cut = IntegerMatrixAccess::zero(rows.rows(), rows.cols(), sizeof(Integer));
  for (std::size_t k = 0; k < rows.rows() * rows.cols(); ++k) {
    fmpz_tdiv_q_2exp(raw(entries<Integer>(cut)[k]), raw(entries<Integer>(rows)[k]),
                     shortest - kept_bits);
  }
  const Context quiet = without_progress(context);
  const IntegerMatrix gram = multiply(cut, transpose(cut, quiet), quiet);
  for (std::size_t precision = first_cholesky_precision(gram, proof_accuracy);
       precision + std::bit_width(rows.cols()) + 2 <= kept_bits;) {
    FixedCholesky factor =
        fixed_cholesky(gram, precision, proof_accuracy, ErrorBound::proved, context);
    for (Integer& radius : factor.radii) radius <<= 1;
    OpenConditions open;
    if (!check_intervals(factor, delta, open)) return false;
    if (!open.empty()) break;
    if (factor.rows.size() == gram.rows()) return true;
    precision = factor.next_precision;
  }
  return std::nullopt;
}

std::vector<LengthBounds> proved_lengths(const IntegerMatrix& gram, const Context& context) {
  FixedCholesky factor;
  factor.next_precision = first_cholesky_precision(gram, proof_accuracy);
  while (factor.rows.size() < gram.rows()) {
    factor =
        fixed_cholesky(gram, factor.next_precision, proof_accuracy, ErrorBound::proved, context);
  }
  // The margin is far more than the rounding errors.
  const auto logarithm = [&](const Integer& value, double side) {
    const double bits = fmpz_dlog(raw(value)) / std::numbers::ln2;
    const auto unit = static_cast<double>(factor.unit_exponent);
    return bits + unit + side * 1e-12 * (1 + bits + std::abs(unit));
  };
  std::vector<LengthBounds> lengths;
  for (std::size_t i = 0; i < gram.rows(); ++i) {
    const SizeInterval size(factor, i, i);
    lengths.push_back({logarithm(size.low, -1), logarithm(size.high, 1)});
  }
  return lengths;
}

}  // namespace exalin::detail
