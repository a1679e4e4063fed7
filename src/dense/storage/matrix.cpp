#include <exalin/matrix.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <ostream>

#include "core/limits.hpp"
#include "dense/storage/block.hpp"
#include "dense/storage/checks.hpp"
#include "dense/storage/row_bands.hpp"
#include "ring/integer_access.hpp"

namespace exalin {
namespace {

using detail::Block;
using detail::block_of;
using detail::RingData;

// Far beyond any memory, and small enough that no size in bytes overflows.
constexpr std::size_t dimension_limit = std::size_t{1} << 40;

Block block_without_rows(const RingData& ring, std::size_t cols) {
  const std::size_t bytes = ring.plane_bytes(cols);
  const std::size_t unit = bytes >= 512 ? 64 : 8;
  const std::size_t plane_stride = (bytes + unit - 1) / unit * unit;
  std::size_t row_stride = plane_stride * ring.degree;
  // At such strides, all entries of a column would fall into the same few cache sets.
  if (row_stride % 512 == 0 && row_stride != 0) row_stride += 64;
  return {&ring, nullptr, 0, cols, row_stride, plane_stride};
}

std::size_t storage_bytes(const Block& layout, std::size_t rows) {
  const double bytes = detail::packed_bytes(*layout.ring, rows, layout.cols);
  if (bytes > 1e6) detail::require_memory({}, bytes, "a matrix");
  if (rows > dimension_limit || layout.cols > dimension_limit) {
    throw MemoryLimitExceeded(
        fmt::format("a matrix has at most 2^40 rows and columns, not {} x {}", rows, layout.cols));
  }
  return rows * layout.row_stride;
}

void require_word_row(const Block& a, std::size_t row, std::size_t length) {
  detail::require_position(row, a.rows, "row");
  if (length != a.cols) {
    throw InvalidArgument(fmt::format("a row has {} entries, not {}", a.cols, length));
  }
  if (!a.ring->size.to_uint64() && a.ring->size != Integer(1) << 64) {
    throw InvalidArgument(
        fmt::format("the numbers of the elements of {} exceed 64 bits", a.ring->handle().name()));
  }
}

template <class Rows>
Matrix from_rows(Ring ring, const Rows& rows) {
  Matrix result(std::move(ring), rows.size(), rows.size() == 0 ? 0 : rows.begin()->size());
  std::size_t i = 0;
  for (const auto& row : rows) {
    if (row.size() != result.cols()) {
      throw InvalidArgument(
          fmt::format("row {} has {} entries, but row 0 has {}", i, row.size(), result.cols()));
    }
    std::size_t j = 0;
    for (const Integer& number : row) result.set(i, j++, number);
    ++i;
  }
  return result;
}

}  // namespace

double detail::packed_bytes(const RingData& ring, std::size_t rows, std::size_t cols) {
  const double entry_bytes =
      static_cast<double>(ring.unit_bytes) * (ring.column_alignment() == 1 ? 1.0 : 1.0 / 64);
  const double plane_bytes = cols == 0 ? 0 : static_cast<double>(cols) * entry_bytes + 8;
  return static_cast<double>(rows) * static_cast<double>(ring.degree) * plane_bytes;
}

Ring ConstMatrixView::ring() const { return block_.ring->handle(); }

Integer ConstMatrixView::at(std::size_t row, std::size_t col) const {
  detail::require_position(row, rows(), "row");
  detail::require_position(col, cols(), "column");
  return detail::get(block_, row, col);
}

void ConstMatrixView::get_row(std::size_t row, std::span<std::uint64_t> entries) const {
  require_word_row(block_, row, entries.size());
  detail::get_row(block_, row, entries.data());
}

std::vector<std::vector<Integer>> ConstMatrixView::to_rows() const {
  std::vector<std::vector<Integer>> result(rows(), std::vector<Integer>(cols()));
  for (std::size_t i = 0; i < rows(); ++i) {
    for (std::size_t j = 0; j < cols(); ++j) result[i][j] = detail::get(block_, i, j);
  }
  return result;
}

ConstMatrixView ConstMatrixView::row_range(std::size_t first, std::size_t count) const {
  detail::require_range(first, count, rows(), "row");
  return ConstMatrixView(block_.row_range(first, count));
}

bool ConstMatrixView::is_zero() const { return detail::is_zero(block_); }
std::size_t ConstMatrixView::count_nonzeros() const { return detail::count_nonzeros(block_); }

void MatrixView::set(std::size_t row, std::size_t col, const Integer& number) {
  detail::require_position(row, rows(), "row");
  detail::require_position(col, cols(), "column");
  detail::require_element(*block_.ring, number);
  detail::set(block_, row, col, number);
}

void MatrixView::set_row(std::size_t row, std::span<const std::uint64_t> entries) {
  require_word_row(block_, row, entries.size());
  if (entries.empty()) return;
  detail::require_element(*block_.ring, *std::max_element(entries.begin(), entries.end()));
  detail::set_row(block_, row, entries.data());
}

void MatrixView::assign(ConstMatrixView source) {
  const detail::ConstBlock from = block_of(source);
  detail::require_same_shape(block_, from, "an assignment");
  if (from.data == block_.data || from.empty()) return;
  const bool is_backwards = std::less<>()(from.data, block_.data);
  for (std::size_t step = 0; step < rows(); ++step) {
    const std::size_t i = is_backwards ? rows() - 1 - step : step;
    detail::copy(block_.row(i), from.row(i));
  }
}

MatrixView MatrixView::row_range(std::size_t first, std::size_t count) {
  detail::require_range(first, count, rows(), "row");
  return detail::view_of(block_.row_range(first, count));
}

Matrix::Matrix(Ring ring, std::size_t rows, std::size_t cols)
    : MatrixView(block_without_rows(RingData::of(ring), cols)), ring_(std::move(ring)) {
  detail::require_finite(*block_.ring);
  buffer_ = detail::Buffer(storage_bytes(block_, rows));
  block_.data = buffer_.data();
  block_.rows = rows;
}

Matrix::Matrix(Ring ring, const std::vector<std::vector<Integer>>& rows)
    : Matrix(from_rows(std::move(ring), rows)) {}

Matrix::Matrix(Ring ring, std::initializer_list<std::initializer_list<Integer>> rows)
    : Matrix(from_rows(std::move(ring), rows)) {}

Matrix::Matrix(ConstMatrixView source) : Matrix(source.ring(), source.rows(), source.cols()) {
  detail::copy(block_, block_of(source));
}

Matrix Matrix::identity(Ring ring, std::size_t size) {
  Matrix result(std::move(ring), size, size);
  const Block constants = detail::plane_of(result.block_, 0);
  for (std::size_t i = 0; i < size; ++i) detail::set(constants, i, i, 1);
  return result;
}

Matrix::Matrix(const Matrix& other) : Matrix(static_cast<const ConstMatrixView&>(other)) {}

Matrix& Matrix::operator=(const Matrix& other) { return *this = Matrix(other); }

// The ring is copied, so that `other` stays a valid matrix.
Matrix::Matrix(Matrix&& other) noexcept
    : MatrixView(other.block_), ring_(other.ring()), buffer_(std::move(other.buffer_)) {
  other.block_.data = nullptr;
  other.block_.rows = 0;
}

Matrix& Matrix::operator=(Matrix&& other) noexcept {
  Matrix taken(std::move(other));
  std::swap(block_, taken.block_);
  std::swap(ring_, taken.ring_);
  std::swap(buffer_, taken.buffer_);
  return *this;
}

void Matrix::reserve_rows(std::size_t rows) {
  const std::size_t bytes = storage_bytes(block_, rows);
  if (bytes <= buffer_.size()) return;
  detail::Buffer larger(bytes);
  std::copy_n(block_.data, block_.rows * block_.row_stride, larger.data());
  buffer_ = std::move(larger);
  block_.data = buffer_.data();
}

void Matrix::resize_rows(std::size_t rows) {
  // Spare rows are kept zero, so that growing does not touch them.
  if (rows < block_.rows) {
    detail::set_zero(block_.rows_from(rows));
  } else if (storage_bytes(block_, rows) > buffer_.size()) {
    reserve_rows(std::max(rows, block_.rows + block_.rows / 2));
  }
  block_.rows = rows;
}

bool operator==(ConstMatrixView a, ConstMatrixView b) {
  return a.rows() == b.rows() && a.cols() == b.cols() &&
         block_of(a).ring->equals(*block_of(b).ring) && detail::equal(block_of(a), block_of(b));
}

std::ostream& operator<<(std::ostream& out, ConstMatrixView a) {
  out << '[';
  for (std::size_t i = 0; i < a.rows(); ++i) {
    out << (i == 0 ? "[" : ", [");
    for (std::size_t j = 0; j < a.cols(); ++j) out << (j == 0 ? "" : ", ") << a.at(i, j);
    out << ']';
  }
  return out << ']';
}

Matrix random_matrix(const Ring& ring, std::size_t rows, std::size_t cols, const Context& context) {
  const MemoryBudget budget(context);
  detail::require_memory(context, detail::packed_bytes(RingData::of(ring), rows, cols),
                         "a random matrix");
  Matrix result(ring, rows, cols);
  const Block block = block_of(result);
  detail::for_row_bands(block, context, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      detail::Random random(context.seed, i);
      detail::set_random(block.row(i), random);
    }
  });
  return result;
}

Matrix submatrix(ConstMatrixView a, std::span<const std::size_t> rows,
                 std::span<const std::size_t> cols) {
  detail::require_positions(rows, a.rows(), "row");
  detail::require_positions(cols, a.cols(), "column");
  Matrix result(a.ring(), rows.size(), cols.size());
  constexpr std::size_t band = 512;
  for (std::size_t first = 0; first < rows.size(); first += band) {
    const auto some = rows.subspan(first, std::min(band, rows.size() - first));
    const Matrix whole_rows = detail::select_rows(block_of(a), some);
    detail::gather_columns(block_of(result).row_range(first, some.size()), block_of(whole_rows),
                           cols);
  }
  return result;
}

}  // namespace exalin
