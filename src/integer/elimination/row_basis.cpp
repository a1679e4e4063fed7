#include "integer/elimination/row_basis.hpp"

#include <algorithm>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "core/random_streams.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/few_rows.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {

RankProfile profile_modulo(const IntegerMatrix& a, std::uint64_t prime, const Context& context) {
  return rank_profile(to_ring(a, prime_field(prime), context), context);
}

RowBasis::RowBasis(const IntegerMatrix& a, std::uint64_t prime, const Context& context) {
  std::optional<Matrix> whole_inverse;
  std::shared_ptr<SharedLifter> begun;
  if (a.rows() == a.cols() && !SquareCosts(a).prefers_fraction_free(1)) {
    begun = LiftedSystem::begin_sharing(a, prime, context);
    whole_inverse = inverse(to_ring(a, prime_field(prime), context), context);
  }
  if (!whole_inverse) begun = nullptr;
  profile_ = whole_inverse ? RankProfile{all_positions(a.rows()), all_positions(a.cols())}
                           : profile_modulo(a, prime, context);
  prepare(a, prime, std::move(whole_inverse), context, std::move(begun));
}

RowBasis::RowBasis(const IntegerMatrix& a, std::uint64_t prime, RankProfile profile,
                   const Context& context)
    : profile_(std::move(profile)) {
  prepare(a, prime, std::nullopt, context);
}

void RowBasis::prepare(const IntegerMatrix& a, std::uint64_t prime, std::optional<Matrix> inverse,
                       const Context& context, std::shared_ptr<SharedLifter> begun) {
  if (size() == 0) return;
  column_order_ = profile_.cols;
  std::ranges::copy(complement(profile_.cols, a.cols()), std::back_inserter(column_order_));
  IntegerMatrix basis = submatrix(a, profile_.rows, column_order_);
  const bool is_square = size() == a.cols();
  const IntegerMatrix block =
      is_square ? IntegerMatrix() : select_columns(basis, all_positions(size()));
  costs_.emplace(is_square ? basis : block);
  if (!inverse && costs_->prefers_fraction_free(1)) {
    few_rows_ = std::make_shared<FewRows>(std::move(basis), prime, *costs_);
    return;
  }
  if (!inverse) {
    inverse =
        exalin::inverse(to_ring(is_square ? basis : block, prime_field(prime), context), context);
  }
  system_.emplace(std::move(basis), inverse.value(), context, std::move(begun));
}

IntegerMatrix RowBasis::in_column_order(const IntegerMatrix& b) const {
  return select_columns(b, column_order_);
}

std::optional<RationalMatrix> RowBasis::solve(const IntegerMatrix& b,
                                              const Context& context) const {
  return system_ ? system_->solve(b, context) : few_rows_->solve(b, context);
}

bool RowBasis::is_cheap(std::size_t sides) const {
  return !costs_ || sides == 0 ||
         (system_ ? costs_->lifting(sides) : 10 * costs_->fraction_free(sides)) <
             tuning::short_search_nanoseconds;
}

// Lifting gives many right sides one denominator, and so a single long solution would make all of
// them long. Rising precisions are tried on a few of them, and on all if one of those is solved.
RowBasis::SomeCoordinates RowBasis::short_coordinates(const IntegerMatrix& b,
                                                      const Context& context) const {
  SomeCoordinates result{{}, all_positions(b.rows())};
  std::vector<std::size_t>& left = result.other_rows;
  const auto take_all = [&](std::optional<RationalMatrix> x) {
    if (x) result.found.push_back({std::exchange(left, {}), all_positions(size()), std::move(*x)});
  };
  if (few_rows_) take_all(few_rows_->solve_if_short(in_column_order(b), context));
  if (!system_) return result;
  const Context quiet = without_progress(context);
  const Context drawing{.seed = stream_seed(context.seed, RandomUse::lifting_sample)};
  const std::size_t probes = tuning::short_solution_probes;
  IntegerMatrix rest = in_column_order(b);
  for (std::size_t bits = tuning::short_solution_bits;
       !left.empty() && bits <= std::max(tuning::short_solution_bits, system_->minor_bits() / 16);
       bits *= 4) {
    if (left.size() > probes) {
      const IntegerMatrix mixed =
          multiply(random_integer_matrix(1, left.size(), 8, drawing), rest, quiet);
      if (!system_->solve_where_short(mixed, 2 * bits + 64, quiet).rows.empty()) {
        take_all(solve(rest, context));
        break;
      }
      std::vector<std::size_t> some(probes);
      for (std::size_t k = 0; k < probes; ++k) some[k] = (2 * k + 1) * left.size() / (2 * probes);
      if (system_->solve_where_short(select_rows(rest, some), bits, quiet).rows.empty()) continue;
    }
    auto [rows, x] = system_->solve_where_short(rest, bits, quiet);
    if (rows.empty()) continue;
    const std::vector<std::size_t> others = complement(rows, left.size());
    result.found.push_back({renamed(rows, left), all_positions(size()), std::move(x)});
    left = renamed(others, left);
    rest = select_rows(rest, others);
  }
  return result;
}

