#include "normal_form/hermite/congruences.hpp"

#include <exalin/elimination.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/random_streams.hpp"
#include "core/step.hpp"
#include "dense/howell/divisibility.hpp"
#include "integer/product/arithmetic.hpp"
#include "normal_form/hermite/echelon_division.hpp"
#include "normal_form/hermite/tuning.hpp"

namespace exalin::detail::forms {
namespace {

constexpr std::size_t probe_entry_bits = 8;
constexpr std::size_t first_probe_columns = 4;

// The Hermite basis of {y : yw = 0 modulo d}. With g_i the gcd of d and of the weights from i on,
// pivot i is g_(i+1) / g_i. Each later column with a pivot above 1 takes the one entry that makes
// the sum so far a multiple of the next g (Pauderis and Storjohann, "Computing the invariant
// structure of integer matrices: fast algorithms into practice").
EchelonBasis congruence_basis(const CommonFractions& x, const Context& context) {
  struct Column {
    std::size_t col;
    Integer pivot;
    Integer weight;  // Over its g.
    Integer factor;  // Times the weight, it is -1 modulo the pivot.
  };
  const std::size_t size = x.numerators.rows();
  EchelonBasis basis{size, std::vector<TermRow>(size)};
  std::vector<Column> later;
  std::vector<Integer> weights(size);
  Integer common = x.denominator;
  for (std::size_t i = size; i-- > 0;) {
    poll(context);
    Integer& weight = weights[i] = mod(x.numerators.at(i, 0), x.denominator);
    // One extended gcd gives both, since only the first is long as a rule.
    Integer factor;
    Integer smaller = 1;
    if (common != 1) fmpz_gcdinv(raw(smaller), raw(factor), raw(mod(-weight, common)), raw(common));
    Integer pivot = std::exchange(common, std::move(smaller));
    divide_exactly(pivot, common);
    divide_exactly(weight, common);
    basis.rows[i].push_back({i, pivot});
    if (pivot == 1) continue;
    factor = mod(factor, pivot);
    later.push_back({i, std::move(pivot), weight, std::move(factor)});
  }
  const auto complete_row = [&](std::size_t i) {
    poll(context);
    Integer sum = std::move(weights[i]);
    const auto end = std::ranges::lower_bound(later, i, std::greater(), &Column::col);
    for (auto k = static_cast<std::size_t>(end - later.begin()); k-- > 0 && !sum.is_zero();) {
      const Column& column = later[k];
      Integer entry = sum % column.pivot * column.factor % column.pivot;
      if (k > 0) {
        add_times(sum, entry, column.weight);
        divide_exactly(sum, column.pivot);
      }
      if (!entry.is_zero()) basis.rows[i].push_back({column.col, std::move(entry)});
    }
  };
  const std::size_t limbs = 1 + x.denominator.bit_length() / 64;
  const std::size_t grain = 1 + tuning::congruence_task_work / (limbs * (limbs + later.size()));
  parallel_ranges(context, size, grain, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) complete_row(i);
  });
  return basis;
}

// A Howell form is the Hermite basis, less the rows that are the modulus times a unit vector.
EchelonBasis basis_from_howell_form(const Matrix& form, const Context& context) {
  EchelonBasis basis = unit_basis(form.cols());
  for (TermRow& row : basis.rows) row.front().value = form.ring().size();
  for (TermRow& row : to_terms(lift(form, context)).rows) {
    const std::size_t col = row.front().col;
    basis.rows[col] = std::move(row);
  }
  return basis;
}

// The Hermite basis for the columns of X if they are few, else for `count` random combinations.
EchelonBasis basis_for_some_columns(const CommonFractions& x, std::size_t count,
                                    const Context& context) {
  const std::size_t cols = x.numerators.cols();
  const IntegerMatrix columns =
      cols <= count ? x.numerators
                    : multiply(x.numerators, probe_matrix(cols, count, count, context), context);
  EchelonBasis basis = unit_basis(columns.rows());
  for (std::size_t j = 0; j < columns.cols(); ++j) {
    const CommonFractions column{widened(select_columns(columns, {&j, 1})), x.denominator};
    impose(basis, times(basis, column, context), context);
  }
  return basis;
}

}  // namespace

CommonFractions over_common_denominator(const RationalMatrix& a, const Context& context) {
  Integer denominator = a.denominator();
  const std::vector<Integer> denominators(a.rows(), denominator);
  return {widened(a.row_denominators() == denominators ? a.row_numerators()
                                                       : numerators_over(a, denominators, context)),
          std::move(denominator)};
}

