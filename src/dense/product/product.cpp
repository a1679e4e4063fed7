#include "dense/product/product.hpp"

#include <algorithm>

#include "backend/cpu/costs.hpp"
#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "dense/product/product_driver.hpp"
#include "dense/product/product_methods.hpp"
#include "dense/product/tuning.hpp"
#include "kernel/tuning.hpp"

namespace exalin::detail {
namespace {

double cpu_nanoseconds(const Block& c, std::size_t depth) {
  return cpu_costs(c.ring->layout).nanoseconds(*c.ring, c.rows, depth, c.cols);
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

std::size_t cut_point(const RingData& ring, std::size_t length, std::size_t part,
                      std::size_t parts) {
  if (part == parts) return length;
  const std::size_t line = ring.column_alignment() * std::max<std::size_t>(1, 64 / ring.unit_bytes);
  const std::size_t unit = length >= 4 * parts * line ? line : ring.column_alignment();
  return (length * part / parts + unit / 2) / unit * unit;
}

void prime_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                   const Context& context) {
  const LayoutKernels& kernel = kernels().of(c.ring->layout);
  const std::size_t shortest = std::min({c.rows, a.cols, c.cols});
  if (shortest >= kernel.residue_size) return residue_product(c, sign, a, b, context);
  const double nanoseconds = cpu_nanoseconds(c, a.cols);
  if ((shortest >= kernel.strassen_size || nanoseconds > tuning::poll_nanoseconds) &&
      SerialDriver(context).divide({c, a, b}, sign, kernel.strassen_size)) {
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
  if (context.executor != nullptr && context.executor->try_product({c, a, b}, sign, context)) {
    return;
  }
  const double worth = cpu_nanoseconds(c, a.cols) / tuning::parallel_nanoseconds;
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
