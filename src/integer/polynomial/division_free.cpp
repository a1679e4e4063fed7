#include "integer/polynomial/division_free.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/limits.hpp"
#include "integer/elimination/fraction_free.hpp"
#include "integer/product/costs.hpp"
#include "integer/storage/entries.hpp"
#include "integer/structure/parts.hpp"

namespace exalin::detail {
namespace {

Integer inner_product(std::span<const Integer> x, std::span<const Integer> y,
                      const Context& context) {
  Integer sum;
  poll(context);
  for (std::size_t j = 0; j < y.size(); ++j) fmpz_addmul(raw(sum), raw(x[j]), raw(y[j]));
  return sum;
}

// The first y.size() rows and columns of a matrix, times y.
std::vector<Integer> block_times(const std::vector<std::vector<Integer>>& rows,
                                 std::span<const Integer> y, const Context& context) {
  std::vector<Integer> result;
  for (const auto& row : std::span(rows).first(y.size())) {
    result.push_back(inner_product(row, y, context));
  }
  return result;
}

// The determinant shares a minor with the next coefficient, which saves two products in 17.
std::vector<Integer> of_three_rows(const std::vector<std::vector<Integer>>& a) {
  const auto minor = [&](std::size_t j, std::size_t k) {
    return a[0][j] * a[1][k] - a[0][k] * a[1][j];
  };
  const Integer corner = minor(0, 1);
  const Integer trace = a[0][0] + a[1][1];
  return {minor(0, 2) * a[2][1] - minor(1, 2) * a[2][0] - corner * a[2][2],
          corner + trace * a[2][2] - a[0][2] * a[2][0] - a[1][2] * a[2][1], -trace - a[2][2], 1};
}

// Each row may lead to one position that has not been reached.
std::optional<std::vector<std::size_t>> walk_from(const Pattern& a, std::size_t start) {
  std::vector<std::size_t> order{start};
  std::vector<bool> is_reached(a.rows());
  is_reached[start] = true;
  for (std::size_t k = 0; k + 1 < a.rows(); ++k) {
    for (const Index col : a.columns_of(order[k])) {
      if (!is_reached[col]) order.push_back(col);
      is_reached[col] = true;
    }
    if (order.size() != k + 2) return std::nullopt;
  }
  return order;
}

// For each row, its first column with an entry, or the diagonal's.
std::vector<std::size_t> first_columns(const IntegerMatrix& h) {
  std::vector<std::size_t> first(h.rows());
  visit_entries(h, [&](const auto* all) {
    for (std::size_t k = 0; k < h.rows(); ++k) {
      while (first[k] < k && word_of(all[k * h.cols() + first[k]]) == 0) ++first[k];
    }
  });
  return first;
}

}  // namespace

std::vector<Integer> berkowitz_coefficients(const IntegerMatrix& a, const Context& context) {
  const std::size_t n = a.rows();
  const std::vector<std::vector<Integer>> rows = a.to_rows();
  if (n == 3) return of_three_rows(rows);
  const std::vector<std::vector<Integer>> columns = transpose(a, context).to_rows();
  std::vector<Integer> f(n + 1);  // Of the leading k x k block, from the top down.
  f[0] = 1;
  for (std::size_t k = 0; k < n; ++k) {
    report_progress(context, "characteristic polynomial",
                    std::pow(static_cast<double>(k) / static_cast<double>(n), 5));
    // From position k back to it, through the block, by their length. Both ends grow in turn, which
    // keeps the factors half as long.
    std::vector<Integer> walks{0, rows[k][k]};
    std::vector<Integer> out(rows[k].begin(), rows[k].begin() + static_cast<std::ptrdiff_t>(k));
    std::vector<Integer> back(columns[k].begin(), columns[k].begin() + std::ssize(out));
    for (std::size_t length = 2; length <= k + 1; ++length) {
      if (length > 2 && length % 2 == 1) back = block_times(rows, back, context);
      if (length > 2 && length % 2 == 0) out = block_times(columns, out, context);
      walks.push_back(inner_product(out, back, context));
    }
    for (std::size_t d = k + 1; d > 0; --d) {
      poll(context);
      for (std::size_t length = 1; length <= d; ++length) {
        fmpz_submul(raw(f[d]), raw(walks[length]), raw(f[d - length]));
      }
    }
  }
  std::ranges::reverse(f);
  return f;
}

double berkowitz_nanoseconds(std::size_t size, double entry_bits) {
  const auto n = static_cast<double>(size);
  const double typical = (entry_bits + 2) * std::max(1.0, n / 5);
  return 1.3 * n * n * n *
         (n / 4 * product_nanoseconds(entry_bits, typical) + product_nanoseconds(typical, typical));
}

std::vector<Integer> coefficients_by_minors(const IntegerMatrix& a,
                                            std::span<const Integer> denominators,
                                            const Context& context) {
  const std::size_t n = a.rows();
  std::vector<Integer> f(n + 1);
  for (unsigned set = 0; set < 1U << n; ++set) {
    std::vector<std::size_t> lines;
    Integer term = 1;
    for (std::size_t i = 0; i < n; ++i) {
      if ((set >> i & 1) != 0) lines.push_back(i);
      term *= (set >> i & 1) != 0 ? -1 : denominators[i];
    }
    f[n - lines.size()] += term * fraction_free_determinant(submatrix(a, lines, lines), context);
  }
  return f;
}

std::optional<std::vector<std::size_t>> hessenberg_order(const IntegerMatrix& a) {
  const std::size_t n = a.rows();
  if (a.count_nonzeros() > n * (n + 3) / 2) return std::nullopt;
  const Pattern pattern = pattern_of(a);
  // Most walks end at once, but many long ones would take cubic time.
  std::size_t walks_left = 8;
  for (std::size_t start = 0; start < n && walks_left != 0; ++start) {
    if (pattern.length(start) != (a.at(start, start).is_zero() ? 1 : 2)) continue;
    if (auto order = walk_from(pattern, start)) return order;
    --walks_left;
  }
  return std::nullopt;
}

double hessenberg_terms(const IntegerMatrix& h) {
  const std::vector<std::size_t> first = first_columns(h);
  std::size_t terms = 0;
  for (std::size_t k = 0; k < h.rows(); ++k) terms += 2 * (k - first[k] + 1);
  return static_cast<double>(terms);
}

// Expansion of each leading block along its last row, with the products of the entries above the
// diagonal nested as in Horner's rule.
std::vector<Integer> hessenberg_coefficients(const IntegerMatrix& h,
                                             std::span<const Integer> denominators,
                                             const Context& context) {
  const std::size_t n = h.rows();
  const std::vector<std::size_t> first = first_columns(h);
  std::vector<std::size_t> needed_from(n + 1, n);
  for (std::size_t k = n; k-- > 0;) needed_from[k] = std::min(first[k], needed_from[k + 1]);
  std::vector<std::vector<Integer>> leading(n + 1);
  leading[0] = {1};
  for (std::size_t k = 0; k < n; ++k) {
    report_progress(context, "characteristic polynomial",
                    std::pow(static_cast<double>(k) / static_cast<double>(n), 3));
    std::vector<Integer> sum(k + 2);
    for (std::size_t j = first[k]; j <= k; ++j) {
      poll(context);
      const Integer entry = h.at(k, j);
      const Integer above = j < k ? h.at(j, j + 1) : 1;
      for (std::size_t t = 0; t <= j; ++t) {
        fmpz_submul(raw(sum[t]), raw(leading[j][t]), raw(entry));
        if (above != 1) fmpz_mul(raw(sum[t]), raw(sum[t]), raw(above));
      }
    }
    for (std::size_t t = 0; t <= k; ++t) {
      fmpz_addmul(raw(sum[t + 1]), raw(leading[k][t]), raw(denominators[k]));
    }
    leading[k + 1] = std::move(sum);
    for (std::size_t j = needed_from[k]; j < needed_from[k + 1]; ++j) leading[j] = {};
  }
  return std::move(leading[n]);
}

}  // namespace exalin::detail
