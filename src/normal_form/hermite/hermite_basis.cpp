#include "normal_form/hermite/hermite_basis.hpp"

#include <exalin/rational_elimination.hpp>

#include <cmath>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/determinant.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/elimination/row_basis.hpp"
#include "normal_form/divisors/tuning.hpp"
#include "normal_form/hermite/congruences.hpp"
#include "normal_form/hermite/small_system.hpp"
#include "normal_form/hermite/tuning.hpp"

// For an invertible B and any v, the solution x of Bx = v has an integer product with every vector
// of the lattice. So each x is a congruence, and a few random ones give a triangular factor of B
// that holds the long elementary divisors. What is left has a short largest divisor, and its
// Hermite form is the Howell form modulo that. The determinant or the inverse proves that nothing
// is missing. Further rows and columns are then cheap.

namespace exalin::detail::forms {
namespace {

// B = rest * factor.
class PeeledSquare {
 public:
  // B is invertible modulo the prime. The size of its determinant may be known.
  PeeledSquare(const IntegerMatrix& b, std::uint64_t prime, const Context& context,
               std::optional<Integer> determinant = std::nullopt)
      : b_(b),
        context_(context),
        quiet_(without_progress(context)),
        factor_(unit_basis(b.rows())),
        determinant_(std::move(determinant)) {
    if (!suits_small_system(b, b.rows(), context)) {
      const std::vector<std::size_t> all = all_positions(b.rows());
      bound_bits_ = minor_bound_bits(b, context);
      columns_.emplace(transpose(b, context), prime, RankProfile{all, all}, context);
    }
    while (!peel()) continue;
  }

  /// Of B itself.
  [[nodiscard]] EchelonBasis hermite() {
    prove_modulus();
    if (modulus_ == 1) return factor_;
    return times_factor(rest_basis_ ? *rest_basis_ : basis_modulo(rest(), modulus_, context_),
                        factor_);
  }

  /// Of all rows of A, which are those of B and `others`. Its congruences are those of B that the
  /// other rows satisfy too, so the same modulus serves for what they leave. `multiple` is one of
  /// the index of A's lattice, possibly 0.
  [[nodiscard]] EchelonBasis hermite_with(const IntegerMatrix& a, const IntegerMatrix& others,
                                          const Integer& multiple) {
    prove_modulus();
    EchelonBasis factor = unit_basis(b_.rows());
    if (congruences_.rows() != 0) {
      const CommonFractions x = over_common_denominator(congruences_, quiet_);
      const IntegerMatrix products = multiply(x.numerators, transpose(others, quiet_), quiet_);
      const EchelonBasis kept =
          integral_combinations({widened(products), x.denominator}, quiet_).basis;
      const CommonFractions valid = times(kept, x, quiet_);
      for (std::size_t i = 0; i < kept.rows.size(); ++i) {
        const CommonFractions column = column_of(valid.numerators, i, valid.denominator);
        impose(factor, times(factor, column, quiet_), quiet_);
      }
    }
    modulus_ = gcd(modulus_, multiple / pivot_product(factor));
    if (modulus_ == 1) return factor;
    return times_factor(basis_modulo(lattice_coordinates(a, factor, quiet_), modulus_, context_),
                        factor);
  }

 private:
  const IntegerMatrix& rest() {
    if (!rest_) rest_ = lattice_coordinates(b_, factor_, quiet_);
    return *rest_;
  }

  [[nodiscard]] CommonFractions column_of(const IntegerMatrix& rows, std::size_t index,
                                          const Integer& denominator) const {
    return {widened(transpose(rows_between(rows, index, index + 1), quiet_)), denominator};
  }

  [[nodiscard]] EchelonBasis times_factor(EchelonBasis basis, const EchelonBasis& factor) const {
    if (pivot_product(factor) == 1) return basis;
    basis = times(basis, factor, quiet_);
    reduce_above_pivots(basis, Remainder::nonnegative, context_);
    return basis;
  }

  // What Chinese remaindering has to find of the determinant.
  [[nodiscard]] double unknown_bits(const Integer& divisor) const {
    return bound_bits_ - static_cast<double>(divisor.bit_length());
  }

  // The X with X B^T = V.
  RationalMatrix solve_columns(const IntegerMatrix& v) {
    if (columns_) return columns_->coordinates(v, context_).value();
    const CommonFractions x = solve_small_system(side_by_side(b_, transpose(v, quiet_)), quiet_);
    determinant_ = x.denominator;
    return {transpose(x.numerators, quiet_), std::vector<Integer>(v.rows(), x.denominator), quiet_};
  }

