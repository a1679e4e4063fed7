#include "sparse/storage/conversion.hpp"

#include <exalin/matrix_tools.hpp>
#include <exalin/memory_budget.hpp>

#include <bit>

#include "core/limits.hpp"
#include "dense/storage/nonzero_columns.hpp"
#include "dense/storage/plane.hpp"
#include "integer/storage/entries.hpp"
#include "sparse/storage/costs.hpp"
#include "sparse/storage/storage.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin {
namespace detail::sparse {
namespace {

constexpr std::string_view dense_form_job = "the dense form of a sparse matrix";

template <class Value>
void require_room_for(const Ring& ring, std::size_t entries, const Context& context) {
  poll(context);
  const double long_words = ring.is_finite() ? extra_words(ring.size()) : 0;
  require_memory(context, static_cast<double>(entries) * (4 + sizeof(Value) + 8 * long_words),
                 "the sparse form of a dense matrix");
}

template <class Value>
Rows<Value> with_all_lines(const SparseMatrix& a, double entry_bytes, const Context& context) {
  const auto rows = static_cast<double>(a.rows());
  require_memory(context, rows * (static_cast<double>(a.cols()) * entry_bytes + 12),
                 dense_form_job);
  const Indices cols = used_columns(a);
  return spread(working_form<Value>(a, first_indices(a.rows()), cols, context), cols, a.cols());
}

SparseMatrix stored_whole(Rows<Integer> a, const Context& context) {
  const std::size_t rows = a.rows();
  const std::size_t cols = a.cols;
  Part<Integer> part = nonzero_part(std::move(a));
  return stored_form(std::move(part.matrix), part.row_of, rows, part.col_of, cols, context);
}

void require_characteristic_zero(const SparseMatrix& a) {
  if (!a.ring().is_finite()) return;
  throw InvalidArgument(fmt::format("a matrix over {} is none over ZZ or QQ", a.ring().name()));
}

[[noreturn]] void reject_entry(const SparseRow& row, std::size_t k, const Ring& ring) {
  throw InvalidArgument(fmt::format(
      "the entry {}/{} in row {} and column {}, counted from 0, has no value in {}",
      row.numerator(k), row.denominator(k), row.index(), row.columns()[k], ring.name()));
}

SparseMatrix embedded(const SparseMatrix& a, const Ring& field, const Context& context) {
  Matrix values(a.ring(), 1, a.count_nonzeros());
  std::size_t count = 0;
  for_each_entry(a, [&](const SparseRow& row, std::size_t k) {
    set(block_of(values), 0, count++, row.numerator(k));
  });
  values = embed(values, field, context);
  SparseMatrix result(field, a.rows(), a.cols());
  count = 0;
  for_each_entry(a, [&](const SparseRow& row, std::size_t k) {
    SparseAccess::append(result, row.index(), row.columns()[k], get(block_of(values), 0, count++));
  });
  return result;
}

}  // namespace

Matrix dense_residues(const Rows<Integer>& a, const Context& context) {
  require_memory(context, a.bytes() + packed_bytes(RingData::of(a.ring), a.rows(), a.cols),
                 dense_form_job);
  Matrix result(a.ring, a.rows(), a.cols);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (i % 1024 == 0) poll(context);
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      set(block_of(result), i, a.columns[k], a.values[k]);
    }
  }
  return result;
}

IntegerMatrix dense_integers(const Rows<Integer>& a, const Context& context) {
  poll(context);
  std::size_t bits = 0;
  for (const Integer& value : a.values) bits = std::max(bits, bit_length_of(value));
  const double cells = static_cast<double>(a.rows()) * static_cast<double>(a.cols);
  require_memory(context, a.bytes() + cells * entry_bytes_for_bits(bits), dense_form_job);
  IntegerMatrix result = zero_matrix_for_bits(a.rows(), a.cols, bits);
  visit_entries(result, [&](auto* entries) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
      for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
        store(entries[i * a.cols + a.columns[k]], a.values[k]);
      }
    }
  });
  return result;
}

RationalMatrix dense_rationals(const Rows<Rational>& a, const Context& context) {
  const Rows<Integer> numerators = integral_rows(a);
  std::vector<Integer> denominators(a.rows(), 1);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (a.length(i) == 0) continue;
    denominators[i] = (numerators.values[a.starts[i]] / a.values[a.starts[i]]).numerator();
  }
  return {dense_integers(numerators, context), std::move(denominators), context};
}

