#include <atomic>
#include <limits>

#include "core/limits.hpp"
#include "dense/storage/plane.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/elimination/vector_lanes.hpp"
#include "sparse/storage/archiving.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/tuning.hpp"

// The images of sparse vectors under a Schur complement, by lanes or by sparse arithmetic.

namespace exalin::detail::sparse {
namespace {

constexpr double no_budget = std::numeric_limits<double>::infinity();
// Over Z a panel starts in the narrowest lanes, and is halved while they overflow.
constexpr std::size_t integer_panel = lane_bytes / 2;

// The products in sparse rows that take as long as lanes take for this many vectors.
double products_for_lanes(const Ring& ring, std::size_t nonzeros, std::size_t vectors) {
  double lanes = integer_panel / 2.0;
  if (ring.is_finite()) {
    lanes = ring_has_kernel(ring) ? lanes_over(ring) : tuning::general_lanes_per_term_time;
  }
  const double time = tuning::lane_setup_time + tuning::lane_term_time * vectors / lanes;
  return time * static_cast<double>(nonzeros) / tuning::sparse_product_time;
}

// With up to 2^32 of them in a row, the sum of their sizes fits a word.
template <class Value>
bool has_short_integers(const Rows<Value>& a) {
  return std::ranges::all_of(a.values, [](const Value& value) {
    const std::int64_t word = *raw(numerator_of(value));
    return word > -(1 << 30) && word < (1 << 30) && denominator_of(value) == 1;
  });
}

bool has_sign_pivots(const Peeled<Rational>& a) {
  for (std::size_t t = 0; t < a.pivots(); ++t) {
    if (!is_sign(*pivot_entry(a, t))) return false;
  }
  return true;
}

// Halves the rows of X while their substitution passes the memory limit.
template <class Value>
Rows<Value> sparse_images(const Peeled<Value>& a, const Rows<Value>& x, Image image,
                          const Context& context) {
  try {
    return transposed(*substitute(a, transposed(x, context), image, no_budget, 0, context),
                      context);
  } catch (const MemoryLimitExceeded&) {
    if (x.rows() <= 1) throw;
  }
  const Indices rows = first_indices(x.rows());
  const Indices cols = first_indices(x.cols);
  const auto half = [&](std::span<const Index> list) {
    return sparse_images(a, selected(x, list, cols), image, context);
  };
  Rows<Value> images = half(std::span(rows).first(x.rows() / 2));
  require_memory(context, 3 * images.bytes(), "the sparse result");
  images.append_rows(half(std::span(rows).subspan(x.rows() / 2)));
  return images;
}

// The images of a panel of sparse vectors.
class PanelImages {
 public:
  PanelImages(const Peeled<Integer>& a, const Rows<Integer>& x, Image image, const Context& context)
      : a_(a), x_(x), image_(image), context_(context), col_of_slot_(a.free_cols) {
    col_of_slot_.insert(col_of_slot_.end(), a.pivot_cols.begin(), a.pivot_cols.end());
  }

  [[nodiscard]] std::size_t width() const {
    return image_ == Image::residual ? a_.other_rows.size() : a_.matrix.cols;
  }

  Rows<Integer> of_residues(Pass& pass, std::size_t first, std::size_t count) const {
    pass.start();
    for (std::size_t lane = 0; lane < count; ++lane) {
      const RowView<Integer> row = x_.row(first + lane);
      for (std::size_t k = 0; k < row.size(); ++k) {
        set(pass.row_of(pass.input(row.columns[k]), count), 0, lane, row.values[k]);
      }
    }
    pass.solve(context_);
    return collect(pass, count, [&](Rows<Integer>& target, const std::byte* value) {
      push_nonzeros(target, pass.row_of(value, count), 0);
    });
  }

  Rows<Integer> of_integers(Pass& pass, std::size_t first, std::size_t count) {
    std::optional<Rows<Integer>> images;
    if (count > lane_bytes / 4) {
      images = in_lanes<std::int16_t>(pass, LaneType::i16, first, count);
    } else {
      images = in_lanes<std::int32_t>(pass, LaneType::i32, first, count);
      if (!images && count <= lane_bytes / 8) {
        images = in_lanes<std::int64_t>(pass, LaneType::i64, first, count);
      }
    }
    if (images) return std::move(*images);
    if (count <= lane_bytes / 8) {
      Rows<Integer> rows(x_.ring, x_.cols);
      for (std::size_t i = first; i < first + count; ++i) rows.append_row(x_.row(i));
      return sparse_images(a_, rows, image_, context_);
    }
    images = of_integers(pass, first, count / 2);
    images->append_rows(of_integers(pass, first + count / 2, count - count / 2));
    return std::move(*images);
  }

 private:
  template <class Lane>
  std::optional<Rows<Integer>> in_lanes(Pass& pass, LaneType type, std::size_t first,
                                        std::size_t count) {
    pass.start(type);
    const auto limit = static_cast<std::int64_t>(pass.integer_limit(type));
    for (std::size_t lane = 0; lane < count; ++lane) {
      const RowView<Integer> row = x_.row(first + lane);
      for (std::size_t k = 0; k < row.size(); ++k) {
        if (!is_word(row.values[k]) || std::abs(*raw(row.values[k])) > limit) return std::nullopt;
        typed<Lane>(pass.input(row.columns[k]))[lane] = static_cast<Lane>(*raw(row.values[k]));
      }
    }
    if (!pass.solve(context_)) return std::nullopt;
    return collect(pass, count, [&](Rows<Integer>& target, const std::byte* value) {
      for (std::size_t lane = 0; lane < count; ++lane) {
        if (const Lane entry = typed<Lane>(value)[lane]) target.push(lane, entry);
      }
    });
  }