  // Doubles the number of congruences. True once the rest suits a Howell form.
  bool peel() {
    const std::size_t used = congruences_.rows();
    const IntegerMatrix probes = probe_matrix(used + 1, b_.rows(), used, context_);
    const RationalMatrix solutions = solve_columns(probes);
    bool is_done = false;
    for (std::size_t i = 0; i < solutions.rows(); ++i) {
      const CommonFractions x =
          times(factor_, column_of(solutions.row_numerators(), i, solutions.row_denominators()[i]),
                quiet_);
      is_done = is_done || is_short_modulus(x.denominator, congruences_.rows());
      if (is_done) {
        modulus_ = lcm(modulus_, x.denominator);
        inverse_bits_ = std::max(inverse_bits_, x.numerators.bit_length());
      } else {
        impose(factor_, x, quiet_);
        keep_congruence(solutions, i);
      }
    }
    if (is_done) return true;

    // Hadamard's bound for a random matrix is too large by 0.72 bits a row.
    const Integer index = pivot_product(factor_);
    if (!determinant_ && unknown_bits(index) < static_cast<double>(b_.rows() + 16)) {
      determinant_ = abs(determinant_given_divisor(b_, index, context_));
    }
    if (!determinant_ || !is_short_modulus(*determinant_ / index, congruences_.rows()))
      return false;
    modulus_ = *determinant_ / index;
    is_proved_ = true;
    return true;
  }

  void keep_congruence(const RationalMatrix& solutions, std::size_t index) {
    IntegerMatrix numerators = rows_between(solutions.row_numerators(), index, index + 1);
    if (congruences_.rows() != 0) numerators = stacked(congruences_.row_numerators(), numerators);
    std::vector<Integer> denominators = congruences_.row_denominators();
    denominators.push_back(solutions.row_denominators()[index]);
    congruences_ = RationalMatrix(std::move(numerators), std::move(denominators), quiet_);
  }

  // Makes the modulus a multiple of the largest divisor of the rest.
  void prove_modulus() {
    if (is_proved_) return;
    rest_basis_ = basis_modulo(rest(), modulus_, context_);
    const Integer index = pivot_product(factor_) * pivot_product(*rest_basis_);
    const std::size_t inverse_cost =
        tuning::inverse_cost_in_determinants * (inverse_bits_ + rest().bit_length());
    Integer missing;
    if (!determinant_ && static_cast<double>(inverse_cost) < unknown_bits(index)) {
      const Integer largest = inverse(rest(), context_).value().denominator();
      missing = largest / gcd(largest, modulus_);
    } else {
      if (!determinant_) determinant_ = abs(determinant_given_divisor(b_, index, context_));
      missing = *determinant_ / index;
    }
    modulus_ *= missing;
    if (missing != 1) rest_basis_.reset();
  }

