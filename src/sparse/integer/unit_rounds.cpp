#include "sparse/integer/unit_rounds.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "backend/cheap_primes.hpp"
#include "integer/elimination/primes.hpp"
#include "normal_form/hermite/echelon_division.hpp"
#include "normal_form/hermite/hermite_basis.hpp"
#include "normal_form/hermite/sparse_euclid.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/integer/contents.hpp"
#include "sparse/integer/euclid_pivots.hpp"
#include "sparse/integer/scaled_rounds.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/costs.hpp"

namespace exalin::detail::sparse {
namespace {

Rows<Integer> rows_of_terms(forms::TermMatrix a) {
  Rows<Integer> rows(Ring::integers(), a.cols);
  for (forms::TermRow& row : a.rows) {
    for (forms::Term& term : row) rows.push(term.col, std::move(term.value));
    rows.end_row();
  }
  return rows;
}

// For sorted rows. Banded and nearly triangular matrices need nothing else.
std::optional<Rows<Integer>> hermite_by_ordered_euclid(const Rows<Integer>& a,
                                                       const Context& context) {
  forms::TermMatrix terms{a.cols, std::vector<forms::TermRow>(a.rows())};
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      terms.rows[i].push_back({a.columns[k], a.values[k]});
    }
  }
  std::optional<forms::EchelonBasis> basis =
      forms::echelon_within(std::move(terms), tuning::ordered_euclid_work * a.nonzeros(), context);
  if (!basis) return std::nullopt;
  forms::reduce_above_pivots(*basis, forms::Remainder::nonnegative, context);
  return rows_of_terms(std::move(*basis));
}

bool is_plainly_invertible(const Rows<Integer>& a, const Context& context) {
  const Ring field = prime_field(elimination_prime(0, context));
  return a.rows() == a.cols && !determinant_of(*residues(a, field), context).is_zero();
}

// That of the determinant of the core, by Chinese remaindering.
double remainder_cost(const Peeling& a, double bits) {
  return bits * std::pow(std::min(a.free_cols.size(), a.other_rows.size()), 3);
}

}  // namespace

Rows<Integer> hermite_of_core(Rows<Integer> a, double minor_bits, const Context& context) {
  const std::size_t cols = a.cols;
  Part<Integer> part = nonzero_part(std::move(a));
  Rows<Integer> form =
      beats_hadamard(part.matrix, minor_bits) &&
              fits_densely(part.matrix.ring, part.matrix.rows(), part.matrix.cols, context)
          ? rows_of_terms(forms::dense_hermite_basis(dense_integers(part.matrix, context), context,
                                                     minor_bits))
          : swept_form(std::move(part.matrix), 0, context);
  return spread(std::move(form), part.col_of, cols);
}

UnitRounds::UnitRounds(Rows<Integer> a, std::vector<bool> is_allowed, const Context& context)
    : context_(context),
      minor_bits_(hadamard_bits(a)),
      core_(std::move(a)),
      core_cols_(first_indices(core_.cols)),
      is_allowed_(std::move(is_allowed)) {
  if (is_allowed_.empty()) is_allowed_.assign(core_.cols, true);
  Outcome outcome = Outcome::smaller_core;
  while (outcome == Outcome::smaller_core) outcome = take_round();
  if (outcome == Outcome::stuck) core_ = hermite_of_core(std::move(core_), minor_bits_, context);
}

UnitRounds::Outcome UnitRounds::take_round() {
  core_ = without_repeated_rows(std::move(core_));
  if (suits_dense_code(core_)) return Outcome::stuck;
  Peeled<Integer> round = peel_integers(std::move(core_), is_allowed_, Pivots::units, context_);
  std::ranges::sort(round.free_cols);
  if (std::optional<Peeling> local = many_local_pivots(round, is_allowed_, Pivots::units)) {
    Peeled<Integer> other{std::move(*local), round.matrix};
    Rows<Integer> rest = local_complement(other, context_).numerators;
    // Such pivots can use up the units that others need.
    if (peel(rest, context_).free_cols.size() <= round.free_cols.size()) {
      return accept(std::move(other), std::move(rest));
    }
  }
  if (round.pivots() != 0) {
    if (std::optional<ScaledRows> rest = cheap_complement(round, context_)) {
      return accept(std::move(round), std::move(rest->numerators));
    }
  }
  if (!is_worthwhile(round) || far_better_pivots(round, context_)) {
    if (std::optional<Rows<Integer>> form = hermite_by_ordered_euclid(round.matrix, context_)) {
      core_ = std::move(*form);
      return Outcome::hermite_form;
    }
    Peeled<Integer> made = peel_by_euclid(round.matrix, is_allowed_, context_);
    Rows<Integer> rest = selected(made.matrix, made.other_rows, made.free_cols);
    // Row operations keep no minor but the determinant.
    const double bits =
        std::min(hadamard_bits(rest),
                 is_plainly_invertible(round.matrix, context_) ? minor_bits_ : HUGE_VAL);
    if (is_worthwhile(made) && (!is_worthwhile(round) ||
                                remainder_cost(made, bits) < remainder_cost(round, minor_bits_))) {
      minor_bits_ = bits;
      if (!first_euclid_round_) first_euclid_round_ = rounds_.size();
      return accept(std::move(made), std::move(rest));
    }
  }
  if (!is_worthwhile(round)) {
    core_ = std::move(round.matrix);
    return Outcome::stuck;
  }
  Rows<Integer> rest = scaled_complement(round, context_).numerators;
  return accept(std::move(round), std::move(rest));
}

UnitRounds::Outcome UnitRounds::accept(Peeled<Integer> round, Rows<Integer> complement) {
  core_ = std::move(complement);
  minor_bits_ = std::min(minor_bits_, hadamard_bits(core_));
  core_cols_ = composed(core_cols_, round.free_cols);
  for (std::size_t j = 0; j < core_.cols; ++j) is_allowed_[j] = is_allowed_[round.free_cols[j]];
  is_allowed_.resize(core_.cols);
  rounds_.push_back(std::move(round));
  return Outcome::smaller_core;
}

bool UnitRounds::is_worthwhile(const Peeled<Integer>& round) const {
  const auto allowed = static_cast<std::size_t>(std::ranges::count(is_allowed_, true));
  return has_many_pivots(round, std::min(allowed, round.matrix.rows()));
}

Rows<Integer> UnitRounds::extended(Rows<Integer> values, const Rows<Integer>& basis) const {
  for (std::size_t k = rounds_.size(); k-- > 0;) {
    if (first_euclid_round_ && k >= *first_euclid_round_) {
      values = extended_modulo(rounds_[k], std::move(values), basis, context_);
    } else {
      values =
          scaled_images(rounds_[k], {std::move(values), {}}, Image::extension, context_).numerators;
    }
  }
  return values;
}

}  // namespace exalin::detail::sparse
