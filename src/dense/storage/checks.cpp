#include "dense/storage/checks.hpp"

#include <fmt/format.h>

namespace exalin::detail {

void require_same_ring(const ConstBlock& a, const ConstBlock& b, std::string_view job) {
  if (a.ring->equals(*b.ring)) return;
  throw InvalidArgument(fmt::format("{} needs one ring, but the operands are over {} and {}", job,
                                    a.ring->handle().name(), b.ring->handle().name()));
}

void require_match(const ConstBlock& a, const ConstBlock& b, bool shapes_fit, std::string_view job,
                   std::string_view need) {
  require_same_ring(a, b, job);
  if (shapes_fit) return;
  throw InvalidArgument(fmt::format("{} needs {}, but the operands are {} x {} and {} x {}", job,
                                    need, a.rows, a.cols, b.rows, b.cols));
}

void require_same_shape(const ConstBlock& a, const ConstBlock& b, std::string_view job) {
  require_match(a, b, a.rows == b.rows && a.cols == b.cols, job, "equal shapes");
}

void require_square(const ConstBlock& a, std::string_view job) {
  if (a.rows == a.cols) return;
  throw InvalidArgument(fmt::format("{} needs a square matrix, not {} x {}", job, a.rows, a.cols));
}

void require_field(const ConstBlock& a, std::string_view job) {
  if (a.ring->is_field) return;
  throw InvalidArgument(
      fmt::format("{} needs a field, and {} is none", job, a.ring->handle().name()));
}

void require_position(std::size_t position, std::size_t count, std::string_view kind) {
  if (position < count) return;
  throw OutOfRange(
      fmt::format("{} {} is out of range: there are {}, counted from 0", kind, position, count));
}

void require_positions(std::span<const std::size_t> positions, std::size_t count,
                       std::string_view kind) {
  for (const std::size_t position : positions) require_position(position, count, kind);
}

void require_range(std::size_t first, std::size_t length, std::size_t count,
                   std::string_view kind) {
  if (first <= count && length <= count - first) return;
  throw OutOfRange(fmt::format("{} {}s from {} on are out of range: there are {}, counted from 0",
                               length, kind, first, count));
}

}  // namespace exalin::detail
