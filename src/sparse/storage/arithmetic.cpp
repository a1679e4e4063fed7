#include <exalin/memory_budget.hpp>
#include <exalin/sparse_matrix.hpp>

#include "core/limits.hpp"
#include "dense/storage/checks.hpp"
#include "sparse/storage/storage.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin {

using detail::SparseAccess;
namespace sparse = detail::sparse;

namespace {

// Fills a matrix row by row, once it is known to fit.
class SortedFiller {
 public:
  SortedFiller(const Ring& ring, std::size_t rows, std::size_t cols, double entries,
               std::string_view job, const Context& context)
      : result_(ring, rows, cols), context_(context) {
    const double used_rows = std::min(entries, static_cast<double>(rows));
    detail::require_memory(context, 2 * sparse::stored_bytes(ring, entries, used_rows), job);
  }

  void add(std::size_t row, std::size_t col, const Integer& numerator, const Integer& denominator) {
    if (detail::tuning::is_time_to_poll(count_++)) detail::poll(context_);
    if (!numerator.is_zero()) SparseAccess::append(result_, row, col, numerator, denominator);
  }
  void add_all(std::size_t row, const SparseRow& source, std::size_t first_col = 0) {
    for (std::size_t k = 0; k < source.size(); ++k) {
      add(row, first_col + source.columns()[k], source.numerator(k), source.denominator(k));
    }
  }
  void add_multiple(std::size_t row, const Rational& factor, const SparseRow& source,
                    std::size_t first_col) {
    const Ring& ring = result_.ring();
    for (std::size_t k = 0; k < source.size(); ++k) {
      const Rational value = ring.is_finite() ? detail::RingData::of(ring).multiply(
                                                    factor.numerator(), source.numerator(k))
                                              : factor * source.value(k);
      add(row, first_col + source.columns()[k], value.numerator(), value.denominator());
    }
  }
  SparseMatrix finish() { return std::move(result_); }

 private:
  SparseMatrix result_;
  const Context& context_;
  std::size_t count_ = 0;
};

enum class Joining { rows, columns, diagonal };

SparseMatrix joined(std::span<const SparseMatrix> parts, Joining joining, std::string_view job,
                    const Context& context) {
  if (parts.empty()) throw InvalidArgument(fmt::format("{} needs at least one matrix", job));
  struct Piece {
    std::size_t row;
    std::size_t first_col;
    SparseRow entries;
  };
  std::vector<Piece> pieces;
  std::size_t rows = 0;
  std::size_t cols = 0;
  double entries = 0;
  for (const SparseMatrix& part : parts) {
    const bool fits = joining == Joining::rows
                          ? part.cols() == parts[0].cols()
                          : joining == Joining::diagonal || part.rows() == parts[0].rows();
    sparse::require_match(parts[0], part, fits, job,
                          joining == Joining::rows ? "equal widths" : "equal heights");
    if (joining == Joining::rows) cols = 0;
    if (joining == Joining::columns) rows = 0;
    for (std::size_t i = 0; i < part.count_nonzero_rows(); ++i) {
      pieces.push_back({rows + part.nonzero_row(i).index(), cols, part.nonzero_row(i)});
    }
    rows += part.rows();
    cols += part.cols();
    entries += static_cast<double>(part.count_nonzeros());
  }
  if (joining == Joining::columns) {
    std::sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) {
      return std::pair(a.row, a.first_col) < std::pair(b.row, b.first_col);
    });
  }
  SortedFiller result(parts[0].ring(), rows, cols, entries, job, context);
  for (const Piece& piece : pieces) result.add_all(piece.row, piece.entries, piece.first_col);
  return result.finish();
}

SparseMatrix sum_or_difference(const SparseMatrix& a, const SparseMatrix& b, bool subtracts,
                               const Context& context) {
  const std::string_view job = subtracts ? "the difference" : "the sum";
  sparse::require_match(a, b, a.rows() == b.rows() && a.cols() == b.cols(), job, "equal shapes");
  const auto rows = sparse::merged(sparse::used_rows(a), sparse::used_rows(b));
  const auto cols = sparse::merged(sparse::used_columns(a), sparse::used_columns(b));
  return sparse::with_value_type(a.ring(), [&]<class Value>(const Value&) {
    const auto x = sparse::working_form<Value>(a, rows, cols, context);
    const auto y = sparse::working_form<Value>(b, rows, cols, context);
    const Value sign = subtracts ? sparse::Scalars<Value>(a.ring()).negate(1) : 1;
    const auto make = [&](std::size_t i, sparse::Accumulator<Value>& sum) {
      sum.add_multiple(1, x.row(i));
      sum.add_multiple(sign, y.row(i));
    };
    return stored_form(sparse::make_rows<Value>(a.ring(), x.rows(), x.cols, make, job, context),
                       rows, a.rows(), cols, a.cols(), context);
  });
}

}  // namespace

