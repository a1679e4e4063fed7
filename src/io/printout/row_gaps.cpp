#include "io/printout/row_gaps.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "io/formats/matrix_builder.hpp"

namespace exalin::detail {
namespace {

AnyMatrix rows_of(const AnyMatrix& a, std::size_t first, std::size_t count, const ReadJob& job) {
  if (const auto* finite = std::get_if<Matrix>(&a)) return Matrix(finite->row_range(first, count));
  if (const auto* cyclotomics = std::get_if<CyclotomicRows>(&a)) {
    const std::span part = std::span(*cyclotomics).subspan(first, count);
    return CyclotomicRows(part.begin(), part.end());
  }
  std::vector<std::size_t> rows(count);
  std::vector<std::size_t> cols(AnyMatrixView(a).cols());
  std::iota(rows.begin(), rows.end(), first);
  std::iota(cols.begin(), cols.end(), 0);
  if (const auto* integers = std::get_if<IntegerMatrix>(&a))
    return submatrix(*integers, rows, cols);
  RationalMatrix part = submatrix(std::get<RationalMatrix>(a), rows, cols);
  if (part.is_integral() && !job.options.ring) return to_integers(part);
  return part;
}

}  // namespace

void RowGaps::add_empty_line() {
  if (next_.empty_lines < std::numeric_limits<std::uint8_t>::max()) ++next_.empty_lines;
}

void RowGaps::add_row() {
  if (!gaps_.empty()) {
    spacing_ = gaps_.size() == 1 ? next_.empty_lines : std::min(spacing_, next_.empty_lines);
  }
  gaps_.push_back(std::exchange(next_, {}));
}

bool RowGaps::may_end_here() const {
  const bool lacks_spacer = gaps_.size() > 1 && gaps_[1].has_spacer && !next_.has_spacer;
  return next_.empty_lines > spacing_ || next_.has_comment || lacks_spacer;
}

template <class Predicate>
std::vector<std::size_t> RowGaps::heights_between(const Predicate& is_boundary) const {
  std::vector<std::size_t> heights{1};
  for (std::size_t i = 1; i < gaps_.size(); ++i) {
    is_boundary(gaps_[i]) ? heights.push_back(1) : static_cast<void>(++heights.back());
  }
  return heights;
}

std::vector<std::size_t> RowGaps::heights(std::size_t cols, ReadJob& job) const {
  if (gaps_[1].has_spacer) return heights_between([](Gap gap) { return !gap.has_spacer; });
  std::vector<std::size_t> blocks =
      heights_between([&](Gap gap) { return gap.empty_lines > spacing_; });
  // A row on its own that completes a square is no matrix, but follows a stray empty line.
  const bool has_lone_row = std::ranges::count(blocks, 1) > 0;
  if (blocks.size() > 1 && !(has_lone_row && (gaps_.size() == cols || spacing_ > 0))) {
    job.note("empty lines were taken to separate matrices; remove them if these are one");
    return blocks;
  }
  if (gaps_[0].has_name) return heights_between([](Gap gap) { return gap.has_name; });
  blocks = heights_between([](Gap gap) { return gap.has_comment; });
  const bool are_square =
      std::ranges::all_of(blocks, [&](std::size_t rows) { return rows == cols; });
  if (are_square && cols > 1) return blocks;
  return {gaps_.size()};
}

std::vector<AnyMatrix> RowGaps::split(AnyMatrix rows, ReadJob& job) const {
  std::vector<AnyMatrix> matrices;
  const std::vector<std::size_t> blocks =
      gaps_.size() > 1 ? heights(AnyMatrixView(rows).cols(), job) : std::vector<std::size_t>();
  if (blocks.size() <= 1) {
    matrices.push_back(std::move(rows));
    return matrices;
  }
  for (std::size_t first = 0; const std::size_t count : blocks) {
    matrices.push_back(rows_of(rows, first, count, job));
    first += count;
  }
  return matrices;
}

AnyMatrix side_by_side(std::vector<AnyMatrix> parts, ReadJob& job) {
  if (parts.size() == 1) return std::move(parts[0]);
  const AnyMatrixView first(parts[0]);
  MatrixBuilder builder(job, first.finite() != nullptr ? first.ring() : std::nullopt,
                        Meaning::number);
  const auto push_all = [&](const auto& entries) {
    for (const auto& entry : entries) builder.push(Rational(entry));
  };
  for (std::size_t i = 0; i < first.rows(); ++i) {
    for (const AnyMatrixView part : parts) {
      if (const auto* finite = part.finite()) push_all(finite->row_range(i, 1).to_rows()[0]);
      if (const auto* integers = part.integers()) push_all(integers->row(i));
      if (const auto* rationals = part.rationals()) push_all(rationals->row(i));
    }
    builder.end_row();
  }
  return builder.finish();
}

}  // namespace exalin::detail
