#include "integer/elimination/determinant.hpp"

#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/random_streams.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/content_elimination.hpp"
#include "integer/elimination/long_prime_determinant.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/resident_square.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/elimination/scaling.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/elimination/square_costs.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/lifting/work_sharing.hpp"
#include "integer/local/local_elimination.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/product/costs.hpp"
#include "integer/product/tuning.hpp"
#include "integer/storage/entries.hpp"
#include "integer/structure/parts.hpp"
#include "ring/factor.hpp"

// The denominator of one solution divides the determinant, and for most matrices it is nearly all
// of it (Abbott, Bronstein and Mulders, "Fast deterministic computation of determinants of dense
// matrices"). Gram matrices and Laplacians are the opposite: their inverses have a short
// denominator, whose few primes make up the determinant. Few rows are eliminated without fractions,
// and structured matrices by their contents. Estimates of time choose among these.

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

// Rough nanoseconds for reducing A and eliminating it modulo a number of so many bits.
double modular_nanoseconds(const IntegerMatrix& a, double entry_bits, double bits,
                           const Context& context) {
  const auto n = static_cast<double>(a.rows());
  const double reduction =
      entry_bytes(a) < sizeof(Integer) ? 0 : 6 + product_nanoseconds(entry_bits, bits) / 2;
  const double arithmetic =
      executor_of(context).costs(Layout::u16).multiply_add * n * n * n / 3 + 4 * n * n;
  return 5000 + n * n * reduction + arithmetic * std::max(1.0, bits / 5 - 2);
}

