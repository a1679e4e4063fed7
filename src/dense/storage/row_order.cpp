#include "dense/storage/row_order.hpp"

#include <exalin/matrix_tools.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

#include "core/positions.hpp"
#include "dense/storage/checks.hpp"

// Comparing, hashing and sorting rows. All of it rests on equal rows having equal bytes.

namespace exalin {
namespace {

using detail::block_of;
using detail::ConstBlock;

// The first column in which two rows differ in this plane, or their width.
std::size_t first_difference(const ConstBlock& v, const ConstBlock& w, std::size_t plane) {
  const std::byte* left = v.row_data(0, plane);
  const std::byte* right = w.row_data(0, plane);
  const std::byte* end = left + v.ring->plane_bytes(v.cols);
  const std::byte* place = std::mismatch(left, end, right).first;
  if (place == end) return v.cols;
  const std::size_t unit_bytes = v.ring->unit_bytes;
  const std::size_t unit = static_cast<std::size_t>(place - left) / unit_bytes;
  if (v.ring->column_alignment() == 1) return unit;
  std::uint64_t different = 0;
  for (std::size_t byte = unit * unit_bytes; byte < (unit + 1) * unit_bytes; byte += 8) {
    std::uint64_t x = 0;
    std::uint64_t y = 0;
    std::memcpy(&x, left + byte, 8);
    std::memcpy(&y, right + byte, 8);
    different |= x ^ y;
  }
  return 64 * unit + static_cast<std::size_t>(std::countr_zero(different));
}

struct RowClasses {
  std::vector<std::size_t> firsts;  // The first occurrence of each row, by ascending row.
  std::vector<std::size_t> counts;
};

RowClasses classify_rows(const ConstBlock& a) {
  std::vector<std::size_t> order = detail::all_positions(a.rows);
  std::ranges::sort(order, [&](std::size_t i, std::size_t j) {
    const std::strong_ordering rows = detail::compare_rows(a.row(i), a.row(j));
    return std::is_eq(rows) ? i < j : std::is_lt(rows);
  });
  RowClasses classes;
  for (const std::size_t row : order) {
    if (classes.firsts.empty() || !detail::equal(a.row(row), a.row(classes.firsts.back()))) {
      classes.firsts.push_back(row);
      classes.counts.push_back(0);
    }
    ++classes.counts.back();
  }
  return classes;
}

}  // namespace

std::strong_ordering detail::compare_rows(const ConstBlock& v, const ConstBlock& w) {
  std::size_t col = v.cols;
  for (std::size_t plane = 0; plane < v.ring->degree; ++plane) {
    col = std::min(col, first_difference(v, w, plane));
  }
  return col == v.cols ? std::strong_ordering::equal : get(v, 0, col) <=> get(w, 0, col);
}

std::strong_ordering operator<=>(ConstMatrixView a, ConstMatrixView b) {
  detail::require_match(block_of(a), block_of(b), a.cols() == b.cols(), "the comparison",
                        "equal widths");
  for (std::size_t i = 0; i < std::min(a.rows(), b.rows()); ++i) {
    const auto order = detail::compare_rows(block_of(a).row(i), block_of(b).row(i));
    if (std::is_neq(order)) return order;
  }
  return a.rows() <=> b.rows();
}

std::size_t hash_value(ConstMatrixView a) {
  const ConstBlock block = block_of(a);
  const std::size_t bytes = block.ring->plane_bytes(block.cols);
  std::uint64_t hash = detail::Random(block.rows, block.cols).next();
  for (std::size_t row = 0; row < block.rows && bytes > 0; ++row) {
    for (std::size_t plane = 0; plane < block.ring->degree; ++plane) {
      for (std::size_t first = 0; first < bytes; first += 8) {
        std::uint64_t word = 0;
        std::memcpy(&word, block.row_data(row, plane) + first,
                    std::min<std::size_t>(8, bytes - first));
        hash = (hash ^ word) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
      }
    }
  }
  return detail::Random(hash).next();
}

Matrix distinct_rows(ConstMatrixView a) {
  std::vector<std::size_t> firsts = classify_rows(block_of(a)).firsts;
  std::ranges::sort(firsts);
  return detail::select_rows(block_of(a), firsts);
}

RowCounts count_rows(ConstMatrixView a) {
  RowClasses classes = classify_rows(block_of(a));
  return {detail::select_rows(block_of(a), classes.firsts), std::move(classes.counts)};
}

}  // namespace exalin
