#include <algorithm>
#include <array>
#include <bit>

#include "dense/storage/block.hpp"
#include "dense/storage/nonzero_columns.hpp"
#include "dense/storage/plane.hpp"

// Copying, comparing and scanning whole rows.

namespace exalin::detail {
namespace {

// The offset of the first nonzero byte, or `bytes`.
std::size_t first_nonzero_byte(const std::byte* data, std::size_t bytes) {
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + 8 <= bytes; at += 8) {
    std::memcpy(&word, data + at, 8);
    if (word != 0) return at + static_cast<std::size_t>(std::countr_zero(word)) / 8;
  }
  while (at < bytes && data[at] == std::byte{0}) ++at;
  return at;
}

// One more than the offset of the last nonzero byte, or 0.
std::size_t nonzero_byte_end(const std::byte* data, std::size_t bytes) {
  for (std::uint64_t word = 0; bytes >= 8; bytes -= 8) {
    std::memcpy(&word, data + bytes - 8, 8);
    if (word != 0) return bytes - static_cast<std::size_t>(std::countl_zero(word)) / 8;
  }
  while (bytes > 0 && data[bytes - 1] == std::byte{0}) --bytes;
  return bytes;
}

// Marks the nonzero ones among 64 coefficients.
std::uint64_t support(const RingData& ring, const std::byte* plane, std::size_t unit) {
  const std::uint64_t* words = typed<std::uint64_t>(plane + unit * ring.unit_bytes);
  return words[0] | words[ring.unit_bytes / 8 - 1];
}

// The same for up to 64 coefficients of a layout that is not sliced.
std::uint64_t array_support(const RingData& ring, const std::byte* data, std::size_t count) {
  if (nonzero_byte_end(data, count * ring.unit_bytes) == 0) return 0;
  std::array<std::uint8_t, 64> flags{};
  if (ring.layout == Layout::words) {
    for (std::size_t j = 0; j < count; ++j) {
      flags[j] = nonzero_byte_end(data + j * ring.unit_bytes, ring.unit_bytes) != 0 ? 1 : 0;
    }
  } else {
    with_plane(ring.layout, [&](auto plane) {
      for (std::size_t j = 0; j < count; ++j) flags[j] = plane.get(data, j) != 0 ? 1 : 0;
    });
  }
  std::uint64_t mask = 0;
  for (std::size_t j = 0; j < count; j += 8) {
    std::uint64_t eight = 0;
    std::memcpy(&eight, &flags[j], 8);
    mask |= eight * 0x0102040810204080 >> 56 << j;  // Gathers the low bits of the bytes.
  }
  return mask;
}

}  // namespace

void set_zero(const Block& a) {
  if (a.empty()) return;
  const std::size_t bytes = a.ring->plane_bytes(a.cols);
  if (a.row_stride == bytes * a.ring->degree) {
    std::memset(a.data, 0, a.rows * a.row_stride);
    return;
  }
  for (std::size_t i = 0; i < a.rows; ++i) {
    for (std::size_t plane = 0; plane < a.ring->degree; ++plane) {
      std::memset(a.row_data(i, plane), 0, bytes);
    }
  }
}

void copy(const Block& target, const ConstBlock& source) {
  if (source.empty()) return;
  const std::size_t bytes = source.ring->plane_bytes(source.cols);
  const bool is_joined = target.plane_stride == bytes && source.plane_stride == bytes;
  const std::size_t planes = is_joined ? 1 : source.ring->degree;
  const std::size_t length = is_joined ? bytes * source.ring->degree : bytes;
  const Block to = target;
  const ConstBlock from = source;
  for (std::size_t i = 0; i < from.rows; ++i) {
    for (std::size_t plane = 0; plane < planes; ++plane) {
      copy_bytes(to.row_data(i, plane), from.row_data(i, plane), length);
    }
  }
}

void swap_rows(const Block& a, std::size_t i, std::size_t j) {
  if (i == j) return;
  const std::size_t bytes = a.ring->plane_bytes(a.cols);
  std::array<std::byte, 512> saved;
  for (std::size_t plane = 0; plane < a.ring->degree; ++plane) {
    for (std::size_t at = 0; at < bytes; at += saved.size()) {
      const std::size_t length = std::min(saved.size(), bytes - at);
      copy_bytes(saved.data(), a.row_data(i, plane) + at, length);
      copy_bytes(a.row_data(i, plane) + at, a.row_data(j, plane) + at, length);
      copy_bytes(a.row_data(j, plane) + at, saved.data(), length);
    }
  }
}

