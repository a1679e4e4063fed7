#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include "core/limits.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"

// A rational matrix is its row denominators D times integers N, so XA = B means (X / D) N = B.

namespace exalin {

using namespace detail;

namespace {

void require_equal_widths(std::size_t a_rows, std::size_t a_cols, const RationalMatrix& b) {
  if (a_cols == b.cols()) return;
  throw InvalidArgument(
      fmt::format("solving XA = B needs equal widths, but the matrices are {} x {} and {} x {}",
                  a_rows, a_cols, b.rows(), b.cols()));
}

// `basis` is of the numerators of A.
std::optional<RationalMatrix> solve_in_basis(const RowBasis& basis,
                                             std::span<const Integer> a_denominators,
                                             const RationalMatrix& b, const Context& context) {
  std::optional<RationalMatrix> x = basis.coordinates(b.row_numerators(), context);
  if (!x) return std::nullopt;
  if (basis.size() < a_denominators.size()) {
    x = spread_columns(*x, basis.rows(), a_denominators.size(), context);
  }
  return rescaled(std::move(*x), b.row_denominators(), a_denominators, context);
}

}  // namespace

std::optional<RationalMatrix> solve(const RationalMatrix& a, const RationalMatrix& b,
                                    const Context& context) {
  const MemoryBudget budget(context);
  require_equal_widths(a.rows(), a.cols(), b);
  const IntegerMatrix& integers = a.row_numerators();
  if (b.rows() <= tuning::word_matrix_size) {
    if (const auto inverse = inverse_in_words(integers)) {
      std::vector<Integer> denominators = b.row_denominators();
      for (Integer& denominator : denominators) denominator *= inverse->denominator;
      IntegerMatrix x = multiply(b.row_numerators(), inverse->numerators, context);
      if (!a.is_integral()) x = scale_columns(x, a.row_denominators(), context);
      return RationalMatrix(std::move(x), std::move(denominators), context);
    }
  }
  for (std::size_t attempt = 0;; ++attempt) {
    const RowBasis basis(integers, elimination_prime(attempt, context), context);
    if (!basis.starts_profile(integers, context)) continue;
    // A solution is its own proof, so the rank is needed only to show that there is none.
    std::optional<RationalMatrix> x = solve_in_basis(basis, a.row_denominators(), b, context);
    if (x || basis.spans_later_rows(integers, context)) return x;
  }
}

std::optional<RationalMatrix> solve_right(const RationalMatrix& a, const RationalMatrix& b,
                                          const Context& context) {
  const MemoryBudget budget(context);
  require_shapes(a.row_numerators(), b.row_numerators(), a.rows() == b.rows(), "solving AX = B",
                 "equal heights");
  // Here the denominators of A can move to the right side, which keeps the entries short.
  const RationalMatrix right_side(scale_rows(b.row_numerators(), a.row_denominators(), context),
                                  b.row_denominators(), context);
  const auto x = solve(RationalMatrix(transpose(a.row_numerators(), context)),
                       transpose(right_side, context), context);
  if (!x) return std::nullopt;
  return transpose(*x, context);
}

std::optional<RationalMatrix> inverse(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a, "the inverse");
  detail::poll(context);
  if (auto x = detail::inverse_in_words(a)) {
    return RationalMatrix(std::move(x->numerators), std::vector(a.rows(), x->denominator), context);
  }
  const std::optional<RowBasis> basis = basis_if_invertible(a, context);
  if (!basis) return std::nullopt;
  return basis->coordinates(IntegerMatrix::identity(a.rows()), context);
}

std::optional<RationalMatrix> inverse(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  std::optional<RationalMatrix> x = inverse(a.row_numerators(), context);
  if (!x) return std::nullopt;
  return rescaled(std::move(*x), std::vector<Integer>(a.rows(), 1), a.row_denominators(), context);
}

std::optional<IntegerMatrix> inverse_mod(const IntegerMatrix& a, const Integer& prime,
                                         const Context& context) {
  const MemoryBudget budget(context);
  require_square(a, "the inverse");
  if (!is_probable_prime(prime)) throw InvalidArgument(fmt::format("{} is not prime", prime));
  const auto residues = inverse(to_ring(a, Ring::integers_mod(prime), context), context);
  if (!residues) return std::nullopt;
  return lift_centred(*residues, context);
}

struct RationalSolver::Factors {
  RowBasis basis;
  std::vector<Integer> denominators;
  std::size_t cols;
};

RationalSolver::RationalSolver(const IntegerMatrix& a, const Context& context)
    : factors_(std::make_shared<Factors>(
          Factors{proved_row_basis(a, context), std::vector<Integer>(a.rows(), 1), a.cols()})) {}

RationalSolver::RationalSolver(const RationalMatrix& a, const Context& context)
    : factors_(std::make_shared<Factors>(Factors{proved_row_basis(a.row_numerators(), context),
                                                 a.row_denominators(), a.cols()})) {}

std::size_t RationalSolver::rank() const { return factors_->basis.size(); }

const std::vector<std::size_t>& RationalSolver::independent_rows() const {
  return factors_->basis.rows();
}

std::optional<RationalMatrix> RationalSolver::solve(const IntegerMatrix& b,
                                                    const Context& context) const {
  const MemoryBudget budget(context);
  return solve(RationalMatrix(b), context);
}

std::optional<RationalMatrix> RationalSolver::solve(const RationalMatrix& b,
                                                    const Context& context) const {
  const MemoryBudget budget(context);
  require_equal_widths(factors_->denominators.size(), factors_->cols, b);
  return solve_in_basis(factors_->basis, factors_->denominators, b, context);
}

}  // namespace exalin
