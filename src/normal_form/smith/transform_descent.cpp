#include "normal_form/smith/transform_descent.hpp"

#include <utility>

#include "core/limits.hpp"
#include "normal_form/hermite/echelon_division.hpp"

// With g = gcd(d_i, d_j), adding t d_j / g times column i of Q to column j is undone by subtracting
// t d_i / g times row j of P from row i. The sum of squares is quadratic in t, so each pair has a
// best step. That is Seysen's reduction ("Simultaneous reduction of a lattice basis and its
// reciprocal basis"), with weights.

namespace exalin::detail::forms {
namespace {

// Sweeps go on while one takes this share off the sum.
constexpr int least_gain_denominator = 64;

class RowsWithGram {
 public:
  RowsWithGram(IntegerMatrix rows, const Context& context)
      : gram_(widened(multiply(rows, transpose(rows, context), context))),
        rows_(widened(std::move(rows))) {}

  [[nodiscard]] const Integer& dot(std::size_t i, std::size_t j) { return wide_row(gram_, i)[j]; }

  [[nodiscard]] Integer sum_of_squares() {
    Integer sum;
    for (std::size_t i = 0; i < gram_.rows(); ++i) sum += dot(i, i);
    return sum;
  }

  void add(std::size_t target, const Integer& factor, std::size_t source) {
    for (IntegerMatrix* matrix : {&rows_, &gram_}) {
      for (std::size_t j = 0; j < matrix->cols(); ++j) {
        add_times(wide_row(*matrix, target)[j], factor, wide_row(*matrix, source)[j]);
      }
    }
    add_times(wide_row(gram_, target)[target], factor, dot(target, source));
    for (std::size_t i = 0; i < gram_.rows(); ++i) wide_row(gram_, i)[target] = dot(target, i);
  }

  IntegerMatrix result() && { return narrowed(std::move(rows_)); }

 private:
  IntegerMatrix gram_;
  IntegerMatrix rows_;
};

}  // namespace

void shorten_together(IntegerMatrix& left, IntegerMatrix& right_transposed,
                      std::span<const Integer> divisors, const Context& context) {
  RowsWithGram p(std::move(left), context);
  RowsWithGram q(std::move(right_transposed), context);
  const auto step = [&](std::size_t i, std::size_t j) {
    const Integer q_weight = divisors[j] / divisors[std::min(i, j)];
    const Integer p_weight = divisors[i] / divisors[std::min(i, j)];
    const Integer slope = q_weight * q.dot(i, j) - p_weight * p.dot(i, j);
    const Integer curvature = q_weight * q_weight * q.dot(i, i) + p_weight * p_weight * p.dot(j, j);
    if (abs(slope) * 2 <= curvature) return;
    const Integer t = negated_quotient(slope, curvature, Remainder::centred);
    q.add(j, t * q_weight, i);
    p.add(i, -t * p_weight, j);
  };
  for (Integer sum = p.sum_of_squares() + q.sum_of_squares();;) {
    for (std::size_t i = 0; i < divisors.size(); ++i) {
      report_progress(context, "shortening the transforms",
                      static_cast<double>(i) / static_cast<double>(divisors.size()));
      for (std::size_t j = 0; j < divisors.size(); ++j) {
        if (i != j) step(i, j);
      }
    }
    const Integer before = std::exchange(sum, p.sum_of_squares() + q.sum_of_squares());
    if ((before - sum) * least_gain_denominator <= before) break;
  }
  left = std::move(p).result();
  right_transposed = std::move(q).result();
}

}  // namespace exalin::detail::forms
