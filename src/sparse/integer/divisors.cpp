// Unit pivots keep the elementary divisors. Other pivots, and the contents of lines, keep them at
// all primes but their own. At those few, elimination modulo prime powers finds them.
#include <algorithm>
#include <set>
#include <utility>

#include "backend/cheap_primes.hpp"
#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "normal_form/divisors/cyclic_sum.hpp"
#include "normal_form/divisors/divisor_bound.hpp"
#include "normal_form/divisors/divisor_cores.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/preparation.hpp"
#include "sparse/elimination/rational_core.hpp"
#include "sparse/elimination/vector_lanes.hpp"
#include "sparse/integer/contents.hpp"
#include "sparse/integer/invariants_over_z.hpp"
#include "sparse/integer/modular_profile.hpp"
#include "sparse/integer/scaled_rounds.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

// The numbers that an elimination has divided by.
class Inverted {
 public:
  void add(const Integer& value) {
    if (!is_sign(value)) values_.insert(abs(value));
  }
  /// Says whether any is not 1.
  bool add_all(const std::vector<Integer>& values) {
    for (const Integer& value : values) add(value);
    return std::ranges::any_of(values, [](const Integer& value) { return value != 1; });
  }

  /// A number with all their primes, and no others.
  [[nodiscard]] const Integer& primes(const Context& context) {
    for (const Integer& value : std::exchange(values_, {})) {
      poll(context);
      primes_ *= coprime_part(value, primes_);
    }
    return primes_;
  }

 private:
  std::set<Integer> values_;
  Integer primes_ = 1;
};

// A multiple of the product of the divisors.
Integer largest_minor(const Rows<Integer>& a, std::size_t rank, const Context& context) {
  if (rank == a.rows() && rank == a.cols) return integer_determinant(a, context);
  for (std::size_t attempt = 0;; ++attempt) {
    const Minor minor = invertible_minor(a, elimination_prime(attempt, context), context);
    if (minor.rows.size() < rank) continue;
    return integer_determinant(selected(a, minor.rows, minor.cols), context);
  }
}

class DivisorTally {
 public:
  /// With `inverted`, the result is right but for the primes of what is added to that.
  /// No minor of a matrix that is added has more bits than `minor_bits`.
  DivisorTally(const Integer& primes_of, double minor_bits, Inverted* inverted,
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
    while (std::optional<Rows<Integer>> rest = sparse_complement(a, context_)) {
      add_units(a.pivots(), scale);
      a.matrix = tall_form(std::move(*rest), context_);
      if (a.matrix.nonzeros() == 0) return;
      scale *= divide_by_content(a.matrix);
      a = peel(std::move(a.matrix), context_);
    }
    if (auto blocks = independent_blocks(a.matrix); !blocks.empty()) {
      for (Part<Integer>& block : blocks) add(std::move(block.matrix), scale);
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
    const CoreFacts facts{minor_bits_, inverted_ != nullptr ? inverted_->primes(context_) : 1};
    const auto of_tall = [&](const IntegerMatrix& x) {
      return collect_runs(divisors_within(x, bound_divisors(x, context_, facts), context_));
    };
    const auto of_core = [&](const IntegerMatrix& x) {
      return x.rows() < x.cols() ? of_tall(transpose(x, context_)) : of_tall(x);
    };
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

  // False if the pivots would make the entries too long.
  bool add_by_inverting(const Peeled<Integer>& a, const Integer& scale) {
    Inverted own;
    Inverted& inverted = inverted_ != nullptr ? *inverted_ : own;
    Rows<Integer> rest = a.matrix;
    const bool has_row_contents = inverted.add_all(divide_by_row_contents(rest));
    const bool has_contents = inverted.add_all(divide_by_column_contents(rest)) || has_row_contents;
    double bits = std::min(minor_bits_, hadamard_bits(rest));
    if (!has_contents) {
      std::optional<ScaledRows> complement = cheap_complement(a, context_);
      if (!complement && complement_cost(a, context_) > core_cost(a.matrix)) return false;
      if (!complement) complement = scaled_complement(a, context_);
      for (std::size_t t = 0; t < a.pivots(); ++t) {
        inverted.add(*pivot_entry(a, t));
        bits -= bits_of(abs(*pivot_entry(a, t))) - 0x1p-16;
      }
      bits += cancel_denominators(*complement);
      rest = std::move(complement->numerators);
    }
    DivisorTally away(primes_of_, bits, &inverted, context_);
    if (!has_contents) away.add_units(a.pivots(), 1);
    away.add(std::move(rest), 1);
    ElementaryDivisors found = away.result();
    if (inverted_ == nullptr) found = corrected(a.matrix, found, own.primes(context_));
    sum_.add(found, wanted_part(scale));
    return true;
  }

  // Brings each row to lowest terms, and returns the bits of all denominators.
  static double cancel_denominators(ScaledRows& x) {
    Rows<Integer>& a = x.numerators;
    double bits = 0;
    for (std::size_t i = 0; i < x.denominators.size(); ++i) {
      const std::span values = std::span(a.values).subspan(a.starts[i], a.length(i));
      Integer common = x.denominators[i];
      for (std::size_t k = 0; k < values.size() && common != 1; ++k)
        common = gcd(common, values[k]);
      for (std::size_t k = 0; k < values.size() && common != 1; ++k) values[k] /= common;
      bits += bits_of(x.denominators[i] / common) + 0x1p-16;
    }
    return bits;
  }

  // The divisors of A, from those that are right but for these primes.
  [[nodiscard]] ElementaryDivisors corrected(const Rows<Integer>& a,
                                             const ElementaryDivisors& found,
                                             const Integer& primes) const {
    Integer relevant = wanted_part(primes);
    if (primes_of_.is_zero() && relevant.bit_length() > tuning::unfiltered_prime_bits) {
      relevant = gcd(relevant, largest_minor(a, found.rank, context_));
    }
    std::vector<Integer> list = local_divisors_of(a, found.rank, relevant, context_);
    auto next = list.begin();
    for (const auto& [value, count] : found.divisors) {
      const Integer rest = coprime_part(value, primes);
      for (std::size_t i = 0; i < count; ++i) *next++ *= rest;
    }
    return collect_runs(std::move(list));
  }

  const Integer& primes_of_;
  double minor_bits_;
  Inverted* inverted_;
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