void gather_rows(const Block& target, const ConstBlock& source, std::span<const std::size_t> rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) copy(target.row(i), source.row(rows[i]));
}

void scatter_rows(const Block& target, std::span<const std::size_t> rows,
                  const ConstBlock& source) {
  for (std::size_t i = 0; i < rows.size(); ++i) copy(target.row(rows[i]), source.row(i));
}

Matrix select_rows(const ConstBlock& a, std::span<const std::size_t> rows) {
  Matrix result = zero_matrix(*a.ring, rows.size(), a.cols);
  gather_rows(block_of(result), a, rows);
  return result;
}

std::vector<std::size_t> complement(std::span<const std::size_t> positions, std::size_t count) {
  std::vector<std::size_t> others;
  others.reserve(count - positions.size());
  for (std::size_t position = 0, next = 0; position < count; ++position) {
    if (next < positions.size() && positions[next] == position) {
      ++next;
    } else {
      others.push_back(position);
    }
  }
  return others;
}

bool is_zero(const ConstBlock& a) {
  const std::size_t bytes = a.ring->plane_bytes(a.cols);
  for (std::size_t i = 0; i < a.rows && bytes != 0; ++i) {
    for (std::size_t plane = 0; plane < a.ring->degree; ++plane) {
      if (first_nonzero_byte(a.row_data(i, plane), bytes) != bytes) return false;
    }
  }
  return true;
}

bool equal(const ConstBlock& a, const ConstBlock& b) {
  const std::size_t bytes = a.ring->plane_bytes(a.cols);
  for (std::size_t i = 0; i < a.rows && bytes != 0; ++i) {
    for (std::size_t plane = 0; plane < a.ring->degree; ++plane) {
      if (std::memcmp(a.row_data(i, plane), b.row_data(i, plane), bytes) != 0) return false;
    }
  }
  return true;
}

std::uint64_t nonzero_mask(const ConstBlock& a, std::size_t row, std::size_t first) {
  const RingData& ring = *a.ring;
  const std::size_t count = std::min<std::size_t>(64, a.cols - first);
  std::uint64_t mask = 0;
  for (std::size_t plane = 0; plane < ring.degree; ++plane) {
    const std::byte* data = a.row_data(row, plane) + ring.plane_bytes(first);
    mask |= is_sliced(ring) ? support(ring, data, 0) : array_support(ring, data, count);
  }
  return mask;
}

std::size_t count_nonzeros(const ConstBlock& a) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < a.rows && a.cols != 0; ++i) {
    for (std::size_t first = 0; first < a.cols; first += 64) {
      const std::uint64_t mask = nonzero_mask(a, i, first);
      if (mask != 0) count += static_cast<std::size_t>(std::popcount(mask));
    }
  }
  return count;
}

std::size_t first_nonzero(const ConstBlock& a, std::size_t row) {
  const RingData& ring = *a.ring;
  std::size_t first = a.cols;
  for (std::size_t plane = 0; plane < ring.degree && first != 0; ++plane) {
    const std::byte* data = a.row_data(row, plane);
    const std::size_t bytes = ring.plane_bytes(first);
    const std::size_t at = first_nonzero_byte(data, bytes);
    if (at == bytes) continue;
    const std::size_t unit = at / ring.unit_bytes;
    first = std::min(
        first, is_sliced(ring) ? 64 * unit + std::countr_zero(support(ring, data, unit)) : unit);
  }
  return first;
}

std::size_t nonzero_end(const ConstBlock& a, std::size_t row) {
  const RingData& ring = *a.ring;
  std::size_t end = 0;
  for (std::size_t plane = 0; plane < ring.degree && end != a.cols; ++plane) {
    const std::byte* data = a.row_data(row, plane);
    const std::size_t at = nonzero_byte_end(data, ring.plane_bytes(a.cols));
    if (at == 0) continue;
    const std::size_t unit = (at - 1) / ring.unit_bytes;
    end = std::max(
        end, is_sliced(ring) ? 64 * unit + std::bit_width(support(ring, data, unit)) : unit + 1);
  }
  return end;
}

}  // namespace exalin::detail
