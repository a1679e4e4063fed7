#pragma once
#include "kernel/generic/binary_product.hpp"
#include "kernel/generic/cutoffs.hpp"
#include "kernel/generic/table_product.hpp"
#include "kernel/generic/ternary_dots.hpp"
#include "kernel/tuning.hpp"

namespace exalin::detail::generic {

// Gives the last `rest` columns to one kernel and the others to another. An entry has `Bits` bits.
template <std::size_t Bits>
[[gnu::always_inline]] inline void multiply_in_two_parts(ProductKernel for_most,
                                                         ProductKernel for_rest, std::size_t rest,
                                                         Block c, Sign sign, const ConstBlock& a,
                                                         ConstBlock b) {
  c.cols = b.cols = c.cols - rest;
  if (c.cols != 0) for_most(c, sign, a, b);
  c.data += c.cols * Bits / 8;
  b.data += b.cols * Bits / 8;
  c.cols = b.cols = rest;
  if (rest != 0) for_rest(c, sign, a, b);
}

// Large tables do twice the work in an instruction, once there are enough rows to repay them, and
// enough columns to fill half of a strip.
template <class Simd>
void binary_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
  constexpr std::size_t strip = 8 * sizeof(TableEntry<Simd>);
  const std::size_t rest = least(c.rows, c.cols) < tuning::binary_table_size ? c.cols
                           : c.cols % strip <= strip / 2                     ? c.cols % strip
                                                                             : 0;
  multiply_in_two_parts<1>(TableProduct<BitTables<Simd>>::run, BinaryProduct<Simd>::run, rest, c,
                           sign, a, b);
}

template <class Simd>
void ternary_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
  const std::size_t rest = c.cols % (4 * sizeof(TableEntry<Simd>));
  multiply_in_two_parts<2>(TableProduct<TritTables<Simd>>::run, TernaryDots<Simd>::run,
                           rest <= least(tuning::ternary_dot_cols, a.cols / 16) ? rest : 0, c, sign,
                           a, b);
}

/// Puts in the products over GF(2) and GF(3) for vectors of up to 32 bytes.
template <class Simd>
void install_tables(Kernels& table, const TableCutoffs& cutoffs) {
  if constexpr (Simd::has_byte_instructions) {
    table.of(Layout::bits).packed_product = binary_product<Simd>;
    table.of(Layout::trits).packed_product = ternary_product<Simd>;
  } else {
    table.of(Layout::bits).packed_product = TableProduct<BitTables<Simd>>::run;
    table.of(Layout::trits).packed_product = TableProduct<TritTables<Simd>>::run;
  }
  table.of(Layout::bits).strassen_size = cutoffs.binary_strassen_size;
  table.of(Layout::trits).strassen_size = cutoffs.ternary_strassen_size;
}

}  // namespace exalin::detail::generic
