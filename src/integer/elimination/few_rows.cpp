#include "integer/elimination/few_rows.hpp"

#include <exalin/elimination.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/lifting/lifted_system.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"
#include "ring/primes.hpp"

namespace exalin::detail {

FewRows::FewRows(IntegerMatrix a, std::uint64_t prime, const SquareCosts& costs)
    : a_(std::move(a)), prime_(prime), costs_(costs) {}

IntegerMatrix FewRows::pivot_columns(const IntegerMatrix& a) const {
  return select_columns(a, all_positions(a_.rows()));
}

// No lock is held during the work, since that may run other tasks of the caller.
std::shared_ptr<const FractionFreeSquare> FewRows::factors(const Context& context) const {
  std::unique_lock lock(mutex_);
  if (factors_) return factors_;
  lock.unlock();
  auto made = std::make_shared<const FractionFreeSquare>(pivot_columns(a_), context);
  lock.lock();
  return factors_ = std::move(made);
}

std::optional<IntegerMatrix> FewRows::numerators(const IntegerMatrix& b,
                                                 const Context& context) const {
  const auto square = factors(context);
  if (a_.rows() == a_.cols()) return square->times_adjugate(b, context);
  IntegerMatrix x = square->times_adjugate(pivot_columns(b), context);
  const std::vector<std::size_t> others = positions_between(a_.rows(), a_.cols());
  const Context quiet = saving_without_progress(context);
  if (multiply(x, select_columns(a_, others), quiet) !=
      scale(select_columns(b, others), square->determinant(), quiet)) {
    return std::nullopt;
  }
  return x;
}

std::optional<RationalMatrix> FewRows::solve(const IntegerMatrix& b, const Context& context) const {
  if (!costs_.prefers_fraction_free(b.rows())) {
    const auto residues =
        inverse(to_ring(pivot_columns(a_), prime_field(prime_), context), context);
    return LiftedSystem(a_, residues.value(), context).solve(b, context);
  }
  std::optional<IntegerMatrix> x = numerators(b, context);
  if (!x) return std::nullopt;
  return RationalMatrix(std::move(*x), std::vector(b.rows(), factors(context)->determinant()),
                        context);
}

bool FewRows::spans(const IntegerMatrix& b, const Context& context) const {
  return costs_.prefers_fraction_free(b.rows()) ? numerators(b, context).has_value()
                                                : solve(b, context).has_value();
}

std::optional<RationalMatrix> FewRows::solve_if_short(const IntegerMatrix& b,
                                                      const Context& context) const {
  const Context quiet = without_progress(context);
  const std::uint64_t prime = long_prime(62, 0);
  const Ring field = prime_field(prime);
  const auto residues = exalin::solve(to_ring(a_, field, quiet), to_ring(b, field, quiet), quiet);
  if (!residues) return std::nullopt;
  const IntegerMatrix centred = lift_centred(*residues, quiet);
  Fractions x(b.rows(), a_.rows());
  const Integer bound = 1 << 27;
  for (std::size_t i = 0; i < b.rows(); ++i) {
    std::ranges::move(centred.row(i), x.row(i).begin());
    auto denominator = clear_denominators(x.row(i), prime, bound, bound);
    if (!denominator) return std::nullopt;
    x.denominators[i] = std::move(*denominator);
  }
  if (multiply(x.numerators, a_, quiet) != scale_rows(b, x.denominators, quiet))
    return std::nullopt;
  return RationalMatrix(narrowed(std::move(x.numerators)), std::move(x.denominators), quiet);
}

}  // namespace exalin::detail
