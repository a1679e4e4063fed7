#include "lattice/lll/gradual_lll.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "core/step.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/lll/lll_pass.hpp"
#include "lattice/lll/tuning.hpp"

namespace exalin::detail {
namespace {

// A lattice at one level of the recursion.
struct GainLevel {
  void transfer(Archive& archive) {
    archive(lattice.rows, lattice.anchor, lattice.gain, keeps_transform, transform);
  }

  AnchoredRows lattice;
  bool keeps_transform = true;
  std::optional<IntegerMatrix> transform = std::nullopt;  // Nothing stands for the identity.
};

// A / 2^bits, rounded towards zero, without the columns that vanish.
IntegerMatrix leading_bits(const IntegerMatrix& a, long bits) {
  IntegerMatrix result = IntegerMatrixAccess::zero(a.rows(), a.cols(), sizeof(Integer));
  std::vector<bool> survives(a.cols());
  visit_entries(a, [&](const auto* all) {
    Integer* target = entries<Integer>(result);
    for (std::size_t i = 0; i < a.rows(); ++i) {
      for (std::size_t j = 0; j < a.cols(); ++j, ++all, ++target) {
        const Integer& entry = *all;
        fmpz_tdiv_q_2exp(raw(*target), raw(entry), static_cast<ulong>(bits));
        if (!target->is_zero()) survives[j] = true;
      }
    }
  });
  std::vector<std::size_t> cols = all_positions(a.cols());
  std::erase_if(cols, [&](std::size_t j) { return !survives[j]; });
  return narrowed(cols.size() < a.cols() ? select_columns(result, cols) : std::move(result));
}

// As much of a lattice as a rise of the gain by `rise` depends on.
AnchoredRows compressed(const AnchoredRows& lattice, long rise, long loss) {
  const long guard_bits = std::min(38 + loss, 54L);
  const std::vector<long> rows = row_bit_lengths(lattice.rows);
  const std::vector<long> anchor = row_bit_lengths(lattice.anchor);
  long shortest = -no_bits;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    shortest = std::min(shortest, std::max(rows[i] + lattice.gain, anchor[i]));
  }
  const long anchor_cut = std::max(0L, shortest - guard_bits);
  const long row_cut = std::max(0L, shortest - guard_bits - rise - lattice.gain);
  return {leading_bits(lattice.rows, row_cut), leading_bits(lattice.anchor, anchor_cut),
          lattice.gain + row_cut - anchor_cut};
}

// Whether a higher gain would change nothing, as each row is zero or drowns its anchor.
bool is_settled(const AnchoredRows& lattice) {
  const std::vector<long> rows = row_bit_lengths(lattice.rows);
  const std::vector<long> anchor = row_bit_lengths(lattice.anchor);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i] != no_bits && rows[i] + lattice.gain < anchor[i] + tuning::lll_greatest_loss) {
      return false;
    }
  }
  return true;
}

// What the passes so far have shown.
struct GainPace {
  void transfer(Archive& archive) { archive(risen, loss, planned_loss, stalls); }

  double risen = 0;
  long loss = 0;
  long planned_loss = tuning::lll_planned_loss;
  int stalls = 0;  // Passes in a row that could not raise the gain.
};

double reduction_nanoseconds(std::size_t rows, double bits) {
  return tuning::lll_bit_nanoseconds * std::pow(rows, 3) * bits;
}

class GainRaiser {
 public:
  GainRaiser(double delta, long expected_rise, const Context& context)
      : delta_(delta),
        expected_rise_(static_cast<double>(expected_rise)),
        context_(context),
        quiet_(without_progress(context)) {}

  // All of these return false if doubles were too short.

  // For rows without an anchor.
  bool reduce_directly(GainLevel& level) {
    const std::optional<LllPass> pass = try_pass(level, early_delta(level), false);
    if (!pass || !pass->is_complete) return false;
    accept(level, *pass);
    return finish(level);
  }

  bool reduce(GainLevel& level) {
    pace_.loss = 0;
    const auto raise = [&] {
      const auto bits = static_cast<long>(
          std::max(level.lattice.rows.bit_length(), level.lattice.anchor.bit_length()));
      return raise_by_part(level, bits / tuning::lll_parts, -no_bits);
    };
    return raise_until(level, -no_bits, raise) && finish(level);
  }

 private:
  static constexpr int most_stalls = 8;

  void apply(GainLevel& level, const ScaledTransform& transform) const {
    level.lattice.rows = transform.times(level.lattice.rows, quiet_);
    level.lattice.anchor = transform.times(level.lattice.anchor, quiet_);
    if (!level.keeps_transform) return;
    if (!level.transform && !transform.scales.empty()) {
      level.transform = IntegerMatrix::identity(transform.matrix.rows());
    }
    level.transform =
        level.transform ? transform.times(*level.transform, quiet_) : transform.matrix;
  }

  std::optional<LllPass> try_pass(const GainLevel& level, double delta, bool finishes) const {
    report_progress(context_, "LLL", pace_.risen / std::max(expected_rise_, 1.1 * pace_.risen));
    return lll_pass(level.lattice, delta, finishes, saving_without_progress(context_));
  }

  void accept(GainLevel& level, const LllPass& pass) {
    if (pass.transform) apply(level, *pass.transform);
    pace_.loss = pass.loss;
  }

