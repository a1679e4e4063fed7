#include <exalin/arithmetic.hpp>
#include <exalin/decomposition.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>

#include "core/limits.hpp"
#include "integer/cyclotomic/cyclotomic_rows.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/storage/entries.hpp"
#include "ring/primes.hpp"

namespace exalin {

using namespace detail;

namespace {

// The prime that GAP lifts with, for A with independent rows. Here it only defines the depth.
std::uint64_t depth_prime(const IntegerMatrix& a, const Context& context) {
  const IntegerMatrix minor = select_columns(a, rank_profile(a, context).cols);
  std::uint64_t prime = 83;
  while (rank(to_ring(minor, prime_field(prime), context), context) < a.rows()) {
    prime = prime_above(prime);
  }
  return prime;
}

bool is_within_depth(const Integer& entry, std::uint64_t prime, std::size_t depth) {
  return depth >= entry.bit_length() || 2 * abs(entry) < power(prime, depth + 1);
}

// `prime` is read only if there is a depth.
Decompositions acceptable(const RowSolutions& solutions, const DecompositionOptions& options,
                          std::uint64_t prime) {
  const auto is_acceptable = [&](const Rational& entry) {
    return entry.is_integer() && (!options.nonnegative || entry.sign() >= 0) &&
           (!options.depth || is_within_depth(entry.numerator(), prime, *options.depth));
  };
  Decompositions result(solutions.size());
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    if (!solutions[i] || !std::ranges::all_of(*solutions[i], is_acceptable)) continue;
    std::vector<Integer>& row = result[i].emplace();
    for (const Rational& entry : *solutions[i]) row.push_back(entry.numerator());
  }
  return result;
}

void require_algebraic_integers(const CyclotomicRows& a) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    const auto entry = std::ranges::find_if_not(a[i], &Cyclotomic::is_integral);
    if (entry == a[i].end()) continue;
    throw InvalidArgument(
        fmt::format("the decomposition needs algebraic integers in A, but the entry in row {}, "
                    "column {} (counting from 0) is {:.60}",
                    i, entry - a[i].begin(), entry->to_string()));
  }
}

}  // namespace

Decompositions decompose(const IntegerMatrix& a, const IntegerMatrix& b,
                         const DecompositionOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  require_shapes(a, b, a.cols() == b.cols(), "the decomposition", "equal widths");
  const auto solutions = solve_each_row(RationalMatrix(a), RationalMatrix(b), context);
  if (!solutions) return Decompositions(b.rows());
  return acceptable(*solutions, options, options.depth ? depth_prime(a, context) : 0);
}

Decompositions decompose(const CyclotomicRows& a, const CyclotomicRows& b,
                         const DecompositionOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  const std::size_t a_width = common_width(a);
  const std::size_t b_width = common_width(b);
  if (a_width != b_width && !a.empty() && !b.empty()) {
    throw InvalidArgument(fmt::format(
        "the decomposition needs equal widths, but the matrices are {} x {} and {} x {}", a.size(),
        a_width, b.size(), b_width));
  }
  require_algebraic_integers(a);
  const auto solutions = solve_each_row(a, b, context);
  if (!solutions) return Decompositions(b.size());
  return acceptable(
      *solutions, options,
      options.depth ? depth_prime(integralize(a, context).matrix.row_numerators(), context) : 0);
}

PadicExpansion padic_expansion(const IntegerMatrix& a, const IntegerMatrix& inverse,
                               const std::vector<Integer>& b, const Integer& prime,
                               std::size_t depth, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a, "a p-adic expansion");
  require_square(inverse, "a p-adic expansion");
  require_shapes(a, inverse, a.rows() == inverse.rows(), "a p-adic expansion", "equal shapes");
  if (prime == 2 || !is_probable_prime(prime)) {
    throw InvalidArgument(fmt::format("{} is not an odd prime", prime));
  }
  const Ring field = Ring::integers_mod(prime);
  const Matrix reduced_inverse = to_ring(inverse, field, context);
  if (multiply(reduced_inverse, to_ring(a, field, context), context) !=
      Matrix::identity(field, a.rows())) {
    throw InvalidArgument(
        fmt::format("the second matrix is no inverse of the first modulo {}", prime));
  }
  IntegerMatrix residual(0, a.cols());
  residual.append_row(b);
  IntegerMatrix digits(0, a.cols());
  while (digits.rows() < depth && !residual.is_zero()) {
    poll(context);
    require_memory(
        context,
        integer_matrix_bytes(3 * digits.rows(), a.cols(), static_cast<double>(prime.bit_length())),
        "the p-adic expansion");
    const IntegerMatrix digit = lift_centred(
        multiply(to_ring(residual, field, context), reduced_inverse, context), context);
    digits.append_row(digit.row(0));
    std::vector<Integer> rest = subtract(residual, multiply(digit, a, context), context).row(0);
    for (Integer& entry : rest) entry /= prime;
    residual.set_row(0, rest);
  }
  return {std::move(digits), residual.row(0)};
}

}  // namespace exalin