  template <class PushLanes>
  Rows<Integer> collect(Pass& pass, std::size_t count, const PushLanes& push_lanes) const {
    Rows<Integer> by_place(x_.ring, count);
    Indices places;
    const auto visit = [&](std::size_t index, const std::byte* value) {
      places.push_back(image_ == Image::residual ? Index(index) : col_of_slot_[index]);
      push_lanes(by_place, value);
      by_place.end_row();
    };
    if (image_ == Image::residual) {
      pass.visit_residuals(visit, context_);
    } else {
      pass.visit_values(visit);
    }
    return spread(transposed(by_place, context_), places, width());
  }

  const Peeled<Integer>& a_;
  const Rows<Integer>& x_;
  Image image_;
  const Context& context_;
  Indices col_of_slot_;
};

// It is loaded into one of the same length.
struct PanelList {
  void transfer(Archive& archive) const {
    for (const Rows<Integer>& panel : panels) archive(panel);
  }

  std::vector<Rows<Integer>>& panels;
};

Rows<Integer> lane_images(const Peeled<Integer>& a, const Rows<Integer>& x, Image image,
                          const Context& context) {
  const Context quiet = without_progress(context);
  SchurOperator schur(a, context);
  PanelImages images(a, x, image, quiet);
  const bool is_finite = x.ring.is_finite();
  const std::size_t lanes = is_finite ? schur.program().lanes() : integer_panel;
  std::vector<Rows<Integer>> panels((x.rows() + lanes - 1) / lanes, {x.ring, 0});
  Step step(context, schur.panel_nanoseconds(panels.size()), "images", schur.key(), x, image,
            lanes);
  SchurOperator::PanelProgress progress{step, lanes, lanes};
  const PanelList found{panels};
  if (step.recall(found)) progress.done = panels.size();
  step.resume(found, progress);
  std::atomic<std::size_t> entries = 0;
  for (const Rows<Integer>& panel : panels) entries += panel.nonzeros();
  const auto task = [&](Pass& pass, std::size_t first, std::size_t count) {
    Rows<Integer>& panel = panels[first / lanes];
    panel =
        is_finite ? images.of_residues(pass, first, count) : images.of_integers(pass, first, count);
    const auto bytes = 24.0 * static_cast<double>(entries += panel.nonzeros());
    require_memory(context, a.matrix.bytes() + schur.program().bytes() + bytes,
                   "the sparse result");
  };
  schur.for_each_panel(x.rows(), lanes, "substitution", task, context, &progress);
  step.finish(found);
  Rows<Integer> result(x.ring, images.width());
  result.columns.reserve(entries);
  result.values.reserve(entries);
  for (Rows<Integer>& panel : panels) result.append_rows(std::exchange(panel, {x.ring, 0}));
  return result;
}

}  // namespace

template <class Value>
std::optional<Rows<Value>> sparse_complement(const Peeled<Value>& a, const Context& context) {
  const Ring& ring = a.matrix.ring;
  const std::size_t cols = a.free_cols.size();
  if (a.other_rows.empty() || cols == 0) {
    Rows<Value> empty(ring, cols);
    empty.starts.resize(a.other_rows.size() + 1);
    return empty;
  }
  // With few pivots, many such rounds would have to follow.
  const double share = 4.0 * a.pivots() / static_cast<double>(std::min(cols, a.other_rows.size()));
  const double products =
      std::min(share, 1.0) * products_for_lanes(ring, a.matrix.nonzeros(), cols);
  if (products < static_cast<double>(a.matrix.nonzeros())) return std::nullopt;
  return substitute(a, unit_rows<Value>(ring, cols, first_indices(cols)), Image::residual, products,
                    tuning::stored_entry_products, context);
}

template <class Value>
Rows<Value> images_of(const Peeled<Value>& a, const Rows<Value>& x, Image image,
                      const Context& context) {
  const Ring& ring = a.matrix.ring;
  bool fits_lanes = ring.is_finite() || has_short_integers(a.matrix);
  if constexpr (std::is_same_v<Value, Rational>) {
    const auto is_integer = [](const Rational& value) { return value.is_integer(); };
    fits_lanes = fits_lanes && has_sign_pivots(a) && std::ranges::all_of(x.values, is_integer);
  }
  if (!fits_lanes) return sparse_images(a, x, image, context);
  const double products = products_for_lanes(ring, a.matrix.nonzeros(), x.rows());
  if (const auto images = substitute(a, transposed(x, context), image, products, 0, context)) {
    return transposed(*images, context);
  }
  if constexpr (std::is_same_v<Value, Rational>) {
    const Peeled<Integer> integers{a, integral_rows(a.matrix)};
    return from_integers<Rational>(lane_images(integers, integral_rows(x), image, context), ring);
  } else {
    return lane_images(a, x, image, context);
  }
}

template std::optional<Rows<Integer>> sparse_complement(const Peeled<Integer>&, const Context&);
template std::optional<Rows<Rational>> sparse_complement(const Peeled<Rational>&, const Context&);
template Rows<Integer> images_of(const Peeled<Integer>&, const Rows<Integer>&, Image,
                                 const Context&);
template Rows<Rational> images_of(const Peeled<Rational>&, const Rows<Rational>&, Image,
                                  const Context&);

}  // namespace exalin::detail::sparse
