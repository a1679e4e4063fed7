#include "integer/local/prime_exponents.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/step.hpp"
#include "integer/lifting/work_sharing.hpp"
#include "integer/local/schur_lifting.hpp"
#include "integer/local/tuning.hpp"
#include "integer/storage/entries.hpp"
#include "integer/structure/contents.hpp"
#include "ring/factor.hpp"

// Chooses the precision. Elimination starts with a modulus at which the product is fast. If that
// leaves a narrow remainder, the remainder alone is lifted and treated in the same way. Otherwise
// the elimination is repeated at twice the precision or more.

namespace exalin::detail {
namespace {

using Cut = LocalElimination::Cut;

// The largest k with p^k <= bound, or 1.
std::size_t precision_within(const Integer& prime, const Integer& bound) {
  std::size_t precision = 1;
  for (Integer next = prime * prime; next <= bound; next *= prime) ++precision;
  return precision;
}

class ExponentSearch {
 public:
  ExponentSearch(const IntegerMatrix& a, const Integer& prime, ExponentGoal goal,
                 const Context& context)
      : a_(a),
        prime_(prime),
        goal_(std::move(goal)),
        context_(context),
        fast_precision_(precision_within(
            prime, prime == 2 ? tuning::fast_power_of_two
                              : executor_of(context).cheapest_primes().largest_unsplit)) {}

  ExponentCounts run() {
    const double nanoseconds = elimination_nanoseconds(a_, context_);
    bool lacks_rank = goal_.prove_rank != nullptr;
    Step step(context_, nanoseconds, "exponents", a_, prime_, goal_.divisors, goal_.exponent_end,
              lacks_rank);
    std::optional<ExponentCounts> counts;
    if (step.recall(counts)) return *counts;
    // Modulo 2 and 3 themselves, an elimination costs next to nothing and is often enough.
    std::size_t precision =
        std::min(prime_ <= 3 ? 1 + likely_common_exponent() : fast_precision_, goal_.exponent_end);
    std::size_t divisors = goal_.divisors;
    if (is_worth_distributing(context_, nanoseconds)) {
      distributed_ = dynamic_cast<ExponentCounter*>(context_.executor);
    }
    step.resume(precision, divisors, lacks_rank);
    goal_.divisors = divisors;
    if (!lacks_rank) goal_.prove_rank = nullptr;
    while (!(counts = try_precision(precision))) {
      precision = std::min(raise(precision), goal_.exponent_end);
      divisors = goal_.divisors;
      lacks_rank = goal_.prove_rank != nullptr;
      step.reach();
    }
    step.finish(counts);
    return *counts;
  }

 private:
  [[nodiscard]] std::size_t likely_common_exponent() const {
    const Integer content =
        content_of(rows_between(a_, 0, std::min<std::size_t>(a_.rows(), 8)), context_);
    return std::min(exponent_in(content, prime_), fast_precision_ - 1);
  }

  std::optional<ExponentCounts> try_precision(std::size_t precision) {
    if (distributed_ != nullptr) {
      ExponentCounts counts =
          distributed_->count_exponents(a_, prime_, precision, goal_.divisors, context_);
      if (is_reached(counts, precision)) return counts;
      // Beyond one word, a few deep divisors are far cheaper to lift on one process.
      const bool is_deep = power(prime_, raise(precision)).bit_length() > 64;
      if (!is_deep || a_.cols() - total(counts) > a_.cols() / 8) return std::nullopt;
      distributed_ = nullptr;
    }
    LocalElimination factors(a_, prime_, precision, goal_.divisors, context_);
    if (is_reached(factors.counts(), precision)) return factors.counts();
    const std::optional<Cut> cut = cut_worth_lifting(factors);
    if (!cut) return std::nullopt;
    factors.cut_to(*cut, context_);
    return lift_remainder(factors);
  }

  bool is_reached(const ExponentCounts& counts, std::size_t precision) {
    if (total(counts) >= goal_.divisors || precision >= goal_.exponent_end) return true;
    if (!goal_.prove_rank || precision < fast_precision_) return false;
    goal_.divisors = std::exchange(goal_.prove_rank, nullptr)();
    return total(counts) >= goal_.divisors;
  }

  // A modulus costs about the same up to the end of its word, so the words are filled.
  [[nodiscard]] std::size_t raise(std::size_t precision) const {
    if (precision < fast_precision_) return fast_precision_;
    for (const Integer& bound : {Integer(std::uint64_t{1} << 32), Integer(~std::uint64_t{0})}) {
      const std::size_t filled = precision_within(prime_, bound);
      if (filled > precision) return filled;
    }
    return 2 * precision;
  }

  // Lifting half of the columns by a full modulus a step costs about as much as starting again.
  [[nodiscard]] std::optional<Cut> cut_worth_lifting(const LocalElimination& factors) const {
    const auto digits = static_cast<double>(std::max(factors.precision(), fast_precision_));
    std::optional<Cut> best;
    double least_cost = static_cast<double>(a_.cols()) / 2;
    for (const Cut& cut : factors.cuts()) {
      const std::size_t columns = a_.cols() - cut.pivots + tuning::lifting_overhead_columns;
      const double steps = digits / static_cast<double>(factors.precision() - cut.exponent);
      const double cost = steps * static_cast<double>(columns);
      if (cost < least_cost) {
        least_cost = cost;
        best = cut;
      }
    }
    return best;
  }

  ExponentCounts lift_remainder(const LocalElimination& factors) {
    SchurLifting lifting(a_, factors, context_);
    const std::size_t pivots = total(factors.counts());
    for (std::size_t precision = factors.precision();;) {
      precision += std::max(factors.precision(), precision / 2);
      precision = std::min(precision, goal_.exponent_end);
      lifting.lift_to(precision, context_);
      const auto [exponent, cofactor] = lifting.complement_modulo(precision, context_);
      ExponentCounts counts = factors.counts();
      if (exponent < precision) {
        const ExponentCounts later =
            count_exponents(cofactor, prime_, {goal_.divisors - pivots, precision - exponent},
                            without_progress(context_));
        counts.resize(exponent);
        counts.insert(counts.end(), later.begin(), later.end());
      }
      if (is_reached(counts, precision)) return counts;
    }
  }

  const IntegerMatrix& a_;
  const Integer& prime_;
  ExponentGoal goal_;
  const Context& context_;
  std::size_t fast_precision_;
  ExponentCounter* distributed_ = nullptr;
};

}  // namespace

ExponentCounts count_exponents(const IntegerMatrix& a, const Integer& prime, ExponentGoal goal,
                               const Context& context) {
  if (goal.divisors == 0) return {};
  if (a.cols() <= a.rows()) return ExponentSearch(a, prime, std::move(goal), context).run();
  require_memory(context, 2 * stored_bytes(a), "elimination modulo a prime power");
  return count_exponents(transpose(a, context), prime, std::move(goal), context);
}

double elimination_nanoseconds(const IntegerMatrix& a, const Context& context) {
  const auto cells = static_cast<double>(a.rows()) * static_cast<double>(a.cols());
  const auto depth = static_cast<double>(std::min(a.rows(), a.cols()));
  return cells * (executor_of(context).costs(Layout::u16).multiply_add * depth + 20);
}

std::size_t total(const ExponentCounts& counts) {
  return std::accumulate(counts.begin(), counts.end(), std::size_t{0});
}

}  // namespace exalin::detail
