#include "dense/product/product_driver.hpp"

#include <algorithm>

#include "dense/product/product_methods.hpp"

namespace exalin::detail {

Halves halves_at(const Operands& whole, std::size_t row_cut, std::size_t col_cut) {
  const auto& [c, a, b] = whole;
  if (c.rows >= std::max(a.cols, c.cols) || col_cut == 0) {
    return {{{c.row_range(0, row_cut), a.row_range(0, row_cut), b},
             {c.rows_from(row_cut), a.rows_from(row_cut), b}}};
  }
  if (c.cols >= a.cols) {
    return {{{column_range(c, 0, col_cut), a, column_range(b, 0, col_cut)},
             {columns_from(c, col_cut), a, columns_from(b, col_cut)}}};
  }
  return {{{c, column_range(a, 0, col_cut), b.row_range(0, col_cut)},
           {c, columns_from(a, col_cut), b.rows_from(col_cut)}}};
}

std::optional<Halves> aligned_halves(const Operands& whole) {
  const std::size_t longest = std::max(whole.a.cols, whole.c.cols);
  std::size_t col_cut = cut_point(*whole.c.ring, longest, 1, 2);
  if (col_cut >= longest) col_cut = 0;
  if (col_cut == 0 && whole.c.rows == 1) return std::nullopt;
  return halves_at(whole, whole.c.rows / 2, col_cut);
}

bool ProductDriver::divide(const Operands& whole, Sign sign, std::size_t least_for_strassen) {
  const auto [shortest, longest] = std::minmax({whole.c.rows, whole.a.cols, whole.c.cols});
  // On nearly cubic pieces, the temporaries stay within the size of one operand.
  if (shortest >= least_for_strassen && longest <= 3 * shortest) {
    divide_by_strassen(whole, sign);
    return true;
  }
  const std::optional<Halves> both = halves(whole);
  if (!both) return false;
  for (const Operands& half : *both) accumulate(half, sign);
  return true;
}

void ProductDriver::divide_by_strassen(const Operands& whole, Sign sign) {
  if (begin_terms()) {
    level_.for_each_term(whole, context_, [&](const Operands& term, const auto& pass_on) {
      accumulate_term(term, sign, pass_on);
    });
    end_terms();
  }
  for (const Operands& edge : StrassenLevel::edges(whole)) {
    if (!edge.c.empty() && edge.a.cols != 0) accumulate(edge, sign);
  }
}

void SerialDriver::accumulate_next(const Operands& term, Sign sign) {
  const LayoutKernels& kernel = kernels().of(term.c.ring->layout);
  const std::size_t shortest = std::min({term.c.rows, term.a.cols, term.c.cols});
  if (shortest < kernel.strassen_size || shortest >= kernel.residue_size) {
    return accumulate(term, sign);
  }
  divide_by_strassen(term, sign);
}

std::optional<Halves> SerialDriver::halves(const Operands& whole) const {
  return aligned_halves(whole);
}

void SerialDriver::accumulate(const Operands& part, Sign sign) {
  prime_product(part.c, sign, part.a, part.b, context_);
}

void SerialDriver::accumulate_term(const Operands& term, Sign sign,
                                   const std::function<void()>& pass_on) {
  if (!inner_) inner_ = std::make_unique<SerialDriver>(context_);
  inner_->accumulate_next(term, sign);
  pass_on();
}

void strassen_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                      const Context& context) {
  SerialDriver(context).divide_by_strassen({c, a, b}, sign);
}

}  // namespace exalin::detail
