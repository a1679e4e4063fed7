#include "dense/product/strassen_level.hpp"

#include <algorithm>

#include "dense/product/tuning.hpp"
#include "dense/storage/row_bands.hpp"

namespace exalin::detail {
namespace {

template <class Byte>
std::size_t half_of_cols(const BasicBlock<Byte>& a) {
  return a.cols / 2 / a.ring->column_alignment() * a.ring->column_alignment();
}

template <class Byte>
struct Quarters {
  explicit Quarters(const BasicBlock<Byte>& a) : Quarters(a, a.rows / 2) {}
  Quarters(const BasicBlock<Byte>& a, std::size_t rows) : Quarters(a, rows, half_of_cols(a)) {}
  Quarters(const BasicBlock<Byte>& a, std::size_t rows, std::size_t cols)
      : q11(column_range(a.row_range(0, rows), 0, cols)),
        q12(column_range(a.row_range(0, rows), cols, cols)),
        q21(column_range(a.row_range(rows, rows), 0, cols)),
        q22(column_range(a.row_range(rows, rows), cols, cols)) {}

  BasicBlock<Byte> q11, q12, q21, q22;
};

Block shaped_like(const ConstBlock& a, Matrix& room) {
  if (room.rows() != a.rows || room.cols() != a.cols) room = zero_matrix(*a.ring, a.rows, a.cols);
  return block_of(room);
}

// Both sums find a band of the carry in the first cache.
void add_to_both_and_clear(const Block& first, const Block& second, const Block& carry,
                           const Context& context) {
  const std::size_t band = 1 + tuning::band_bytes / carry.row_stride;
  for_row_bands(carry, context, [&](std::size_t top, std::size_t count) {
    for (std::size_t i = top; i < top + count; i += band) {
      const Block part = carry.row_range(i, std::min(band, top + count - i));
      add_to(first.row_range(i, part.rows), part);
      add_to(second.row_range(i, part.rows), part);
      set_zero(part);
    }
  });
}

}  // namespace

StrassenLevel::StrassenLevel() : left_(residue_ring(2, true), 0, 0), right_(left_), carry_(left_) {}

// Winograd's form, scheduled to accumulate.
void StrassenLevel::for_each_term(const Operands& whole, const Context& context,
                                  const Visit& visit) {
  const Quarters c(whole.c);
  const Quarters a(whole.a);
  const Quarters b(whole.b, a.q11.cols);
  const Block s = shaped_like(a.q11, left_);
  const Block t = shaped_like(b.q11, right_);
  const Block u = shaped_like(c.q11, carry_);
  const auto set = [&](const Block& target, const ConstBlock& x, Sign sign, const ConstBlock& y) {
    for_row_bands(target, context, [&](std::size_t first, std::size_t count) {
      combine(target.row_range(first, count), x.row_range(first, count), sign,
              y.row_range(first, count));
    });
  };

  set(s, a.q21, Sign::plus, a.q22);
  set(t, b.q12, Sign::minus, b.q11);
  visit({u, s, t}, [&] { add_to_both_and_clear(c.q12, c.q22, u, context); });

  visit({u, a.q11, b.q11}, [&] { set(c.q11, c.q11, Sign::plus, u); });
  visit({c.q11, a.q12, b.q21}, [] {});

  set(s, s, Sign::minus, a.q11);
  set(t, b.q22, Sign::minus, t);
  visit({u, s, t}, [&] { set(c.q12, c.q12, Sign::plus, u); });

  set(s, a.q12, Sign::minus, s);
  visit({c.q12, s, b.q22}, [] {});
  set(t, b.q21, Sign::minus, t);
  visit({c.q21, a.q22, t}, [] {});

  set(s, a.q11, Sign::minus, a.q21);
  set(t, b.q22, Sign::minus, b.q12);
  visit({u, s, t}, [&] { add_to_both_and_clear(c.q21, c.q22, u, context); });
}

std::array<Operands, 3> StrassenLevel::edges(const Operands& whole) {
  const auto& [c, a, b] = whole;
  const std::size_t rows = c.rows / 2 * 2;
  const std::size_t depth = 2 * half_of_cols(a);
  const std::size_t cols = 2 * half_of_cols(c);
  const Block upper = c.row_range(0, rows);
  const ConstBlock a_upper = a.row_range(0, rows);
  return {{{column_range(upper, 0, cols), columns_from(a_upper, depth),
            column_range(b.rows_from(depth), 0, cols)},
           {columns_from(upper, cols), a_upper, columns_from(b, cols)},
           {c.rows_from(rows), a.rows_from(rows), b}}};
}

}  // namespace exalin::detail
