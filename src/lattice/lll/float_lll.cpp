#include "lattice/lll/float_lll.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/step.hpp"
#include "lattice/lll/tuning.hpp"

namespace exalin::detail {
namespace {

double nearest_integer(double value) { return (value + rounding_shift) - rounding_shift; }

// One block of the diagonal, and what its reduction did.
struct DiagonalBlock {
  DiagonalBlock(std::size_t first_row, std::size_t rows)
      : first(first_row),
        size(rows),
        triangle(rows, rows),
        transform(rows, rows),
        rotation(rows, rows) {}

  std::size_t first;
  std::size_t size;
  RealMatrix triangle;
  RealMatrix transform;
  RealMatrix rotation;
  std::int64_t swaps = 0;
};

class FloatReducer {
 public:
  FloatReducer(RealMatrix& triangle, std::span<const std::uint8_t> barriers, double delta,
               const Context& context)
      : n_(triangle.rows()),
        triangle_(triangle),
        barriers_(barriers),
        delta_(delta),
        context_(context),
        has_threads_(n_ >= tuning::lll_parallel_rows && thread_count(context) > 1),
        total_(n_, n_),
        row_bounds_(n_, 1.0),
        step_(n_, n_),
        inverse_(n_, n_),
        quotients_(n_, n_),
        scratch_(n_, n_) {
    total_.set_identity();
  }

  FloatReduction run(bool finishes) && {
    Step step(context_, tuning::lll_pass_nanoseconds * std::pow(n_, 4), "LLL pass", triangle_,
              std::vector(barriers_.begin(), barriers_.end()), delta_, finishes);
    bool has_swapped = false;
    bool is_complete = true;
    if (step.recall(triangle_, total_, has_swapped, is_complete)) {
      return {std::move(total_), has_swapped, is_complete};
    }
    std::vector<DiagonalBlock> layouts[] = {blocks_from(0), blocks_from(1)};
    std::size_t round = 0;
    if (!step.resume(triangle_, total_, row_bounds_, has_swapped, round))
      is_complete = reduce_sizes();
    for (std::size_t idle_rounds = 0; is_complete && idle_rounds < 2;) {
      poll(context_);
      std::vector<DiagonalBlock*> active;
      for (DiagonalBlock& block : layouts[round++ % 2]) {
        if (wants_swap(block)) active.push_back(&block);
      }
      for_each(active.size(), true, [&](std::size_t i) { reduce_block(*active[i]); });
      is_complete = std::ranges::none_of(active, [](auto* block) { return block->swaps < 0; });
      std::erase_if(active, [](auto* block) { return block->swaps <= 0; });
      idle_rounds = active.empty() ? idle_rounds + 1 : 0;
      if (active.empty()) continue;
      has_swapped = true;
      for_each(active.size(), true, [&](std::size_t i) { rotate_rows_below(*active[i]); });
      is_complete = is_complete && reduce_sizes();
      if (is_complete) step.reach();
    }
    if (is_complete && !has_swapped && finishes) reduce_sizes_strictly();
    step.finish(triangle_, total_, has_swapped, is_complete);
    return {std::move(total_), has_swapped, is_complete};
  }

 private:
  template <class Task>
  void for_each(std::size_t count, bool is_shared, const Task& task) const {
    if (is_shared && has_threads_ && count > 1) return parallel_for(context_, count, task);
    for (std::size_t i = 0; i < count; ++i) task(i);
  }

  // The last bands come first, as they are the most work in a triangle.
  template <class Task>
  void for_each_band(std::size_t first, std::size_t end, bool is_shared, const Task& task) const {
    constexpr std::size_t band = 2 * real_alignment;
    const std::size_t bands = (end - first + band - 1) / band;
    for_each(bands, is_shared, [&](std::size_t index) {
      const std::size_t row = first + (bands - 1 - index) * band;
      task(row, std::min(band, end - row));
    });
  }

  std::vector<DiagonalBlock> blocks_from(std::size_t parity) const {
    std::vector<DiagonalBlock> blocks;
    if (n_ <= tuning::lll_single_block_rows) {
      if (parity == 0) blocks.emplace_back(0, n_);
      return blocks;
    }
    static_assert(tuning::lll_block_capacity + real_alignment <= largest_lll_block);
    const std::size_t usual =
        n_ < tuning::lll_large_rows ? tuning::lll_block_rows : tuning::lll_large_block_rows;
    std::size_t size = usual >> parity;
    for (std::size_t first = 0; first < n_; first += size, size = usual) {
      if (n_ - first <= size + real_alignment) size = n_ - first;
      blocks.emplace_back(first, size);
    }
    return blocks;
  }

