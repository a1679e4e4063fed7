#include "integer/cyclotomic/cyclotomic_rows.hpp"

#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <numeric>
#include <set>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/storage/entries.hpp"
#include "ring/cyclotomic_field.hpp"

namespace exalin::detail {

std::size_t common_width(const CyclotomicRows& a) {
  for (std::size_t i = 0; i < a.size(); ++i) require_row_length(i, a[i].size(), a.front().size());
  return a.empty() ? 0 : a.front().size();
}

std::uint64_t column_conductor(const CyclotomicRows& a, std::size_t col) {
  std::uint64_t order = 1;
  for (const std::vector<Cyclotomic>& row : a) {
    order = std::lcm(order, row[col].conductor());
    if (order > Cyclotomic::max_order) {
      throw LimitExceeded(
          fmt::format("column {} (counting from 0) needs roots of unity of an order above {}", col,
                      Cyclotomic::max_order));
    }
  }
  return order;
}

RootCoordinates::RootCoordinates(const CyclotomicRows& a, const Context& context) {
  const std::size_t width = common_width(a);
  for (std::size_t j = 0; j < width; ++j) {
    const std::uint64_t order = column_conductor(a, j);
    std::set<std::uint64_t> exponents;
    for (const std::vector<Cyclotomic>& row : a) {
      poll(context);
      for (const auto& term : terms_in_field(row[j], order)) exponents.insert(term.exponent);
    }
    columns_.push_back({order, {exponents.begin(), exponents.end()}});
    size_ += exponents.size();
  }
}

std::optional<std::vector<Rational>> RootCoordinates::of_row(
    const std::vector<Cyclotomic>& row) const {
  std::vector<Rational> coordinates(size_);
  auto target = coordinates.begin();
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const auto& [order, exponents] = columns_[j];
    if (order % row[j].conductor() != 0) return std::nullopt;
    for (Cyclotomic::Term& term : terms_in_field(row[j], order)) {
      const auto place = std::ranges::lower_bound(exponents, term.exponent);
      if (place == exponents.end() || *place != term.exponent) return std::nullopt;
      target[place - exponents.begin()] = std::move(term.coefficient);
    }
    target += std::ssize(exponents);
  }
  return coordinates;
}

RationalMatrix RootCoordinates::of_rows(const CyclotomicRows& rows, const Context& context) const {
  require_memory(context, integer_matrix_bytes(rows.size(), size_, 62), "a cyclotomic matrix");
  RationalMatrix result(0, size_);
  for (const std::vector<Cyclotomic>& row : rows) {
    poll(context);
    result.append_row(of_row(row).value());
  }
  return result;
}

std::vector<Cyclotomic> RootCoordinates::to_row(std::span<const Rational> coordinates) const {
  std::vector<Cyclotomic> row;
  auto source = coordinates.begin();
  for (const auto& [order, exponents] : columns_) {
    std::vector<Cyclotomic::Term> terms;
    for (const std::uint64_t exponent : exponents) terms.push_back({exponent, *source++});
    row.emplace_back(order, terms);
  }
  return row;
}

// The independent columns fix a candidate for every row, and one product checks them all.
std::optional<RowSolutions> solve_each_row(const RationalMatrix& a, const RationalMatrix& b,
                                           const Context& context) {
  const std::vector<std::size_t> cols = rank_profile(a, context).cols;
  if (cols.size() < a.rows()) return std::nullopt;
  const RationalMatrix x = solve(submatrix(a, all_positions(a.rows()), cols),
                                 submatrix(b, all_positions(b.rows()), cols), context)
                               .value();
  const RationalMatrix image = multiply(x, a, context);
  RowSolutions solutions(b.rows());
  for (std::size_t i = 0; i < b.rows(); ++i) {
    poll(context);
    if (image.row_denominators()[i] == b.row_denominators()[i] &&
        image.row_numerators().row(i) == b.row_numerators().row(i)) {
      solutions[i] = x.row(i);
    }
  }
  return solutions;
}

std::optional<RowSolutions> solve_each_row(const CyclotomicRows& a, const CyclotomicRows& b,
                                           const Context& context) {
  const RootCoordinates coordinates(a, context);
  const RationalMatrix left = coordinates.of_rows(a, context);
  require_memory(context, integer_matrix_bytes(b.size(), left.cols(), 62), "a cyclotomic matrix");
  RationalMatrix right(0, left.cols());
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < b.size(); ++i) {
    poll(context);
    const auto row = coordinates.of_row(b[i]);
    if (!row || (a.empty() && !std::ranges::all_of(b[i], &Cyclotomic::is_zero))) continue;
    right.append_row(*row);
    kept.push_back(i);
  }
  std::optional<RowSolutions> found = solve_each_row(left, right, context);
  if (!found) return std::nullopt;
  RowSolutions solutions(b.size());
  for (std::size_t i = 0; i < kept.size(); ++i) solutions[kept[i]] = std::move((*found)[i]);
  return solutions;
}

}  // namespace exalin::detail