void push_nonzeros(Rows<Integer>& target, const ConstBlock& a, std::size_t row) {
  const RingData& ring = *a.ring;
  if (ring.degree > 1 || ring.layout == Layout::words) {
    for_each_nonzero(a, row, [&](std::size_t col) { target.push(col, get(a, row, col)); });
  } else if (is_sliced(ring)) {
    const std::uint64_t* words = typed<std::uint64_t>(a.row_data(row));
    for (std::size_t first = 0; first < a.cols; first += 64, words += ring.unit_bytes / 8) {
      std::uint64_t rest = words[0] | (ring.layout == Layout::trits ? words[1] : 0);
      for (; rest != 0; rest &= rest - 1) {
        const int bit = std::countr_zero(rest);
        target.push(first + bit, 2 - (words[0] >> bit & 1));
      }
    }
  } else {
    with_plane(ring.layout, [&, data = a.row_data(row)](auto access) {
      for (std::size_t col = 0; col < a.cols; ++col) {
        if (const std::uint64_t value = access.get(data, col)) target.push(col, value);
      }
    });
  }
}

Rows<Integer> sparse_rows(const ConstBlock& a, const Context& context) {
  Rows<Integer> result(a.ring->handle(), a.cols);
  const std::size_t entries = count_nonzeros(a);
  require_room_for<Integer>(result.ring, entries, context);
  result.columns.reserve(entries);
  result.values.reserve(entries);
  for (std::size_t i = 0; i < a.rows; ++i) {
    if (i % 64 == 0) poll(context);
    push_nonzeros(result, a, i);
    result.end_row();
  }
  return result;
}

Rows<Integer> sparse_rows(const IntegerMatrix& a, const Context& context) {
  Rows<Integer> result(Ring::integers(), a.cols());
  require_room_for<Integer>(result.ring, a.count_nonzeros(), context);
  visit_entries(a, [&](const auto* entries) {
    for (std::size_t i = 0; i < a.rows(); ++i, entries += result.cols) {
      for (std::size_t col = 0; col < result.cols; ++col) {
        if (word_of(entries[col]) != 0) result.push(col, entries[col]);
      }
      result.end_row();
    }
  });
  return result;
}

Rows<Rational> sparse_rows(const RationalMatrix& a, const Context& context) {
  require_room_for<Rational>(a.ring(), 2 * a.count_nonzeros(), context);
  auto result = from_integers<Rational>(sparse_rows(a.row_numerators(), context), a.ring());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (a.row_denominators()[i] == 1) continue;
    poll(context);
    std::vector<Rational> fractions = a.row(i);
    for (std::size_t k = result.starts[i]; k < result.starts[i + 1]; ++k) {
      result.values[k] = std::move(fractions[result.columns[k]]);
    }
  }
  return result;
}

SparseMatrix stored_form(ConstMatrixView a, std::span<const Index> row_of, std::size_t rows,
                         std::span<const Index> col_of, std::size_t cols, const Context& context) {
  const ConstBlock block = block_of(a);
  const std::size_t count = count_nonzeros(block);
  SparseMatrix result(a.ring(), rows, cols);
  const double long_bytes = 8.0 * static_cast<double>(extra_words(block.ring->size) * count);
  require_memory(context, stored_bytes(result.ring(), count, block.rows) + long_bytes,
                 "the sparse form of a dense matrix");
  const bool has_values = block.ring->size != 2;
  const bool has_words = block.ring->degree == 1 && block.ring->layout != Layout::words;
  SparseEntries& entries = SparseAccess::entries(result);
  entries.columns.resize(count);
  entries.numerators.resize(has_values ? count : 0);
  for (std::size_t i = 0, end = 0; end < count; ++i) {
    if (i % 64 == 0) poll(context);
    const std::size_t first = end;
    Index* const columns = entries.columns.data();
    for_each_nonzero(block, i, [&](std::size_t col) { columns[end++] = static_cast<Index>(col); });
    if (has_values && has_words) {
      with_plane(block.ring->layout, [&, data = block.row_data(i)](auto plane) {
        for (std::size_t k = first; k < end; ++k) {
          entries.numerators[k] = plane.get(data, columns[k]);
        }
      });
    } else if (has_values) {
      for (std::size_t k = first; k < end; ++k) entries.numerators[k] = get(block, i, columns[k]);
    }
    if (block.cols < cols) {
      for (std::size_t k = first; k < end; ++k) columns[k] = col_of[columns[k]];
    }
    if (first < end) SparseAccess::add_row(result, row_of[i], first, end - first);
  }
  return result;
}

SparseMatrix stored_form(const RationalMatrix& a, std::span<const Index> row_of, std::size_t rows,
                         std::span<const Index> col_of, std::size_t cols, const Context& context) {
  const std::size_t count = a.count_nonzeros();
  require_room_for<Rational>(a.ring(), count, context);
  SparseMatrix result(a.ring(), rows, cols);
  SparseEntries& entries = SparseAccess::entries(result);
  entries.columns.reserve(count);
  std::vector<Rational> values;
  visit_entries(a.row_numerators(), [&](const auto* numerators) {
    for (std::size_t i = 0; i < a.rows(); ++i, numerators += a.cols()) {
      poll(context);
      const bool is_integral = a.row_denominators()[i] == 1;
      std::vector<Rational> fractions = is_integral ? std::vector<Rational>() : a.row(i);
      values.clear();
      for (std::size_t col = 0; col < a.cols(); ++col) {
        if (word_of(numerators[col]) == 0) continue;
        entries.columns.push_back(col_of[col]);
        values.push_back(is_integral ? Rational(numerators[col]) : std::move(fractions[col]));
      }
      if (values.empty()) continue;
      SparseAccess::add_row(result, row_of[i], entries.columns.size() - values.size(),
                            values.size());
      take_fractions(entries, values);
    }
  });
  return result;
}

