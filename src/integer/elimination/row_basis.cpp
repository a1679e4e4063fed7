#include "integer/elimination/row_basis.hpp"

#include <algorithm>

#include "core/positions.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {

RankProfile profile_modulo(const IntegerMatrix& a, std::uint64_t prime, const Context& context) {
  return rank_profile(to_ring(a, prime_field(prime), context), context);
}

RowBasis::RowBasis(const IntegerMatrix& a, std::uint64_t prime, const Context& context) {
  std::optional<Matrix> whole_inverse;
  std::shared_ptr<SharedLifter> begun;
  if (a.rows() == a.cols()) {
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
  if (!inverse) {
    inverse = exalin::inverse(
        to_ring(submatrix(a, profile_.rows, profile_.cols), prime_field(prime), context), context);
  }
  system_.emplace(submatrix(a, profile_.rows, column_order_), inverse.value(), context,
                  std::move(begun));
}

std::optional<RationalMatrix> RowBasis::coordinates(const IntegerMatrix& b,
                                                    const Context& context) const {
  if (!system_) return b.is_zero() ? std::optional(RationalMatrix(b.rows(), 0)) : std::nullopt;
  if (std::ranges::is_sorted(column_order_)) return system_->solve(b, context);
  return system_->solve(select_columns(b, column_order_), context);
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
  return coordinates(select_rows(a, later), context).has_value();
}

RowBasis proved_row_basis(const IntegerMatrix& a, const Context& context) {
  for (std::size_t attempt = 0;; ++attempt) {
    RowBasis basis(a, elimination_prime(attempt), context);
    if (basis.starts_profile(a, context) && basis.spans_later_rows(a, context)) return basis;
  }
}

std::vector<std::size_t> independent_rows(const IntegerMatrix& a, const Context& context) {
  for (std::size_t attempt = 0;; ++attempt) {
    const std::uint64_t prime = elimination_prime(attempt);
    RankProfile profile = profile_modulo(a, prime, context);
    if (profile.rows == all_positions(std::min(a.rows(), a.cols()))) return profile.rows;
    const RowBasis basis(a, prime, std::move(profile), context);
    if (basis.starts_profile(a, context) && basis.spans_later_rows(a, context)) return basis.rows();
  }
}

std::optional<RowBasis> basis_if_invertible(const IntegerMatrix& a, const Context& context) {
  for (std::size_t attempt = 0;; ++attempt) {
    RowBasis basis(a, elimination_prime(attempt), context);
    if (basis.size() == a.rows()) return basis;
    const std::vector<std::size_t> others = complement(basis.rows(), a.rows());
    if (basis.coordinates(select_rows(a, std::span(others).first(1)), context)) return std::nullopt;
  }
}

RowRelations row_relations(const IntegerMatrix& a, const Context& context) {
  for (std::size_t attempt = 0;; ++attempt) {
    const std::uint64_t prime = elimination_prime(attempt);
    RankProfile profile = profile_modulo(a, prime, context);
    std::vector<std::size_t> dependent = complement(profile.rows, a.rows());
    if (dependent.empty()) return {std::move(profile.rows), {}, RationalMatrix(0, a.rows())};
    const RowBasis basis(a, prime, std::move(profile), context);
    if (auto x = basis.coordinates_in_earlier_rows(a, dependent, context)) {
      return {basis.rows(), std::move(dependent), std::move(*x)};
    }
  }
}

}  // namespace exalin::detail
