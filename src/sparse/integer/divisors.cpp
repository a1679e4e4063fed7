// Unit pivots keep the elementary divisors. Other pivots, and the contents of lines, keep them at
// all primes but their own. At those few, elimination modulo prime powers finds them.
#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include "backend/cheap_primes.hpp"
#include "dense/howell/divisibility.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/product/arithmetic.hpp"
#include "normal_form/divisors/cyclic_sum.hpp"
#include "normal_form/divisors/divisor_bound.hpp"
#include "normal_form/divisors/divisor_cores.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/preparation.hpp"
#include "sparse/elimination/rational_core.hpp"
#include "sparse/elimination/vector_lanes.hpp"
#include "sparse/integer/contents.hpp"
#include "sparse/integer/invariants_over_z.hpp"
#include "sparse/integer/inverted_primes.hpp"
#include "sparse/integer/scaled_rounds.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

ElementaryDivisors divisors_given(const IntegerMatrix& a, const CoreFacts& facts,
                                  const Context& context) {
  if (a.rows() < a.cols()) return divisors_given(transpose(a, context), facts, context);
  return collect_runs(divisors_within(a, bound_divisors(a, context, facts), context));
}

// Brings each row to lowest terms.
void cancel_denominators(ScaledRows& x) {
  Rows<Integer>& a = x.numerators;
  for (std::size_t i = 0; i < x.denominators.size(); ++i) {
    const std::span values = std::span(a.values).subspan(a.starts[i], a.length(i));
    Integer common = x.denominators[i];
    for (std::size_t k = 0; k < values.size() && common != 1; ++k) common = gcd(common, values[k]);
    for (std::size_t k = 0; k < values.size() && common != 1; ++k) values[k] /= common;
    x.denominators[i] /= common;
  }
}

class DivisorTally {
 public:
  /// With `inverted`, the result is right but for the primes of what is added to that.
  /// It takes one matrix, in which no minor has more bits than `minor_bits`.
  DivisorTally(const Integer& primes_of, double minor_bits, InvertedPrimes* inverted,
               const Context& context)
      : primes_of_(primes_of), minor_bits_(minor_bits), inverted_(inverted), context_(context) {}

  /// Adds the divisors of A, times `scale`.
  void add(Rows<Integer> a, Integer scale) {
    a = tall_form(std::move(a), context_);
    if (a.nonzeros() == 0) return;
    if (a.cols * a.rows() <= tuning::small_dense_cells) return add_dense(a, scale);
    scale *= divide_by_content(a);
    add(peel(std::move(a), context_), scale);
  }

  void add(Peeled<Integer> a, Integer scale) {
    while (true) {
      std::optional<Rows<Integer>> rest;
      if (take_local_pivots(a, {}, Pivots::units)) {
        rest = local_complement(a, context_).numerators;
      } else if (std::optional<Peeling> other = early_fractional_pivots(a);
                 other && add_by_inverting({std::move(*other), a.matrix}, scale)) {
        return;
      } else if (!(rest = sparse_complement(a, context_))) {
        break;
      }
      add_units(a.pivots(), scale);
      a.matrix = tall_form(std::move(*rest), context_);
      if (a.matrix.nonzeros() == 0) return;
      scale *= divide_by_content(a.matrix);
      minor_bits_ = std::min(minor_bits_, hadamard_bits(a.matrix));
      a = peel(std::move(a.matrix), context_);
    }
    if (auto blocks = independent_blocks(a.matrix); !blocks.empty()) {
      const double bits = minor_bits_;
      for (Part<Integer>& block : blocks) {
        minor_bits_ = std::min(bits, hadamard_bits(block.matrix));
        add(std::move(block.matrix), scale);
      }
      return;
    }
    if (a.other_rows.size() < a.free_cols.size()) a = transposed(a, context_);
    if (suits_dense_code(a.matrix)) {
      if (!has_many_pivots(a, a.matrix.cols)) return add_dense(a.matrix, scale);
    } else if (std::optional<Peeling> other = far_better_pivots(a, context_)) {
      if (add_by_inverting({std::move(*other), a.matrix}, scale)) return;
    }
    add_full_complement(std::move(a), std::move(scale));
  }

  [[nodiscard]] ElementaryDivisors result() const { return sum_.divisors(context_); }

 private:
  [[nodiscard]] Integer wanted_part(const Integer& value) const {
    return primes_of_.is_zero() ? value : value / coprime_part(value, primes_of_);
  }

  // Where many pivots add no entries: those, unless others leave a narrow complement at once.
  [[nodiscard]] std::optional<Peeling> early_fractional_pivots(const Peeled<Integer>& a) const {
    std::optional<Peeling> local = many_local_pivots(a, {}, Pivots::any);
    if (!local) return std::nullopt;
    std::optional<Peeling> other = far_better_pivots(a, context_);
    return other && !many_local_pivots({*other, a.matrix}, {}, Pivots::any) ? other : local;
  }

  void add_units(std::size_t count, const Integer& scale) {
    if (count != 0) sum_.add(wanted_part(scale), count);
  }

