#include "lattice/lll/small_lll.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "integer/storage/entries.hpp"
#include "lattice/lll/lll_proof.hpp"
#include "lattice/lll/lll_stages.hpp"
#include "lattice/lll/tuning.hpp"

namespace exalin::detail {
namespace {

// The real numbers within `radius` of `centre`. A result holds all exact results on its operands.
struct Ball {
  static Ball rounded(double centre, double radius) {
    return {centre, (radius + std::abs(centre) * 0x1p-52) * (1 + 0x1p-48) + 0x1p-500};
  }
  friend Ball operator-(Ball a, Ball b) {
    return rounded(a.centre - b.centre, a.radius + b.radius);
  }
  friend Ball operator*(Ball a, Ball b) {
    return rounded(a.centre * b.centre,
                   std::abs(a.centre) * b.radius + a.radius * (std::abs(b.centre) + b.radius));
  }
  // For a positive b.
  friend Ball operator/(Ball a, Ball b) {
    const double ratio = a.centre / b.centre;
    return rounded(ratio, (a.radius + std::abs(ratio) * b.radius) / (b.centre - b.radius));
  }
  [[nodiscard]] bool is_positive() const { return centre > radius; }
  [[nodiscard]] bool is_negative() const { return -centre > radius; }

  double centre = 0;
  double radius = 0;
};

// The rows, and beside them the transform, as integers in doubles.
class SmallBasis {
 public:
  enum class Verdict { reduced, not_reduced, unknown };

  static constexpr std::size_t most_rows = tuning::lll_small_capacity;
  static constexpr std::size_t most_cols = 2 * most_rows;
  // Scalar products, and each step on a row, are exact up to here.
  static constexpr std::size_t most_bits = 23;
  static_assert(most_cols <= 64);

  explicit SmallBasis(const IntegerMatrix& a) : n_(a.rows()), cols_(a.cols()) {
    visit_entries(a, [&](const auto* entry) {
      for (std::size_t i = 0; i < n_; ++i) {
        for (std::size_t j = 0; j < cols_; ++j)
          rows_[i][j] = static_cast<double>(word_of(*entry++));
        for (std::size_t j = 0; j < n_; ++j) rows_[i][cols_ + j] = i == j ? 1 : 0;
      }
    });
  }

  [[nodiscard]] Verdict judge(Ball delta) const {
    Square<Ball> mu;
    std::array<Ball, most_rows> norms;
    Verdict verdict = Verdict::reduced;
    const auto fails = [&](Ball margin) {
      if (!margin.is_positive()) verdict = Verdict::unknown;
      return margin.is_negative();
    };
    for (std::size_t i = 0; i < n_; ++i) {
      orthogonalise(i, mu, norms);
      for (std::size_t j = 0; j < i; ++j) {
        if (fails(Ball{0.5} - Ball{std::abs(mu[i][j].centre), mu[i][j].radius})) {
          return Verdict::not_reduced;
        }
      }
      if (i > 0 && fails(norms[i] - (delta - mu[i][i - 1] * mu[i][i - 1]) * norms[i - 1])) {
        return Verdict::not_reduced;
      }
      if (!norms[i].is_positive()) return Verdict::unknown;
    }
    return verdict;
  }

  // False if the rows seem dependent, or grow too long.
  bool reduce(double delta) {
    constexpr double slack = 0x1p-30;  // Keeps rounding errors from going round in circles at ties.
    constexpr std::size_t most_steps = 50'000;
    for (std::size_t i = 0; i < n_; ++i) {
      orthogonalise(i, mu_, norms_);
      if (!(norms_[i] > 0x1p-44 * scalar_product(i, i))) return false;
    }
    for (std::size_t k = 1, steps = 0; k < n_; ++steps) {
      for (std::size_t j = k; j-- > 0;) {
        if (std::abs(mu_[k][j]) > 0.5 + slack && !subtract_nearest(k, j)) return false;
      }
      if (norms_[k] >= (delta - slack - mu_[k][k - 1] * mu_[k][k - 1]) * norms_[k - 1]) {
        ++k;
      } else {
        if (steps > most_steps) return false;
        swap_with_previous(k);
        k = std::max<std::size_t>(k - 1, 1);
      }
    }
    return true;
  }

  [[nodiscard]] IntegerMatrix basis() const { return columns(0, cols_); }
  [[nodiscard]] IntegerMatrix transform() const { return columns(cols_, n_); }

 private:
  template <class Real>
  using Square = std::array<std::array<Real, most_rows>, most_rows>;

