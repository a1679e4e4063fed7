#include "normal_form/divisors/divisor_bound.hpp"

#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <optional>
#include <utility>

#include "backend/cheap_primes.hpp"
#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/local/prime_exponents.hpp"
#include "integer/product/arithmetic.hpp"
#include "normal_form/divisors/divisors_modulo.hpp"
#include "normal_form/divisors/triangular_divisors.hpp"
#include "normal_form/divisors/tuning.hpp"
#include "normal_form/hermite/congruences.hpp"
#include "normal_form/hermite/echelon_division.hpp"
#include "normal_form/hermite/small_system.hpp"
#include "normal_form/hermite/square_system.hpp"

// Let A = [B, BY; C, CY] with an invertible r x r matrix B. The group G of the x for which Bx is
// integral, modulo integer vectors, has the divisors of B. Those of A are the ones of the subgroup
// where Cx is integral too, modulo the columns of Y.
//
// Gram matrices and Laplacians have an inverse with short entries, whose denominator annuls G.
// Otherwise a few random solutions generate a subgroup S with all the long divisors (Eberly,
// Giesbrecht and Villard, "On computing the determinant and Smith form of an integer matrix"). At
// the primes that do not divide its index det B / |S|, it is all of G.

namespace exalin::detail {
namespace {

using namespace forms;

// So many random combinations of lines mostly have the effect of them all.
constexpr std::size_t mixed_lines = 4;

// The Hermite basis of the relations among the rows of X, modulo integer vectors.
EchelonBasis relations_modulo_one(const CommonFractions& x, const Context& context) {
  if (x.numerators.rows() == 1) return {1, {{{0, x.denominator}}}};
  EchelonBasis basis = integral_combinations(x, context).basis;
  reduce_above_pivots(basis, Remainder::nonnegative, context);
  return basis;
}

// In eliminations modulo a small prime.
std::size_t local_cost(const Integer& modulus, const Context& context) {
  const PartialFactorization parts = split_off_small_primes(modulus, context);
  return tuning::eliminations_per_prime * parts.powers.size() +
         parts.rest.bit_length() / tuning::modulus_bits_per_elimination;
}

class SolutionGroup {
 public:
  SolutionGroup(SquareSystem& system, const Context& context)
      : system_(system), context_(context), quiet_(without_progress(context)) {
    add_solutions(1);
  }

  /// The bits of a fraction in a solution.
  [[nodiscard]] std::size_t fraction_bits() const {
    return generators_.numerators.bit_length() + generators_.denominator.bit_length();
  }
  [[nodiscard]] const CommonFractions& generators() const { return generators_; }
  [[nodiscard]] const EchelonBasis& relations() const { return relations_; }
  [[nodiscard]] Integer order() const { return pivot_product(relations_); }
  /// That of the newest solution modulo the others, which is about the exponent of G / S.
  [[nodiscard]] const Integer& newest_order() const { return relations_.rows[0].front().value; }

  /// Takes more solutions while they cost less than the eliminations that they may save.
  void grow(const Integer& ignored) {
    const std::size_t solution_cost = 1 + fraction_bits() / tuning::solution_bits_per_elimination;
    for (std::size_t count = 1; count <= system_.matrix().rows();
         count = generators_.numerators.rows()) {
      const std::size_t budget = solution_cost * (2 + count / 2) + 4 * count;
      if (system_.is_determinant_cheap(order())) {
        const Integer index = system_.determinant(order()) / order();
        if (local_cost(coprime_part(index, ignored), quiet_) <= budget) return;
      }
      if (count > 1 && local_cost(coprime_part(newest_order(), ignored), quiet_) <= budget) return;
      add_solutions(count);
    }
  }

 private:
  void add_solutions(std::size_t count) {
    const IntegerMatrix sides =
        probe_matrix(count, system_.matrix().rows(), generators_.numerators.rows(), context_);
    generators_ = stacked_fractions(system_.solve(sides), generators_, quiet_);
    cancel_common_factor(generators_, quiet_);
    relations_ = relations_modulo_one(generators_, quiet_);
  }

