#include "normal_form/hermite/square_system.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/determinant.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/structure/contents.hpp"
#include "normal_form/hermite/small_system.hpp"
#include "normal_form/hermite/tuning.hpp"

namespace exalin::detail::forms {

std::vector<std::size_t> short_basis_rows(const IntegerMatrix& a, const RankProfile& profile,
                                          std::uint64_t prime, const Context& context) {
  const std::size_t rank = profile.rows.size();
  if (rank == a.rows() || rank <= tuning::small_system_size) return profile.rows;
  const std::vector<Integer> lengths = squared_row_lengths(a, context);
  std::vector<std::size_t> order = all_positions(a.rows());
  std::erase_if(order, [&](std::size_t row) { return lengths[row].is_zero(); });
  const auto candidates = static_cast<std::ptrdiff_t>(std::min(order.size(), 4 * rank));
  std::ranges::partial_sort(order, order.begin() + candidates, [&](std::size_t x, std::size_t y) {
    return std::tie(lengths[x], x) < std::tie(lengths[y], y);
  });
  order.resize(candidates);
  double excess_bits = 0;
  for (std::size_t k = 0; k < rank; ++k) {
    excess_bits += static_cast<double>(lengths[profile.rows[k]].bit_length()) -
                   static_cast<double>(lengths[order[k]].bit_length());
  }
  if (excess_bits <= tuning::excess_bits_per_row * static_cast<double>(rank)) return profile.rows;
  order.insert(order.end(), profile.rows.begin(), profile.rows.end());
  std::vector<std::size_t> rows =
      profile_modulo(submatrix(a, order, profile.cols), prime, context).rows;
  for (std::size_t& row : rows) row = order[row];
  std::ranges::sort(rows);
  return rows;
}

SquareSystem::SquareSystem(const IntegerMatrix& b, std::uint64_t prime, const Context& context,
                           std::optional<Integer> determinant)
    : b_(b), prime_(prime), context_(context), determinant_(std::move(determinant)) {
  if (suits_small_system(b, b.rows(), context)) return;
  const std::vector<std::size_t> all = all_positions(b.rows());
  bound_bits_ = minor_bound_bits(b, context);
  columns_.emplace(transpose(b, context), prime, RankProfile{all, all}, context);
}

RationalMatrix SquareSystem::solve_by_rows(const IntegerMatrix& v) const {
  if (columns_) return columns_->coordinates(v, context_).value();
  return RationalSolver(transpose(b_, context_), context_).solve(v, context_).value();
}

CommonFractions SquareSystem::solve(const IntegerMatrix& v) {
  const Context quiet = without_progress(context_);
  if (columns_ || v.rows() > tuning::small_system_sides) {
    return over_common_denominator(solve_by_rows(v), quiet);
  }
  CommonFractions x = solve_small_system(side_by_side(b_, transpose(v, quiet)), quiet);
  determinant_ = x.denominator;
  return transposed_fractions(x, quiet);
}

Integer SquareSystem::inverse_denominator() const {
  return solve_by_rows(IntegerMatrix::identity(b_.rows())).denominator();
}

const Integer& SquareSystem::determinant(const Integer& divisor) {
  if (determinant_) return *determinant_;
  // The general method has routes for scaled lines and poor bounds, but no use for the divisor.
  const auto is_little = [&](const Integer& part) {
    return static_cast<double>(part.bit_length()) < tuning::known_determinant_share * bound_bits_;
  };
  const auto is_scaled = [&] {
    return !is_little(product_of(row_contents(b_, context_)) *
                      product_of(column_contents(b_, context_)));
  };
  determinant_ =
      abs(!columns_ || (!has_given_bound_ && !is_determinant_cheap(divisor) &&
                        (is_little(divisor) || is_scaled()))
              ? exalin::determinant(b_, context_)
              : determinant_given_bound(b_, lcm(divisor, given_divisor_), bound_bits_, context_));
  return *determinant_;
}

double SquareSystem::unknown_bits(const Integer& divisor) const {
  return determinant_
             ? 0
             : bound_bits_ - static_cast<double>(lcm(divisor, given_divisor_).bit_length());
}

// Hadamard's bound for a random matrix is too large by 0.72 bits a row.
bool SquareSystem::is_determinant_cheap(const Integer& divisor) const {
  return unknown_bits(divisor) < static_cast<double>(b_.rows() + 16);
}

bool SquareSystem::is_inverse_cheaper(std::size_t fraction_bits, const Integer& divisor) const {
  return static_cast<double>(tuning::inverse_cost_in_determinants * fraction_bits) <
         unknown_bits(divisor);
}

std::optional<CommonFractions> dependent_columns(const IntegerMatrix& a, const RankProfile& profile,
                                                 SquareSystem& system, const Context& context) {
  const std::vector<std::size_t> cols = complement(profile.cols, a.cols());
  if (cols.empty()) return CommonFractions{wide_zero(0, a.cols()), 1};
  const auto part = [&](std::span<const std::size_t> in_rows,
                        std::span<const std::size_t> in_cols) {
    return narrowed(transpose(submatrix(a, in_rows, in_cols), context));
  };
  const std::vector<std::size_t> rows = complement(profile.rows, a.rows());
  if (std::min(rows.size(), cols.size()) > tuning::few_free_columns &&
      (cols.size() > tuning::small_system_sides ||
       !suits_small_system(system.matrix(), profile.cols.size(), context))) {
    // Lifting checks the other rows in passing, for less than the product below.
    const IntegerMatrix columns = transpose(a, context);
    const std::optional<RationalMatrix> y =
        RowBasis(columns, system.prime(), {profile.cols, profile.rows}, context)
            .coordinates(select_rows(columns, cols), context);
    return y ? std::optional(over_common_denominator(*y, context)) : std::nullopt;
  }
  CommonFractions y = system.solve(part(profile.rows, cols));
  if (!rows.empty() && multiply(y.numerators, part(rows, profile.cols), context) !=
                           scale(part(rows, cols), y.denominator, context)) {
    return std::nullopt;
  }
  return y;
}

}  // namespace exalin::detail::forms