  void add_dense(const Rows<Integer>& a, const Integer& scale) {
    const IntegerMatrix core = dense_integers(a, context_);
    if (!primes_of_.is_zero()) {
      return sum_.add(local_divisors(core, primes_of_, context_), wanted_part(scale));
    }
    if (!beats_hadamard(a, minor_bits_))
      return sum_.add(elementary_divisors(core, context_), scale);
    const CoreFacts facts{minor_bits_, inverted_ != nullptr ? inverted_->product() : 1};
    const auto of_core = [&](const IntegerMatrix& x) { return divisors_given(x, facts, context_); };
    sum_.add(divisors_by_cores(core, {of_core}, context_), scale);
  }

  void add_full_complement(Peeled<Integer> a, Integer scale) {
    Indices cols = generating_columns(a, context_);
    // From here on the columns are about as many as the rank, so that none are worth dropping.
    do {
      add_units(a.pivots(), scale);
      a.matrix = moved_to_transpose(complement_columns(a, cols, context_));
      a.matrix = without_repeated_rows(nonzero_part(std::move(a.matrix)).matrix);
      if (a.matrix.nonzeros() == 0) return;
      scale *= divide_by_content(a.matrix);
      a = peel(std::move(a.matrix), context_);
      cols = first_indices(a.free_cols.size());
    } while (has_many_pivots(a, a.matrix.cols));
    add_dense(a.matrix, scale);
  }

  // False if the pivots would make the entries too long, or bring too many primes.
  bool add_by_inverting(const Peeled<Integer>& a, const Integer& scale) {
    InvertedPrimes own(context_);
    InvertedPrimes& inverted = inverted_ != nullptr ? *inverted_ : own;
    Rows<Integer> rest = a.matrix;
    const bool has_row_contents = inverted.add_all(divide_by_row_contents(rest));
    const bool has_contents = inverted.add_all(divide_by_column_contents(rest)) || has_row_contents;
    DivisorTally away(primes_of_, std::min(minor_bits_, hadamard_bits(rest)), &inverted, context_);
    if (has_contents) {
      away.add(std::move(rest), 1);
    } else if (!away.add_scaled_complement(a)) {
      return false;
    }
    std::optional<ElementaryDivisors> found = away.result();
    if (inverted_ == nullptr) found = own.correct(a, *found, primes_of_);
    if (!found) return false;
    sum_.add(*found, wanted_part(scale));
    return true;
  }

  // A minor of the complement is one of A, times the denominators of its rows, over the pivots.
  bool add_scaled_complement(const Peeled<Integer>& a) {
    std::optional<ScaledRows> complement = cheap_complement(a, context_);
    if (!complement && complement_cost(a, context_) > core_cost(a.matrix)) return false;
    if (!complement) complement = scaled_complement(a, context_);
    std::vector<Integer> pivots;
    for (std::size_t t = 0; t < a.pivots(); ++t) pivots.push_back(abs(*pivot_entry(a, t)));
    inverted_->add_all(pivots);
    add_units(a.pivots(), 1);
    cancel_denominators(*complement);
    auto& [rest, denominators] = *complement;
    const Integer scale = detail::product_of(denominators);
    Integer lost = detail::product_of(pivots);
    minor_bits_ =
        std::min(minor_bits_ + bits_of(scale) - bits_of(lost) + 0x1p-10, hadamard_bits(rest));
    if (!primes_of_.is_zero() || !suits_dense_code(rest) ||
        !beats_hadamard(rest, minor_bits_ - bits_of(scale) + bits_of(lost))) {
      add(std::move(rest), 1);
      return true;
    }
    const Ring field = prime_field(elimination_prime(0, context_));
    const std::size_t least_rank =
        rank_of(*residues(rest, field), no_bound, Proof::unwanted, context_).rank;
    Integer common = 1;
    for (const Integer& denominator : denominators) common = lcm(common, denominator);
    // The rows outside a minor take at most this much from the scale.
    const std::size_t outside = rest.rows() - least_rank;
    lost *= outside <= tuning::spare_core_lines ? power(common, outside) : scale;
    const CoreFacts facts{minor_bits_, inverted_->product(), scale / gcd(scale, lost)};
    sum_.add(divisors_given(dense_integers(rest, context_), facts, context_));
    return true;
  }

  const Integer& primes_of_;
  double minor_bits_;  // For the matrix in hand.
  InvertedPrimes* inverted_;
  const Context& context_;
  CyclicSum sum_;
};

}  // namespace

ElementaryDivisors divisors_of(Rows<Integer> a, const Integer& primes_of, const Context& context) {
  a = nonzero_part(std::move(a)).matrix;
  std::vector<Part<Integer>> blocks = large_blocks(a);
  if (blocks.empty()) blocks.push_back({std::move(a), {}, {}});
  CyclicSum sum;
  for (Part<Integer>& block : blocks) {
    const Integer content = divide_by_content(block.matrix);
    DivisorTally tally(primes_of, hadamard_bits(block.matrix), nullptr, context);
    tally.add(std::move(block.matrix), content);
    sum.add(tally.result());
  }
  return sum.divisors(context);
}

ElementaryDivisors divisors_of(Rows<Integer> a, const Context& context) {
  return divisors_of(std::move(a), 0, context);
}

ElementaryDivisors divisors_of(Peeled<Integer> a, const Context& context) {
  const Integer all_primes = 0;
  DivisorTally tally(all_primes, hadamard_bits(a.matrix), nullptr, context);
  tally.add(std::move(a), 1);
  return tally.result();
}

}  // namespace exalin::detail::sparse