  const IntegerMatrix& b_;
  const Context& context_;
  Context quiet_;
  // Neither is needed for a small B, whose first solution gives the determinant.
  std::optional<RowBasis> columns_;
  double bound_bits_ = 0;
  RationalMatrix congruences_;  // A row for each.
  EchelonBasis factor_;         // Their Hermite basis.
  std::optional<IntegerMatrix> rest_;
  Integer modulus_ = 1;
  bool is_proved_ = false;
  std::size_t inverse_bits_ = 0;  // An estimate, for the numerators of the inverse of the rest.
  std::optional<Integer> determinant_;
  std::optional<EchelonBasis> rest_basis_;
};

// The given rows are invertible modulo the prime.
EchelonBasis full_rank_hermite(const IntegerMatrix& a, std::span<const std::size_t> rows,
                               std::uint64_t prime, const Context& context) {
  if (a.rows() == a.cols()) return PeeledSquare(a, prime, context).hermite();
  const std::vector<std::size_t> others = complement(rows, a.rows());
  Integer modulus = 0;
  if (suits_small_system(a, a.cols(), context)) {
    std::vector<std::size_t> some(rows.begin(), rows.end());
    std::copy_n(others.rbegin(), std::min(others.size(), tuning::rows_for_minors),
                std::back_inserter(some));
    CommonFractions minors = solve_small_system(transpose(select_rows(a, some), context), context);
    modulus = minors.denominator;
    for (std::size_t i = 0; i < a.cols() && modulus != 1; ++i) {
      for (const Integer& value : wide_row(minors.numerators, i)) modulus = gcd(modulus, value);
    }
    if (is_short_modulus(modulus, some.size() - a.cols())) return basis_modulo(a, modulus, context);
  }
  const IntegerMatrix b = select_rows(a, rows);
  return PeeledSquare(b, prime, context).hermite_with(a, select_rows(a, others), modulus);
}

// The columns Z of the Hermite basis that have no pivot, given the others H. With A = CH in the
// pivot columns, they solve CZ = A in the other columns. Nothing if the rank was too low.
std::optional<IntegerMatrix> columns_without_pivot(const IntegerMatrix& a,
                                                   const RankProfile& profile,
                                                   const EchelonBasis& basis, std::uint64_t prime,
                                                   const Context& context) {
  const std::size_t rank = profile.cols.size();
  const std::vector<std::size_t> others = complement(profile.cols, a.cols());
  const IntegerMatrix c = lattice_coordinates(select_columns(a, profile.cols), basis, context);
  const IntegerMatrix sides = select_columns(a, others);
  if (others.size() <= tuning::small_system_sides && suits_small_system(a, rank, context)) {
    CommonFractions z = solve_small_system(
        side_by_side(select_rows(c, profile.rows), select_rows(sides, profile.rows)), context);
    cancel_common_factor(z, context);
    const std::vector<std::size_t> rows = complement(profile.rows, a.rows());
    const bool is_solution =
        z.denominator == 1 && (rows.empty() || multiply(select_rows(c, rows), z.numerators,
                                                        context) == select_rows(sides, rows));
    return is_solution ? std::optional(std::move(z.numerators)) : std::nullopt;
  }
  const std::optional<RationalMatrix> z =
      RowBasis(transpose(c, context), prime, {all_positions(rank), profile.rows}, context)
          .coordinates(transpose(sides, context), context);
  return z ? std::optional(transpose(z->row_numerators(), context)) : std::nullopt;
}

// A result in echelon form proves the rank and the pivots; without one, the prime was unlucky.
std::optional<EchelonBasis> hermite_with_profile(const IntegerMatrix& a, std::uint64_t prime,
                                                 const Context& context) {
  const RankProfile profile = profile_modulo(a, prime, context);
  const std::size_t rank = profile.cols.size();
  if (rank == 0) return a.is_zero() ? std::optional(EchelonBasis{a.cols(), {}}) : std::nullopt;
  if (rank == a.cols()) return full_rank_hermite(a, profile.rows, prime, context);

  EchelonBasis basis =
      full_rank_hermite(select_columns(a, profile.cols), profile.rows, prime, context);
  std::optional<IntegerMatrix> more = columns_without_pivot(a, profile, basis, prime, context);
  if (!more) return std::nullopt;
  move_columns(basis, profile.cols, a.cols());
  insert_columns(basis, std::move(*more), complement(profile.cols, a.cols()));
  if (pivot_columns(basis) != profile.cols) return std::nullopt;
  return basis;
}

void require_hermite_memory(const IntegerMatrix& a, const Context& context) {
  require_memory(context, 3 * stored_bytes(a) + 2 * integer_matrix_bytes(a.rows(), a.cols(), 62),
                 "the Hermite form");
}

}  // namespace

EchelonBasis dense_hermite_basis(const IntegerMatrix& a, const Context& context) {
  require_hermite_memory(a, context);
  for (std::size_t attempt = 0;; ++attempt) {
    auto basis = hermite_with_profile(a, elimination_prime(attempt), context);
    if (basis) return std::move(*basis);
  }
}

EchelonBasis hermite_basis_with_index(const IntegerMatrix& a, const Integer& index,
                                      const Context& context) {
  std::size_t attempt = 0;
  while ((index % elimination_prime(attempt)).is_zero()) ++attempt;
  return PeeledSquare(a, elimination_prime(attempt), context, index).hermite();
}

EchelonBasis finish_echelon(PartialEchelon start, const Context& context) {
  if (!start.rest.rows.empty()) {
    EchelonBasis lower = dense_hermite_basis(to_dense(std::move(start.rest)), context);
    move_columns(lower, positions_between(start.next_col, start.top.cols), start.top.cols);
    std::ranges::move(lower.rows, std::back_inserter(start.top.rows));
  }
  return std::move(start.top);
}

EchelonBasis echelon_basis(const IntegerMatrix& a, const Context& context) {
  poll(context);
  std::optional<PartialEchelon> start = cheap_echelon(a, context);
  return start ? finish_echelon(std::move(*start), context) : dense_hermite_basis(a, context);
}

std::optional<EchelonBasis> full_rank_hermite_basis(const IntegerMatrix& a,
                                                    const Context& context) {
  require_hermite_memory(a, context);
  const std::uint64_t prime = elimination_prime(0);
  const RankProfile profile = profile_modulo(a, prime, context);
  if (profile.cols.size() < a.cols()) return std::nullopt;
  return full_rank_hermite(a, profile.rows, prime, context);
}

EchelonBasis hermite_basis(const IntegerMatrix& a, Remainder remainder, const Context& context) {
  poll(context);
  std::optional<PartialEchelon> start = cheap_echelon(a, context);
  const bool is_reduced = !start && remainder == Remainder::nonnegative;
  EchelonBasis basis =
      start ? finish_echelon(std::move(*start), context) : dense_hermite_basis(a, context);
  if (!is_reduced) reduce_above_pivots(basis, remainder, context);
  return basis;
}

}  // namespace exalin::detail::forms
