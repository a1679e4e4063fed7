#include "dense/product/product.hpp"

#include <algorithm>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "dense/product/product_methods.hpp"
#include "dense/product/tuning.hpp"
#include "kernel/tuning.hpp"

namespace exalin::detail {
namespace {

// Where to cut a dimension: on a cache line if that is nearly the middle. 0 if nowhere.
std::size_t cut_point(const RingData& ring, std::size_t length, std::size_t part,
                      std::size_t parts) {
  if (part == parts) return length;
  const std::size_t line = ring.column_alignment() * std::max<std::size_t>(1, 64 / ring.unit_bytes);
  const std::size_t unit = length >= 4 * parts * line ? line : ring.column_alignment();
  return (length * part / parts + unit / 2) / unit * unit;
}

// All rows or none, but a few past the last full tile are not worth another.
std::size_t rows_to_pack(const Block& c, std::size_t depth, const LayoutKernels& kernel) {
  const std::size_t fewest =
      std::max(kernel.packed_rows, c.cols >= tuning::wide_cols ? kernel.wide_packed_rows : 0);
  if (kernel.packed_product == nullptr || c.rows < fewest || depth < kernel.packed_depth) return 0;
  const std::size_t spare = c.rows & (kernel.tile_rows - 1);
  return spare <= fewest / 4 ? c.rows - spare : c.rows;
}

void serial_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                    const Context& context) {
  (c.ring->degree == 1 ? prime_product : extension_product)(c, sign, a, b, context);
}

// Each thread takes one tile of C, as square as may be, since that leaves most to Strassen and
// least to packing.
void parallel_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                      std::size_t tasks, const Context& context) {
  std::size_t down = 1;
  const auto perimeter = [&](std::size_t bands) {
    return c.rows / bands + c.cols / (tasks / bands);
  };
  for (std::size_t bands = 2; bands <= tasks; ++bands) {
    if (tasks % bands == 0 && perimeter(bands) <= perimeter(down)) down = bands;
  }
  const std::size_t across = tasks / down;
  parallel_for(context, tasks, [&](std::size_t task) {
    const std::size_t top = c.rows * (task / across) / down;
    const std::size_t rows = c.rows * (task / across + 1) / down - top;
    const auto edge = [&](std::size_t part) {
      return std::min(c.cols, cut_point(*c.ring, c.cols, part, across));
    };
    const std::size_t left = edge(task % across);
    const std::size_t cols = edge(task % across + 1) - left;
    if (rows == 0 || cols == 0) return;
    serial_product(column_range(c.row_range(top, rows), left, cols), sign, a.row_range(top, rows),
                   column_range(b, left, cols), context);
  });
}

}  // namespace

double product_nanoseconds(const RingData& ring, std::size_t rows, std::size_t depth,
                           std::size_t cols) {
  return product_nanoseconds(tuning::of(ring.layout), ring, rows, depth, cols);
}

double product_nanoseconds(const tuning::LayoutTuning& tuned, const RingData& ring,
                           std::size_t rows, std::size_t depth, std::size_t cols) {
  // With few rows, or a short depth, reading the operands is the cost.
  const auto padded = [&](std::size_t length) {
    return static_cast<double>(length) + 0.5 * static_cast<double>(tuned.packed_rows);
  };
  const auto degree = static_cast<double>(ring.degree);
  return tuned.nanoseconds * static_cast<double>(ring.words_per_entry) * degree * (degree + 1) / 2 *
         padded(rows) * padded(depth) * padded(cols);
}

std::size_t strassen_size(const RingData& ring) { return kernels().of(ring.layout).strassen_size; }

bool split_product(ProductMethod method, const Block& c, Sign sign, const ConstBlock& a,
                   const ConstBlock& b, const Context& context) {
  const std::size_t longest = std::max(a.cols, c.cols);
  const std::size_t cut = cut_point(*c.ring, longest, 1, 2);
  if (c.rows >= longest || cut == 0 || cut >= longest) {
    if (c.rows == 1) return false;
    const std::size_t half = c.rows / 2;
    method(c.row_range(0, half), sign, a.row_range(0, half), b, context);
    method(c.rows_from(half), sign, a.rows_from(half), b, context);
  } else if (c.cols == longest) {
    method(column_range(c, 0, cut), sign, a, column_range(b, 0, cut), context);
    method(columns_from(c, cut), sign, a, columns_from(b, cut), context);
  } else {
    method(c, sign, column_range(a, 0, cut), b.row_range(0, cut), context);
    method(c, sign, columns_from(a, cut), b.rows_from(cut), context);
  }
  return true;
}

void prime_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                   const Context& context) {
  const LayoutKernels& kernel = kernels().of(c.ring->layout);
  const std::size_t shortest = std::min({c.rows, a.cols, c.cols});
  if (shortest >= kernel.residue_size) return residue_product(c, sign, a, b, context);
  if (shortest >= strassen_size(*c.ring)) {
    // On nearly cubic pieces, the temporaries stay within the size of one operand.
    if (std::max({c.rows, a.cols, c.cols}) <= 3 * shortest)
      return strassen_product(c, sign, a, b, context);
    if (split_product(prime_product, c, sign, a, b, context)) return;
  }
  const double nanoseconds = product_nanoseconds(*c.ring, c.rows, a.cols, c.cols);
  if (nanoseconds > tuning::poll_nanoseconds &&
      split_product(prime_product, c, sign, a, b, context)) {
    return;
  }
  if (nanoseconds > tuning::parallel_nanoseconds) poll(context);
  const std::size_t packed = rows_to_pack(c, a.cols, kernel);
  if (packed != 0) kernel.packed_product(c.row_range(0, packed), sign, a.row_range(0, packed), b);
  if (packed != c.rows) kernel.direct_product(c.rows_from(packed), sign, a.rows_from(packed), b);
}

void accumulate_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                        const Context& context) {
  if (c.empty() || a.cols == 0) return;
  const double worth =
      product_nanoseconds(*c.ring, c.rows, a.cols, c.cols) / tuning::parallel_nanoseconds;
  if (worth >= 2 && thread_count(context) > 1) {
    const auto tasks = static_cast<std::size_t>(std::min<double>(worth, thread_count(context)));
    return parallel_product(c, sign, a, b, tasks, context);
  }
  serial_product(c, sign, a, b, context);
}

Matrix product(const ConstBlock& a, const ConstBlock& b, const Context& context) {
  Matrix result = zero_matrix(*a.ring, a.rows, b.cols);
  add_product(block_of(result), a, b, context);
  return result;
}

}  // namespace exalin::detail
