#include "normal_form/smith/adapted_basis.hpp"

#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "core/random_streams.hpp"
#include "dense/howell/divisibility.hpp"
#include "integer/product/arithmetic.hpp"
#include "normal_form/divisors/triangular_divisors.hpp"
#include "normal_form/hermite/congruences.hpp"
#include "normal_form/hermite/hermite_basis.hpp"
#include "normal_form/smith/smith_rounds.hpp"
#include "normal_form/smith/tuning.hpp"

// After a suitable change G of the columns, the Hermite form of A is SV, with S the Smith form and
// V unitriangular (Birmpilis, Labahn and Storjohann, "A fast algorithm for computing the Smith
// normal form with multipliers for a nonsingular integer matrix"). Here G is a permutation but for
// a few additions, so that it and its inverse are both tiny. Then the entries of V are about the
// quotients of two divisors, and both transforms stay near the largest divisor in size.

namespace exalin::detail::forms {
namespace {

// The primes that an order of the columns is most likely not to suit.
constexpr std::uint64_t smooth_modulus =
    64ULL * 27 * 25 * 49 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37;

// G: the additions, and then the columns in this order.
struct ColumnChange {
  std::vector<Addition> additions;
  std::vector<std::size_t> order;

  /// AG.
  [[nodiscard]] IntegerMatrix applied_to(IntegerMatrix a, const Context& context) const {
    if (!additions.empty()) a = widened(std::move(a));
    for (std::size_t i = 0; i < a.rows() && !additions.empty(); ++i) {
      poll(context);
      const std::span<Integer> row = wide_row(a, i);
      for (const auto& [target, source, factor] : additions) {
        if (!row[source].is_zero()) add_times(row[target], factor, row[source]);
      }
    }
    return narrowed(select_columns(a, order));
  }

