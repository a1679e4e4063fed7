#include "module/hessenberg.hpp"

#include <array>
#include <utility>

#include "core/limits.hpp"
#include "dense/product/product.hpp"
#include "ring/integer_access.hpp"

// Over Z/n, Euclid's algorithm on rows makes one entry of a column divide the others. So
// similarities reach the Hessenberg form, whose characteristic polynomial needs no division.

namespace exalin::detail {
namespace {

// The similarity that subtracts factors[i] times row `pivot` from row `first + i`, for rows other
// than the pivot's.
void subtract_pivot_row(const Block& a, std::size_t pivot, std::size_t first,
                        const ConstBlock& factors, const Context& context) {
  subtract_product(a.row_range(first, factors.rows), factors, a.row(pivot), context);
  const std::array cols{pivot};
  Matrix column = select_columns(a, cols);
  add_product(block_of(column), column_range(a, first, factors.rows), factors, context);
  scatter_columns(a, cols, block_of(column));
}

void exchange_positions(const Block& a, std::size_t i, std::size_t j) {
  if (i == j) return;
  swap_rows(a, i, j);
  const Matrix columns = select_columns(a, std::array{i, j});
  scatter_columns(a, std::array{j, i}, block_of(columns));
}

// Makes the entry of row `pivot` divide all those below it.
void make_dividing_pivot(const Block& a, std::size_t pivot, std::size_t col,
                         const Context& context) {
  const Integer& modulus = a.ring->characteristic;
  Integer ideal = gcd(get(a, pivot, col), modulus);
  Matrix quotient = zero_matrix(*a.ring, 1, 1);
  for (std::size_t row = pivot + 1; row < a.rows && ideal != 1; ++row) {
    while (!(get(a, row, col) % ideal).is_zero()) {
      poll(context);
      if (!(ideal % gcd(get(a, row, col), modulus)).is_zero()) {
        set(block_of(quotient), 0, 0, get(a, row, col) / get(a, pivot, col));
        subtract_pivot_row(a, pivot, row, block_of(quotient), context);
      }
      exchange_positions(a, pivot, row);
      ideal = gcd(get(a, pivot, col), modulus);
    }
  }
}

void reduce_to_hessenberg(const Block& a, const Context& context) {
  const Integer& modulus = a.ring->characteristic;
  for (std::size_t col = 0; col + 2 < a.rows; ++col) {
    report_progress(context, "characteristic polynomial",
                    static_cast<double>(col) / static_cast<double>(a.rows));
    const std::size_t pivot = col + 1;
    make_dividing_pivot(a, pivot, col, context);
    const Integer entry = get(a, pivot, col);
    if (entry.is_zero()) continue;
    // ideal = cofactor * entry
    Integer ideal;
    Integer cofactor;
    fmpz_gcdinv(raw(ideal), raw(cofactor), raw(entry), raw(modulus));
    Matrix factors = zero_matrix(*a.ring, a.rows - pivot - 1, 1);
    for (std::size_t i = 0; i < factors.rows(); ++i) {
      set(block_of(factors), i, 0, mod(get(a, pivot + 1 + i, col) / ideal * cofactor, modulus));
    }
    subtract_pivot_row(a, pivot, pivot + 1, block_of(factors), context);
  }
}

}  // namespace

Polynomial hessenberg_polynomial(const ConstBlock& a, const Context& context) {
  const RingData& ring = *a.ring;
  const std::size_t n = a.rows;
  Matrix reduced(view_of(a));
  const Block h = block_of(reduced);
  reduce_to_hessenberg(h, context);

  // Row k is the polynomial of the leading k x k block, by expansion along its last column.
  Matrix polynomials = zero_matrix(ring, n + 1, n + 1);
  const Block rows = block_of(polynomials);
  set(rows, 0, 0, 1);
  for (std::size_t k = 0; k < n; ++k) {
    poll(context);
    Matrix factors = zero_matrix(ring, 1, k + 1);
    Integer subdiagonal = 1;
    for (std::size_t i = k + 1; i-- > 0;) {
      set(block_of(factors), 0, i, ring.multiply(get(h, i, k), subdiagonal));
      if (i > 0) subdiagonal = ring.multiply(subdiagonal, get(h, i, i - 1));
    }
    copy_columns(rows.row(k + 1), 1, rows.row(k), 0, k + 1);
    const Block used = column_range(rows, 0, k + 1);
    subtract_product(used.row(k + 1), block_of(factors), used.row_range(0, k + 1), context);
  }
  return {ring.handle(), polynomials.row_range(n, 1).to_rows().front()};
}

}  // namespace exalin::detail