  double early_delta(const GainLevel& level) const {
    const bool is_rough = level.lattice.rows.rows() <= tuning::lll_most_rough_rows &&
                          2 * pace_.loss < tuning::lll_planned_loss;
    return is_rough ? std::min(delta_, tuning::lll_rough_delta) : delta_;
  }

  bool finish(GainLevel& level) {
    for (int attempt = 0; attempt < most_stalls; ++attempt) {
      const std::optional<LllPass> pass = try_pass(level, delta_, true);
      if (!pass) return false;
      accept(level, *pass);
      if (pass->is_complete && !pass->has_swapped) return true;
    }
    return false;
  }

  // A rise that is too much for doubles is halved. Only at no rise is an incomplete pass of use.
  bool raise_by_one_pass(GainLevel& level, long most) {
    constexpr long least_rise = 4;
    const long start = level.lattice.gain;
    for (long rise = std::min(most, std::max(pace_.planned_loss - pace_.loss, least_rise));;
         rise /= 2) {
      level.lattice.gain = start + rise;
      const std::optional<LllPass> pass = try_pass(level, early_delta(level), false);
      if (pass && (pass->is_complete || rise == 0)) {
        accept(level, *pass);
        pace_.risen += static_cast<double>(rise);
        pace_.stalls = rise > 0 ? 0 : pace_.stalls + 1;
        return pace_.stalls < most_stalls;
      }
      if (rise == 0) return false;
      if (pass) pace_.planned_loss = std::max(pace_.planned_loss - 2, tuning::lll_planned_loss / 2);
    }
  }

  // Calls `raise` until it fails, the gain is at the goal, or the level is settled.
  template <class Raise>
  bool raise_until(GainLevel& level, long goal, const Raise& raise) {
    const double rise = std::min(expected_rise_, static_cast<double>(goal - level.lattice.gain));
    Step step(context_, reduction_nanoseconds(level.lattice.rows.rows(), rise), "LLL gain", level,
              pace_, goal, delta_);
    bool succeeds = true;
    if (step.recall(level, pace_, succeeds)) return succeeds;
    // These two change while an inner step is under way, so the state has copies.
    GainPace pace = pace_;
    long gain = level.lattice.gain;
    step.resume(level, pace, gain);
    pace_ = pace;
    level.lattice.gain = gain;
    while (succeeds && level.lattice.gain < goal && !is_settled(level.lattice)) {
      succeeds = raise();
      pace = pace_;
      gain = level.lattice.gain;
      if (succeeds) step.reach();
    }
    step.finish(level, pace_, succeeds);
    return succeeds;
  }

  // Raises the gain by about `part`, and by at most `most`.
  bool raise_by_part(GainLevel& level, long part, long most) {
    if (part < tuning::lll_least_part_bits) return raise_by_one_pass(level, most);
    const long rise = std::min(part, most);
    GainLevel inner{compressed(level.lattice, rise, pace_.loss)};
    const long goal = inner.lattice.gain + rise;
    const bool succeeds = raise_until(inner, goal, [&] {
      return raise_by_part(inner, (rise + tuning::lll_parts - 1) / tuning::lll_parts,
                           goal - inner.lattice.gain);
    });
    if (inner.transform) apply(level, {std::move(*inner.transform)});
    level.lattice.gain += rise;
    return succeeds;
  }

  double delta_;
  double expected_rise_;
  const Context& context_;
  Context quiet_;
  GainPace pace_;
};

// Shorter rows first, if they are much shorter.
std::vector<std::size_t> order_by_length(const IntegerMatrix& rows) {
  constexpr long class_bits = 8;
  const std::vector<long> lengths = row_bit_lengths(rows);
  const long longest = std::ranges::max(lengths);
  std::vector<std::size_t> order = all_positions(rows.rows());
  std::ranges::stable_sort(order, {},
                           [&](std::size_t i) { return (lengths[i] - longest) / class_bits; });
  return order;
}

GradualReduction reduce_gradually(const IntegerMatrix& rows, const GradualOptions& options,
                                  const Context& context) {
  const std::size_t n = rows.rows();
  const std::vector<std::size_t> order = order_by_length(rows);
  GainLevel level{{select_rows(rows, order), IntegerMatrix(n, 0)}, options.wants_transform};
  if (options.wants_transform) level.transform = select_rows(IntegerMatrix::identity(n), order);

  const long expected_rise = static_cast<long>(rows.bit_length()) + 2 * tuning::lll_greatest_loss;
  GainRaiser raiser(options.delta, expected_rise, context);
  bool is_complete = options.expects_independence && raiser.reduce_directly(level);
  if (!is_complete) {
    level.lattice.anchor = IntegerMatrix::identity(n);
    level.lattice.gain = -static_cast<long>(level.lattice.rows.bit_length());
    is_complete = raiser.reduce(level);
  }
  return {std::move(level.lattice.rows), std::move(level.transform).value_or(IntegerMatrix()),
          is_complete};
}

}  // namespace

double lll_nanoseconds(const IntegerMatrix& a) {
  return reduction_nanoseconds(a.rows(), static_cast<double>(a.bit_length() + a.rows()));
}

GradualReduction gradual_lll(const IntegerMatrix& rows, const GradualOptions& options,
                             const Context& context) {
  return remembered(
      context, lll_nanoseconds(rows), "LLL",
      [&] { return reduce_gradually(rows, options, context); }, rows, options.delta,
      options.wants_transform, options.expects_independence);
}

}  // namespace exalin::detail
