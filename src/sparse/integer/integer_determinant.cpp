// Hadamard's bound is far lower for a sparse matrix than for its Schur complements, so each level
// tells the next what it knows about that one's determinant.
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <limits>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/elimination/determinant.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/product/arithmetic.hpp"
#include "normal_form/hermite/congruences.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/integer/contents.hpp"
#include "sparse/integer/invariants_over_z.hpp"
#include "sparse/integer/scaled_rounds.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/archiving.hpp"
#include "sparse/storage/conversion.hpp"

namespace exalin::detail::sparse {
namespace {

struct KnownSize {
  double bits = std::numeric_limits<double>::infinity();  // Bounds the binary logarithm.
  Integer divisor = 1;

  /// For the determinant times this, if that is an integer too.
  [[nodiscard]] KnownSize times(const Integer& numerator, const Integer& denominator) const {
    const Integer multiple = divisor * numerator;
    return {bits + bits_of(numerator) - bits_of(abs(denominator)) + 0x1p-10,
            multiple / gcd(multiple, denominator)};
  }
};

Integer product_of_list(std::vector<Integer> factors) {
  std::erase(factors, Integer(1));
  return detail::product_of(factors);
}

std::vector<Integer> determinant_residue(const Rows<Integer>& a, std::uint64_t prime,
                                         const Context& context) {
  return {determinant_of(*residues(a, prime_field(prime)), context)};
}

Integer determinant_by_primes(const Rows<Integer>& a, double bits, const Context& context) {
  const Context quiet = without_progress(context);
  const auto residue = [&](std::uint64_t prime) { return determinant_residue(a, prime, quiet); };
  const RemainderJob job{std::max(bits, 0.0) + 2, 1e3 * static_cast<double>(a.nonzeros()),
                         "the determinant", sparse_determinant_service,
                         [&](Archive& archive) { archive(a); }};
  return run_remainder_job(job, residue, context).front();
}

Integer determinant_within(Rows<Integer> a, const KnownSize& known, const Context& context);

Integer determinant_of_core(const Rows<Integer>& a, const KnownSize& known,
                            const Context& context) {
  const IntegerMatrix core = dense_integers(a, context);
  if (!beats_hadamard(a, known.bits - bits_of(known.divisor))) return determinant(core, context);
  const std::optional<RowBasis> basis = basis_if_invertible(core, context);
  if (!basis) return 0;
  const Integer order =
      basis->coordinates(forms::probe_matrix(1, a.cols, 0, context), context)->denominator();
  return determinant_given_bound(core, lcm(order, known.divisor),
                                 std::min(known.bits, hadamard_bits(a)), context);
}

// The largest block comes last, and inherits what is known about the whole.
Integer determinant_of_parts(const Rows<Integer>& a, std::vector<Lines> parts,
                             const KnownSize& known, const Context& context) {
  std::vector<Integer> factors{is_odd_arrangement(parts) ? -1 : 1};
  std::iter_swap(std::ranges::max_element(parts, {}, [](auto& part) { return part.rows.size(); }),
                 parts.end() - 1);
  Indices places(a.cols, no_index);
  const auto block_at = [&](const Lines& part) {
    Rows<Integer> block(a.ring, part.cols.size());
    for (Index j = 0; j < block.cols; ++j) places[part.cols[j]] = j;
    for (const std::size_t i : part.rows) {
      for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
        if (places[a.columns[k]] != no_index) block.push(places[a.columns[k]], a.values[k]);
      }
      block.end_row();
    }
    for (const std::size_t col : part.cols) places[col] = no_index;
    return block;
  };
  for (const Lines& part : std::span(parts).first(parts.size() - 1)) {
    Rows<Integer> block = block_at(part);
    factors.push_back(block.cols == 1 ? std::move(block.values[0])
                                      : determinant_within(std::move(block), {}, context));
    if (factors.back().is_zero()) return 0;
  }
  const Integer others = product_of_list(std::move(factors));
  return others * determinant_within(block_at(parts.back()), known.times(1, others), context);
}

Integer determinant_by_complement(Peeled<Integer> a, ScaledRows complement, const KnownSize& known,
                                  const Context& context) {
  const auto is_odd = [](Indices first, const Indices& second) {
    first.insert(first.end(), second.begin(), second.end());
    return is_odd_permutation(std::move(first));
  };
  std::vector<Integer> factors{
      is_odd(a.pivot_rows, a.other_rows) == is_odd(a.pivot_cols, a.free_cols) ? 1 : -1};
  for (std::size_t t = 0; t < a.pivots(); ++t) factors.push_back(*pivot_entry(a, t));
  a = unpeeled(Rows<Integer>(a.matrix.ring, 0));
  const Integer pivots = product_of_list(std::move(factors));
  const Integer scale = product_of_list(std::move(complement.denominators));
  return pivots *
         determinant_within(std::move(complement.numerators), known.times(scale, pivots), context) /
         scale;
}

// For an A without zero lines, and whose lines have the content 1.
Integer primitive_determinant(Rows<Integer> a, KnownSize known, const Context& context) {
  if (suits_dense_code(a)) return determinant_of_core(a, known, context);
  known.bits = std::min(known.bits, hadamard_bits(a));
  Peeled<Integer> round = peel_integers(std::move(a), {}, Pivots::any, context);
  if (take_local_pivots(round, {}, Pivots::any)) {
    ScaledRows complement = local_complement(round, context);
    return determinant_by_complement(std::move(round), std::move(complement), known, context);
  }
  if (std::optional<ScaledRows> complement = cheap_complement(round, context)) {
    return determinant_by_complement(std::move(round), std::move(*complement), known, context);
  }
  const Rows<Integer>& whole = round.matrix;
  std::optional<std::vector<Lines>> parts = triangular_parts(whole, context);
  if (!parts) return 0;
  if (parts->size() > 1) return determinant_of_parts(whole, std::move(*parts), known, context);

  const double dense_cost = core_cost(whole);
  const std::size_t width = round.free_cols.size();
  const double modular_cost =
      (tuning::residue_entry_cost + mean_bits(whole) / tuning::core_digit_bits) *
          static_cast<double>(whole.nonzeros()) +
      core_cost(width, width, 0);
  if (has_many_pivots(round, whole.cols) &&
      complement_cost(round, context) <= std::min(dense_cost, modular_cost)) {
    ScaledRows complement = scaled_complement(round, context);
    if (!suits_dense_code(complement.numerators) ||
        core_cost(complement.numerators) <= std::min(dense_cost, modular_cost)) {
      return determinant_by_complement(std::move(round), std::move(complement), known, context);
    }
  }
  return modular_cost < dense_cost ? determinant_by_primes(whole, known.bits, context)
                                   : determinant_of_core(whole, known, context);
}

Integer determinant_within(Rows<Integer> a, const KnownSize& known, const Context& context) {
  const std::size_t size = a.rows();
  if (size == 0) return 1;
  a = nonzero_part(std::move(a)).matrix;
  if (a.rows() < size || a.cols < size) return 0;
  // Scaled columns can leave the short rows with contents that are none of their own.
  Rows<Integer> other = a;
  Integer content = product_of_list(divide_by_row_contents(a));
  if (const Integer by_columns = product_of_list(divide_by_column_contents(other));
      by_columns > content) {
    a = std::move(other);
    content = by_columns * product_of_list(divide_by_row_contents(a));
  } else if (by_columns != 1) {
    content *= product_of_list(divide_by_column_contents(a));
  }
  other = {a.ring, 0};
  return content * primitive_determinant(std::move(a), known.times(1, content), context);
}

// Multiplies each row by what all its denominators share, so that the others may turn out to belong
// to the columns. Returns the product of those factors.
Integer clear_shared_denominators(Rows<Rational>& a) {
  std::vector<Integer> factors{1};
  for (std::size_t i = 0; i < a.rows(); ++i) {
    const std::span row = std::span(a.values).subspan(a.starts[i], a.length(i));
    Integer common;
    for (const Rational& value : row) common = gcd(common, value.denominator());
    if (common <= 1) continue;
    for (Rational& value : row) value *= common;
    factors.push_back(std::move(common));
  }
  return product_of_list(std::move(factors));
}

// The product of the numbers that make the rows integral.
Integer row_scale(const Rows<Rational>& a, double most_bits) {
  std::vector<Integer> factors;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    Integer& common = factors.emplace_back(1);
    for (const Rational& value : std::span(a.row(i).values, a.length(i))) {
      if (!value.is_integer()) common = lcm(common, value.denominator());
    }
    if ((most_bits -= bits_of(common)) < 0) return 0;
  }
  return product_of_list(std::move(factors));
}

}  // namespace

Integer integer_determinant(Rows<Integer> a, const Context& context) {
  if (suits_dense_code(a)) return determinant(dense_integers(a, context), context);
  return determinant_within(std::move(a), {}, context);
}

Rational rational_determinant(Rows<Rational> a, const Context& context) {
  const Integer shared = clear_shared_denominators(a);
  const Integer by_rows = row_scale(a, std::numeric_limits<double>::infinity());
  if (by_rows != 1) {
    const Rows<Rational> columns = transposed(a, context);
    if (const Integer by_columns = row_scale(columns, bits_of(by_rows)); by_columns != 0) {
      return {integer_determinant(integral_rows(columns), context), shared * by_columns};
    }
  }
  return {integer_determinant(integral_rows(a), context), shared * by_rows};
}

std::unique_ptr<Service> open_sparse_determinant_service(Archive& setup, ServicePlace /*place*/,
                                                         const Context& context) {
  Rows<Integer> a(Ring::integers(), 0);
  setup(a);
  return residue_service([a = std::move(a), context](std::uint64_t prime) {
    return determinant_residue(a, prime, context);
  });
}

}  // namespace exalin::detail::sparse
