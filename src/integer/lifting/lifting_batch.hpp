#pragma once
#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/random_streams.hpp"
#include "core/step.hpp"
#include "integer/lifting/lifted_system.hpp"
#include "integer/storage/archiving.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/tuning.hpp"
#include "ring/archiving.hpp"

namespace exalin::detail {

// Random combinations of entries or rows have weights of this length. A combination then has the
// common denominator of its terms, but for a factor that is usually 1 and hardly ever long.
inline constexpr std::size_t lifting_weight_bits = 8;
// A fraction that leaves this many bits of the modulus unused is hardly a coincidence.
inline constexpr std::size_t lifting_spare_bits = 20;

// Some rows of multiplier * B, on their way to the rows of a solution from `first_row` on.
//
// What it saves is X modulo M, which serves any prime and any number of processes: the rest of X
// solves the system whose right side is (B - XA) / M.
class LiftedSystem::Batch {
 public:
  Batch(const LiftedSystem& system, const Lifter& lifter, const IntegerMatrix& b,
        const Integer& multiplier, Fractions& result, std::size_t first_row, const Context& context)
      : system_(system),
        context_(context),
        quiet_(without_progress(context)),
        result_(result),
        first_row_(first_row),
        rows_(b.rows()),
        b_bits_(b.bit_length()),
        multiplier_(multiplier),
        base_(lifter.base()),
        step_bits_(fmpz_dlog(raw(base_)) / std::log(2.0)),
        step_(context, system.step_estimate(rows_), "lifting", system.key_, b, multiplier) {
    const bool resumes = step_.resume_with([this](Archive& archive) { transfer_known(archive); });
    expansion_ =
        resumes ? lifter.start(rest_of(b), 1, quiet_) : lifter.start(b, multiplier, quiet_);
  }

  // Lifts until a random combination of the entries shows a fraction. False if there is no
  // solution.
  bool solve_blindly() {
    Random random = random_stream(context_.seed, RandomUse::lifting_weights);
    std::vector<std::int16_t> weights(rows_ * system_.rank_);
    for (auto& weight : weights)
      weight = static_cast<std::int16_t>(random.below(1 << lifting_weight_bits) + 1);
    Integer known_sum;
    for (std::size_t i = 0; i < known_.size(); ++i) known_sum += known_[i] * weights[i];
    bool is_first_candidate = true;
    const std::size_t expected_bits = 2 * system_.minor_bits_ + b_bits_ + 3 * lifting_spare_bits;
    for (std::size_t bits = 3 * lifting_spare_bits;;
         bits = precision() + precision() / 8 + lifting_spare_bits) {
      if (!lift(bits, "finding a denominator", expected_bits)) return false;
      if (expansion_->is_exact()) return read_integers();
      const Integer combination =
          known_sum + known_modulus_ * expansion_->weighted_sum(weights, base_);
      const Integer modulus = modulus_after(expansion_->steps());
      const Integer bound = power_of_two((modulus.bit_length() - lifting_spare_bits) / 2);
      const auto sample = reconstruct_rational(combination, modulus, bound, bound);
      if (!sample) continue;

      // Numerators take about half of the digits that finding the denominator did.
      const std::size_t size = sample->numerator().bit_length();
      const std::size_t needed = bits_to_prove(size);
      if (!lift(needed, "finding a denominator", expected_bits)) return false;
      if (expansion_->is_exact()) return read_integers();
      const std::size_t steps = is_first_candidate ? steps_for(needed) : expansion_->steps();
      if (read_fractions(steps, sample->denominator(), size)) return true;
      is_first_candidate = false;
    }
  }

  // For a solution that is probably integral, or nearly so, with entries of this length.
  bool solve_nearly_integral(std::size_t size) {
    for (std::size_t bits = bits_to_prove(size);;
         bits = precision() + precision() / 8 + lifting_spare_bits) {
      if (!lift(bits, "lifting", bits)) return false;
      if (expansion_->is_exact()) return read_integers();
      if (read_fractions(expansion_->steps(), 1, size)) return true;
    }
  }

  // Leaves the denominator 0 in the rows that it does not solve.
  void solve_where_short(std::size_t bits) {
    if (!lift(bits + std::max(system_.growth_bits_, b_bits_), "lifting", bits)) return;
    static_cast<void>(expansion_->is_exact() ? read_integers()
                                             : read_fractions(expansion_->steps(), 1, 0, true));
  }

 private:
  [[nodiscard]] static Integer power_of_two(std::size_t bits) { return Integer(1) << bits; }

  [[nodiscard]] std::size_t steps_for(std::size_t bits) const {
    bits -= std::min(bits, known_bits());
    return static_cast<std::size_t>(static_cast<double>(bits + 1) / step_bits_) + 1;
  }
  [[nodiscard]] std::size_t known_bits() const { return known_modulus_.bit_length() - 1; }
  [[nodiscard]] Integer modulus_after(std::size_t steps) const {
    return known_modulus_ * power(base_, steps);
  }
  [[nodiscard]] std::size_t precision() const {
    return known_bits() +
           static_cast<std::size_t>(static_cast<double>(expansion_->steps()) * step_bits_);
  }
  [[nodiscard]] std::size_t bits_to_prove(std::size_t size) const {
    return size + std::max(system_.growth_bits_ + lifting_weight_bits, lifting_spare_bits);
  }

  void transfer_known(Archive& archive) {
    if (archive.is_loading()) return archive(known_, known_modulus_);
    std::vector<Integer> values(rows_ * system_.rank_);
    read_residues(values, expansion_->steps(), 1, 0);
    archive(values, modulus_after(expansion_->steps()));
  }

