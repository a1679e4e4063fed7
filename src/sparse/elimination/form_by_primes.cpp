#include "sparse/elimination/form_by_primes.hpp"

#include <algorithm>
#include <cmath>
#include <compare>
#include <utility>

#include "core/limits.hpp"
#include "core/step.hpp"
#include "integer/elimination/primes.hpp"
#include "ring/primes.hpp"
#include "sparse/elimination/ordered_elimination.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/storage/archiving.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

// Whether the rows of A are combinations of those of the form. With the columns of the form made
// integral, that takes no gcd for each product.
bool spans_rows_of(const Rows<Rational>& form, const Rows<Integer>& a, const Context& context) {
  std::vector<Integer> denominators(a.cols, 1);
  for (std::size_t k = 0; k < form.nonzeros(); ++k) {
    if (k % 256 == 0) poll(context);
    const Integer& own = form.values[k].denominator();
    Integer& common = denominators[form.columns[k]];
    if (own != 1 && fmpz_divisible(raw(common), raw(own)) == 0) common = lcm(common, own);
  }
  const Indices row_of = positions_in(leading_columns(form), a.cols);
  Rows<Integer> kernel(a.ring, a.cols);
  for (Index col = 0; col < a.cols; ++col) {
    poll(context);
    if (row_of[col] == no_index) {
      kernel.push(col, -denominators[col]);
    } else {
      const RowView<Rational> row = form.row(row_of[col]);
      for (std::size_t k = 1; k < row.size(); ++k) {
        Integer value;
        fmpz_divexact(raw(value), raw(denominators[row.columns[k]]),
                      raw(row.values[k].denominator()));
        kernel.push(row.columns[k], std::move(value *= row.values[k].numerator()));
      }
    }
    kernel.end_row();
  }
  return product_of(a, kernel, context).nonzeros() == 0;
}

// The entries of the form modulo the product of the primes so far. The first are fractions already.
class JoinedForms {
 public:
  explicit JoinedForms(std::span<const Index> keys) : keys_(keys) {}

  [[nodiscard]] double bits() const { return static_cast<double>(modulus_.bit_length()); }
  [[nodiscard]] std::size_t entries() const { return joined_.nonzeros(); }
  [[nodiscard]] std::size_t open_entries() const { return entries() - fractions_.size(); }

  /// An unlucky prime has fewer or later pivots, and is passed over. One that shows all before it
  /// to be unlucky, also by an entry that they lack, replaces them.
  void add(Rows<Integer> form, const Context& context) {
    const auto order = profile_of(form) <=> profile_of(joined_);
    if (modulus_ != 1 && std::is_gt(order)) return;
    if (modulus_ != 1 && std::is_eq(order) && join(form, context)) return;
    modulus_ = form.ring.size();
    form.ring = Ring::integers();
    joined_ = std::move(form);
    fractions_.clear();
    tried_bits_ = 0;
  }

  /// Goes on until an entry is too long. It errs about once in 2^spare_bits such stops.
  bool reconstruct(std::size_t spare_bits, const Context& context) {
    if (modulus_.bit_length() < spare_bits + 4 || bits() < 1.03 * tried_bits_) return false;
    tried_bits_ = bits();
    const Integer bound = power(Integer(2), (modulus_.bit_length() - spare_bits) / 2 - 1);
    const Integer negatives = modulus_ - bound;
    fractions_.reserve(entries());
    for (std::size_t k = fractions_.size(); k < entries(); ++k) {
      if (k % 64 == 0) poll(context);
      const Integer& residue = joined_.values[k];
      if (residue < bound || residue > negatives) {
        fractions_.emplace_back(residue < bound ? residue : residue - modulus_);
      } else if (auto fraction = reconstruct_rational(residue, modulus_, bound, bound)) {
        fractions_.push_back(std::move(*fraction));
      } else {
        return false;
      }
      joined_.values[k] = 0;
    }
    return true;
  }

  /// After a whole reconstruction. The next prime starts afresh.
  Rows<Rational> take() {
    Rows<Rational> form(Ring::rationals(), joined_.cols);
    static_cast<Pattern&>(form) = std::exchange(joined_, {Ring::integers(), 0});
    form.values = std::exchange(fractions_, {});
    modulus_ = 1;
    return form;
  }

  void transfer(Archive& archive) { archive(joined_, modulus_, fractions_, tried_bits_); }

 private:
  [[nodiscard]] Indices profile_of(const Pattern& form) const {
    Indices profile = composed(keys_, leading_columns(form));
    profile.push_back(no_index);
    return profile;
  }

  // Garner's step. False, with the residues spoilt, for an entry outside the pattern.
  bool join(const Rows<Integer>& form, const Context& context) {
    const Modulus prime = RingData::of(form.ring).modulus;
    const std::uint64_t weight = prime.inverse(fmpz_fdiv_ui(raw(modulus_), prime.value));
    std::vector<std::uint64_t> row(form.cols);
    for (std::size_t i = 0; i < form.rows(); ++i) {
      poll(context);
      for (std::size_t k = form.starts[i]; k < form.starts[i + 1]; ++k) {
        row[form.columns[k]] = to_word(form.values[k]);
      }
      std::size_t met = 0;
      for (std::size_t k = joined_.starts[i]; k < joined_.starts[i + 1]; ++k) {
        const std::uint64_t residue = std::exchange(row[joined_.columns[k]], 0);
        if (residue != 0) ++met;
        if (k < fractions_.size()) continue;
        fmpz* value = raw(joined_.values[k]);
        const std::uint64_t step = prime.subtract(residue, fmpz_fdiv_ui(value, prime.value));
        fmpz_addmul_ui(value, raw(modulus_), prime.multiply(step, weight));
      }
      if (met < form.length(i)) return false;
    }
    modulus_ *= prime.value;
    return true;
  }

