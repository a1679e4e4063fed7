#include "normal_form/hermite/peeled_square.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "dense/storage/block.hpp"
#include "normal_form/hermite/congruences.hpp"
#include "normal_form/hermite/echelon_division.hpp"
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
  PeeledSquare(SquareSystem& system, const Context& context)
      : system_(system),
        b_(system.matrix()),
        context_(context),
        quiet_(without_progress(context)),
        factor_(unit_basis(b_.rows())) {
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
    if (const CommonFractions& x = congruences_; count() != 0) {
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
  [[nodiscard]] std::size_t count() const { return congruences_.numerators.rows(); }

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

  // Doubles the number of congruences. True once the rest suits a Howell form.
  bool peel() {
    const IntegerMatrix probes = probe_matrix(count() + 1, b_.rows(), count(), context_);
    const CommonFractions solutions = system_.solve(probes);
    bool is_done = false;
    for (std::size_t i = 0; i < probes.rows(); ++i) {
      CommonFractions x = column_of(solutions.numerators, i, solutions.denominator);
      // Lowest terms would cost as much as the first congruence itself.
      if (count() != 0 || x.denominator.bit_length() < tuning::small_system_bits) {
        x = times(factor_, x, quiet_);
      }
      is_done = is_done || is_short_modulus(x.denominator, count());
      if (is_done) {
        modulus_ = lcm(modulus_, x.denominator);
        inverse_bits_ = std::max(inverse_bits_, x.numerators.bit_length());
      } else {
        impose(factor_, x, quiet_);
        congruences_ = stacked_fractions(
            congruences_, {rows_between(solutions.numerators, i, i + 1), solutions.denominator},
            quiet_);
      }
    }
    if (is_done) return true;

    const Integer index = pivot_product(factor_);
    if (!system_.is_determinant_cheap(index)) return false;
    const Integer cofactor = system_.determinant(index) / index;
    if (!is_short_modulus(cofactor, count())) return false;
    modulus_ = cofactor;
    is_proved_ = true;
    return true;
  }

  // Makes the modulus a multiple of the largest divisor of the rest.
  void prove_modulus() {
    if (is_proved_) return;
    rest_basis_ = basis_modulo(rest(), modulus_, context_);
    const Integer index = pivot_product(factor_) * pivot_product(*rest_basis_);
    Integer missing;
    if (system_.is_inverse_cheaper(inverse_bits_ + rest().bit_length(), index)) {
      const Integer largest = inverse(rest(), context_).value().denominator();
      missing = largest / gcd(largest, modulus_);
    } else {
      missing = system_.determinant(index) / index;
    }
    modulus_ *= missing;
    if (missing != 1) rest_basis_.reset();
  }

  SquareSystem& system_;
  const IntegerMatrix& b_;
  const Context& context_;
  Context quiet_;
  CommonFractions congruences_;  // A row for each.
  EchelonBasis factor_;          // Their Hermite basis.
  std::optional<IntegerMatrix> rest_;
  Integer modulus_ = 1;
  bool is_proved_ = false;
  std::size_t inverse_bits_ = 0;  // An estimate, for the numerators of the inverse of the rest.
  std::optional<EchelonBasis> rest_basis_;
};

}  // namespace

EchelonBasis full_rank_hermite(const IntegerMatrix& a, std::span<const std::size_t> rows,
                               SquareSystem& system, const Context& context) {
  if (a.rows() == a.cols()) return PeeledSquare(system, context).hermite();
  const std::vector<std::size_t> others = complement(rows, a.rows());
  const Integer modulus = gcd_of_some_minors(a, rows, context);
  if (!modulus.is_zero() &&
      is_short_modulus(modulus, std::min(others.size(), tuning::rows_for_minors))) {
    return basis_modulo(a, modulus, context);
  }
  return PeeledSquare(system, context).hermite_with(a, select_rows(a, others), modulus);
}

}  // namespace exalin::detail::forms
