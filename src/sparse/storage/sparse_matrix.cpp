#include <exalin/sparse_matrix.hpp>

#include <ostream>

#include "core/limits.hpp"
#include "dense/storage/checks.hpp"
#include "ring/rational_access.hpp"
#include "sparse/storage/storage.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin {

using detail::require_position;
using detail::SparseAccess;
namespace sparse = detail::sparse;

namespace {

const Integer& stored_value(const std::vector<Integer>& values, std::size_t index) {
  static const Integer one = 1;
  return index < values.size() ? values[index] : one;
}

void store_value(std::vector<Integer>& values, std::size_t index, const Integer& value) {
  if (values.empty() && value == 1) return;
  Integer copy = value;  // It may be one of `values`.
  if (values.size() != index) values.resize(index, 1);
  values.push_back(std::move(copy));
}

Rational fraction_of(const Integer& numerator, const Integer& denominator) {
  Rational value(numerator);
  detail::RationalAccess::denominator(value) = denominator;
  return value;
}

}  // namespace

// The column comes last, so that a failed allocation leaves no entry behind.
[[gnu::flatten]] void detail::SparseEntries::push(std::uint32_t column, const Integer& numerator,
                                                  const Integer& denominator) {
  store_value(numerators, columns.size(), numerator);
  store_value(denominators, columns.size(), denominator);
  columns.push_back(column);
}

const Integer& detail::SparseEntries::numerator(std::size_t index) const {
  return stored_value(numerators, index);
}

const Integer& detail::SparseEntries::denominator(std::size_t index) const {
  return stored_value(denominators, index);
}

Rational SparseRow::value(std::size_t k) const { return fraction_of(numerator(k), denominator(k)); }

const Integer& SparseRow::numerator(std::size_t k) const {
  if (k >= size_) require_position(k, size_, "nonzero entry");
  return entries_->numerator(first_ + k);
}

const Integer& SparseRow::denominator(std::size_t k) const {
  if (k >= size_) require_position(k, size_, "nonzero entry");
  return entries_->denominator(first_ + k);
}

SparseMatrix::SparseMatrix(Ring ring, std::size_t rows, std::size_t cols)
    : ring_(std::move(ring)), rows_(rows), cols_(cols) {
  if (std::max(rows, cols) <= max_dimension) return;
  throw LimitExceeded(fmt::format("a sparse matrix has at most {} rows and columns, not {} x {}",
                                  max_dimension, rows, cols));
}

SparseMatrix::SparseMatrix(Ring ring, std::size_t rows, std::size_t cols,
                           const std::vector<std::vector<std::size_t>>& columns,
                           const std::vector<std::vector<Rational>>& entries)
    : SparseMatrix(std::move(ring), rows, cols) {
  if (columns.size() != rows || (!entries.empty() && entries.size() != rows)) {
    throw InvalidArgument(fmt::format("a sparse matrix with {} rows needs as many lists, not {}",
                                      rows,
                                      columns.size() != rows ? columns.size() : entries.size()));
  }
  SparseBuilder builder(ring_, rows, cols);
  for (std::size_t i = 0; i < rows; ++i) {
    if (!entries.empty() && entries[i].size() != columns[i].size()) {
      throw InvalidArgument(fmt::format("row {} lists {} columns but {} entries", i,
                                        columns[i].size(), entries[i].size()));
    }
    for (std::size_t k = 0; k < columns[i].size(); ++k) {
      builder.add(i, columns[i][k], entries.empty() ? 1 : entries[i][k]);
    }
  }
  *this = builder.finish();
}

SparseMatrix SparseMatrix::identity(Ring ring, std::size_t size) {
  SparseMatrix result(std::move(ring), size, size);
  detail::require_memory({}, 40.0 * static_cast<double>(size), "the sparse identity");
  for (std::size_t i = 0; i < size; ++i) SparseAccess::append(result, i, i, 1);
  return result;
}

bool SparseMatrix::is_integral() const {
  if (entries_.denominators.empty()) return true;
  bool integral = true;
  sparse::for_each_entry(
      *this, [&](const SparseRow& row, std::size_t k) { integral &= row.denominator(k) == 1; });
  return integral;
}