  /// A times the inverse of G, or times its transpose.
  enum class Way { inverse, transpose };
  [[nodiscard]] IntegerMatrix applied_backwards(const IntegerMatrix& a, Way way,
                                                const Context& context) const {
    std::vector<std::size_t> places(order.size());
    for (std::size_t j = 0; j < order.size(); ++j) places[order[j]] = j;
    std::vector<Addition> steps(additions.rbegin(), additions.rend());
    for (Addition& step : steps) {
      way == Way::inverse ? flip_sign(step.factor) : std::swap(step.target, step.source);
    }
    return ColumnChange{std::move(steps), all_positions(order.size())}.applied_to(
        select_columns(a, places), context);
  }
};

// The change for the part of the Smith form that divides the modulus, and that part.
struct Conditioning {
  ColumnChange change;
  std::vector<Integer> divisors;
};

Conditioning condition_modulo(const IntegerMatrix& square, const Integer& modulus,
                              const Context& context) {
  Conditioning result;
  std::vector<std::size_t> open = all_positions(square.cols());
  const auto follow = [&](const SmithRound& round) {
    for (const auto& [target, source, factor] : round.column_additions) {
      result.change.additions.push_back({open[target], open[source], factor});
    }
    for (const std::size_t j : round.lu.pivot_columns()) result.change.order.push_back(open[j]);
    std::vector<std::size_t> others = round.lu.free_columns();
    for (std::size_t& j : others) j = open[j];
    open = std::move(others);
    result.divisors.resize(result.change.order.size(), round.divisor);
  };
  if (modulus != 1) {
    for_each_smith_round(to_ring(square, residues_modulo(modulus), context), follow, context);
  }
  result.change.order.insert(result.change.order.end(), open.begin(), open.end());
  result.divisors.resize(square.cols(), modulus);
  return result;
}

struct Conditioned {
  ColumnChange change;
  EchelonBasis basis;  // SV.
};

enum class Mixing { allowed, done };

Conditioned conditioned_at_large_pivots(const EchelonBasis& hermite, Mixing mixing,
                                        const Context& context);

// The additions after which the last `count` unit vectors stand for random elements of the quotient
// group. No source is a target, so the inverse of that change is as small.
ColumnChange random_generators(std::size_t size, std::size_t count, const Context& context) {
  constexpr std::int64_t largest_factor = 3;
  ColumnChange change{{}, all_positions(size)};
  Random random = random_stream(context.seed, RandomUse::smith_mixing, size);
  for (std::size_t target = 0; target < size - count; ++target) {
    for (std::size_t source = size - count; source < size; ++source) {
      const auto factor = static_cast<std::int64_t>(random.below(2 * largest_factor + 1));
      if (factor != largest_factor) {
        change.additions.push_back({target, source, factor - largest_factor});
      }
    }
  }
  return change;
}

// A triangular matrix has far more large pivots than its group needs generators. Nothing otherwise.
std::optional<Conditioned> conditioned_after_mixing(const EchelonBasis& hermite,
                                                    const Context& context) {
  const std::size_t size = hermite.cols;
  if (size <= 2 * tuning::spare_generators) return std::nullopt;
  const auto ones = std::ranges::count(triangular_divisors(hermite, context), Integer(1));
  const std::size_t count = size - static_cast<std::size_t>(ones) + tuning::spare_generators;
  if (4 * count > 3 * size) return std::nullopt;
  const ColumnChange mixing = random_generators(size, count, context);
  Conditioned result = conditioned_at_large_pivots(
      hermite_basis_with_index(mixing.applied_to(to_dense(hermite), context),
                               pivot_product(hermite), context),
      Mixing::done, context);
  std::vector<Addition>& additions = result.change.additions;
  additions.insert(additions.begin(), mixing.additions.begin(), mixing.additions.end());
  return result;
}

// A number with the primes at which a Hermite basis is not SV.
Integer unsuited_primes(const EchelonBasis& hermite, const Context& context) {
  Integer primes = 1;
  Integer before = 1;
  for (const TermRow& row : hermite.rows) {
    poll(context);
    const Integer& pivot = row.front().value;
    Integer common = pivot;
    for (const Term& term : row) {
      if (!(term.value % common).is_zero()) common = gcd(common, term.value);
    }
    if (!(pivot % before).is_zero()) primes = lcm(primes, before / gcd(before, pivot));
    if (common != pivot) primes = lcm(primes, pivot / common);
    before = pivot;
  }
  return primes;
}

// At a large prime, nearly every order of the columns suits a dense lattice. So only the primes
// that have failed so far go into the modulus, as long as that is much shorter than the largest
// divisor.
std::optional<Conditioned> conditioned_at_few_primes(const EchelonBasis& hermite, Integer primes,
                                                     const Integer& largest,
                                                     const Context& context) {
  if (hermite.cols <= 2 * tuning::spare_generators) return std::nullopt;
  const IntegerMatrix square = to_dense(hermite);
  primes = lcm(primes, gcd(largest, smooth_modulus));
  for (std::size_t round = 0; round < tuning::conditioning_rounds; ++round) {
    const Integer modulus = lcm(largest / coprime_part(largest, primes), primes);
    if (tuning::conditioning_rounds * modulus.bit_length() > largest.bit_length()) break;
    ColumnChange change = condition_modulo(square, modulus, context).change;
    EchelonBasis basis = hermite_basis_with_index(change.applied_to(square, context),
                                                  pivot_product(hermite), context);
    const Integer failed = unsuited_primes(basis, context);
    if (failed == 1) return Conditioned{std::move(change), std::move(basis)};
    primes = modulus * failed;
  }
  return std::nullopt;
}

Conditioned conditioned(const EchelonBasis& hermite, Mixing mixing, const Context& context) {
  const Integer failed = unsuited_primes(hermite, context);
  if (failed == 1) return {{{}, all_positions(hermite.cols)}, hermite};
  Integer modulus = likely_largest_divisor(hermite, context);
  if (auto result = conditioned_at_few_primes(hermite, failed, modulus, context)) {
    return std::move(*result);
  }
  if (mixing == Mixing::allowed && modulus.bit_length() > tuning::unmixed_smith_bits) {
    if (auto result = conditioned_after_mixing(hermite, context)) return std::move(*result);
  }
  const IntegerMatrix square = to_dense(hermite);
  const Integer index = pivot_product(hermite);
  Conditioning found = condition_modulo(square, modulus, context);
  if (const Integer missing = index / product_of(found.divisors); missing != 1) {
    modulus *= missing;
    found = condition_modulo(square, modulus, context);
  }
  EchelonBasis basis = basis_modulo(found.change.applied_to(square, context), modulus, context);
  return {std::move(found.change), std::move(basis)};
}

// Only the rows and columns of the pivots above 1 need a change. They go last.
Conditioned conditioned_at_large_pivots(const EchelonBasis& hermite, Mixing mixing,
                                        const Context& context) {
  const std::size_t size = hermite.cols;
  const auto [large, square] = large_pivot_part(hermite);
  const std::vector<std::size_t> units = complement(large, size);
  ColumnChange change{{}, units};
  Conditioned part = conditioned(square, mixing, context);
  for (const auto& [target, source, factor] : part.change.additions) {
    change.additions.push_back({large[target], large[source], factor});
  }
  for (const std::size_t j : part.change.order) change.order.push_back(large[j]);

  EchelonBasis basis = to_terms(change.applied_to(select_rows(to_dense(hermite), units), context));
  append_moved(basis, std::move(part.basis), positions_between(units.size(), size));
  reduce_above_pivots(basis, Remainder::centred, context);
  return {std::move(change), std::move(basis)};
}

// With long entries, each step modulo the largest divisor costs as much as a Hermite form. A change
// that suits the smallest primes comes first, and then mostly no other is needed.
Conditioned conditioned_lattice(const IntegerMatrix& a, const Context& context) {
  if (a.bit_length() < tuning::preconditioned_bits) {
    return conditioned_at_large_pivots(hermite_basis(a, Remainder::nonnegative, context),
                                       Mixing::allowed, context);
  }
  ColumnChange change = condition_modulo(a, smooth_modulus, context).change;
  Conditioned later = conditioned_at_large_pivots(
      hermite_basis(change.applied_to(a, context), Remainder::nonnegative, context),
      Mixing::allowed, context);
  for (const auto& [target, source, factor] : later.change.additions) {
    change.additions.push_back({change.order[target], change.order[source], factor});
  }
  for (std::size_t& col : later.change.order) col = change.order[col];
  return {{std::move(change.additions), std::move(later.change.order)}, std::move(later.basis)};
}

}  // namespace

AdaptedBasis adapted_basis(const IntegerMatrix& a, const Context& context) {
  auto [change, basis] = conditioned_lattice(a, context);
  AdaptedBasis result;
  result.coordinates = lattice_coordinates(change.applied_to(a, context), basis, context);
  for (TermRow& row : basis.rows) {
    result.divisors.push_back(row.front().value);
    for (Term& term : row) divide_exactly(term.value, result.divisors.back());
  }
  const IntegerMatrix inverse =
      lattice_coordinates(IntegerMatrix::identity(a.cols()), basis, context);
  result.inverse = transpose(
      change.applied_backwards(transpose(inverse, context), ColumnChange::Way::transpose, context),
      context);
  result.basis =
      change.applied_backwards(to_dense(std::move(basis)), ColumnChange::Way::inverse, context);
  return result;
}

}  // namespace exalin::detail::forms