  bool wants_swap(const DiagonalBlock& block) const {
    for (std::size_t k = block.first + 1; k < block.first + block.size; ++k) {
      const double before = triangle_[k - 1][k - 1];
      const double own = triangle_[k][k];
      const double beside =
          triangle_[k][k - 1] - nearest_integer(triangle_[k][k - 1] / before) * before;
      if (barriers_[k] == 0 && beside * beside + own * own < delta_ * before * before) return true;
    }
    return false;
  }

  // Whether these rows of coefficients combine the rows of the total from `first` on exactly.
  bool combines_exactly(RealRows<const double> coefficients, std::size_t rows, std::size_t first,
                        std::size_t count) const {
    for (std::size_t i = 0; i < rows; ++i) {
      const double* row = coefficients.data + i * coefficients.stride;
      double bounds[4] = {};
      for (std::size_t j = 0; j < count; j += 4) {
        for (std::size_t t = 0; t < 4; ++t) {
          bounds[t] += std::abs(row[j + t]) * row_bounds_[first + j + t];
        }
      }
      if (!((bounds[0] + bounds[1]) + (bounds[2] + bounds[3]) < 0x1p52)) return false;
    }
    return true;
  }

  void measure_rows(const RealMatrix& rows, std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      row_bounds_[i] = kernels_.largest(rows[i], n_);
    }
  }

  void reduce_block(DiagonalBlock& block) {
    const std::size_t first = block.first;
    const std::size_t size = block.size;
    copy_reals(block.triangle.target(), triangle_.source(first, first), size, size);
    block.transform.set_identity();
    block.rotation.set_identity();
    block.swaps =
        kernels_.reduce_block({block.triangle.target(), block.transform.target(),
                               block.rotation.target(), size, barriers_.data() + first, delta_});
    if (block.swaps > 0 && !combines_exactly(block.transform.source(), size, first, size)) {
      block.swaps = -1;
    }
    if (block.swaps <= 0) return;
    copy_reals(triangle_.target(first, first), block.triangle.source(), size, size);
    for (const auto& [matrix, cols] : {std::pair{&triangle_, first}, std::pair{&total_, n_}}) {
      kernels_.multiply({scratch_.target(first), block.transform.source(), matrix->source(first),
                         size, size, cols});
      copy_reals(matrix->target(first), scratch_.source(first), size, cols);
    }
    measure_rows(total_, first, size);
  }

  void rotate_rows_below(DiagonalBlock& block) {
    const std::size_t first = block.first;
    const std::size_t below = first + block.size;
    if (below == n_) return;
    for (std::size_t i = 0; i < block.size; ++i) {
      for (std::size_t j = 0; j < i; ++j) std::swap(block.rotation[i][j], block.rotation[j][i]);
    }
    kernels_.multiply({scratch_.target(below, first), triangle_.source(below, first),
                       block.rotation.source(), n_ - below, block.size, block.size});
    copy_reals(triangle_.target(below, first), scratch_.source(below, first), n_ - below,
               block.size);
  }

  // The step is a unit triangle of integers even if it was rounded, so only its use is checked.
  bool apply_step() {
    if (!combines_exactly(step_.source(), n_, 0, n_)) return false;
    for_each_band(0, n_, true, [&](std::size_t first, std::size_t rows) {
      kernels_.multiply(
          {scratch_.target(first), step_.source(first), total_.source(), rows, first + rows, n_});
      measure_rows(scratch_, first, rows);
    });
    std::swap(total_, scratch_);
    return true;
  }

  bool reduce_sizes() { return seysen(0, n_) && apply_step(); }

  // Each row is reduced by the well-conditioned ones, and the triangle stays as it is. A
  // coefficient that may be exactly 1/2 is left alone.
  void reduce_sizes_strictly() {
    step_.set_identity();
    copy_reals(scratch_.target(), triangle_.source(), n_, n_);
    for (std::size_t i = 1; i < n_; ++i) {
      for (std::size_t j = i; j-- > 0;) {
        const double mu = scratch_[i][j] / triangle_[j][j];
        if (!(std::abs(mu) < 0x1p40)) return;
        if (std::abs(mu) < 0.5 + 0x1p-32) continue;
        step_[i][j] = -nearest_integer(mu);
        kernels_.add_multiple(scratch_[i], step_[i][j], triangle_[j], 0, padded_for_reals(j + 1));
      }
    }
    apply_step();
  }