bool suits_dense_code(const Ring& ring, std::size_t rows, std::size_t cols, std::size_t nonzeros) {
  const double cells = static_cast<double>(rows) * static_cast<double>(cols);
  const auto entries = static_cast<double>(nonzeros);
  if (cells <= tuning::small_dense_cells || entries >= tuning::dense_density * cells) return true;
  // The dense form must not be much larger than the sparse one, as the memory is not known here.
  return ring.is_finite() && packed_bytes(RingData::of(ring), rows, cols) <= 32 * entries &&
         dense_elimination_time(ring, rows, cols) <= tuning::least_sparse_time * entries;
}

}  // namespace detail::sparse

namespace sparse = detail::sparse;

SparseMatrix::SparseMatrix(ConstMatrixView dense, const Context& context)
    : SparseMatrix(dense.ring(), dense.rows(), dense.cols()) {
  if (dense.rows() == 0 || dense.cols() == 0) return;
  *this = sparse::stored_form(dense, sparse::first_indices(rows_), rows_,
                              sparse::first_indices(cols_), cols_, context);
}

SparseMatrix::SparseMatrix(const IntegerMatrix& dense, const Context& context)
    : SparseMatrix(dense.ring(), dense.rows(), dense.cols()) {
  if (dense.rows() == 0 || dense.cols() == 0) return;
  *this = sparse::stored_whole(sparse::sparse_rows(dense, context), context);
}

SparseMatrix::SparseMatrix(const RationalMatrix& dense, const Context& context)
    : SparseMatrix(dense.ring(), dense.rows(), dense.cols()) {
  if (dense.rows() == 0 || dense.cols() == 0) return;
  *this = sparse::stored_form(dense, sparse::first_indices(rows_), rows_,
                              sparse::first_indices(cols_), cols_, context);
}

Matrix to_dense_matrix(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  const detail::RingData& ring = detail::RingData::of(a.ring());
  detail::require_finite(ring);
  const double entry_bytes = detail::packed_bytes(ring, 1, 512) / 512;
  return dense_residues(sparse::with_all_lines<Integer>(a, entry_bytes, context), context);
}

IntegerMatrix to_dense_integers(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_characteristic_zero(a);
  if (a.ring().is_field()) return to_dense_integers(to_ring(a, Ring::integers(), context), context);
  return dense_integers(sparse::with_all_lines<Integer>(a, 1, context), context);
}

RationalMatrix to_dense_rationals(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_characteristic_zero(a);
  return dense_rationals(sparse::with_all_lines<Rational>(a, 1, context), context);
}

SparseMatrix to_ring(const SparseMatrix& a, const Ring& ring, const Context& context) {
  const MemoryBudget budget(context);
  const auto bytes = [&](const Ring& over) {
    return sparse::stored_bytes(over, a.count_nonzeros(), a.count_nonzero_rows());
  };
  detail::poll(context);
  detail::require_memory(context, bytes(a.ring()) + 1.5 * bytes(ring), "the change of ring");
  if (a.ring() == ring) return a;
  if (a.ring().is_finite()) {
    if (a.ring().is_field() && ring.is_field() && ring.is_finite()) {
      return sparse::embedded(a, ring, context);
    }
    throw InvalidArgument(
        fmt::format("a matrix over {} has no value over {}", a.ring().name(), ring.name()));
  }
  SparseMatrix result(ring, a.rows(), a.cols());
  const bool is_finite = ring.is_finite();
  const bool is_field = ring.is_field();
  sparse::for_each_entry(a, [&](const SparseRow& row, std::size_t k) {
    const std::size_t col = row.columns()[k];
    if (is_finite) {
      const auto residue =
          sparse::residue_of(row.numerator(k), row.denominator(k), detail::RingData::of(ring));
      if (!residue) sparse::reject_entry(row, k, ring);
      if (!residue->is_zero()) detail::SparseAccess::append(result, row.index(), col, *residue);
    } else {
      if (!is_field && row.denominator(k) != 1) sparse::reject_entry(row, k, ring);
      detail::SparseAccess::append(result, row.index(), col, row.numerator(k), row.denominator(k));
    }
  });
  return result;
}

}  // namespace exalin
