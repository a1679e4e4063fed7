#pragma once
#include <exalin/matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/random.hpp"
#include "ring/ring_data.hpp"

// Moving the entries of blocks: the unchecked core under the public functions. Operands have one
// ring and fitting shapes, and do not overlap unless that is stated.
//
// Modulo 2 and 3, a block starts at a multiple of 64 columns, and owns its last word: it ends at
// such a multiple, or what follows in that word is zero padding. Only the left factor of a
// product, and the sources of `get`, `copy_columns` and `gather_columns`, may end anywhere.

namespace exalin::detail {

struct MatrixAccess {
  static Block block(const ConstMatrixView& view) { return view.block_; }
  static MatrixView view(const Block& block) { return MatrixView(block); }
};

inline ConstBlock block_of(const ConstMatrixView& view) { return MatrixAccess::block(view); }
inline Block block_of(MatrixView& view) { return MatrixAccess::block(view); }
inline MatrixView view_of(const Block& block) { return MatrixAccess::view(block); }
inline ConstMatrixView view_of(const ConstBlock& block) {
  return view_of(Block{block.ring, const_cast<std::byte*>(block.data), block.rows, block.cols,
                       block.row_stride, block.plane_stride});
}

/// `first` is a multiple of the ring's `column_alignment()`.
template <class Byte>
BasicBlock<Byte> column_range(BasicBlock<Byte> a, std::size_t first, std::size_t count) {
  a.data += a.ring->plane_bytes(first);
  a.cols = count;
  return a;
}

template <class Byte>
BasicBlock<Byte> columns_from(const BasicBlock<Byte>& a, std::size_t first) {
  return column_range(a, first, a.cols - first);
}

/// One coefficient of all entries, as a block over the prime field.
template <class Byte>
BasicBlock<Byte> plane_of(const BasicBlock<Byte>& a, std::size_t plane) {
  return {&a.ring->base(), a.row_data(0, plane), a.rows, a.cols, a.row_stride, a.plane_stride};
}

/// The planes of one row, as the rows of a block over the prime field.
template <class Byte>
BasicBlock<Byte> planes_of_row(const BasicBlock<Byte>& a, std::size_t row) {
  return {&a.ring->base(), a.row_data(row), a.ring->degree, a.cols, a.plane_stride, a.plane_stride};
}

/// The bytes that a matrix takes, for estimates.
[[nodiscard]] double packed_bytes(const RingData& ring, std::size_t rows, std::size_t cols);
[[nodiscard]] inline double packed_bytes(const ConstBlock& a) {
  return packed_bytes(*a.ring, a.rows, a.cols);
}

[[nodiscard]] inline Matrix zero_matrix(const RingData& ring, std::size_t rows, std::size_t cols) {
  return {ring.handle(), rows, cols};
}

/// The number of an entry.
[[nodiscard]] Integer get(const ConstBlock& a, std::size_t row, std::size_t col);
void set(const Block& a, std::size_t row, std::size_t col, const Integer& number);
/// The numbers of a row's entries, for rings of at most 2^64 elements.
void get_row(const ConstBlock& a, std::size_t row, std::uint64_t* numbers);
void set_row(const Block& a, std::size_t row, const std::uint64_t* numbers);

void set_zero(const Block& a);
void set_random(const Block& a, Random& random);
void copy(const Block& target, const ConstBlock& source);
void swap_rows(const Block& a, std::size_t i, std::size_t j);

/// Copies `count` columns between any positions, aligned or not. The rest of `target` stays.
void copy_columns(const Block& target, std::size_t target_col, const ConstBlock& source,
                  std::size_t source_col, std::size_t count);
/// Column j of `target` becomes column cols[j] of `source`.
void gather_columns(const Block& target, const ConstBlock& source,
                    std::span<const std::size_t> cols);
/// Column cols[j] of `target` becomes column j of `source`.
void scatter_columns(const Block& target, std::span<const std::size_t> cols,
                     const ConstBlock& source);
/// Row i of `target` becomes row rows[i] of `source`.
void gather_rows(const Block& target, const ConstBlock& source, std::span<const std::size_t> rows);
/// Row rows[i] of `target` becomes row i of `source`.
void scatter_rows(const Block& target, std::span<const std::size_t> rows, const ConstBlock& source);
[[nodiscard]] Matrix select_columns(const ConstBlock& a, std::span<const std::size_t> cols);
[[nodiscard]] Matrix select_rows(const ConstBlock& a, std::span<const std::size_t> rows);
/// The positions in [0, count) that the ascending list leaves out.
[[nodiscard]] std::vector<std::size_t> complement(std::span<const std::size_t> positions,
                                                  std::size_t count);

void transpose_into(const Block& target, const ConstBlock& source, const Context& context);
[[nodiscard]] Matrix transposed(const ConstBlock& a, const Context& context);

[[nodiscard]] bool is_zero(const ConstBlock& a);
[[nodiscard]] bool equal(const ConstBlock& a, const ConstBlock& b);
[[nodiscard]] std::size_t count_nonzeros(const ConstBlock& a);
/// The first nonzero column of a row, or a.cols.
[[nodiscard]] std::size_t first_nonzero(const ConstBlock& a, std::size_t row);
/// One more than the last nonzero column of a row, or 0.
[[nodiscard]] std::size_t nonzero_end(const ConstBlock& a, std::size_t row);

}  // namespace exalin::detail
