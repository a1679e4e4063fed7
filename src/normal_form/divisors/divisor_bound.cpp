#include "normal_form/divisors/divisor_bound.hpp"

#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "core/random_streams.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/determinant.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/local/prime_exponents.hpp"
#include "integer/storage/entries.hpp"
#include "normal_form/divisors/tuning.hpp"

// Let B be an invertible r x r submatrix of A. Each divisor of A divides that of B, so the
// denominator of the inverse of B and the determinant of B both bound them. The first is cheap if
// the inverse has short entries, as for Gram matrices and Laplacians. The second is cheap if one
// solution already shows most of the determinant, as for random matrices. That solution decides.

namespace exalin::detail {
namespace {

using Kind = DivisorBound::Kind;

// Of the entries of random vectors.
constexpr std::size_t probe_bits = 8;

// The rows and columns of an invertible submatrix of A's rank.
RankProfile invertible_submatrix(const IntegerMatrix& a, const Context& context) {
  std::optional<std::size_t> proved_rank;
  for (std::size_t attempt = 0;; ++attempt) {
    RankProfile profile = profile_modulo(a, elimination_prime(attempt, context), context);
    if (profile.rows.size() == std::min(a.rows(), a.cols())) return profile;
    if (!proved_rank) proved_rank = rank(a, context);
    if (profile.rows.size() == *proved_rank) return profile;
  }
}

IntegerMatrix probe_row(std::size_t length, const Context& context) {
  return random_integer_matrix(1, length, probe_bits,
                               {.seed = stream_seed(context.seed, RandomUse::divisor_probe)});
}

// For r rows B and more rows of the same width, a divisor of the index of the lattice of B in
// that of all rows; mostly the largest order of an element of the quotient.
Integer index_divisor(const RationalSolver& b, const IntegerMatrix& more, const Context& context) {
  return b.solve(multiply(probe_row(more.rows(), context), more, context), context)->denominator();
}

// The rows and the columns outside B each remove a part of its determinant from d_1 ... d_r.
Integer surplus_of_minor(const IntegerMatrix& a, const RankProfile& profile, const IntegerMatrix& b,
                         const RationalSolver& solver, const Context& context) {
  Integer surplus = 1;
  if (const auto rows = complement(profile.rows, a.rows()); !rows.empty()) {
    surplus *= index_divisor(solver, submatrix(a, rows, profile.cols), context);
  }
  if (const auto cols = complement(profile.cols, a.cols()); !cols.empty()) {
    surplus *= index_divisor(RationalSolver(transpose(b, context), context),
                             transpose(submatrix(a, profile.rows, cols), context), context);
  }
  return surplus;
}

// For an invertible B: its largest divisor, or its determinant.
DivisorBound bound_invertible(const IntegerMatrix& b, const RationalSolver& solver,
                              const Context& context) {
  const RationalMatrix probe = *solver.solve(probe_row(b.rows(), context), context);
  const Integer guess = probe.denominator();
  const std::size_t inverse_bits = probe.row_numerators().bit_length() + guess.bit_length();
  const auto bound_bits = static_cast<std::size_t>(minor_bound_bits(b, context));
  if (tuning::inverse_cost_in_determinants * inverse_bits + guess.bit_length() > bound_bits) {
    return {b.rows(), Kind::product, abs(determinant_given_divisor(b, guess, context)), guess};
  }
  const Integer largest = solver.solve(IntegerMatrix::identity(b.rows()), context)->denominator();
  return {b.rows(), Kind::largest, largest, largest};
}

DivisorBound find_bound(const IntegerMatrix& a, const Context& context) {
  require_memory(context, 2 * stored_bytes(a) + 2 * integer_matrix_bytes(a.rows(), a.cols(), 15),
                 "finding the elementary divisors");
  const RankProfile profile = invertible_submatrix(a, context);
  const std::size_t size = profile.rows.size();
  if (size == 0) return {0, Kind::largest, 1, 1};
  if (size == std::max(a.rows(), a.cols())) {
    return bound_invertible(a, RationalSolver(a, context), context);
  }
  const IntegerMatrix b = submatrix(a, profile.rows, profile.cols);
  const RationalSolver solver(b, context);
  DivisorBound bound = bound_invertible(b, solver, context);
  if (bound.kind == Kind::product) bound.value /= surplus_of_minor(a, profile, b, solver, context);
  bound.kind = Kind::multiple_of_largest;
  return bound;
}

}  // namespace

DivisorBound bound_divisors(const IntegerMatrix& a, const Context& context) {
  return remembered(
      context, elimination_nanoseconds(a, context), "bound of the divisors",
      [&] { return find_bound(a, context); }, a);
}

}  // namespace exalin::detail
