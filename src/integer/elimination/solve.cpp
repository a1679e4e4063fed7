#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <functional>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/elimination/placed_blocks.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/elimination/scaling.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"
#include "integer/structure/contents.hpp"
#include "integer/structure/parts.hpp"

// With A = RPC for diagonal R and C, XA = B means (XR) P = B / C. That system falls into those of
// the independent blocks of P.

namespace exalin {

using namespace detail;

namespace {

void require_equal_widths(std::size_t a_rows, std::size_t a_cols, const RationalMatrix& b) {
  if (a_cols == b.cols()) return;
  throw InvalidArgument(
      fmt::format("solving XA = B needs equal widths, but the matrices are {} x {} and {} x {}",
                  a_rows, a_cols, b.rows(), b.cols()));
}

using Solution = std::optional<RationalMatrix>;

// The coordinates in all rows of a matrix of this height.
Solution solve_in_basis(const RowBasis& basis, std::size_t height, const IntegerMatrix& b,
                        const Context& context) {
  Solution x = basis.coordinates(b, context);
  if (x && basis.size() < height) x = spread_columns(*x, basis.rows(), height, context);
  return x;
}

Solution solve_integers(const IntegerMatrix& a, const IntegerMatrix& b, const Context& context);

// Dependent rows may be all that joins the blocks.
Solution solve_in_rows(const IntegerMatrix& a, const RowBasis& basis, const IntegerMatrix& b,
                       const Context& context) {
  if (basis.size() != a.rows() && !basis.is_cheap(b.rows())) {
    const IntegerMatrix rows = select_rows(a, basis.rows());
    if (independent_parts(rows).size() > 1) {
      const Solution x = solve_integers(rows, b, context);
      return x ? spread_columns(*x, basis.rows(), a.rows(), context) : x;
    }
  }
  return solve_in_basis(basis, a.rows(), b, context);
}

Solution solve_part(const IntegerMatrix& a, const IntegerMatrix& b, const Context& context) {
  for (std::size_t attempt = 0;; ++attempt) {
    const RowBasis basis(a, elimination_prime(attempt, context), context);
    if (!basis.starts_profile(a, context)) continue;
    // A solution is its own proof, so the rank is needed only to show that there is none.
    Solution x = solve_in_rows(a, basis, b, context);
    if (x || basis.spans_later_rows(a, context)) return x;
  }
}

// Solves with part k, for a right side in its columns.
using PartSolver = std::function<Solution(std::size_t k, const IntegerMatrix& b)>;

Solution solve_by_parts(std::span<const Lines> parts, std::size_t height, const IntegerMatrix& b,
                        const PartSolver& solve_one, const Context& context) {
  if (parts.size() == 1 && parts[0].rows.size() == height && parts[0].cols.size() == b.cols()) {
    return solve_one(0, b);
  }
  std::vector<PlacedBlock> blocks;
  std::size_t nonzeros = 0;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const IntegerMatrix columns = select_columns(b, parts[k].cols);
    nonzeros += columns.count_nonzeros();
    std::vector<std::size_t> rows = all_positions(b.rows());
    visit_entries(columns, [&, width = columns.cols()](const auto* all) {
      std::erase_if(rows, [&](std::size_t i) {
        return std::all_of(all + i * width, all + (i + 1) * width,
                           [](const auto& entry) { return word_of(entry) == 0; });
      });
    });
    if (rows.empty()) continue;
    Solution x = solve_one(k, select_rows(columns, rows));
    if (!x) return std::nullopt;
    blocks.push_back({std::move(rows), parts[k].rows, std::move(*x)});
  }
  if (nonzeros != b.count_nonzeros()) return std::nullopt;  // In a zero column of A.
  return assembled(b.rows(), height, std::move(blocks), context);
}

Solution solve_integers(const IntegerMatrix& a, const IntegerMatrix& b, const Context& context) {
  const std::vector<Lines> parts = independent_parts(a);
  const auto solve_one = [&](std::size_t k, const IntegerMatrix& sides) {
    if (is_whole(parts, a)) return solve_part(a, sides, context);
    return solve_part(submatrix(a, parts[k].rows, parts[k].cols), sides, context);
  };
  return solve_by_parts(parts, a.rows(), b, solve_one, context);
}

// A solution with row i times factors[i].
struct ScaledSolution {
  RationalMatrix matrix;
  LineFactors factors;
};

// Takes the denominators out of the rows of B, and their contents if those are worth a search.
std::optional<ScaledSolution> solve_primitive(
    const RationalMatrix& b, std::size_t a_bits,
    const std::function<Solution(const IntegerMatrix&)>& solve_rows, const Context& context) {
  const IntegerMatrix& sides = b.row_numerators();
  std::vector<Integer> contents(b.rows(), 1);
  if (entry_bytes(sides) == sizeof(Integer) && sides.bit_length() > 2 * a_bits + 64) {
    contents = row_contents(sides, context);
  }
  const bool is_primitive = are_all_one(contents);
  Solution x =
      is_primitive ? solve_rows(sides) : solve_rows(divided_by(sides, contents, {}, context));
  if (!x) return std::nullopt;
  ScaledSolution result{std::move(*x), {}};
  if (is_primitive && b.is_integral()) return result;
  for (std::size_t i = 0; i < b.rows(); ++i) {
    result.factors.emplace_back(contents[i], b.row_denominators()[i]);
  }
  return result;
}

// The X with X RPC = B, given the solver for P.
Solution solve_scaled(const LineFactors& r, const LineFactors& c, std::size_t p_bits,
                      const RationalMatrix& b,
                      const std::function<Solution(const IntegerMatrix&)>& solve_rows,
                      const Context& context) {
  auto x = c.empty() ? solve_primitive(b, p_bits, solve_rows, context)
                     : solve_primitive(scaled(b, {}, reciprocals(c), context), p_bits, solve_rows,
                                       context);
  if (!x) return std::nullopt;
  return scaled(std::move(x->matrix), x->factors, reciprocals(r), context);
}

Solution inverse_of_integers(const IntegerMatrix& a, const Context& context) {
  if (auto x = inverse_in_words(a)) {
    return RationalMatrix(std::move(x->numerators), std::vector(a.rows(), x->denominator), context);
  }
  const std::vector<Lines> parts = independent_parts(a);
  if (is_whole(parts, a)) {
    const std::optional<RowBasis> basis = basis_if_invertible(a, context);
    if (!basis) return std::nullopt;
    return basis->coordinates(IntegerMatrix::identity(a.rows()), context);
  }
  std::size_t covered = 0;
  for (const Lines& part : parts) {
    if (part.rows.size() != part.cols.size()) return std::nullopt;
    covered += part.rows.size();
  }
  if (covered != a.rows()) return std::nullopt;
  std::vector<PlacedBlock> blocks;
  for (const Lines& part : parts) {
    Solution x = inverse_of_integers(submatrix(a, part.rows, part.cols), context);
    if (!x) return std::nullopt;
    blocks.push_back({part.cols, part.rows, std::move(*x)});
  }
  return assembled(a.rows(), a.rows(), std::move(blocks), context);
}

Solution inverse_of(const Unscaled& a, const Context& context) {
  require_square(a.matrix(), "the inverse");
  poll(context);
  Solution x = inverse_of_integers(a.matrix(), context);
  if (!x) return std::nullopt;
  return scaled(std::move(*x), reciprocals(a.column_factors), reciprocals(a.row_factors), context);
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
  const Unscaled core(a, context);
  const auto solve_rows = [&](const IntegerMatrix& sides) {
    return solve_integers(core.matrix(), sides, context);
  };
  return solve_scaled(core.row_factors, core.column_factors, core.matrix().bit_length(), b,
                      solve_rows, context);
}

std::optional<RationalMatrix> solve_right(const RationalMatrix& a, const RationalMatrix& b,
                                          const Context& context) {
  const MemoryBudget budget(context);
  require_shapes(a.row_numerators(), b.row_numerators(), a.rows() == b.rows(), "solving AX = B",
                 "equal heights");
  // Here the scaling goes by rows, as the denominators do, so it is kept out of the transposes.
  const Unscaled core(a, context);
  const auto x =
      solve(RationalMatrix(transpose(core.matrix(), context)),
            transpose(scaled(b, reciprocals(core.row_factors), {}, context), context), context);
  if (!x) return std::nullopt;
  return scaled(transpose(*x, context), reciprocals(core.column_factors), {}, context);
}

std::optional<RationalMatrix> inverse(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return inverse_of(Unscaled(a, context), context);
}

std::optional<RationalMatrix> inverse(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return inverse_of(Unscaled(a, context), context);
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
  Factors(const Unscaled& a, const Context& context)
      : rows(a.matrix().rows()),
        cols(a.matrix().cols()),
        bits(a.matrix().bit_length()),
        row_factors(a.row_factors),
        column_factors(a.column_factors),
        parts(independent_parts(a.matrix())) {
    for (const Lines& part : parts) {
      bases.push_back(is_whole(parts, a.matrix())
                          ? proved_row_basis(a.matrix(), context)
                          : proved_row_basis(submatrix(a.matrix(), part.rows, part.cols), context));
      for (const std::size_t row : bases.back().rows()) independent.push_back(part.rows[row]);
    }
    std::ranges::sort(independent);
  }

  std::size_t rows;
  std::size_t cols;
  std::size_t bits;
  LineFactors row_factors;
  LineFactors column_factors;
  std::vector<Lines> parts;
  std::vector<RowBasis> bases;
  std::vector<std::size_t> independent;
};

RationalSolver::RationalSolver(const IntegerMatrix& a, const Context& context)
    : factors_(std::make_shared<Factors>(Unscaled(a, context), context)) {}

RationalSolver::RationalSolver(const RationalMatrix& a, const Context& context)
    : factors_(std::make_shared<Factors>(Unscaled(a, context), context)) {}

std::size_t RationalSolver::rank() const { return factors_->independent.size(); }

const std::vector<std::size_t>& RationalSolver::independent_rows() const {
  return factors_->independent;
}

std::optional<RationalMatrix> RationalSolver::solve(const IntegerMatrix& b,
                                                    const Context& context) const {
  const MemoryBudget budget(context);
  return solve(RationalMatrix(b), context);
}

std::optional<RationalMatrix> RationalSolver::solve(const RationalMatrix& b,
                                                    const Context& context) const {
  const MemoryBudget budget(context);
  const Factors& a = *factors_;
  require_equal_widths(a.rows, a.cols, b);
  const auto solve_one = [&](std::size_t k, const IntegerMatrix& sides) {
    return solve_in_basis(a.bases[k], a.parts[k].rows.size(), sides, context);
  };
  const auto solve_rows = [&](const IntegerMatrix& sides) {
    return solve_by_parts(a.parts, a.rows, sides, solve_one, context);
  };
  return solve_scaled(a.row_factors, a.column_factors, a.bits, b, solve_rows, context);
}

}  // namespace exalin