  // Size-reduces the triangle from `first` to `end`, and fills that part of the step and, unless it
  // is the last part, of the inverse. False if a multiplier is too large to be rounded.
  bool seysen(std::size_t first, std::size_t end) {
    if (end - first == real_alignment) return reduce_smallest_triangle(first);
    const std::size_t upper = padded_for_reals((end - first) / 2);
    const std::size_t middle = first + upper;
    const bool is_shared = end - first == n_;
    std::atomic<bool> fits = true;
    for_each(2, is_shared, [&](std::size_t half) {
      if (!(half == 0 ? seysen(first, middle) : seysen(middle, end))) fits = false;
    });
    if (!fits) return false;

    for_each_band(middle, end, is_shared, [&](std::size_t row, std::size_t rows) {
      kernels_.multiply({scratch_.target(row, first), step_.source(row, middle),
                         triangle_.source(middle, first), rows, row + rows - middle, upper});
    });
    for_each_band(middle, end, is_shared, [&](std::size_t row, std::size_t rows) {
      copy_reals(triangle_.target(row, first), scratch_.source(row, first), rows, upper);
      if (!reduce_band(row, rows, first, upper)) fits = false;
    });
    if (end < n_) {
      kernels_.multiply({inverse_.target(middle, first), inverse_.source(middle, middle),
                         quotients_.source(middle, first), end - middle, end - middle, upper});
    }
    return fits;
  }

  // Reduces some rows by the `size` rows from `first` on, whose inverse is known.
  bool reduce_band(std::size_t row, std::size_t rows, std::size_t first, std::size_t size) {
    kernels_.multiply({quotients_.target(row, first), triangle_.source(row, first),
                       inverse_.source(first, first), rows, size, size, RealShape::triangle});
    bool fits = true;
    for (std::size_t i = row; i < row + rows; ++i) {
      fits &= kernels_.round(scratch_[i] + first, quotients_[i] + first, size);
    }
    kernels_.multiply({triangle_.target(row, first), scratch_.source(row, first),
                       triangle_.source(first, first), rows, size, size, RealShape::triangle,
                       true});
    kernels_.multiply({step_.target(row, first), scratch_.source(row, first),
                       step_.source(first, first), rows, size, size, RealShape::triangle});
    return fits;
  }

  bool reduce_smallest_triangle(std::size_t first) {
    const auto subtract = [first](RealMatrix& a, std::size_t i, double factor, std::size_t j) {
      double row[real_alignment];
      for (std::size_t t = 0; t < real_alignment; ++t) {
        row[t] = a[i][first + t] - factor * a[j][first + t];
      }
      std::copy_n(row, real_alignment, a[i] + first);
    };
    for (std::size_t i = first; i < first + real_alignment; ++i) {
      std::fill_n(step_[i] + first, real_alignment, 0.0);
      std::fill_n(inverse_[i] + first, real_alignment, 0.0);
      step_[i][i] = 1;
      inverse_[i][i] = 1 / triangle_[i][i];
      for (std::size_t j = i; j-- > first;) {
        const double mu = triangle_[i][j] * inverse_[j][j];
        if (!(std::abs(mu) < 0x1p50)) return false;
        if (std::abs(mu) > 0.5) {
          subtract(triangle_, i, nearest_integer(mu), j);
          subtract(step_, i, nearest_integer(mu), j);
        }
        subtract(inverse_, i, triangle_[i][j] * inverse_[i][i], j);
      }
    }
    return true;
  }

  const LllKernels& kernels_ = lll_kernels();
  std::size_t n_;
  RealMatrix& triangle_;
  std::span<const std::uint8_t> barriers_;
  double delta_;
  const Context& context_;
  bool has_threads_;
  RealMatrix total_;                // The transform so far.
  std::vector<double> row_bounds_;  // The largest entry in each of its rows.
  RealMatrix step_;                 // The transform of one size reduction.
  RealMatrix inverse_;
  RealMatrix quotients_;
  RealMatrix scratch_;
};

}  // namespace

FloatReduction float_lll(RealMatrix& triangle, std::span<const std::uint8_t> barriers, double delta,
                         bool finishes, const Context& context) {
  return FloatReducer(triangle, barriers, delta, context).run(finishes);
}

}  // namespace exalin::detail