// The same for `determinant_from_inverse`, or infinity if it would exceed the limit. `sample` is a
// row that the inverse will resemble.
double inverse_nanoseconds(const IntegerMatrix& a, double entry_bits, const RationalMatrix& sample,
                           double limit, const Context& context) {
  constexpr double never = std::numeric_limits<double>::infinity();
  const auto n = static_cast<double>(a.rows());
  const double steps =
      (static_cast<double>(sample.row_numerators().bit_length()) + entry_bits) / 12 + 2;
  double sum =
      steps * n * n * (12 + (n + 16) * (2 + entry_bits / 12) * tuning::digit_product_nanoseconds);
  if (tuning::inverse_weight * sum >= limit) return never;
  const auto factors = easy_factors(sample.row_denominators().front(), context);
  if (!factors) return never;
  for (const auto& [prime, exponent] : *factors) {
    const double bits =
        static_cast<double>(exponent) * std::log2(static_cast<double>(to_word(prime)));
    sum +=
        (1 + static_cast<double>(exponent) / 2) * modular_nanoseconds(a, entry_bits, bits, context);
  }
  return tuning::inverse_weight * sum;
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

// It shows that A is singular, far sooner than a determinant that takes so long.
bool has_short_relation(const IntegerMatrix& a, double nanoseconds, const Context& context) {
  if (nanoseconds < tuning::short_search_nanoseconds / 3) return false;
  const std::uint64_t prime = elimination_prime(0, context);
  const RankProfile profile = profile_modulo(a, prime, context);
  if (profile.rows.size() == a.rows()) return false;
  const auto has_relation = [&](const IntegerMatrix& lines, const RankProfile& crossing) {
    const std::vector<std::size_t> others = complement(crossing.rows, a.rows());
    const IntegerMatrix line = select_rows(lines, std::span(others).first(1));
    return RowBasis(lines, prime, crossing, context)
        .short_coordinates(line, context)
        .other_rows.empty();
  };
  return has_relation(a, profile) ||
         has_relation(transpose(a, context), {profile.cols, profile.rows});
}

// The methods that take no advantage of a poor bound, and their rough times.
class BoundedDeterminant {
 public:
  BoundedDeterminant(const IntegerMatrix& a, const SquareCosts& costs, double quotient_bits,
                     const Context& context)
      : a_(a),
        without_fractions_(costs.fraction_free(0)),
        by_long_primes_(
            long_prime_nanoseconds(a.rows(), costs.mean_bits(), std::max(1.0, quotient_bits))),
        by_short_primes_((quotient_bits / 12 + 1) *
                         modular_nanoseconds(a, costs.mean_bits(), 12, context)) {
    // Only short primes are shared with other processes.
    if (is_worth_sharing(context, by_long_primes_))
      by_long_primes_ = std::numeric_limits<double>::infinity();
  }

  [[nodiscard]] double nanoseconds() const {
    return std::min({without_fractions_, by_long_primes_, by_short_primes_});
  }
  [[nodiscard]] Integer find(const Integer& divisor, std::optional<double> bound_bits,
                             const Context& context) const {
    if (without_fractions_ == nanoseconds()) return fraction_free_determinant(a_, context);
    const double bits = bound_bits ? *bound_bits : minor_bound_bits(a_, context);
    return by_long_primes_ == nanoseconds() ? determinant_by_long_primes(a_, divisor, bits, context)
                                            : remaindered_determinant(a_, divisor, bits, context);
  }

 private:
  const IntegerMatrix& a_;
  double without_fractions_;
  double by_long_primes_;
  double by_short_primes_;
};

// A has no block triangular form, and no scaling.
Integer determinant_of_core(const IntegerMatrix& a, const Context& context) {
  if (auto value = determinant_in_words(a)) return std::move(*value);
  if (a.rows() <= tuning::cofactor_determinant_size) return fraction_free_determinant(a, context);
  const SquareCosts costs(a);
  const BoundedDeterminant direct(a, costs, costs.minor_bits(), context);
  // A sample's solution has to be followed by a few primes.
  const double by_lifting =
      costs.lifting(1) + 4 * modular_nanoseconds(a, costs.mean_bits(), 12, context);
  const double first_budget =
      tuning::content_elimination_share *
      std::min({costs.fraction_free(0) / 4, direct.nanoseconds() / 2, by_lifting});
  if (auto value = determinant_by_contents(a, first_budget, context)) return std::move(*value);
  if (direct.nanoseconds() < by_lifting) {
    return has_short_relation(a, direct.nanoseconds(), context)
               ? 0
               : direct.find(1, std::nullopt, context);
  }

  const std::optional<RowBasis> basis = basis_if_invertible(a, context);
  if (!basis) return 0;
  const IntegerMatrix probe = random_integer_matrix(
      1, a.rows(), 8, {.seed = stream_seed(context.seed, RandomUse::determinant_probe)});
  const RationalMatrix sample = basis->coordinates(probe, context).value();
  const Integer& divisor = sample.row_denominators().front();
  const double bound_bits = minor_bound_bits(a, context);
  const BoundedDeterminant rest(a, costs, bound_bits - static_cast<double>(divisor.bit_length()),
                                context);
  const double plain = rest.nanoseconds();
  const double by_inverse = inverse_nanoseconds(a, costs.mean_bits(), sample, plain, context);
  const double budget = std::min(plain, by_inverse);
  if (budget > first_budget) {
    if (auto value = determinant_by_contents(a, budget, context)) return std::move(*value);
  }
  if (by_inverse < plain) {
    if (auto value = determinant_from_inverse(a, *basis, context)) return std::move(*value);
  }
  return rest.find(divisor, bound_bits, context);
}

// Of row i of `numerators` over denominators[i], or over 1 if there are none. The factors of the
// lines cancel one by one, while they are short.
Rational determinant_by_parts(const IntegerMatrix& numerators,
                              std::span<const Integer> denominators, const Context& context) {
  require_square(numerators, "the determinant");
  poll(context);
  if (auto value = determinant_in_words(numerators)) {
    return {std::move(*value), product_of(denominators)};
  }
  const std::optional<std::vector<Lines>> parts = triangular_parts(numerators, context);
  if (!parts) return 0;
  std::vector<Integer> above{is_odd_arrangement(*parts) ? -1 : 1};
  std::vector<Integer> below;
  for (const Lines& part : *parts) {
    const bool is_all = parts->size() == 1;
    const IntegerMatrix block =
        is_all ? IntegerMatrix() : submatrix(numerators, part.rows, part.cols);
    std::vector<Integer> own;
    for (std::size_t i = 0; i < part.rows.size() && !denominators.empty(); ++i) {
      own.push_back(denominators[part.rows[i]]);
    }
    const Unscaled core(is_all ? numerators : block, own, context, 0);
    if (above.emplace_back(determinant_of_core(core.matrix(), context)).is_zero()) return 0;
    for (const LineFactors* factors : {&core.row_factors, &core.column_factors}) {
      for (const Rational& factor : *factors) {
        above.push_back(factor.numerator());
        below.push_back(factor.denominator());
      }
    }
  }
  return {product_of(above), product_of(below)};
}

}  // namespace

Integer determinant_given_bound(const IntegerMatrix& a, const Integer& divisor, double bound_bits,
                                const Context& context) {
  if (a.bit_length() <= tuning::long_entry_bits) {
    return remaindered_determinant(a, divisor, bound_bits, context);
  }
  const double quotient_bits = bound_bits - static_cast<double>(divisor.bit_length());
  return BoundedDeterminant(a, SquareCosts(a), quotient_bits, context)
      .find(divisor, bound_bits, context);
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
  if (a.rows() == a.cols()) {
    detail::poll(context);
    if (auto value = detail::determinant_in_words(a)) return std::move(*value);
  }
  return detail::determinant_by_parts(a, {}, context).numerator();
}

Rational determinant(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return detail::determinant_by_parts(a.row_numerators(), a.row_denominators(), context);
}

}  // namespace exalin