  [[nodiscard]] double scalar_product(std::size_t i, std::size_t k) const {
    double sum = 0;
    for (std::size_t j = 0; j < cols_; ++j) sum += rows_[i][j] * rows_[k][j];
    return sum;
  }

  template <class Real>
  void orthogonalise(std::size_t i, Square<Real>& mu, std::array<Real, most_rows>& norms) const {
    std::array<Real, most_rows> products;  // With the Gram-Schmidt vectors.
    for (std::size_t j = 0; j <= i; ++j) {
      Real product{scalar_product(i, j)};
      for (std::size_t t = 0; t < j; ++t) product = product - mu[j][t] * products[t];
      products[j] = product;
      if (j < i) mu[i][j] = product / norms[j];
    }
    norms[i] = products[i];
  }

  bool subtract_nearest(std::size_t k, std::size_t j) {
    constexpr auto limit = static_cast<double>(1 << most_bits);
    if (!(std::abs(mu_[k][j]) < limit)) return false;
    const auto factor =
        static_cast<double>(static_cast<std::int64_t>(mu_[k][j] + std::copysign(0.5, mu_[k][j])));
    bool is_short = true;
    for (std::size_t t = 0; t < cols_ + n_; ++t) {
      rows_[k][t] -= factor * rows_[j][t];
      is_short &= std::abs(rows_[k][t]) < limit;
    }
    for (std::size_t t = 0; t < j; ++t) mu_[k][t] -= factor * mu_[j][t];
    mu_[k][j] -= factor;
    return is_short;
  }

  void swap_with_previous(std::size_t k) {
    std::swap_ranges(rows_[k].begin(), rows_[k].begin() + cols_ + n_, rows_[k - 1].begin());
    std::swap_ranges(mu_[k].begin(), mu_[k].begin() + k - 1, mu_[k - 1].begin());
    const double old_mu = mu_[k][k - 1];
    const double norm = norms_[k] + old_mu * old_mu * norms_[k - 1];
    const double ratio = norms_[k - 1] / norm;
    mu_[k][k - 1] = old_mu * ratio;
    norms_[k] *= ratio;
    norms_[k - 1] = norm;
    for (std::size_t i = k + 1; i < n_; ++i) {
      const double old = mu_[i][k];
      mu_[i][k] = mu_[i][k - 1] - old_mu * old;
      mu_[i][k - 1] = old + mu_[k][k - 1] * mu_[i][k];
    }
  }

  [[nodiscard]] IntegerMatrix columns(std::size_t first, std::size_t count) const {
    IntegerMatrix a(n_, count);
    std::array<std::int64_t, most_cols> row;
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t j = 0; j < count; ++j)
        row[j] = static_cast<std::int64_t>(rows_[i][first + j]);
      a.set_row(i, std::span<const std::int64_t>(row.data(), count));
    }
    return a;
  }

  std::size_t n_;
  std::size_t cols_;
  std::array<std::array<double, most_cols + most_rows>, most_rows> rows_;
  Square<double> mu_;
  std::array<double, most_rows> norms_;
};

}  // namespace

std::optional<LllResult<IntegerMatrix>> small_lll(const IntegerMatrix& rows, const Rational& delta,
                                                  bool wants_transform, const Context& context) {
  const std::size_t n = rows.rows();
  if (n == 0 || n > std::min(rows.cols(), tuning::lll_small_rows) ||
      rows.cols() > SmallBasis::most_cols || rows.bit_length() > SmallBasis::most_bits ||
      delta.denominator().bit_length() > 53) {
    return std::nullopt;
  }
  const Ball bounds = Ball{static_cast<double>(word_of(delta.numerator()))} /
                      Ball{static_cast<double>(word_of(delta.denominator()))};
  SmallBasis basis(rows);
  // A second reduction starts from fresh Gram-Schmidt data.
  for (int reductions = 0;; ++reductions) {
    const SmallBasis::Verdict verdict = basis.judge(bounds);
    if (verdict == SmallBasis::Verdict::reduced ||
        (verdict == SmallBasis::Verdict::unknown &&
         proves_reduced(gram_of_rows(basis.basis(), context), delta, context))) {
      break;
    }
    if (reductions == 2 || !basis.reduce(bounds.centre)) return std::nullopt;
  }
  if (!wants_transform) return {{basis.basis(), std::nullopt, std::nullopt, std::nullopt}};
  return {{basis.basis(), basis.transform(), IntegerMatrix(0, n), std::nullopt}};
}

}  // namespace exalin::detail
