#include "integer/elimination/determinant.hpp"

#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <cmath>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/random_streams.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/resident_square.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/local/local_elimination.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/product/tuning.hpp"
#include "integer/storage/entries.hpp"
#include "ring/factor.hpp"

// The denominator of one solution divides the determinant, and for most matrices it is nearly all
// of it (Abbott, Bronstein and Mulders, "Fast deterministic computation of determinants of dense
// matrices"). Gram matrices and Laplacians are the opposite: their inverses have a short
// denominator, whose few primes make up the determinant.

namespace exalin {
namespace detail {
namespace {

std::optional<std::vector<Integer>> determinant_quotient(const ResidentSquare& a,
                                                         const Integer& divisor,
                                                         std::uint64_t prime,
                                                         const Context& context) {
  const Modulus modulus(prime);
  const std::uint64_t factor = fmpz_fdiv_ui(raw(divisor), prime);
  if (factor == 0) return std::nullopt;
  const std::uint64_t residue = a.determinant_modulo(prime, context);
  return std::vector<Integer>{modulus.multiply(residue, modulus.inverse(factor))};
}

Integer remaindered_determinant(const IntegerMatrix& a, const Integer& divisor, double bound_bits,
                                const Context& context) {
  const Context quiet = saving_without_progress(context);
  const double needed =
      std::max(1.0, bound_bits + 2 - static_cast<double>(divisor.bit_length() - 1));
  const double nanoseconds =
      executor_of(context).costs(Layout::u16).multiply_add * std::pow(a.rows(), 3) / 3 +
      stored_bytes(a);
  const RemainderJob job{needed, nanoseconds, "determinant", determinant_service,
                         [&](Archive& archive) { archive(a, divisor); }};
  const std::unique_ptr<ResidentSquare> square = resident_square(a, context);
  const auto residue = [&](std::uint64_t prime) {
    return determinant_quotient(*square, divisor, prime, quiet);
  };
  return divisor * run_remainder_job(job, residue, context).front();
}

// The factors of a positive number, if what is left after trial division fits a word.
std::optional<std::vector<Power>> easy_factors(const Integer& n, const Context& context) {
  if (split_off_small_primes(n, context).rest.bit_length() > 64) return std::nullopt;
  return factor_integer(n, any_effort, context);
}

// The exponent of a prime in the determinant, given its power in the denominator of the inverse.
// The divisors that vanish modulo that power have it whole.
std::size_t exponent_in_determinant(const IntegerMatrix& a, const Power& factor,
                                    const Context& context) {
  const LocalElimination local(a, factor.base, factor.exponent, a.rows(), context);
  std::size_t exponent = a.rows() * factor.exponent;
  for (std::size_t v = 0; v < local.counts().size(); ++v) {
    exponent -= local.counts()[v] * (factor.exponent - v);
  }
  return exponent;
}

// Counts in eliminations modulo a small prime. `sample` is a row that the inverse will resemble.
bool inverse_is_cheaper(const IntegerMatrix& a, const RationalMatrix& sample, double bound_bits,
                        const Context& context) {
  const Integer& denominator = sample.row_denominators().front();
  const double by_remainders = (bound_bits - static_cast<double>(denominator.bit_length())) / 12;
  const auto entry_bits = static_cast<double>(a.bit_length());
  const double steps =
      (static_cast<double>(sample.row_numerators().bit_length()) + entry_bits) / 12 + 2;
  double by_inverse = tuning::eliminations_per_product * steps * (2 + entry_bits / 12);
  if (by_inverse >= by_remainders) return false;
  const auto factors = easy_factors(denominator, context);
  if (!factors) return false;
  for (const auto& [prime, exponent] : *factors) {
    const auto rounds = static_cast<double>(exponent);
    by_inverse += rounds * (2 + rounds * std::log2(static_cast<double>(to_word(prime))) / 10);
  }
  return by_inverse < by_remainders;
}

std::optional<Integer> determinant_from_inverse(const IntegerMatrix& a, const RowBasis& basis,
                                                const Context& context) {
  const Integer denominator =
      basis.coordinates(IntegerMatrix::identity(a.rows()), context).value().denominator();
  const auto factors = easy_factors(denominator, context);
  if (!factors) return std::nullopt;
  Integer size = 1;
  for (const Power& factor : *factors) {
    size *= power(factor.base, exponent_in_determinant(a, factor, context));
  }
  // With the size known, one odd prime gives the sign.
  return remaindered_determinant(a, size, static_cast<double>(size.bit_length()), context);
}

}  // namespace

Integer fraction_free_determinant(const IntegerMatrix& a, const Context& context) {
  const std::size_t n = a.rows();
  require_memory(context, integer_matrix_bytes(n, n, static_cast<double>(n * (a.bit_length() + n))),
                 "the determinant");
  std::vector<std::vector<Integer>> rows = a.to_rows();
  Integer pivot = 1;
  bool is_odd = false;
  std::size_t k = 0;
  std::size_t i = 1;  // The next row to clear in column k.
  const double nanoseconds = tuning::word_product_nanoseconds * static_cast<double>(n * n * n * n) *
                             static_cast<double>(a.bit_length());
  Step step(context, nanoseconds, "fraction-free determinant", a);
  if (step.recall(pivot)) return pivot;
  step.resume(rows, pivot, is_odd, k, i);
  for (; k < n; i = ++k + 1) {
    std::size_t found = k;
    while (found < n && rows[found][k].is_zero()) ++found;
    if (found == n) {
      pivot = 0;
      break;
    }
    if (found != k) is_odd = !is_odd;
    std::swap(rows[k], rows[found]);
    for (; i < n; ++i, step.reach()) {
      for (std::size_t j = k + 1; j < n; ++j) {
        if (is_long(rows[k][k])) poll(context);
        Integer& entry = rows[i][j];
        entry *= rows[k][k];
        fmpz_submul(raw(entry), raw(rows[i][k]), raw(rows[k][j]));
        fmpz_divexact(raw(entry), raw(entry), raw(pivot));
      }
    }
    pivot = std::move(rows[k][k]);
  }
  if (is_odd) pivot = -pivot;
  step.finish(pivot);
  return pivot;
}

Integer determinant_given_divisor(const IntegerMatrix& a, const Integer& divisor,
                                  const Context& context) {
  return remaindered_determinant(a, divisor, minor_bound_bits(a, context), context);
}

Integer determinant_given_bound(const IntegerMatrix& a, const Integer& divisor, double bound_bits,
                                const Context& context) {
  return remaindered_determinant(a, divisor, bound_bits, context);
}

std::unique_ptr<Service> open_determinant_service(Archive& setup, ServicePlace /*place*/,
                                                  const Context& context) {
  const auto a = std::make_shared<IntegerMatrix>();
  Integer divisor;
  setup(*a, divisor);
  const std::shared_ptr<ResidentSquare> square = resident_square(*a, context);
  return residue_service([kept = a, square, divisor, context](std::uint64_t prime) {
    return determinant_quotient(*square, divisor, prime, context);
  });
}

}  // namespace detail

Integer determinant(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  using namespace detail;
  require_square(a, "the determinant");
  poll(context);
  if (auto value = determinant_in_words(a)) return std::move(*value);
  if (a.rows() <= tuning::fraction_free_size) return fraction_free_determinant(a, context);
  const std::optional<RowBasis> basis = basis_if_invertible(a, context);
  if (!basis) return 0;
  const IntegerMatrix probe = random_integer_matrix(
      1, a.rows(), 8, {.seed = stream_seed(context.seed, RandomUse::determinant_probe)});
  const RationalMatrix sample = basis->coordinates(probe, context).value();
  const double bound_bits = minor_bound_bits(a, context);
  if (inverse_is_cheaper(a, sample, bound_bits, context)) {
    if (auto result = determinant_from_inverse(a, *basis, context)) return std::move(*result);
  }
  return remaindered_determinant(a, sample.row_denominators().front(), bound_bits, context);
}

Rational determinant(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return {determinant(a.row_numerators(), context), detail::product_of(a.row_denominators())};
}

}  // namespace exalin