CommonFractions transposed_fractions(const CommonFractions& x, const Context& context) {
  return {widened(transpose(x.numerators, context)), x.denominator};
}

CommonFractions stacked_fractions(const CommonFractions& upper, const CommonFractions& lower,
                                  const Context& context) {
  if (upper.numerators.rows() == 0) return lower;
  if (lower.numerators.rows() == 0) return upper;
  const Integer common = lcm(upper.denominator, lower.denominator);
  return {widened(stacked(scale(upper.numerators, common / upper.denominator, context),
                          scale(lower.numerators, common / lower.denominator, context))),
          common};
}

// One division for each entry finds the gcd and the quotients, as the gcd falls only a few times.
void cancel_common_factor(CommonFractions& x, const Context& context) {
  const std::span all(entries<Integer>(x.numerators), x.numerators.rows() * x.numerators.cols());
  Integer common = x.denominator;
  Integer rest;
  for (std::size_t k = 0; k < all.size() && common != 1; ++k) {
    if (k % x.numerators.cols() == 0) poll(context);
    Integer quotient;
    fmpz_tdiv_qr(raw(quotient), raw(rest), raw(all[k]), raw(common));
    if (rest.is_zero()) {
      all[k] = std::move(quotient);
      continue;
    }
    Integer smaller = gcd(common, rest);
    const Integer lost = common / smaller;
    for (Integer& earlier : all.first(k)) earlier *= lost;
    divide_exactly(all[k], smaller);
    common = std::move(smaller);
  }
  divide_exactly(x.denominator, common);
}

CommonFractions times(const TermMatrix& a, const CommonFractions& x, const Context& context) {
  CommonFractions product{times(a, x.numerators, context), x.denominator};
  cancel_common_factor(product, context);
  return product;
}

IntegerMatrix probe_matrix(std::size_t rows, std::size_t cols, std::uint64_t stream,
                           const Context& context) {
  return random_integer_matrix(
      rows, cols, probe_entry_bits,
      {.threads = 1,
       .seed = random_stream(context.seed, RandomUse::congruence_probes, stream).next()});
}

void impose(EchelonBasis& basis, const CommonFractions& x, const Context& context) {
  if (x.denominator == 1) return;
  const bool is_first = pivot_product(basis) == 1;
  EchelonBasis step = congruence_basis(x, context);
  basis = is_first ? std::move(step) : times(step, basis, context);
  if (!is_first) reduce_above_pivots(basis, Remainder::nonnegative, context);
}

EchelonBasis basis_modulo(const IntegerMatrix& a, const Integer& modulus, const Context& context) {
  if (modulus == 1) return unit_basis(a.cols());
  const Echelon form = echelon(to_ring(a, residues_modulo(modulus), context), context);
  return basis_from_howell_form(form.matrix, context);
}

bool is_short_modulus(const Integer& modulus, std::size_t congruences) {
  return modulus.bit_length() <=
         tuning::howell_base_bits + tuning::howell_bits_per_congruence * congruences;
}

// A few random columns take the long cyclic part out of the denominator, and a kernel modulo what
// remains does the rest.
IntegralCombinations integral_combinations(CommonFractions x, const Context& context) {
  const std::size_t rows = x.numerators.rows();
  const std::size_t cols = x.numerators.cols();
  const bool suits_howell =
      std::min(rows, cols) > first_probe_columns && rows < tuning::thin_rows_per_column * cols;
  const Context quiet = without_progress(context);
  require_memory(context, 3 * stored_bytes(x.numerators), "the integer kernel");
  EchelonBasis basis = unit_basis(rows);
  const double nanoseconds = stored_bytes(x.numerators) * static_cast<double>(rows);
  Step saving(context, nanoseconds, "integral combinations", x.numerators, x.denominator);
  if (saving.recall(basis, x.numerators)) return {std::move(basis), std::move(x.numerators)};
  std::size_t used = 0;
  saving.resume(basis, x.numerators, x.denominator, used);
  for (; x.denominator != 1; saving.reach()) {
    EchelonBasis step;
    if (suits_howell && is_short_modulus(x.denominator, used)) {
      const Matrix residues = to_ring(x.numerators, residues_modulo(x.denominator), quiet);
      step = basis_from_howell_form(left_kernel(residues, context), quiet);
    } else {
      const std::size_t count = used + first_probe_columns;
      step = basis_for_some_columns(x, count, quiet);
      used += count;
    }
    x = times(step, x, quiet);
    basis = times(step, basis, quiet);
  }
  saving.finish(basis, x.numerators);
  return {std::move(basis), std::move(x.numerators)};
}

}  // namespace exalin::detail::forms