  std::span<const Index> keys_;
  Rows<Integer> joined_{Ring::integers(), 0};
  Integer modulus_ = 1;
  std::vector<Rational> fractions_;
  double tried_bits_ = 0;
};

class PrimeRace {
 public:
  PrimeRace(const Rows<Integer>& a, const PrimesJob& job, const Context& context)
      : a_(a), job_(job), context_(context), most_bits_(most_fraction_bits(a)), joined_(job.keys) {}

  // The rank modulo a prime is a lower bound. So a form with that many rows that spans A is right.
  std::optional<Rows<Rational>> run() {
    Step step(context_, job_.rival_time(0), "form by primes", a_,
              Indices(job_.keys.begin(), job_.keys.end()));
    Rows<Rational> form(Ring::rationals(), a_.cols);
    bool has_won = false;
    if (!step.recall(has_won, form)) {
      step.resume(joined_, prime_, is_in_order_, used_rows_, failures_, time_, prime_time_);
      for (; is_worth_a_prime() && add_prime(); step.reach()) {
        if (!joined_.reconstruct(tuning::spare_fraction_bits + 32 * failures_, context_)) continue;
        form = joined_.take();
        has_won = spans_rows_of(form, a_, without_progress(context_));
        if (has_won) break;
        ++failures_;
        used_rows_.reset();
      }
      if (!has_won) form = {Ring::rationals(), a_.cols};
      step.finish(has_won, form);
    }
    if (!has_won) return std::nullopt;
    return form;
  }

 private:
  // It is if even the longest result would come first, or while the loss is small.
  [[nodiscard]] bool is_worth_a_prime() const {
    const auto entries = static_cast<double>(joined_.entries());
    if (entries * (96 + joined_.bits() / 2) > allowed_memory(context_)) return false;
    const double primes = most_bits_ / (is_in_order_ ? 62 : 31);
    const double longest = primes * prime_time_ + 2 * entries * fraction_time(most_bits_);
    return longest <= job_.rival_time(most_bits_) ||
           time_ <= tuning::most_race_share / 2 * job_.rival_time(joined_.bits());
  }

  bool add_prime() {
    const std::uint64_t prime = prime_below(prime_);
    const Ring field = prime_field(prime);
    // Later primes replay the rows that gave the pivots.
    if (used_rows_ && !replayed_) replayed_ = selected(a_, *used_rows_, first_indices(a_.cols));
    if (!used_rows_) replayed_.reset();
    Rows<Integer> image = *residues(replayed_ ? *replayed_ : a_, field);
    prime_time_ = tuning::residue_time * static_cast<double>(image.nonzeros());
    const Context inner = saving_without_progress(context_);
    report_progress(context_, "echelon forms modulo primes",
                    std::min(1.0, joined_.bits() / most_bits_));
    if (is_in_order_) {
      const double rival =
          std::min(job_.rival_time(0), job_.other_form ? job_.other_time : HUGE_VAL);
      auto found = eliminate_in_order(image, {job_.keys, replayed_ ? 4 * rival : rival}, inner);
      if (!found) return turn_to_other_form();
      if (!used_rows_) used_rows_ = std::move(found->used_rows);
      image = std::move(found->form);
      prime_time_ += found->time;
    } else {
      auto found = job_.other_form(std::move(image), inner);
      if (!found) return false;
      image = std::move(*found);
      prime_time_ += job_.other_time;
    }
    joined_.add(std::move(image), context_);
    prime_ = prime;
    prime_time_ +=
        (tuning::residue_time + joined_.bits() / 32) * static_cast<double>(joined_.open_entries());
    time_ += prime_time_;
    return true;
  }

  bool turn_to_other_form() {
    if (!job_.other_form || job_.other_time > tuning::most_race_share * job_.rival_time(0)) {
      return false;
    }
    is_in_order_ = false;
    prime_ = primes_start >> 31;
    return add_prime();
  }

  const Rows<Integer>& a_;
  const PrimesJob& job_;
  const Context& context_;
  double most_bits_;
  JoinedForms joined_;
  std::uint64_t prime_ = primes_start;  // The last one.
  bool is_in_order_ = true;
  std::optional<Indices> used_rows_;
  std::optional<Rows<Integer>> replayed_;
  std::size_t failures_ = 0;
  double time_ = 0;
  double prime_time_ = 0;
};

}  // namespace

std::optional<Rows<Rational>> form_by_primes(const Rows<Integer>& a, const PrimesJob& job,
                                             const Context& context) {
  if (5 * a.bytes() > allowed_memory(context)) return std::nullopt;
  std::optional<Rows<Rational>> form = PrimeRace(a, job, context).run();
  if (form && std::ranges::is_sorted(job.keys)) sort_rows(*form);
  return form;
}

double most_fraction_bits(const Rows<Integer>& a) {
  double bits = 0;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    std::size_t longest = 1;
    for (const Integer& value : std::span(a.row(i).values, a.length(i))) {
      longest = std::max(longest, value.bit_length());
    }
    bits += 2 * static_cast<double>(longest - 1) + std::log2(static_cast<double>(a.length(i) + 1));
  }
  return 1 + bits * std::min(1.0, static_cast<double>(a.cols) / static_cast<double>(a.rows() + 1));
}

double fraction_time(double bits) {
  return tuning::general_term_time + bits * (2 + std::sqrt(bits) / 40);
}

}  // namespace exalin::detail::sparse
