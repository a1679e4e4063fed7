#include "row_writer.hpp"

#include <exalin/packed_rows.hpp>

#include <fmt/format.h>

#include "call.hpp"

namespace exalin::python {

Integer element_of(const Ring& ring, const Rational& value) {
  const Integer& numerator = value.numerator();
  if (!value.is_integer()) {
    const std::optional<Integer> inverse = ring.inverse(ring.from_integer(value.denominator()));
    if (inverse) return ring.multiply(ring.from_integer(numerator), *inverse);
    throw InvalidArgument(fmt::format("{} has no value in {}", value.to_string(), ring.name()));
  }
  if (ring.contains(numerator)) return numerator;
  if (ring.degree() == 1 || abs(numerator) < ring.characteristic()) {
    return ring.from_integer(numerator);
  }
  throw InvalidArgument(fmt::format(
      "{} is not the number of an element of {}; change_ring takes integers as residues",
      numerator.to_string(), ring.name()));
}

AnyMatrix read_in_ring(const AnyMatrix& a, const Ring& ring, const Context& context) {
  const AnyMatrixView view(a);
  if (ring.degree() == 1 || view.ring()->is_finite()) return change_ring(a, ring, context);
  if (const SparseMatrix* stored = view.sparse()) {
    SparseBuilder builder(ring, view.rows(), view.cols(), context);
    for (std::size_t r = 0; r < stored->count_nonzero_rows(); ++r) {
      poll_interrupt(context);
      const SparseRow row = stored->nonzero_row(r);
      for (std::size_t k = 0; k < row.size(); ++k) {
        builder.add(row.index(), row.columns()[k], element_of(ring, row.value(k)));
      }
    }
    return builder.finish();
  }
  RowWriter writer(ring, view.rows(), view.cols());
  const IntegerMatrix* integers = view.integers();
  const bool has_words = integers != nullptr && integers->bit_length() < 64;
  std::vector<std::int64_t> words;
  for (std::size_t i = 0; i < view.rows() && view.cols() > 0; ++i) {
    poll_interrupt(context);
    if (has_words) {
      words.resize(view.cols());
      integers->get_row(i, words);
      writer.set(i, words);
    } else if (integers != nullptr) {
      const std::vector<Integer> row = integers->row(i);
      writer.set(i, std::vector<Rational>(row.begin(), row.end()));
    } else {
      writer.set(i, view.rationals()->row(i));
    }
  }
  return writer.finish();
}

RowWriter::RowWriter(const std::optional<Ring>& ring, std::size_t rows, std::size_t cols) {
  if (ring && ring->is_finite()) {
    finite_.emplace(*ring, rows, cols);
    size_ = ring->size().to_int64().value_or(0);
    return;
  }
  numerators_ = IntegerMatrix(rows, cols);
  is_over_rationals_ = ring && ring->is_field();
  is_over_integers_ = ring && !ring->is_field();
}

void RowWriter::set(std::size_t row, std::span<const std::uint8_t> entries) {
  set_bytes(finite_->row(row), entries);
}

void RowWriter::set(std::size_t row, std::span<std::int64_t> entries) {
  if (!finite_) return numerators_.set_row(row, entries);
  const Ring& ring = finite_->ring();
  if (size_ == 0) {
    for (std::size_t j = 0; j < entries.size(); ++j) {
      finite_->set(row, j, element_of(ring, entries[j]));
    }
    return;
  }
  const bool takes_residues = ring.degree() == 1;
  for (std::int64_t& entry : entries) {
    if (entry >= 0 && entry < size_) continue;
    entry = takes_residues ? entry % size_ : *element_of(ring, entry).to_int64();
    entry += entry < 0 ? size_ : 0;
  }
  finite_->set_row(row, {reinterpret_cast<const std::uint64_t*>(entries.data()), entries.size()});
}

void RowWriter::set(std::size_t row, std::span<const Rational> entries) {
  if (finite_) {
    for (std::size_t j = 0; j < entries.size(); ++j) {
      finite_->set(row, j, element_of(finite_->ring(), entries[j]));
    }
    return;
  }
  Integer denominator = 1;
  for (const Rational& entry : entries) {
    if (entry.is_integer()) continue;
    if (is_over_integers_) {
      throw InvalidArgument(fmt::format("{} in row {} is no integer", entry.to_string(), row));
    }
    denominator = lcm(denominator, entry.denominator());
  }
  std::vector<Integer> scaled;
  scaled.reserve(entries.size());
  for (const Rational& entry : entries) {
    scaled.push_back(entry.numerator());
    if (denominator != 1) scaled.back() *= denominator / entry.denominator();
  }
  numerators_.set_row(row, scaled);
  if (denominator == 1) return;
  denominators_.resize(numerators_.rows(), 1);
  denominators_[row] = std::move(denominator);
}

AnyMatrix RowWriter::finish() {
  if (finite_) return std::move(*finite_);
  if (!denominators_.empty()) {
    return RationalMatrix(std::move(numerators_), std::move(denominators_));
  }
  if (is_over_rationals_) return RationalMatrix(std::move(numerators_));
  return std::move(numerators_);
}

}  // namespace exalin::python
