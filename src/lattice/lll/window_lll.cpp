#include "lattice/lll/window_lll.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "core/step.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/lll/exact_lll.hpp"
#include "lattice/lll/fixed_cholesky.hpp"
#include "lattice/lll/gradual_lll.hpp"
#include "lattice/lll/tuning.hpp"

namespace exalin::detail {
namespace {

using Triangle = std::vector<std::vector<Integer>>;

double delta_rounded_up(const Rational& delta) {
  const Integer scaled = (delta.numerator() << 30) / delta.denominator() + 2;
  return static_cast<double>(word_of(scaled)) * 0x1p-30;
}

// Leaves a coefficient alone that may be exactly 1/2.
IntegerMatrix size_reduce(Triangle& rows, std::size_t accuracy, const Context& context) {
  const std::size_t n = rows.size();
  IntegerMatrix transform(n, n);
  Triangle combinations;
  std::vector<Integer> limits;
  for (std::size_t i = 0; i < n; ++i) {
    std::vector<Integer> combination(i + 1);
    combination[i] = 1;
    for (std::size_t j = i; j-- > 0;) {
      if (fmpz_cmpabs(raw(rows[i][j]), raw(limits[j])) <= 0) continue;
      poll(context);
      const Integer factor = nearest_quotient(rows[i][j], rows[j][j]);
      subtract_row_multiple(rows[i], factor, rows[j]);
      subtract_row_multiple(combination, factor, combinations[j]);
    }
    limits.push_back((rows[i][i] >> 1) + (rows[i][i] >> (accuracy - 4)));
    combinations.push_back(combination);
    combination.resize(n);
    transform.set_row(i, combination);
  }
  return transform;
}

// For each k, whether the rows k - 1 and k are to be swapped.
std::vector<bool> lovasz_failures(const Triangle& rows, const Rational& delta) {
  const auto scaled_delta =
      static_cast<std::int64_t>(std::min(delta_rounded_up(delta), 1 - 0x1p-20) * 0x1p30);
  std::vector<bool> failures(rows.size());
  for (std::size_t k = 1; k < rows.size(); ++k) {
    const Integer norm = rows[k][k - 1] * rows[k][k - 1] + rows[k][k] * rows[k][k];
    failures[k] = norm << 30 < rows[k - 1][k - 1] * rows[k - 1][k - 1] * scaled_delta;
  }
  return failures;
}

// The product of the volumes of all leading sublattices, which every swap lowers.
class LatticePotential {
 public:
  LatticePotential() = default;
  explicit LatticePotential(const FixedCholesky& factor) {
    double volume = 1;
    long volume_exponent = 0;
    for (const std::vector<Integer>& row : factor.rows) {
      slong bits = 0;
      int carry = 0;
      volume = std::frexp(volume * fmpz_get_d_2exp(&bits, raw(row.back())), &carry);
      volume_exponent += bits + carry + factor.unit_exponent;
      mantissa_ = std::frexp(mantissa_ * volume, &carry);
      exponent_ += volume_exponent + carry;
    }
  }

  bool is_clearly_below(const LatticePotential& other) const {
    const auto difference = static_cast<int>(std::clamp(exponent_ - other.exponent_, -4L, 4L));
    return std::ldexp(mantissa_, difference) < other.mantissa_ * (1 - 0x1p-26);
  }

  void transfer(Archive& archive) { archive(mantissa_, exponent_); }

 private:
  double mantissa_ = 1;
  long exponent_ = 0;
};

// The block on the diagonal, with the bits that its reduction depends on.
IntegerMatrix window_of(const Triangle& rows, std::size_t first, std::size_t size) {
  std::size_t longest = 0;
  std::size_t shortest = std::numeric_limits<std::size_t>::max();
  for (std::size_t i = first; i < first + size; ++i) {
    longest = std::max(longest, rows[i][i].bit_length());
    shortest = std::min(shortest, rows[i][i].bit_length());
  }
  const std::size_t kept = 48 + size / 4 + std::min(longest - shortest, size);
  const std::size_t cut = shortest > kept ? shortest - kept : 0;
  IntegerMatrix window(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) window.set(i, j, rows[first + i][first + j] >> cut);
  }
  return window;
}

struct WindowRound {
  IntegerMatrix transform;
  bool is_complete = true;
};

// The first window has `size` rows, and the others `width`.
WindowRound reduce_windows(const Triangle& rows, const std::vector<bool>& failures,
                           std::size_t size, std::size_t width, double delta,
                           const Context& context) {
  const std::size_t n = rows.size();
  WindowRound round{IntegerMatrix::identity(n)};
  for (std::size_t first = 0; first < n; first += size, size = width) {
    size = std::min(size, n - first);
    bool fails = false;
    for (std::size_t k = first + 1; k < first + size; ++k) fails = fails || failures[k];
    if (!fails) continue;
    const GradualReduction part =
        gradual_lll(window_of(rows, first, size), {delta, true, true}, context);
    round.is_complete = round.is_complete && part.is_complete;
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) {
        round.transform.set(first + i, first + j, part.transform.at(i, j));
      }
    }
  }
  return round;
}

