#include "integer/storage/entries.hpp"

#include "integer/storage/tuning.hpp"

namespace exalin::detail {
namespace {

// GMP's header and the allocator's, beside the digits of a long entry.
constexpr double long_entry_overhead = 40;

}  // namespace

IntegerMatrix IntegerMatrixAccess::zero(std::size_t rows, std::size_t cols,
                                        std::size_t entry_bytes) {
  IntegerMatrix result;
  result.cols_ = cols;
  result.reallocate(rows, entry_bytes);
  result.rows_ = rows;
  return result;
}

IntegerMatrix narrowed(IntegerMatrix a) {
  const std::size_t bits = a.bit_length();
  if (entry_bytes_for_bits(bits) >= entry_bytes(a)) return a;
  IntegerMatrix result = zero_matrix_for_bits(a.rows(), a.cols(), bits);
  visit_entries(result, [&](auto* target) {
    visit_entries(a, [&](const auto* source) {
      for (std::size_t i = 0; i < a.rows() * a.cols(); ++i) store(target[i], source[i]);
    });
  });
  return result;
}

std::size_t rows_per_task(std::size_t cols, std::size_t bits) {
  return tuning::integer_task_entries / ((cols + 1) * (bits / 64 + 1)) + 1;
}

double integer_matrix_bytes(std::size_t rows, std::size_t cols, double bits) {
  const double each =
      bits > 62 ? sizeof(Integer) + long_entry_overhead + bits / 8
                : static_cast<double>(entry_bytes_for_bits(static_cast<std::size_t>(bits)));
  return static_cast<double>(rows) * static_cast<double>(cols) * each;
}

double stored_bytes(const IntegerMatrix& a) {
  const std::size_t count = a.rows() * a.cols();
  auto bytes = static_cast<double>(count * entry_bytes(a));
  if (entry_bytes(a) < sizeof(Integer)) return bytes;
  for (const Integer& entry : std::span(entries<Integer>(a), count)) {
    if (is_long(entry)) bytes += long_entry_overhead + static_cast<double>(entry.bit_length()) / 8;
  }
  return bytes;
}

IntegerMatrix select_rows(const IntegerMatrix& a, std::span<const std::size_t> rows) {
  return submatrix(a, rows, all_positions(a.cols()));
}

IntegerMatrix select_columns(const IntegerMatrix& a, std::span<const std::size_t> cols) {
  return submatrix(a, all_positions(a.rows()), cols);
}

IntegerMatrix rows_between(const IntegerMatrix& a, std::size_t first, std::size_t end) {
  return select_rows(a, positions_between(first, end));
}

IntegerMatrix stacked(IntegerMatrix upper, const IntegerMatrix& lower) {
  upper.reserve_rows(upper.rows() + lower.rows());
  for (std::size_t i = 0; i < lower.rows(); ++i) upper.append_row(lower.row(i));
  return upper;
}

void require_shapes(const IntegerMatrix& a, const IntegerMatrix& b, bool shapes_fit,
                    std::string_view job, std::string_view need) {
  if (shapes_fit) return;
  throw InvalidArgument(fmt::format("{} needs {}, but the matrices are {} x {} and {} x {}", job,
                                    need, a.rows(), a.cols(), b.rows(), b.cols()));
}

void require_square(const IntegerMatrix& a, std::string_view job) {
  if (a.rows() == a.cols()) return;
  throw InvalidArgument(
      fmt::format("{} needs a square matrix, but this one is {} x {}", job, a.rows(), a.cols()));
}

void require_row_length(std::size_t row, std::size_t length, std::size_t cols) {
  if (length == cols) return;
  throw InvalidArgument(fmt::format(
      "row {} (counting from 0) has {} entries, but the matrix has {} columns", row, length, cols));
}

}  // namespace exalin::detail
