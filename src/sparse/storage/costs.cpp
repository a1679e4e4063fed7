#include "sparse/storage/costs.hpp"

#include <algorithm>

#include "backend/cpu/costs.hpp"
#include "dense/storage/block.hpp"
#include "sparse/storage/rows.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

// Over Z and Q, an entry of the input or of the result takes a word at least.
double dense_bytes(const Ring& ring, std::size_t rows, std::size_t cols) {
  return ring.is_finite() ? packed_bytes(RingData::of(ring), rows, cols)
                          : 8 * static_cast<double>(rows) * static_cast<double>(cols);
}

double arithmetic_time(const Ring& ring, std::size_t rows, std::size_t depth, std::size_t cols) {
  if (ring.is_finite()) {
    const RingData& data = RingData::of(ring);
    return cpu_costs(data.layout).nanoseconds(data, rows, depth, cols);
  }
  return cpu_costs(Layout::u16).multiply_add * static_cast<double>(rows) *
         static_cast<double>(depth) * static_cast<double>(cols);
}

}  // namespace

double dense_elimination_time(const Ring& ring, std::size_t rows, std::size_t cols) {
  const std::size_t rank = std::min(rows, cols);
  // Lifting needs an inverse as well.
  const double eliminations = ring.is_finite() ? 1 : 3;
  return tuning::dense_time_factor *
         (eliminations * arithmetic_time(ring, rank, rank / 2, std::max(rows, cols) - rank / 3) +
          tuning::dense_pivot_time * static_cast<double>(rank) +
          tuning::dense_byte_time * dense_bytes(ring, rows, cols));
}

double dense_product_time(const Ring& ring, std::size_t rows, std::size_t depth, std::size_t cols) {
  const double bytes = dense_bytes(ring, rows, depth) + dense_bytes(ring, depth, cols) +
                       dense_bytes(ring, rows, cols);
  return tuning::dense_time_factor *
         (arithmetic_time(ring, rows, depth, cols) + tuning::dense_byte_time * bytes / 4);
}

bool fits_densely(const Ring& ring, std::size_t rows, std::size_t cols, const Context& context) {
  return dense_bytes(ring, rows, cols) <= tuning::dense_memory_share * allowed_memory(context);
}

}  // namespace exalin::detail::sparse
