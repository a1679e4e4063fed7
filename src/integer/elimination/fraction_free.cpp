#include "integer/elimination/fraction_free.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/positions.hpp"
#include "core/step.hpp"
#include "integer/elimination/cofactors.hpp"
#include "integer/elimination/square_costs.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/storage/archiving.hpp"
#include "integer/storage/entries.hpp"
#include "ring/archiving.hpp"

namespace exalin::detail {
namespace {

std::size_t rows_of_one_task(double row_nanoseconds) {
  return static_cast<std::size_t>(tuning::fraction_free_task_nanoseconds / (row_nanoseconds + 1)) +
         1;
}

}  // namespace

FractionFreeSquare::FractionFreeSquare(const IntegerMatrix& a, const Context& context) {
  require_memory(context, static_cast<double>(a.rows()) / 3 * stored_bytes(a),
                 "fraction-free elimination");
  if (a.rows() == 0 || a.rows() > tuning::cofactor_adjugate_size) {
    factor(a, context);
    return;
  }
  ScaledInverse inverse = adjugate_by_minors(a, context);
  adjugate_ = std::move(inverse.numerators);
  determinant_ = std::move(inverse.denominator);
}

// The shortest entry, so that a few long ones spread as late as possible.
bool FractionFreeSquare::choose_pivot(std::size_t k) {
  std::size_t least = std::numeric_limits<std::size_t>::max();
  std::size_t row = k;
  std::size_t col = k;
  for (std::size_t i = k; i < lu_.size(); ++i) {
    for (std::size_t j = k; j < lu_.size(); ++j) {
      const std::size_t bits = bit_length_of(lu_[i][j]);
      if (bits == 0 || bits >= least) continue;
      least = bits;
      row = i;
      col = j;
    }
  }
  std::swap(lu_[k], lu_[row]);
  std::swap(equations_[k], equations_[row]);
  for (std::vector<Integer>& each : lu_) std::swap(each[k], each[col]);
  std::swap(unknowns_[k], unknowns_[col]);
  return !lu_[k][k].is_zero();
}

void FractionFreeSquare::update(Integer& entry, std::size_t k, const Integer& below,
                                const Integer& beside, const Context& context) const {
  if (bit_length_of(lu_[k][k]) > 1000) poll(context);
  fmpz_mul(raw(entry), raw(entry), raw(lu_[k][k]));
  fmpz_submul(raw(entry), raw(below), raw(beside));
  if (k > 0) fmpz_divexact(raw(entry), raw(entry), raw(lu_[k - 1][k - 1]));
}

void FractionFreeSquare::factor(const IntegerMatrix& a, const Context& context) {
  const std::size_t n = a.rows();
  const SquareCosts costs(a);
  const double whole = costs.fraction_free(0);
  nanoseconds_ = costs.fraction_free(1) - whole;
  lu_ = transpose(a, context).to_rows();
  equations_ = unknowns_ = all_positions(n);
  Step step(context, whole, "fraction-free factors", a);
  if (step.recall(lu_, equations_, unknowns_, determinant_)) return;
  std::size_t k = 0;
  std::size_t cleared = 0;  // Rows below pivot k.
  step.resume(lu_, equations_, unknowns_, k, cleared);
  const std::size_t grain = rows_of_one_task(2 * whole / static_cast<double>(n * n + 1));
  for (; k < n && (cleared != 0 || choose_pivot(k)); ++k, cleared = 0) {
    poll(context);
    while (k + 1 + cleared < n) {
      const std::size_t start = k + 1 + cleared;
      const std::size_t round =
          step.is_active() ? std::min<std::size_t>(n - start, thread_count(context)) : n - start;
      parallel_ranges(context, round, grain, [&](std::size_t first, std::size_t count) {
        for (std::vector<Integer>& row : std::span(lu_).subspan(start + first, count)) {
          for (std::size_t j = k + 1; j < n; ++j) update(row[j], k, row[k], lu_[k][j], context);
        }
      });
      cleared += round;
      step.reach();
    }
  }
  determinant_ = n == 0 ? 1 : lu_[std::min(k, n - 1)][std::min(k, n - 1)];
  if (is_odd_permutation(equations_) != is_odd_permutation(unknowns_)) determinant_ = -determinant_;
  step.finish(lu_, equations_, unknowns_, determinant_);
}

void FractionFreeSquare::solve(std::span<Integer> x, std::vector<Integer> b,
                               const Context& context) const {
  const std::size_t n = lu_.size();
  std::vector<Integer> y(n);
  for (std::size_t i = 0; i < n; ++i) y[i] = std::move(b[equations_[i]]);
  for (std::size_t k = 0; k < n; ++k) {
    for (std::size_t i = k + 1; i < n; ++i) update(y[i], k, lu_[i][k], y[k], context);
  }
  if (n != 0 && determinant_.sign() != lu_[n - 1][n - 1].sign()) y[n - 1] = -y[n - 1];
  for (std::size_t i = std::max<std::size_t>(n, 1) - 1; i-- > 0;) {
    poll(context);
    y[i] *= determinant_;
    for (std::size_t j = i + 1; j < n; ++j) fmpz_submul(raw(y[i]), raw(lu_[i][j]), raw(y[j]));
    fmpz_divexact(raw(y[i]), raw(y[i]), raw(lu_[i][i]));
  }
  for (std::size_t i = 0; i < n; ++i) x[unknowns_[i]] = std::move(y[i]);
}

IntegerMatrix FractionFreeSquare::times_adjugate(const IntegerMatrix& b,
                                                 const Context& context) const {
  if (adjugate_) return multiply(b, *adjugate_, saving_without_progress(context));
  const std::size_t n = lu_.size();
  require_memory(context,
                 integer_matrix_bytes(b.rows(), n, static_cast<double>(determinant_.bit_length())),
                 "the solution");
  IntegerMatrix x = IntegerMatrixAccess::zero(b.rows(), n, sizeof(Integer));
  const double whole = nanoseconds_ * static_cast<double>(b.rows());
  const std::size_t grain = rows_of_one_task(nanoseconds_);
  const auto solve_round = [&](std::size_t done, std::size_t round) {
    parallel_ranges(context, round, grain, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = done + first; i < done + first + count; ++i) {
        solve({entries<Integer>(x) + i * n, n}, b.row(i), context);
      }
    });
  };
  Step step(context, whole, "fraction-free solving", lu_, equations_, unknowns_, b);
  const unsigned threads = thread_count(context);
  step.run_in_rounds(b.rows(),
                     std::max<std::size_t>(threads, step.piece_length(b.rows(), whole, threads)),
                     solve_round, x);
  return narrowed(std::move(x));
}

Integer fraction_free_determinant(const IntegerMatrix& a, const Context& context) {
  const std::size_t most = entry_bytes(a) == sizeof(Integer) ? tuning::cofactor_determinant_size
                                                             : tuning::cofactor_adjugate_size;
  if (a.rows() <= most) return determinant_by_minors(a, context);
  return FractionFreeSquare(a, context).determinant();
}

}  // namespace exalin::detail
