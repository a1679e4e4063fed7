#include "dense/storage/independent_parts.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <utility>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "dense/storage/nonzero_columns.hpp"
#include "dense/storage/tuning.hpp"

namespace exalin::detail {
namespace {

// Columns that are known to be connected, so that most entries of full blocks need no look.
struct ConnectedColumns {
  [[nodiscard]] bool has(std::size_t col) const { return (words[col / 64] >> col % 64 & 1) != 0; }

  std::vector<std::uint64_t> words;
  std::size_t count = 0;
};

// Nothing once one block has most columns.
std::optional<std::vector<Lines>> connected_lines(const ConstBlock& a, Permutations permutations,
                                                  const Context& context) {
  // Beyond so many blocks, the matrix has few entries.
  constexpr std::size_t most_sets = 64;
  const std::size_t words = (a.cols + 63) / 64;
  const double most_cols = tuning::largest_part_share * static_cast<double>(a.cols);
  ColumnClasses classes(a.cols);
  std::vector<ConnectedColumns> sets;
  Indices some_column;
  for (std::size_t i = 0; i < a.rows; ++i) {
    if (i % 256 == 255) poll(context);
    std::size_t first = first_nonzero(a, i);
    if (permutations == Permutations::simultaneous) {
      if (first == a.cols) first = i;
      classes.join(first, i);
    }
    some_column.push_back(first == a.cols ? no_index : static_cast<Index>(first));
    if (first == a.cols) continue;
    auto set = std::ranges::find_if(sets, [&](const auto& known) { return known.has(first); });
    if (set == sets.end()) {
      if (sets.size() == most_sets) sets.pop_back();
      set = sets.insert(sets.end(), {std::vector<std::uint64_t>(words)});
    }
    for (std::size_t w = first / 64; w < words; ++w) {
      std::uint64_t fresh = nonzero_mask(a, i, 64 * w) & ~set->words[w];
      set->words[w] |= fresh;
      for (; fresh != 0; fresh &= fresh - 1, ++set->count) {
        classes.join(first, 64 * w + static_cast<std::size_t>(std::countr_zero(fresh)));
      }
    }
    if (static_cast<double>(set->count) > most_cols) return std::nullopt;
  }
  return classes.parts(some_column);
}

double cubic_time(const RingData& ring, std::size_t rows, std::size_t cols,
                  const Context& context) {
  return product_nanoseconds(ring, rows, std::min(rows, cols) / 2, cols, context);
}

}  // namespace

std::vector<Lines> search_for_parts(const ConstBlock& a, Permutations permutations,
                                    const Context& context) {
  if (std::max(a.rows, a.cols) >= no_index) return {};
  const double whole = cubic_time(*a.ring, a.rows, a.cols, context);
  if (whole < tuning::parted_nanoseconds) return {};
  std::optional<std::vector<Lines>> parts = connected_lines(a, permutations, context);
  if (!parts) return {};
  double time = 0;
  for (const Lines& part : *parts) {
    time +=
        tuning::part_nanoseconds + cubic_time(*a.ring, part.rows.size(), part.cols.size(), context);
  }
  return 2 * time < whole ? std::move(*parts) : std::vector<Lines>();
}

Matrix select_part(const ConstBlock& a, const Lines& part) {
  return select_columns(block_of(select_rows(a, part.rows)), part.cols);
}

std::vector<std::size_t> nonzero_columns_of(const ConstBlock& a) {
  std::vector<std::size_t> cols;
  for (std::size_t first = 0; first < a.cols; first += 64) {
    std::uint64_t mask = 0;
    for (std::size_t i = 0; i < a.rows && ~mask != 0; ++i) mask |= nonzero_mask(a, i, first);
    for (; mask != 0; mask &= mask - 1) {
      cols.push_back(first + static_cast<std::size_t>(std::countr_zero(mask)));
    }
  }
  return cols;
}

NonzeroRows select_nonzero_rows(const ConstBlock& a, std::span<const std::size_t> cols) {
  NonzeroRows found{select_columns(a, cols), {}};
  const ConstBlock all = block_of(found.matrix);
  for (std::size_t i = 0; i < all.rows; ++i) {
    if (!is_zero(all.row(i))) found.rows.push_back(i);
  }
  if (found.rows.size() < all.rows) found.matrix = select_rows(all, found.rows);
  return found;
}

void scatter_part(const Block& target, std::span<const std::size_t> rows,
                  std::span<const std::size_t> cols, const ConstBlock& source) {
  if (source.empty()) return;
  // Many columns are placed faster for all rows at once, even in a copy.
  if (16 * cols.size() < target.cols) {
    for (std::size_t i = 0; i < rows.size(); ++i)
      scatter_columns(target.row(rows[i]), cols, source.row(i));
    return;
  }
  Matrix band = select_rows(target, rows);
  scatter_columns(block_of(band), cols, source);
  scatter_rows(target, rows, block_of(band));
}

}  // namespace exalin::detail