  [[nodiscard]] IntegerMatrix rest_of(const IntegerMatrix& b) const {
    Fractions x(rows_, system_.rank_);
    std::ranges::copy(known_, x.row(0).data());
    IntegerMatrix rest = subtract(scale(b, multiplier_, quiet_),
                                  multiply(x.numerators, *system_.matrix_, quiet_), quiet_);
    for (std::size_t i = 0; i < rows_; ++i) {
      std::vector<Integer> row = rest.row(i);
      for (Integer& entry : row) fmpz_divexact(raw(entry), raw(entry), raw(known_modulus_));
      rest.set_row(i, row);
    }
    return narrowed(std::move(rest));
  }

  bool lift(std::size_t bits, std::string_view phase, std::size_t expected_bits) {
    const std::size_t steps = steps_for(bits);
    const double bytes = 3 * integer_matrix_bytes(rows_, system_.rank_, static_cast<double>(bits));
    expansion_->steps() != 0 ? step_.require_memory(context_, bytes, "lifting")
                             : require_memory(context_, bytes, "lifting");
    expansion_->reserve(steps);
    while (expansion_->steps() < steps && !expansion_->is_exact()) {
      const double done =
          std::min(1.0, static_cast<double>(precision()) / static_cast<double>(expected_bits));
      report_progress(context_, phase,
                      (static_cast<double>(first_row_) + done * static_cast<double>(rows_)) /
                          static_cast<double>(result_.numerators.rows()));
      if (expansion_->steps() != 0) step_.reach();
      if (!expansion_->step(quiet_)) return false;
    }
    return true;
  }

  [[nodiscard]] std::span<Integer> own_entries() const {
    return {result_.row(first_row_).data(), rows_ * system_.rank_};
  }

  // Reads factor * X, row by row, centred modulo the modulus after these steps.
  void read_residues(std::span<Integer> all, std::size_t steps, const Integer& factor,
                     const Integer& modulus) {
    const bool is_scaled =
        expansion_->prepare_to_read(steps, known_.empty() ? factor : 1, quiet_) && known_.empty();
    const std::size_t width =
        std::min(system_.rank_, 8 * tuning::integer_task_entries / (steps + 64) + 1);
    const std::size_t pieces = (system_.rank_ + width - 1) / width;
    parallel_ranges(
        context_, rows_ * pieces, rows_per_task(width, 32 * steps), [&](auto first, auto count) {
          for (std::size_t task = first; task < first + count; ++task) {
            const std::size_t col = task % pieces * width;
            const std::size_t start = task / pieces * system_.rank_ + col;
            const auto values = all.subspan(start, std::min(width, system_.rank_ - col));
            expansion_->read(values, task / pieces, col, steps);
            for (std::size_t j = 0; j < values.size() && !known_.empty(); ++j) {
              values[j] = known_[start + j] + known_modulus_ * values[j];
            }
            if (is_scaled || factor == 1) continue;
            for (Integer& value : values) fmpz_smod(raw(value), raw(value * factor), raw(modulus));
          }
        });
  }

  bool read_integers() {
    read_residues(own_entries(), expansion_->steps(), 1, 0);
    for (std::size_t i = 0; i < rows_; ++i) result_.denominators[first_row_ + i] = multiplier_;
    return true;
  }

  // `factor` is a guess at the denominator, and `size` one at the length of the numerators. What
  // the modulus has to spare goes half to longer numerators and half to a larger denominator.
  bool read_fractions(std::size_t steps, const Integer& factor, std::size_t size,
                      bool tries_all = false) {
    const Integer modulus = modulus_after(steps);
    const std::size_t half_bits = modulus.bit_length() - 2;  // 2^half_bits <= modulus / 2.
    const std::size_t numerator_bits =
        std::min(half_bits - system_.growth_bits_, (half_bits + size) / 2);
    const Integer numerator_bound = power_of_two(numerator_bits);
    const Integer denominator_bound = power_of_two(half_bits - numerator_bits);
    read_residues(own_entries(), steps, factor, modulus);

    std::atomic<bool> is_proved = true;
    parallel_ranges(
        context_, rows_, rows_per_task(system_.rank_, half_bits), [&](auto first, auto count) {
          for (std::size_t i = first_row_ + first;
               i < first_row_ + first + count && (is_proved || tries_all); ++i) {
            const std::span<Integer> row = result_.row(i);
            const auto rest = clear_denominators(row, modulus, numerator_bound, denominator_bound);
            if (rest) result_.denominators[i] = *rest * factor * multiplier_;
            const auto is_short = [&](const Integer& entry) {
              return bit_length_of(entry) + system_.growth_bits_ <= half_bits;
            };
            if (!rest || result_.denominators[i].bit_length() + b_bits_ > half_bits ||
                !std::ranges::all_of(row, is_short)) {
              is_proved = false;
              result_.denominators[i] = 0;
            }
          }
        });
    return is_proved;
  }

  const LiftedSystem& system_;
  const Context& context_;
  Context quiet_;
  Fractions& result_;
  std::size_t first_row_;
  std::size_t rows_;
  std::size_t b_bits_;
  Integer multiplier_;
  Integer base_;
  double step_bits_;
  Step step_;
  std::vector<Integer> known_;  // X modulo `known_modulus_` from an earlier run, or nothing.
  Integer known_modulus_ = 1;
  std::unique_ptr<Expansion> expansion_;  // Of the rest of X.
};

}  // namespace exalin::detail