SparseMatrix take_rows(const SparseMatrix& a, std::span<const std::size_t> rows,
                       const Context& context) {
  const MemoryBudget budget(context);
  double entries = 0;
  for (const std::size_t row : rows) entries += static_cast<double>(a.row(row).size());
  SortedFiller result(a.ring(), rows.size(), a.cols(), entries, "the selection", context);
  for (std::size_t i = 0; i < rows.size(); ++i) result.add_all(i, a.row(rows[i]));
  return result.finish();
}

SparseMatrix take_columns(const SparseMatrix& a, std::span<const std::size_t> cols,
                          const Context& context) {
  const MemoryBudget budget(context);
  detail::require_positions(cols, a.cols(), "column");
  return transpose(take_rows(transpose(a, context), cols, context), context);
}

SparseMatrix submatrix(const SparseMatrix& a, std::span<const std::size_t> rows,
                       std::span<const std::size_t> cols, const Context& context) {
  const MemoryBudget budget(context);
  return take_columns(take_rows(a, rows, context), cols, context);
}

SparseMatrix union_of_rows(std::span<const SparseMatrix> parts, const Context& context) {
  const MemoryBudget budget(context);
  return joined(parts, Joining::rows, "the union of rows", context);
}

SparseMatrix union_of_columns(std::span<const SparseMatrix> parts, const Context& context) {
  const MemoryBudget budget(context);
  return joined(parts, Joining::columns, "the union of columns", context);
}

SparseMatrix block_diagonal(std::span<const SparseMatrix> parts, const Context& context) {
  const MemoryBudget budget(context);
  return joined(parts, Joining::diagonal, "the block diagonal", context);
}

SparseMatrix transpose(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  detail::poll(context);
  if (sparse::affords_column_table(a)) return sparse::into_transpose(a, context);
  return sparse::with_value_type(a.ring(), [&]<class Value>(const Value&) {
    auto part = sparse::nonzero_part<Value>(a, context);
    part.matrix = transposed(part.matrix, context);
    return stored_form(std::move(part.matrix), part.col_of, a.cols(), part.row_of, a.rows(),
                       context);
  });
}

SparseMatrix add(const SparseMatrix& a, const SparseMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  return sum_or_difference(a, b, false, context);
}

SparseMatrix subtract(const SparseMatrix& a, const SparseMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  return sum_or_difference(a, b, true, context);
}

SparseMatrix scale(const SparseMatrix& a, const Rational& scalar, const Context& context) {
  const MemoryBudget budget(context);
  SparseMatrix factor(a.ring(), 1, 1);
  factor.set(0, 0, scalar);
  return kronecker(factor, a, context);
}

SparseMatrix kronecker(const SparseMatrix& a, const SparseMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_match(a, b, true, "the Kronecker product", "");
  const double entries = static_cast<double>(a.count_nonzeros()) * b.count_nonzeros();
  SortedFiller result(a.ring(), a.rows() * b.rows(), a.cols() * b.cols(), entries,
                      "the Kronecker product", context);
  for (std::size_t i = 0; i < a.count_nonzero_rows(); ++i) {
    const SparseRow outer = a.nonzero_row(i);
    for (std::size_t j = 0; j < b.count_nonzero_rows(); ++j) {
      const SparseRow inner = b.nonzero_row(j);
      for (std::size_t k = 0; k < outer.size(); ++k) {
        result.add_multiple(outer.index() * b.rows() + inner.index(), outer.value(k), inner,
                            outer.columns()[k] * b.cols());
      }
    }
  }
  return result.finish();
}

SparseMatrix operator+(const SparseMatrix& a, const SparseMatrix& b) { return add(a, b); }
SparseMatrix operator-(const SparseMatrix& a, const SparseMatrix& b) { return subtract(a, b); }
SparseMatrix operator-(const SparseMatrix& a) {
  return subtract(SparseMatrix(a.ring(), a.rows(), a.cols()), a);
}
SparseMatrix operator*(const SparseMatrix& a, const SparseMatrix& b) { return multiply(a, b); }

}  // namespace exalin