  SquareSystem& system_;
  const Context& context_;
  Context quiet_;
  CommonFractions generators_;  // The newest first.
  EchelonBasis relations_;
};

// What C and Y leave of the group that the rows of X generate. `y` has the columns of Y as rows.
EchelonBasis surviving_relations(CommonFractions x, const IntegerMatrix& c,
                                 const CommonFractions& y, const Context& context) {
  if (c.rows() != 0) {
    CommonFractions images{widened(multiply(x.numerators, transpose(c, context), context)),
                           x.denominator};
    x = times(integral_combinations(std::move(images), context).basis, x, context);
  }
  if (x.denominator != 1 && y.denominator != 1) {
    // The vectors that have integer products with the columns of Y tell the classes modulo those.
    const EchelonBasis tests =
        integral_combinations(transposed_fractions(y, context), context).basis;
    x = transposed_fractions(times(tests, transposed_fractions(x, context), context), context);
  }
  return relations_modulo_one(x, context);
}

DivisorBound bound_by_solutions(SquareSystem& system, const IntegerMatrix& c,
                                const CommonFractions& y, const CoreFacts& facts,
                                const Context& context) {
  system.bound_by(facts.minor_bits);
  system.divide_by(facts.minor_divisor);
  const std::size_t rank = system.matrix().rows();
  const Context quiet = without_progress(context);
  const bool has_divisors_of_b = c.rows() == 0 && y.denominator == 1;
  SolutionGroup group(system, context);
  std::vector<Integer> known(rank, 1);
  if (system.is_inverse_cheaper(group.fraction_bits(), group.order())) {
    const Integer largest = system.inverse_denominator();
    return {std::move(known), largest, largest, 0, has_divisors_of_b};
  }
  group.grow(facts.ignored);
  const Integer& determinant = system.determinant(group.order());
  const Integer slack = determinant / group.order();
  if (std::max(c.rows(), y.numerators.rows()) > mixed_lines) {
    // Fewer conditions leave a larger group, but if that is small, it serves as a bound.
    const auto mix = [&](std::size_t count) { return probe_matrix(mixed_lines, count, 0, quiet); };
    const Integer order = pivot_product(
        surviving_relations(group.generators(), multiply(mix(c.rows()), c, quiet),
                            times(to_terms(mix(y.numerators.rows())), y, quiet), quiet));
    if (is_short_modulus(order, 0)) return {std::move(known), slack * order, slack * order, 0};
  }
  const std::vector<Integer> found = triangular_divisors(
      has_divisors_of_b ? group.relations() : surviving_relations(group.generators(), c, y, quiet),
      quiet);
  std::copy_n(found.rbegin(), std::min(rank, found.size()), known.rbegin());
  return {std::move(known), slack, group.generators().denominator,
          has_divisors_of_b ? determinant : 0};
}

// Nothing if the rank modulo the prime is too low.
std::optional<DivisorBound> bound_with_prime(const IntegerMatrix& a, std::uint64_t prime,
                                             RankProfile profile, const CoreFacts& facts,
                                             const Context& context) {
  const std::size_t rank = profile.rows.size();
  if (rank == 0) return a.is_zero() ? std::optional(DivisorBound{{}, 1, 1, 1, true}) : std::nullopt;
  if (rank == a.rows()) {
    SquareSystem system(a, prime, context);
    return bound_by_solutions(system, {}, {}, facts, context);
  }
  if (rank == a.cols()) {
    const Integer multiple = gcd_of_some_minors(a, profile.rows, context);
    if (!multiple.is_zero() && is_short_modulus(multiple, 0)) {
      return DivisorBound{std::vector<Integer>(rank, 1), multiple, multiple, 0};
    }
  }
  profile.rows = short_basis_rows(a, profile, prime, context);
  if (rank < a.cols()) {
    profile.cols =
        short_basis_rows(transpose(a, context), {profile.cols, profile.rows}, prime, context);
  }
  const IntegerMatrix b = narrowed(submatrix(a, profile.rows, profile.cols));
  SquareSystem system(b, prime, context);
  std::optional<CommonFractions> y = dependent_columns(a, profile, system, context);
  if (!y) return std::nullopt;
  cancel_common_factor(*y, context);
  return bound_by_solutions(system, submatrix(a, complement(profile.rows, a.rows()), profile.cols),
                            *y, facts, context);
}

DivisorBound find_bound(const IntegerMatrix& a, const CoreFacts& facts, const Context& context) {
  RankProfile profile = facts.profile ? *facts.profile : first_profile(a, context);
  for (std::size_t attempt = 0;; ++attempt) {
    const std::uint64_t prime = elimination_prime(attempt, context);
    if (attempt > 0) profile = profile_modulo(a, prime, context);
    auto bound = bound_with_prime(a, prime, profile, facts, context);
    if (bound) return std::move(*bound);
  }
}

}  // namespace

RankProfile first_profile(const IntegerMatrix& a, const Context& context) {
  require_memory(context, 2 * stored_bytes(a) + 2 * integer_matrix_bytes(a.rows(), a.cols(), 15),
                 "finding the elementary divisors");
  return profile_modulo(a, elimination_prime(0, context), context);
}

DivisorBound bound_divisors(const IntegerMatrix& a, const Context& context,
                            const CoreFacts& facts) {
  DivisorBound bound = remembered(
      context, elimination_nanoseconds(a, context), "solutions for the divisors",
      [&] { return find_bound(a, facts, context); }, a);
  if (facts.ignored == 1) return bound;
  for (Integer& value : bound.known) value = coprime_part(value, facts.ignored);
  for (Integer* value : {&bound.slack, &bound.guess, &bound.product}) {
    if (!value->is_zero()) *value = coprime_part(*value, facts.ignored);
  }
  return bound;
}

// The last divisor is often the only long one, so it is taken from the product if that is known.
std::vector<Integer> divisors_within(const IntegerMatrix& a, DivisorBound bound,
                                     const Context& context) {
  std::vector<Integer> divisors = std::move(bound.known);
  if (bound.slack == 1) return divisors;
  if (!bound.product.is_zero()) divisors.pop_back();
  if (!divisors.empty()) {
    const Integer multiple =
        bound.slack * divisors.back() / coprime_part(divisors.back(), bound.slack);
    const std::vector<Integer> local = divisors_modulo(
        a, divisors.size(), split_off_small_primes(multiple, context), bound.guess, context);
    for (std::size_t i = 0; i < divisors.size(); ++i) divisors[i] = lcm(divisors[i], local[i]);
  }
  if (!bound.product.is_zero()) divisors.push_back(bound.product / product_of(divisors));
  return divisors;
}

}  // namespace exalin::detail
