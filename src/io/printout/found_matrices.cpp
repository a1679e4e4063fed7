#include "io/printout/found_matrices.hpp"

#include <fmt/format.h>

#include "io/printout/row_gaps.hpp"
#include "io/printout/titles.hpp"

namespace exalin::detail {
namespace {

// Nobody writes 2 for the zero of GF(4), so under the name of that field it is an element number.
Meaning meaning_under_title(const Ring& ring) {
  return ring.degree() > 1 ? Meaning::number : Meaning::residue;
}

}  // namespace

void FoundMatrices::take_title(std::string_view title) {
  if (const std::optional<Ring> ring = ring_of_title(title)) name_ring(*ring);
  if (const auto column = first_column_of_title(title)) next_column_ = column;
  is_broken_off_ = is_broken_off_ || title.ends_with("  \\");
}

void FoundMatrices::name_ring(const Ring& ring) {
  ring_ = ring;
  is_ring_used_ = false;
  if (!ring.is_finite()) return;
  scope_.field = ring;
  if (!scope_.job.options.ring) scope_.job.note("the text names the ring " + ring.name());
}

void FoundMatrices::name_ring_of_last(const Ring& ring) {
  join_columns();
  if (!matrices_.empty()) matrices_.back() = in_ring(std::move(matrices_.back()), ring);
}

void FoundMatrices::forget_ring() {
  ring_.reset();
  is_ring_used_ = true;
}

void FoundMatrices::announce_shape(std::pair<std::size_t, std::size_t> shape) {
  settle_shape();
  shape_ = shape;
}

void FoundMatrices::settle_shape() {
  if (!shape_) return;
  if (shape_->first > 0 && shape_->second > 0) refuse_short_form();
  add(IntegerMatrix());
}

MatrixBuilder FoundMatrices::make_builder() const {
  if (ring_ && ring_->is_finite()) return {scope_.job, ring_, meaning_under_title(*ring_)};
  return MatrixBuilder(scope_.job);
}

AnyMatrix FoundMatrices::in_ring(AnyMatrix a, const Ring& ring) {
  const AnyMatrixView view(a);
  const bool is_bare = view.integers() != nullptr || view.rationals() != nullptr;
  if (is_bare && ring.is_finite()) {
    MatrixBuilder builder(scope_.job, ring, meaning_under_title(ring));
    builder.push_rows(view);
    return builder.finish();
  }
  const bool lies_in_ring =
      view.finite() != nullptr && view.ring()->characteristic() == ring.characteristic();
  if (!is_bare && !lies_in_ring) return a;
  return widened(std::move(a), ring, scope_.rings, scope_.job.context);
}

// The answer may lack the ring.
bool FoundMatrices::is_echo(const std::vector<AnyMatrix>& matrices) {
  const auto are_equal = [&](const AnyMatrix& answer, const AnyMatrix& typed) {
    const std::optional<Ring> ring = AnyMatrixView(typed).ring();
    if (!ring || AnyMatrixView(answer).ring() == ring) return answer == typed;
    try {
      return in_ring(answer, *ring) == typed;
    } catch (const Error&) {
      return false;
    }
  };
  return matrices.size() <= typed_count_ &&
         std::equal(matrices.rbegin(), matrices.rend(), matrices_.rbegin(), are_equal);
}

void FoundMatrices::add(std::vector<AnyMatrix> matrices, bool is_typed) {
  join_columns();
  if (const auto shape = std::exchange(shape_, std::nullopt)) {
    const AnyMatrixView a(matrices[0]);
    if (shape->first == 0 || shape->second == 0) {
      const bool has_entries = a.rows() > 0 && a.cols() > 0;
      if (!has_entries) matrices.erase(matrices.begin());
      matrices.insert(matrices.begin(), IntegerMatrix(shape->first, shape->second));
    } else if (*shape != std::pair{a.rows(), a.cols()}) {
      throw InvalidArgument(fmt::format("the title announces {} x {} entries, but {} x {} follow",
                                        shape->first, shape->second, a.rows(), a.cols()));
    }
  }
  if (ring_) {
    for (AnyMatrix& a : matrices) a = in_ring(std::move(a), *ring_);
  }
  is_ring_used_ = true;
  last_cols_ = AnyMatrixView(matrices.back()).cols();
  const bool is_new = is_typed || !is_echo(matrices);
  if (is_new) typed_count_ = is_typed ? matrices.size() : 0;
  if (is_new) std::move(matrices.begin(), matrices.end(), std::back_inserter(matrices_));
}

void FoundMatrices::add(AnyMatrix a) {
  std::vector<AnyMatrix> matrices;
  matrices.push_back(std::move(a));
  add(std::move(matrices), false);
}

void FoundMatrices::add_table(std::vector<AnyMatrix> matrices) {
  const bool was_announced = std::exchange(was_broken_off_, std::exchange(is_broken_off_, false));
  const std::size_t column = std::exchange(next_column_, std::nullopt).value_or(1);
  if (!was_announced && column == 1) return add(std::move(matrices), false);
  const AnyMatrixView part(matrices[0]);
  if (matrices_.empty() || matrices.size() > 1 || (column > 1 && column != last_cols_ + 1) ||
      AnyMatrixView(matrices_.back()).rows() != part.rows()) {
    throw InvalidArgument(
        "these are further columns of a matrix, but they do not fit the last one");
  }
  last_cols_ += part.cols();
  further_columns_.push_back(std::move(matrices[0]));
}

void FoundMatrices::join_columns() {
  if (further_columns_.empty()) return;
  further_columns_.insert(further_columns_.begin(), std::move(matrices_.back()));
  matrices_.back() = side_by_side(std::exchange(further_columns_, {}), scope_.job);
}

void FoundMatrices::finish() {
  settle_shape();
  if (was_broken_off_) throw InvalidArgument("the file ends before the further columns");
  if (!is_ring_used_) name_ring_of_last(*ring_);
  join_columns();
  for (AnyMatrix& a : matrices_) {
    scope_.job.matrices.push_back(with_asked_ring(std::move(a), scope_.job));
  }
}

}  // namespace exalin::detail