std::size_t SparseMatrix::first_slot_from(std::size_t row) const {
  if (row < slots_.size() && slots_[row].row == row) return row;
  const auto is_above = [&](const Slot& slot) { return slot.row < row; };
  return std::partition_point(slots_.begin(), slots_.end(), is_above) - slots_.begin();
}

SparseRow SparseMatrix::nonzero_row(std::size_t k) const {
  require_position(k, slots_.size(), "nonzero row");
  return {entries_, slots_[k].row, slots_[k].first, slots_[k].size};
}

SparseRow SparseMatrix::row(std::size_t index) const {
  require_position(index, rows_, "row");
  const std::size_t k = first_slot_from(index);
  return k < slots_.size() && slots_[k].row == index ? nonzero_row(k)
                                                     : SparseRow(entries_, index, 0, 0);
}

Rational SparseMatrix::at(std::size_t row, std::size_t col) const {
  const SparseRow entries = this->row(row);
  require_position(col, cols_, "column");
  const auto columns = entries.columns();
  const auto found = std::lower_bound(columns.begin(), columns.end(), col);
  return found != columns.end() && *found == col ? entries.value(found - columns.begin()) : 0;
}

// The row is written anew behind all others, and only then does its slot change.
void SparseMatrix::set(std::size_t row, std::size_t col, const Rational& value) {
  sparse::require_entry(ring_, value);
  if (at(row, col) == value) return;
  if (unused_ > count_nonzeros()) drop_unused_entries();
  const SparseRow old = this->row(row);
  const std::size_t first = entries_.columns.size();
  const auto slot = static_cast<std::ptrdiff_t>(first_slot_from(row));
  const auto copy = [&](std::size_t k) {
    entries_.push(old.columns()[k], old.numerator(k), old.denominator(k));
    ++unused_;
  };
  std::size_t k = 0;
  for (; k < old.size() && old.columns()[k] < col; ++k) copy(k);
  if (!value.is_zero()) {
    entries_.push(static_cast<std::uint32_t>(col), value.numerator(), value.denominator());
    ++unused_;
  }
  for (; k < old.size(); ++k) {
    if (old.columns()[k] != col) copy(k);
  }
  const Slot rewritten{static_cast<std::uint32_t>(row),
                       static_cast<std::uint32_t>(entries_.columns.size() - first), first};
  if (old.size() == 0) {
    slots_.insert(slots_.begin() + slot, rewritten);
  } else if (rewritten.size == 0) {
    slots_.erase(slots_.begin() + slot);
  } else {
    slots_[slot] = rewritten;
  }
  unused_ = unused_ + old.size() - rewritten.size;
}

Rational SparseMatrix::add_to_entry(std::size_t row, std::size_t col, const Rational& value) {
  sparse::require_entry(ring_, value);
  Rational sum = sparse::sum_in(ring_, at(row, col), value);
  set(row, col, sum);
  return sum;
}

void SparseMatrix::drop_unused_entries() {
  SparseMatrix packed(ring_, rows_, cols_);
  sparse::for_each_entry(*this, [&](const SparseRow& row, std::size_t k) {
    SparseAccess::append(packed, row.index(), row.columns()[k], row.numerator(k),
                         row.denominator(k));
  });
  *this = std::move(packed);
}

SparseBuilder::SparseBuilder(Ring ring, std::size_t rows, std::size_t cols, const Context& context)
    : sorted_(std::move(ring), rows, cols), context_(detail::without_progress(context)) {}