std::optional<RationalMatrix> RowBasis::coordinates(const IntegerMatrix& b,
                                                    const Context& context) const {
  if (size() == 0 || b.rows() == 0) {
    return b.is_zero() ? std::optional(RationalMatrix(b.rows(), size())) : std::nullopt;
  }
  if (is_cheap(b.rows()) || (system_ && b.rows() <= 2 * tuning::short_solution_probes)) {
    return std::ranges::is_sorted(column_order_) ? solve(b, context)
                                                 : solve(in_column_order(b), context);
  }
  auto [found, others] = short_coordinates(b, context);
  if (!others.empty()) {
    std::optional<RationalMatrix> x = solve(submatrix(b, others, column_order_), context);
    if (!x) return std::nullopt;
    found.push_back({std::move(others), all_positions(size()), std::move(*x)});
  }
  return assembled(b.rows(), size(), std::move(found), context);
}

bool RowBasis::spans(const IntegerMatrix& b, const Context& context) const {
  if (b.rows() == 0 || size() == b.cols()) return true;
  if (!few_rows_) return coordinates(b, context).has_value();
  const IntegerMatrix sides = in_column_order(b);
  return (!is_cheap(b.rows()) && few_rows_->solve_if_short(sides, context)) ||
         few_rows_->spans(sides, context);
}

std::optional<RationalMatrix> RowBasis::coordinates_in_earlier_rows(
    const IntegerMatrix& a, std::span<const std::size_t> rows, const Context& context) const {
  std::optional<RationalMatrix> x = coordinates(select_rows(a, rows), context);
  for (std::size_t i = 0; x && i < rows.size(); ++i) {
    for (std::size_t j = size(); j-- > 0 && profile_.rows[j] > rows[i];) {
      if (!x->row_numerators().at(i, j).is_zero()) return std::nullopt;
    }
  }
  return x;
}

bool RowBasis::starts_profile(const IntegerMatrix& a, const Context& context) const {
  return size() == 0 ||
         coordinates_in_earlier_rows(a, complement(rows(), rows().back() + 1), context).has_value();
}

bool RowBasis::spans_later_rows(const IntegerMatrix& a, const Context& context) const {
  if (size() == a.cols()) return true;
  const std::vector<std::size_t> all = all_positions(a.rows());
  const std::span later = std::span(all).subspan(size() == 0 ? 0 : rows().back() + 1);
  return spans(select_rows(a, later), context);
}

RowBasis proved_row_basis(const IntegerMatrix& a, const Context& context) {
  for (std::size_t attempt = 0;; ++attempt) {
    RowBasis basis(a, elimination_prime(attempt, context), context);
    if (basis.starts_profile(a, context) && basis.spans_later_rows(a, context)) return basis;
  }
}

std::optional<RowBasis> basis_if_invertible(const IntegerMatrix& a, const Context& context) {
  for (std::size_t attempt = 0;; ++attempt) {
    RowBasis basis(a, elimination_prime(attempt, context), context);
    if (basis.size() == a.rows()) return basis;
    const std::vector<std::size_t> others = complement(basis.rows(), a.rows());
    if (basis.spans(select_rows(a, std::span(others).first(1)), context)) return std::nullopt;
  }
}

}  // namespace exalin::detail
