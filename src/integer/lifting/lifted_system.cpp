#include "integer/lifting/lifted_system.hpp"

#include <algorithm>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/pinned.hpp"
#include "core/positions.hpp"
#include "core/random_streams.hpp"
#include "integer/lifting/lifting_batch.hpp"
#include "integer/lifting/shared_lifting.hpp"
#include "integer/lifting/tuning.hpp"
#include "integer/product/digits.hpp"
#include "integer/product/product.hpp"
#include "integer/product/tuning.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

// Rough nanoseconds for one right side, if most entries of A have this length.
struct LiftingCost {
  LiftingCost(const IntegerMatrix& a, std::size_t bits) {
    const std::size_t terms = a.rows() * (a.rows() + a.cols() * (1 + bits / digit_bits));
    const std::size_t steps = a.rows() * (bits + std::bit_width(a.rows()) / 2) / 6;
    step = tuning::thin_digit_product_nanoseconds * static_cast<double>(terms);
    whole = step * static_cast<double>(steps);
  }

  double step;
  double whole;
};

}  // namespace

std::optional<Integer> clear_denominators(std::span<Integer> row, const Integer& modulus,
                                          const Integer& numerator_bound,
                                          const Integer& denominator_bound) {
  Integer denominator = 1;
  for (std::size_t j = 0; j < row.size(); ++j) {
    if (denominator != 1) fmpz_smod(raw(row[j]), raw(row[j] * denominator), raw(modulus));
    if (fmpz_cmpabs(raw(row[j]), raw(numerator_bound)) < 0) continue;
    const auto fraction = reconstruct_rational(row[j], modulus, numerator_bound, denominator_bound);
    if (!fraction) return std::nullopt;
    denominator *= fraction->denominator();
    if (denominator >= denominator_bound) return std::nullopt;
    for (Integer& earlier : row.first(j)) earlier *= fraction->denominator();
    row[j] = fraction->numerator();
  }
  return denominator;
}

std::shared_ptr<SharedLifter> LiftedSystem::begin_sharing(const IntegerMatrix& a,
                                                          const Integer& prime,
                                                          const Context& context) {
  if (work_sharing(context) == nullptr) return nullptr;
  if (!is_worth_sharing(context, LiftingCost(a, a.bit_length()).whole)) return nullptr;
  return std::make_shared<SharedLifter>(*work_sharing(context), a, prime);
}

LiftedSystem::LiftedSystem(IntegerMatrix a, ConstMatrixView inverse, const Context& context,
                           std::shared_ptr<SharedLifter> begun)
    : rank_(a.rows()),
      growth_bits_(a.bit_length() + std::bit_width(rank_)),
      shared_lifter_(begun ? std::move(begun) : begin_sharing(a, inverse.ring().size(), context)) {
  const BulkAndOutliers parts(a);
  const std::size_t bits = parts.bulk_bits();
  minor_bits_ = rank_ * (bits + std::bit_width(rank_) / 2) + growth_bits_;
  const LiftingCost cost(a, bits);
  nanoseconds_ = cost.whole;
  if (context.checkpoint != nullptr) {
    matrix_ = a;
    key_ = digest_of("system", a);
  }
  if (inverse.ring().size() < (1 << 15) && bits <= tuning::long_step_bits &&
      rank_ * (bits + 16) <= most_digit_terms) {
    lifter_ = short_step_lifter(parts, inverse, context);
  } else {
    lifter_ = long_step_lifter(std::move(a), inverse, bits, without_progress(context));
  }
  if (shared_lifter_) shared_lifter_->join(*lifter_, cost.step);
}

double LiftedSystem::step_estimate(std::size_t rows) const {
  return matrix_ ? nanoseconds_ * static_cast<double>(rows + 3) / 4 : 0;
}

std::optional<RationalMatrix> LiftedSystem::solve(const IntegerMatrix& b,
                                                  const Context& context) const {
  if (b.is_zero()) return RationalMatrix(b.rows(), rank_);
  Step step(context, step_estimate(b.rows()), "solving", key_, b);
  std::optional<RationalMatrix> x;
  if (step.recall(x)) return x;
  x = solve_anew(b, step, context);
  step.finish(x);
  return x;
}

