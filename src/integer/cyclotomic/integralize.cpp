#include <exalin/decomposition.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <numeric>

#include "core/limits.hpp"
#include "dense/storage/checks.hpp"
#include "integer/cyclotomic/cyclotomic_rows.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"

namespace exalin {

using namespace detail;

namespace {

bool is_rational_integer(const Cyclotomic& value) {
  return value.conductor() == 1 && value.is_integral();
}

// The k prime to `order` for which E(order) -> E(order)^k takes one column of A to another.
std::vector<std::uint64_t> conjugations(const CyclotomicRows& a, std::size_t from, std::size_t to,
                                        std::uint64_t order, const Context& context) {
  std::vector<std::uint64_t> found;
  for (std::uint64_t k = 1; k <= order; ++k) {
    if (std::gcd(k, order) != 1) continue;
    poll(context);
    const auto agrees = [&](const std::vector<Cyclotomic>& row) {
      if (row[from].conductor() == 1) return row[from] == row[to];
      return row[from].galois_conjugate(static_cast<std::int64_t>(k)) == row[to];
    };
    if (std::ranges::all_of(a, agrees)) found.push_back(k);
  }
  return found;
}

// A basis of the integer vectors in the row space of a reduced echelon form E. With d its
// denominator, they are cE for the integer c with c(dE) = 0 modulo d. The Howell form of that
// kernel is a triangular basis of those c, but for the rows that are d times a unit vector.
RationalMatrix integer_points(const RationalMatrix& e, const Context& context) {
  const Integer d = e.denominator();
  if (d == 1) return e;
  const IntegerMatrix cleared = numerators_over(e, std::vector(e.rows(), d), context);
  const Echelon kernel =
      echelon(left_kernel(to_ring(cleared, Ring::integers_mod(d), context), context), context);
  const IntegerMatrix lifted = lift(kernel.matrix, context);
  IntegerMatrix c = scale(IntegerMatrix::identity(e.rows()), d, context);
  for (std::size_t i = 0; i < lifted.rows(); ++i) c.set_row(kernel.pivots[i], lifted.row(i));
  return multiply(RationalMatrix(std::move(c)), e, context);
}

// An integral basis of the subfield of Q(E(order)) that a group of conjugations fixes. The sums
// over the orbits of the roots span that field.
std::vector<Cyclotomic> integral_basis(std::uint64_t order, const std::vector<std::uint64_t>& group,
                                       const Context& context) {
  CyclotomicRows sums;
  std::vector<bool> is_seen(order);
  for (std::uint64_t first = 0; first < order; ++first) {
    if (is_seen[first]) continue;
    poll(context);
    std::vector<Cyclotomic::Term> orbit;
    for (const std::uint64_t k : group) {
      if (!is_seen[first * k % order]) orbit.push_back({first * k % order, 1});
      is_seen[first * k % order] = true;
    }
    sums.push_back({Cyclotomic(order, orbit)});
  }
  const RootCoordinates coordinates(sums, context);
  const RationalMatrix points =
      integer_points(echelon(coordinates.of_rows(sums, context), context).matrix, context);
  std::vector<Cyclotomic> basis;
  for (std::size_t i = 0; i < points.rows(); ++i) {
    poll(context);
    basis.push_back(coordinates.to_row(points.row(i)).front());
  }
  return basis;
}

IntegralEncoding choose_encoding(const CyclotomicRows& a, const Context& context) {
  IntegralEncoding encoding;
  const std::size_t width = common_width(a);
  std::vector<std::uint64_t> orders(width);
  for (std::size_t j = 0; j < width; ++j) {
    if (std::ranges::all_of(a, [&](const auto& row) { return is_rational_integer(row[j]); })) {
      encoding.integer_columns.push_back(j);
      continue;
    }
    const std::uint64_t order = orders[j] = column_conductor(a, j);
    const auto is_conjugate = [&](std::size_t earlier) {
      return orders[earlier] == order && !conjugations(a, earlier, j, order, context).empty();
    };
    if (std::ranges::any_of(encoding.irrational_columns, is_conjugate)) continue;
    encoding.irrational_columns.push_back(j);
    encoding.bases.push_back(integral_basis(order, conjugations(a, j, j, order, context), context));
  }
  return encoding;
}

}  // namespace

Integralized integralize(const CyclotomicRows& a, const Context& context) {
  const MemoryBudget budget(context);
  IntegralEncoding encoding = choose_encoding(a, context);
  const RowSolutions rows = integralize(a, encoding, context);
  RationalMatrix matrix(0, rows.empty() ? 0 : rows.front().value().size());
  for (const auto& row : rows) matrix.append_row(row.value());
  return {std::move(matrix), std::move(encoding)};
}

RowSolutions integralize(const CyclotomicRows& b, const IntegralEncoding& encoding,
                         const Context& context) {
  const MemoryBudget budget(context);
  if (encoding.bases.size() != encoding.irrational_columns.size()) {
    throw InvalidArgument(fmt::format("the encoding has {} bases for {} irrational columns",
                                      encoding.bases.size(), encoding.irrational_columns.size()));
  }
  if (b.empty()) return {};
  require_positions(encoding.integer_columns, common_width(b), "column");
  require_positions(encoding.irrational_columns, common_width(b), "column");

  RowSolutions result(b.size(), std::vector<Rational>());
  for (std::size_t i = 0; i < b.size(); ++i) {
    for (const std::size_t col : encoding.integer_columns) {
      if (!is_rational_integer(b[i][col])) result[i].reset();
      if (result[i]) result[i]->push_back(b[i][col].to_rational().value());
    }
  }
  for (std::size_t t = 0; t < encoding.bases.size(); ++t) {
    CyclotomicRows basis;
    for (const Cyclotomic& element : encoding.bases[t]) basis.push_back({element});
    CyclotomicRows column;
    for (const auto& row : b) column.push_back({row[encoding.irrational_columns[t]]});
    const std::optional<RowSolutions> found = solve_each_row(basis, column, context);
    if (!found) throw InvalidArgument(fmt::format("basis {} (counting from 0) is dependent", t));
    for (std::size_t i = 0; i < b.size(); ++i) {
      const auto& coordinates = (*found)[i];
      if (!coordinates) result[i].reset();
      if (result[i]) result[i]->insert(result[i]->end(), coordinates->begin(), coordinates->end());
    }
  }
  return result;
}

}  // namespace exalin
