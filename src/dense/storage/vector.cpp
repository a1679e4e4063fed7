#include <exalin/matrix_tools.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/vector.hpp>

#include <algorithm>
#include <array>
#include <ostream>
#include <utility>

#include "dense/product/dot_product.hpp"
#include "dense/product/product.hpp"
#include "dense/storage/checks.hpp"
#include "dense/storage/row_order.hpp"
#include "dense/storage/vector_access.hpp"
#include "ring/integer_access.hpp"

namespace exalin {
namespace {

using detail::block_of;

void require_same_length(ConstVectorView v, ConstVectorView w, std::string_view job) {
  detail::require_match(block_of(v), block_of(w), v.size() == w.size(), job, "equal lengths");
}

// Halving keeps the numbering of long vectors quasi-linear.
Integer number_of(std::span<const Integer> digits, const Integer& base) {
  if (digits.size() <= 1) return digits.empty() ? 0 : digits.front();
  const std::size_t half = digits.size() / 2;
  return number_of(digits.first(half), base) +
         number_of(digits.subspan(half), base) * power(base, half);
}

// The last digit takes all that is left, so it shows whether the number was too large.
void find_digits(std::span<Integer> digits, const Integer& number, const Integer& base) {
  if (number.is_zero()) return;
  if (digits.size() == 1) {
    digits.front() = number;
    return;
  }
  const std::size_t half = digits.size() / 2;
  const Integer weight = power(base, half);
  find_digits(digits.first(half), number % weight, base);
  find_digits(digits.subspan(half), number / weight, base);
}

}  // namespace

Ring ConstVectorView::ring() const { return block_.ring->handle(); }

Integer ConstVectorView::at(std::size_t position) const {
  detail::require_position(position, size(), "position");
  return detail::get(block_, 0, position);
}

std::vector<Integer> ConstVectorView::to_entries() const {
  return std::move(as_matrix().to_rows().front());
}

bool ConstVectorView::is_zero() const { return detail::is_zero(block_); }

std::optional<std::size_t> ConstVectorView::first_nonzero() const {
  const std::size_t position = detail::first_nonzero(block_, 0);
  return position < size() ? std::optional(position) : std::nullopt;
}

std::optional<std::size_t> ConstVectorView::last_nonzero() const {
  const std::size_t end = detail::nonzero_end(block_, 0);
  return end > 0 ? std::optional(end - 1) : std::nullopt;
}

ConstMatrixView ConstVectorView::as_matrix() const { return detail::view_of(block_); }

MatrixView VectorView::as_matrix() { return detail::view_of(block_); }

void VectorView::set(std::size_t position, const Integer& number) {
  detail::require_position(position, size(), "position");
  detail::require_element(*block_.ring, number);
  detail::set(block_, 0, position, number);
}

void VectorView::assign(ConstVectorView source) {
  require_same_length(*this, source, "the assignment");
  as_matrix().assign(source.as_matrix());
}

void VectorView::add_multiple(const Integer& scalar, ConstVectorView source) {
  require_same_length(*this, source, "the sum");
  detail::require_element(*block_.ring, scalar);
  if (block_of(source).data == block_.data) {
    detail::scale_in_place(block_, block_.ring->add(scalar, 1));
  } else {
    detail::add_multiple(block_, scalar, block_of(source));
  }
}

void VectorView::multiply_by(const Integer& scalar) {
  detail::require_element(*block_.ring, scalar);
  detail::scale_in_place(block_, scalar);
}

VectorView& VectorView::operator+=(ConstVectorView source) {
  require_same_length(*this, source, "the sum");
  detail::add_to(block_, block_of(source));
  return *this;
}

VectorView& VectorView::operator-=(ConstVectorView source) {
  require_same_length(*this, source, "the difference");
  detail::subtract_from(block_, block_of(source));
  return *this;
}

Vector::Vector(Matrix row) : VectorView(block_of(row)), storage_(std::move(row)) {}

Vector::Vector(Ring ring, const std::vector<Integer>& entries)
    : Vector(std::move(ring), entries.size()) {
  for (std::size_t i = 0; i < entries.size(); ++i) set(i, entries[i]);
}

Vector::Vector(Ring ring, std::initializer_list<Integer> entries)
    : Vector(std::move(ring), std::vector<Integer>(entries)) {}

Vector::Vector(ConstVectorView source) : Vector(Matrix(source.as_matrix())) {}

Vector::Vector(const Vector& other) : Vector(Matrix(other.as_matrix())) {}

Vector& Vector::operator=(const Vector& other) {
  if (this != &other) *this = Vector(other);
  return *this;
}

Vector::Vector(Vector&& other) noexcept
    : VectorView(other.block_), storage_(std::move(other.storage_)) {
  other.view_storage();
}

Vector& Vector::operator=(Vector&& other) noexcept {
  if (this == &other) return *this;
  storage_ = std::move(other.storage_);
  view_storage();
  other.view_storage();
  return *this;
}

// Storage that was moved from has no rows, and is seen as one row without entries.
void Vector::view_storage() noexcept {
  block_ = block_of(storage_);
  if (block_.rows == 0) block_ = {block_.ring, nullptr, 1, 0, 0, 0};
}

bool operator==(ConstVectorView v, ConstVectorView w) { return v.as_matrix() == w.as_matrix(); }

std::strong_ordering operator<=>(ConstVectorView v, ConstVectorView w) {
  require_same_length(v, w, "the comparison");
  return detail::compare_rows(block_of(v), block_of(w));
}

std::size_t hash_value(ConstVectorView v) { return hash_value(v.as_matrix()); }

std::ostream& operator<<(std::ostream& out, ConstVectorView v) {
  out << '[';
  for (std::size_t i = 0; i < v.size(); ++i) out << (i == 0 ? "" : ", ") << v.at(i);
  return out << ']';
}

Vector operator+(ConstVectorView v, ConstVectorView w) {
  Vector result(v);
  result += w;
  return result;
}

Vector operator-(ConstVectorView v, ConstVectorView w) {
  Vector result(v);
  result -= w;
  return result;
}

Vector operator-(ConstVectorView v) {
  Vector result(v);
  detail::negate_in_place(block_of(result));
  return result;
}

Vector scale(ConstVectorView v, const Integer& scalar) {
  Vector result(v);
  result.multiply_by(scalar);
  return result;
}

Integer scalar_product(ConstVectorView v, ConstVectorView w) {
  require_same_length(v, w, "the scalar product");
  return detail::dot_product(block_of(v), block_of(w));
}

Vector multiply(ConstVectorView v, ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  detail::require_vector_times_matrix(block_of(v), block_of(a));
  Vector result(v.ring(), a.cols());
  detail::add_product(block_of(result), block_of(v), block_of(a), context);
  return result;
}

Vector operator*(ConstVectorView v, ConstMatrixView a) { return multiply(v, a); }

Vector random_vector(const Ring& ring, std::size_t size, const Context& context) {
  const MemoryBudget budget(context);
  return Vector(random_matrix(ring, 1, size, context).row(0));
}

Vector slice(ConstVectorView v, std::size_t first, std::size_t count) {
  detail::require_range(first, count, v.size(), "position");
  Vector result(v.ring(), count);
  detail::copy_columns(block_of(result), 0, block_of(v), first, count);
  return result;
}

Vector subvector(ConstVectorView v, std::span<const std::size_t> positions) {
  detail::require_positions(positions, v.size(), "position");
  Vector result(v.ring(), positions.size());
  detail::gather_columns(block_of(result), block_of(v), positions);
  return result;
}

void copy_slice(VectorView target, std::size_t target_first, ConstVectorView source,
                std::size_t source_first, std::size_t count) {
  detail::require_same_ring(block_of(target), block_of(source), "the copy");
  detail::require_range(target_first, count, target.size(), "position");
  detail::require_range(source_first, count, source.size(), "position");
  if (block_of(target).data == block_of(source).data) {
    const Vector part = slice(source, source_first, count);
    detail::copy_columns(block_of(target), target_first, block_of(part), 0, count);
  } else {
    detail::copy_columns(block_of(target), target_first, block_of(source), source_first, count);
  }
}

void copy_subvector(VectorView target, std::span<const std::size_t> target_positions,
                    ConstVectorView source, std::span<const std::size_t> source_positions) {
  const std::array<std::size_t, 1> row{0};
  copy_submatrix(target.as_matrix(), row, target_positions, source.as_matrix(), row,
                 source_positions);
}

Vector concatenate(const std::vector<ConstVectorView>& parts) {
  if (parts.empty()) throw InvalidArgument("the concatenation needs at least one vector");
  std::size_t size = 0;
  for (const ConstVectorView& part : parts) {
    detail::require_same_ring(block_of(parts.front()), block_of(part), "the concatenation");
    size += part.size();
  }
  Vector result(parts.front().ring(), size);
  std::size_t position = 0;
  for (const ConstVectorView& part : parts) {
    detail::copy_columns(block_of(result), position, block_of(part), 0, part.size());
    position += part.size();
  }
  return result;
}

Integer vector_number(ConstVectorView v) { return number_of(v.to_entries(), v.ring().size()); }

Vector vector_from_number(const Ring& ring, std::size_t size, const Integer& number) {
  Vector result(ring, size);
  // Only so many digits can be nonzero.
  std::vector<Integer> digits(std::min(size, number.bit_length()));
  if (number > 0 && size > 0) find_digits(digits, number, ring.size());
  if (number < 0 || (digits.empty() ? number > 0 : digits.back() >= ring.size())) {
    throw InvalidArgument(fmt::format("{} is not the number of a vector of length {} over {}",
                                      number, size, ring.name()));
  }
  for (std::size_t i = 0; i < digits.size(); ++i) result.set(i, digits[i]);
  return result;
}

}  // namespace exalin