void SparseBuilder::add(std::size_t row, std::size_t col, const Rational& value) {
  require_position(row, sorted_.rows(), "row");
  require_position(col, sorted_.cols(), "column");
  sparse::require_entry(sorted_.ring(), value);
  if (value.is_zero()) return;
  const std::size_t count = sorted_.count_nonzeros() + later_rows_.size();
  if (detail::tuning::is_time_to_poll(count)) {
    detail::poll(context_);
    // Growing copies the entries, and sorting takes a key for each.
    const double bytes = sparse::stored_bytes(sorted_.ring(), count, sorted_.count_nonzero_rows());
    detail::require_memory(context_, 2 * bytes + (later_rows_.empty() ? 0.0 : 24.0 * count),
                           "collecting the sparse entries");
  }
  if (later_rows_.empty() && SparseAccess::is_after_all(sorted_, row, col)) {
    return SparseAccess::append(sorted_, row, col, value.numerator(), value.denominator());
  }
  later_.push(static_cast<std::uint32_t>(col), value.numerator(), value.denominator());
  later_rows_.push_back(static_cast<std::uint32_t>(row));
}

SparseMatrix SparseBuilder::finish() {
  SparseMatrix result(sorted_.ring(), sorted_.rows(), sorted_.cols());
  SparseMatrix start = std::exchange(sorted_, result);
  if (later_rows_.empty()) return start;
  std::vector<std::uint32_t> rows = std::exchange(later_rows_, {});
  detail::SparseEntries entries = std::exchange(later_, {});
  sparse::for_each_entry(start, [&](const SparseRow& row, std::size_t k) {
    entries.push(row.columns()[k], row.numerator(k), row.denominator(k));
    rows.push_back(static_cast<std::uint32_t>(row.index()));
  });
  start = result;

  struct Key {
    std::uint64_t position;
    std::size_t entry;
  };
  std::vector<Key> keys(rows.size());
  for (std::size_t k = 0; k < keys.size(); ++k) {
    keys[k] = {std::uint64_t{rows[k]} << 32 | entries.columns[k], k};
  }
  std::sort(keys.begin(), keys.end(), [](auto& a, auto& b) { return a.position < b.position; });
  detail::poll(context_);
  const auto value = [&](std::size_t k) {
    return fraction_of(entries.numerator(keys[k].entry), entries.denominator(keys[k].entry));
  };
  for (std::size_t k = 0; k < keys.size();) {
    const std::uint64_t position = keys[k].position;
    Rational sum = value(k);
    while (++k < keys.size() && keys[k].position == position) {
      sum = sparse::sum_in(result.ring(), sum, value(k));
    }
    if (sum.is_zero()) continue;
    SparseAccess::append(result, position >> 32, position & 0xffffffff, sum.numerator(),
                         sum.denominator());
  }
  return result;
}

bool operator==(const SparseMatrix& a, const SparseMatrix& b) {
  if (a.ring() != b.ring() || a.rows() != b.rows() || a.cols() != b.cols() ||
      a.count_nonzero_rows() != b.count_nonzero_rows()) {
    return false;
  }
  for (std::size_t i = 0; i < a.count_nonzero_rows(); ++i) {
    const SparseRow x = a.nonzero_row(i);
    const SparseRow y = b.nonzero_row(i);
    if (x.index() != y.index() || !std::ranges::equal(x.columns(), y.columns())) return false;
    for (std::size_t k = 0; k < x.size(); ++k) {
      if (x.numerator(k) != y.numerator(k) || x.denominator(k) != y.denominator(k)) return false;
    }
  }
  return true;
}

std::ostream& operator<<(std::ostream& out, const SparseMatrix& a) {
  out << a.rows() << " x " << a.cols() << " over " << a.ring() << " {";
  const char* separator = "";
  sparse::for_each_entry(a, [&](const SparseRow& row, std::size_t k) {
    out << std::exchange(separator, ", ") << '(' << row.index() << ", " << row.columns()[k]
        << "): " << row.value(k);
  });
  return out << '}';
}

bool is_diagonal(const SparseMatrix& a) {
  for (std::size_t i = 0; i < a.count_nonzero_rows(); ++i) {
    const SparseRow row = a.nonzero_row(i);
    if (row.size() != 1 || row.columns()[0] != row.index()) return false;
  }
  return true;
}

bool is_identity(const SparseMatrix& a) {
  return a.rows() == a.cols() && a.count_nonzeros() == a.rows() &&
         a == SparseMatrix::identity(a.ring(), a.rows());
}

}  // namespace exalin