std::optional<RationalMatrix> LiftedSystem::solve_anew(const IntegerMatrix& b, Step& step,
                                                       const Context& context) const {
  const std::size_t rows = b.rows();
  const Context quiet = without_progress(context);
  const bool is_direct = rows <= pinned(context, "direct right sides", tuning::direct_right_sides);
  Fractions sample(is_direct ? rows : 1, rank_);
  Fractions result(0, rank_);  // It gets its rows once the sample is solved.
  std::size_t first = 0;
  step.resume(sample, result, first);
  if (result.denominators.empty()) {
    const Context drawing{.seed = stream_seed(context.seed, RandomUse::lifting_sample)};
    const IntegerMatrix sampled =
        is_direct
            ? b
            : multiply(random_integer_matrix(1, rows, lifting_weight_bits, drawing), b, quiet);
    const bool is_shared = shared_lifter_ && is_worth_sharing(context, long_step);
    if (!Batch(*this, is_shared ? *shared_lifter_ : *lifter_, sampled, 1, sample, 0, context)
             .solve_blindly()) {
      return std::nullopt;
    }
    if (is_direct) {
      return RationalMatrix(narrowed(std::move(sample.numerators)), sample.denominators, context);
    }
    require_memory(context,
                   stored_bytes(b) + static_cast<double>(rows) * stored_bytes(sample.numerators),
                   "the solution");
    result = Fractions(rows, rank_);
  }
  // With the denominator known, half of the digits are enough, and no fraction has to be found.
  while (first < rows) {
    if (!solve_next_rows(b, sample, result, first, context)) return std::nullopt;
    step.reach();
  }
  return RationalMatrix(narrowed(std::move(result.numerators)), std::move(result.denominators),
                        context);
}

LiftedSystem::SomeRows LiftedSystem::solve_where_short(const IntegerMatrix& b, std::size_t bits,
                                                       const Context& context) const {
  const Context quiet = without_progress(context);
  Fractions all(b.rows(), rank_);
  const std::size_t round = tuning::lifted_rows * thread_count(context);
  for (std::size_t first = 0; first < b.rows(); first += round) {
    const IntegerMatrix some = rows_between(b, first, std::min(b.rows(), first + round));
    Batch(*this, *lifter_, some, 1, all, first, quiet).solve_where_short(bits);
  }
  std::vector<std::size_t> rows = all_positions(b.rows());
  std::erase_if(rows, [&](std::size_t i) { return all.denominators[i].is_zero(); });
  std::erase(all.denominators, 0);
  return {rows, {narrowed(select_rows(all.numerators, rows)), std::move(all.denominators), quiet}};
}

bool LiftedSystem::solve_rows(const IntegerMatrix& b, const Integer& multiplier, std::size_t size,
                              Fractions& result, std::size_t first_row,
                              const Context& context) const {
  return Batch(*this, *lifter_, b, multiplier, result, first_row, context)
      .solve_nearly_integral(size);
}

bool LiftedSystem::solve_next_rows(const IntegerMatrix& b, const Fractions& sample,
                                   Fractions& result, std::size_t& first,
                                   const Context& context) const {
  const Integer& multiplier = sample.denominators.front();
  const std::size_t size = sample.numerators.bit_length();
  const bool is_shared = shared_lifter_ && is_worth_sharing(context, long_step);
  const std::size_t processes = is_shared ? shared_lifter_->processes() : 1;
  const std::size_t count =
      std::min(b.rows() - first, tuning::lifted_rows * thread_count(context) * processes);
  std::vector<IntegerMatrix> batches;
  const auto edge = [&](std::size_t part) {
    return first + (count * part + processes - 1) / processes;
  };
  for (std::size_t part = 0; part < processes; ++part) {
    batches.push_back(rows_between(b, edge(part), edge(part + 1)));
  }
  const auto solve_first = [&] {
    return solve_rows(batches[0], multiplier, size, result, first, context);
  };
  const bool is_solved = is_shared ? shared_lifter_->solve_batches(batches, multiplier, size,
                                                                   result, first, solve_first)
                                   : solve_first();
  first += count;
  return is_solved;
}

}  // namespace exalin::detail
