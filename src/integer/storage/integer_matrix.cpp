#include <exalin/integer_matrix.hpp>

#include <algorithm>
#include <bit>
#include <cstring>
#include <ostream>

#include "core/limits.hpp"
#include "dense/storage/checks.hpp"
#include "integer/storage/entries.hpp"

namespace exalin {
namespace {

using detail::is_long;
using detail::require_position;
using detail::visit_entries;
using detail::word_of;

template <class Entry>
std::size_t entry_bytes_for(std::span<const Entry> entries) {
  std::uint64_t digits = 0;  // Those that differ from the sign bit, in any entry.
  for (const Entry& entry : entries) {
    const std::int64_t word = word_of(entry);
    digits |= static_cast<std::uint64_t>(word ^ (word >> 63));
  }
  return detail::entry_bytes_for_bits(std::bit_width(digits));
}

template <class Rows>
IntegerMatrix from_rows(const Rows& rows) {
  IntegerMatrix result(0, rows.size() == 0 ? 0 : rows.begin()->size());
  for (const auto& row : rows) result.append_row(std::span<const Integer>(row));
  return result;
}

}  // namespace

IntegerMatrix::IntegerMatrix(std::size_t rows, std::size_t cols) : cols_(cols) {
  resize_rows(rows);
}

IntegerMatrix::IntegerMatrix(const std::vector<std::vector<Integer>>& rows)
    : IntegerMatrix(from_rows(rows)) {}

IntegerMatrix::IntegerMatrix(std::initializer_list<std::initializer_list<Integer>> rows)
    : IntegerMatrix(from_rows(rows)) {}

IntegerMatrix IntegerMatrix::identity(std::size_t size) {
  IntegerMatrix result(size, size);
  for (std::size_t i = 0; i < size; ++i) detail::entries<std::int8_t>(result)[i * size + i] = 1;
  return result;
}

IntegerMatrix::IntegerMatrix(const IntegerMatrix& other) : cols_(other.cols_) {
  reallocate(other.rows_, other.entry_bytes_);
  rows_ = other.rows_;
  visit_entries(*this, [&]<class Entry>(Entry* target) {
    std::copy_n(detail::entries<Entry>(other), rows_ * cols_, target);
  });
}

IntegerMatrix& IntegerMatrix::operator=(const IntegerMatrix& other) {
  if (this != &other) *this = IntegerMatrix(other);
  return *this;
}

IntegerMatrix::IntegerMatrix(IntegerMatrix&& other) noexcept { *this = std::move(other); }

IntegerMatrix& IntegerMatrix::operator=(IntegerMatrix&& other) noexcept {
  if (this == &other) return *this;
  release_rows_from(0);
  rows_ = std::exchange(other.rows_, 0);
  cols_ = other.cols_;
  capacity_ = std::exchange(other.capacity_, 0);
  entry_bytes_ = std::exchange(other.entry_bytes_, 1);
  buffer_ = std::move(other.buffer_);
  return *this;
}

IntegerMatrix::~IntegerMatrix() { release_rows_from(0); }

void IntegerMatrix::release_rows_from(std::size_t first) noexcept {
  if (entry_bytes_ != sizeof(Integer)) return;
  Integer* all = detail::entries<Integer>(*this);
  for (std::size_t i = first * cols_; i < rows_ * cols_; ++i) {
    if (is_long(all[i])) all[i] = 0;
  }
}

void IntegerMatrix::reallocate(std::size_t capacity, std::size_t entry_bytes) {
  const double count = static_cast<double>(capacity) * static_cast<double>(cols_);
  detail::require_memory({}, count * static_cast<double>(entry_bytes), "an integer matrix");
  detail::Buffer fresh(capacity * cols_ * entry_bytes);
  const std::size_t used = rows_ * cols_;
  const auto widen_to = [&]<class Target>(Target* target) {
    visit_entries(*this, [&](const auto* source) {
      for (std::size_t i = 0; i < used; ++i) target[i] = static_cast<Target>(word_of(source[i]));
    });
  };
  // Long entries move with their words.
  if (entry_bytes == 1) widen_to(reinterpret_cast<std::int8_t*>(fresh.data()));
  if (entry_bytes == 2) widen_to(reinterpret_cast<std::int16_t*>(fresh.data()));
  if (entry_bytes == 4) widen_to(reinterpret_cast<std::int32_t*>(fresh.data()));
  if (entry_bytes == 8) widen_to(reinterpret_cast<std::int64_t*>(fresh.data()));
  buffer_ = std::move(fresh);
  capacity_ = capacity;
  entry_bytes_ = entry_bytes;
}

void IntegerMatrix::reserve_rows(std::size_t rows) {
  if (rows > capacity_) reallocate(rows, entry_bytes_);
}

void IntegerMatrix::resize_rows(std::size_t rows) {
  if (rows > capacity_) reserve_rows(std::max(rows, capacity_ + capacity_ / 2));
  if (rows < rows_) {
    release_rows_from(rows);
    const std::size_t row_bytes = cols_ * entry_bytes_;
    std::memset(buffer_.data() + rows * row_bytes, 0, (rows_ - rows) * row_bytes);
  }
  rows_ = rows;
}

Integer IntegerMatrix::at(std::size_t row, std::size_t col) const {
  require_position(row, rows_, "row");
  require_position(col, cols_, "column");
  return visit_entries(*this, [&](const auto* all) { return Integer(all[row * cols_ + col]); });
}

std::vector<Integer> IntegerMatrix::row(std::size_t index) const {
  require_position(index, rows_, "row");
  return visit_entries(*this, [&](const auto* all) {
    return std::vector<Integer>(all + index * cols_, all + (index + 1) * cols_);
  });
}

void IntegerMatrix::get_row(std::size_t row, std::span<std::int64_t> entries) const {
  require_position(row, rows_, "row");
  detail::require_row_length(row, entries.size(), cols_);
  visit_entries(*this, [&](const auto* all) {
    for (std::size_t col = 0; col < cols_; ++col) {
      const auto& entry = all[row * cols_ + col];
      const auto value = is_long(entry) ? Integer(entry).to_int64() : word_of(entry);
      if (!value) throw InvalidArgument(fmt::format("{} does not fit into 64 bits", entry));
      entries[col] = *value;
    }
  });
}

std::vector<std::vector<Integer>> IntegerMatrix::to_rows() const {
  std::vector<std::vector<Integer>> result(rows_);
  for (std::size_t i = 0; i < rows_; ++i) result[i] = row(i);
  return result;
}

bool IntegerMatrix::is_zero() const {
  return visit_entries(*this, [&](const auto* all) {
    return std::all_of(all, all + rows_ * cols_, [](const auto& x) { return word_of(x) == 0; });
  });
}

std::size_t IntegerMatrix::count_nonzeros() const {
  return visit_entries(*this, [&](const auto* all) {
    return static_cast<std::size_t>(
        std::count_if(all, all + rows_ * cols_, [](const auto& x) { return word_of(x) != 0; }));
  });
}

std::size_t IntegerMatrix::bit_length() const {
  std::size_t bits = 0;
  std::uint64_t digits = 0;
  visit_entries(*this, [&]<class Entry>(const Entry* all) {
    for (const Entry& entry : std::span(all, rows_ * cols_)) {
      if constexpr (std::is_same_v<Entry, Integer>) {
        if (is_long(entry)) {
          bits = std::max(bits, entry.bit_length());
          continue;
        }
      }
      digits |= static_cast<std::uint64_t>(std::abs(word_of(entry)));
    }
  });
  return std::max<std::size_t>(bits, std::bit_width(digits));
}

void IntegerMatrix::set(std::size_t row, std::size_t col, const Integer& value) {
  require_position(row, rows_, "row");
  require_position(col, cols_, "column");
  const std::size_t bytes = entry_bytes_for(std::span(&value, 1));
  if (bytes > entry_bytes_) reallocate(capacity_, bytes);
  visit_entries(*this, [&](auto* all) { detail::store(all[row * cols_ + col], value); });
}

// Row number rows_ is appended.
template <class Entry>
void IntegerMatrix::write_row(std::size_t row, std::span<const Entry> entries) {
  detail::require_row_length(row, entries.size(), cols_);
  const std::size_t bytes = entry_bytes_for(entries);
  if (bytes > entry_bytes_) reallocate(capacity_, bytes);
  if (row == rows_) resize_rows(rows_ + 1);
  visit_entries(*this, [&](auto* all) {
    auto* target = all + row * cols_;
    for (const Entry& entry : entries) detail::store(*target++, entry);
  });
}

void IntegerMatrix::set_row(std::size_t row, std::span<const std::int64_t> entries) {
  require_position(row, rows_, "row");
  write_row(row, entries);
}

void IntegerMatrix::set_row(std::size_t row, std::span<const Integer> entries) {
  require_position(row, rows_, "row");
  write_row(row, entries);
}

void IntegerMatrix::append_row(std::span<const std::int64_t> entries) { write_row(rows_, entries); }
void IntegerMatrix::append_row(std::span<const Integer> entries) { write_row(rows_, entries); }

bool operator==(const IntegerMatrix& a, const IntegerMatrix& b) {
  if (a.rows() != b.rows() || a.cols() != b.cols()) return false;
  return visit_entries(a, [&](const auto* left) {
    return visit_entries(
        b, [&](const auto* right) { return std::equal(left, left + a.rows() * a.cols(), right); });
  });
}

std::ostream& operator<<(std::ostream& out, const IntegerMatrix& a) {
  out << '[';
  for (std::size_t i = 0; i < a.rows(); ++i) {
    out << (i == 0 ? "[" : ", [");
    for (std::size_t j = 0; j < a.cols(); ++j) out << (j == 0 ? "" : ", ") << a.at(i, j);
    out << ']';
  }
  return out << ']';
}

IntegerMatrix submatrix(const IntegerMatrix& a, std::span<const std::size_t> rows,
                        std::span<const std::size_t> cols) {
  detail::require_positions(rows, a.rows(), "row");
  detail::require_positions(cols, a.cols(), "column");
  auto result = detail::IntegerMatrixAccess::zero(rows.size(), cols.size(), detail::entry_bytes(a));
  if (detail::entry_bytes(a) == sizeof(Integer)) {
    double bytes = 0;  // Repeated positions can multiply the long entries.
    for (const std::size_t row : rows) {
      for (const std::size_t col : cols) {
        const Integer& entry = detail::entries<Integer>(a)[row * a.cols() + col];
        if (!is_long(entry)) continue;
        bytes += detail::integer_matrix_bytes(1, 1, static_cast<double>(entry.bit_length()));
      }
    }
    detail::require_memory({}, bytes, "a submatrix");
  }
  visit_entries(result, [&]<class Entry>(Entry* target) {
    for (const std::size_t row : rows) {
      const Entry* source = detail::entries<Entry>(a) + row * a.cols();
      for (const std::size_t col : cols) *target++ = source[col];
    }
  });
  return result;
}

}  // namespace exalin