struct WindowPlan {
  void transfer(Archive& archive) { archive(width, round, stalls, lowest); }

  std::size_t width;
  std::size_t round = 0;
  std::size_t stalls = 0;
  std::optional<LatticePotential> lowest = std::nullopt;
};

std::optional<IntegerMatrix> reduce_in_rounds(const IntegerMatrix& gram, const Rational& delta,
                                              std::size_t accuracy, std::size_t window_rows,
                                              Step& saving, const Context& context) {
  const std::size_t n = gram.rows();
  const Context quiet = without_progress(context);
  std::optional<IntegerMatrix> total;
  const auto append = [&](IntegerMatrix step) {
    total = total ? multiply(step, *total, quiet) : std::move(step);
  };
  IntegerMatrix current = gram;
  WindowPlan saved{.width = std::min(n, window_rows)};
  saving.resume(total, current, saved);
  while (true) {
    auto [width, round, stalls, lowest] = saved;
    // At first, enough if no eigenvalue is below 1; later, for any positive definite matrix.
    const std::size_t limit = (total ? 2 * n : 2) * (current.bit_length() + 2) + accuracy + n + 256;
    std::optional<FixedCholesky> factor = accurate_cholesky(current, accuracy, limit, context);
    if (!factor) return std::nullopt;
    IntegerMatrix step = size_reduce(factor->rows, accuracy, context);
    const std::vector<bool> failures = lovasz_failures(factor->rows, delta);
    if (std::find(failures.begin(), failures.end(), true) == failures.end()) {
      append(std::move(step));
      return total;
    }

    const LatticePotential potential(*factor);
    if (!lowest || potential.is_clearly_below(*lowest)) {
      lowest = potential;
      stalls = 0;
    } else if (++stalls >= 2) {
      width /= 2;
      stalls = 0;
    }
    if (width < 2) break;
    const std::size_t first_size = width < n && round % 2 == 1 ? width / 2 : width;
    const WindowRound windows = reduce_windows(factor->rows, failures, first_size, width,
                                               delta_for_doubles(delta), context);
    if (!windows.is_complete) width = std::min(width / 2, tuning::lll_window_rows);
    step = multiply(windows.transform, step, quiet);
    current = transformed_gram(step, current, context);
    append(std::move(step));
    saved = {width, round + 1, stalls, lowest};
    saving.reach();
  }

  std::optional<IntegralGramSchmidt> exact = IntegralGramSchmidt::if_definite(current, context);
  if (!exact) return std::nullopt;
  append(exact->reduce(delta, context));
  return total;
}

}  // namespace

double delta_for_doubles(const Rational& delta) {
  return std::clamp(delta_rounded_up(delta) + 0x1p-10, 0.75, 1 - 0x1p-22);
}

IntegerMatrix transformed_gram(const IntegerMatrix& transform, const IntegerMatrix& gram,
                               const Context& context) {
  const Context quiet = without_progress(context);
  return multiply(transform, transpose(multiply(transform, gram, quiet), quiet), quiet);
}

std::optional<IntegerMatrix> window_lll(const IntegerMatrix& gram, const Rational& delta,
                                        std::size_t accuracy, std::size_t window_rows,
                                        const Context& context) {
  Step step(context, lll_nanoseconds(gram), "LLL windows", gram, delta, accuracy, window_rows);
  std::optional<IntegerMatrix> transform;
  if (step.recall(transform)) return transform;
  transform = reduce_in_rounds(gram, delta, accuracy, window_rows, step, context);
  step.finish(transform);
  return transform;
}

}  // namespace exalin::detail
