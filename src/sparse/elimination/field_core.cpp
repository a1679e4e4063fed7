#include "sparse/elimination/field_core.hpp"

#include <exalin/elimination.hpp>

#include "core/limits.hpp"
#include "core/random_streams.hpp"
#include "dense/product/product.hpp"
#include "dense/storage/linear_combinations.hpp"
#include "sparse/elimination/canonical_form.hpp"
#include "sparse/elimination/ordered_elimination.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/storage/archiving.hpp"
#include "sparse/storage/conversion.hpp"

namespace exalin::detail::sparse {
namespace {

// A rough time, which tells what is worth a checkpoint.
double core_nanoseconds(const Peeled<Integer>& a) {
  const auto cols = static_cast<double>(a.free_cols.size());
  return 0.1 * cols * (static_cast<double>(a.matrix.nonzeros()) + cols * cols / 10);
}

class RowSampler {
 public:
  RowSampler(const Peeled<Integer>& a, const Context& context)
      : a_(a),
        context_(context),
        quiet_(without_progress(context)),
        backwards_(transposed(a, context), context),
        found_{{a.matrix.ring, 0, a.free_cols.size()}, {}},
        step_(context, core_nanoseconds(a), "sampling", backwards_.key(), context.seed) {
    step_.resume(found_, samples_, is_abandoned_);
  }

  [[nodiscard]] std::size_t rank() const { return found_.pivots.size(); }
  /// Nothing but the end of this object may follow.
  SampledRows take() { return std::move(found_); }
  /// Frees the sample, for another method.
  void abandon() {
    found_ = {{a_.matrix.ring, 0, 0}, {}};
    is_abandoned_ = true;
  }
  [[nodiscard]] bool is_abandoned() const { return is_abandoned_; }

  /// Combines these rows of S, until that adds nothing or the rank reaches the bound.
  void sample(std::span<const Index> rows, std::size_t bound) {
    const std::size_t least =
        std::max(tuning::smallest_sample, a_.matrix.ring.size() <= 3 ? 256UL : 0);
    for (std::size_t count = least; rank() < bound;) {
      report_progress(context_, "sampling the Schur complement",
                      static_cast<double>(rank()) / bound);
      count = std::min(count, (bound - rank() + tuning::spare_vectors + 63) / 64 * 64);
      const std::size_t added = extend(combinations(rows, count));
      if (added == 0) return;
      step_.reach();
      const bool is_saturated = added + tuning::spare_vectors < count;
      count = is_saturated ? least : std::clamp(rank() / 128 * 64, least, tuning::largest_sample);
    }
  }

  /// Some rows of S that are outside the span of the sample; none only if there are none.
  Indices missed_rows() {
    SchurOperator schur(a_, context_);
    const std::size_t lanes = schur.program().lanes();
    const std::vector<std::size_t> free = free_columns();
    const Matrix solved = select_columns(block_of(found_.rows), free);
    const Integer minus_one = a_.matrix.ring.negate(1);
    std::vector<Indices> missed;
    Step step(context_, schur.nanoseconds(free.size()), "proving the rank", schur.key(), found_);
    SchurOperator::PanelProgress progress = schur.panel_progress(step, context_);
    step.resume(missed, progress);
    missed.resize(std::max(missed.size(), (free.size() + lanes - 1) / lanes));
    const auto check = [&](Pass& pass, std::size_t first, std::size_t count) {
      pass.start();
      for (std::size_t i = 0; i < rank(); ++i) {
        const ConstBlock entries = column_range(block_of(solved).row(i), first, count);
        if (!is_zero(entries)) copy(pass.row_of(pass.input(found_.pivots[i]), count), entries);
      }
      for (std::size_t j = 0; j < count; ++j) {
        set(pass.row_of(pass.input(free[first + j]), count), 0, j, minus_one);
      }
      pass.solve(context_);
      const auto note = [&](std::size_t row, const std::byte* /*residual*/) {
        Indices& list = missed[first / lanes];
        if (list.size() < tuning::coefficient_pool) list.push_back(static_cast<Index>(row));
      };
      pass.visit_residuals(note, context_);
    };
    schur.for_each_panel(free.size(), lanes, "proving the rank", check, context_, &progress);
    Indices rows;
    for (const Indices& list : missed) rows.insert(rows.end(), list.begin(), list.end());
    return rows;
  }

 private:
  [[nodiscard]] std::vector<std::size_t> free_columns() const {
    std::vector<std::size_t> pivots = found_.pivots;
    std::sort(pivots.begin(), pivots.end());
    return complement(pivots, found_.rows.cols());
  }

  Matrix combinations(std::span<const Index> rows, std::size_t count) {
    const RingData& field = RingData::of(a_.matrix.ring);
    require_memory(context_,
                   a_.matrix.bytes() + 2 * backwards_.program().bytes() +
                       packed_bytes(field, 2 * rank() + 4 * count, backwards_.rows()),
                   "eliminating the Schur complement");
    Matrix columns = zero_matrix(field, backwards_.rows(), count);
    const std::uint64_t seed =
        random_stream(context_.seed, RandomUse::schur_samples, ++samples_).next();
    const auto inputs = [&](Pass& pass, std::size_t first, std::size_t /*lanes*/) {
      Random random(seed, first);
      const std::size_t pool = std::min(tuning::coefficient_pool, backwards_.cols());
      const Block coefficients = pass.pool(pool);
      set_zero(coefficients);
      set_random(column_range(coefficients, 0, std::min(coefficients.cols, count - first)), random);
      for (std::size_t k = 0; k < rows.size(); ++k) {
        pass.share(rows[k], rows.size() <= pool ? k : random.below(pool));
      }
    };
    backwards_.apply(block_of(columns), inputs, quiet_);
    return detail::transposed(block_of(columns), quiet_);
  }

  // Returns the number of new pivots.
  std::size_t extend(Matrix more) {
    const auto clear = [&](Matrix& target, const Matrix& by, std::span<const std::size_t> pivots) {
      const Matrix factors = select_columns(block_of(target), pivots);
      subtract_product(block_of(target), block_of(factors), block_of(by), quiet_);
    };
    clear(more, found_.rows, found_.pivots);
    if (more.is_zero()) return 0;
    const Echelon form = echelon(more, quiet_);
    clear(found_.rows, form.matrix, form.pivots);
    found_.rows.append_rows(form.matrix);
    found_.pivots.insert(found_.pivots.end(), form.pivots.begin(), form.pivots.end());
    return form.pivots.size();
  }

  const Peeled<Integer>& a_;
  const Context& context_;
  Context quiet_;
  SchurOperator backwards_;
  SampledRows found_;
  std::uint64_t samples_ = 0;
  bool is_abandoned_ = false;
  Step step_;
};

SampledRows finish_sampling(RowSampler& sampler, const Peeling& a, std::size_t bound, Proof proof) {
  bound = std::min({bound, a.other_rows.size(), a.free_cols.size()});
  for (Indices rows = first_indices(a.other_rows.size()); !rows.empty();) {
    sampler.sample(rows, bound);
    if (sampler.rank() >= bound || proof == Proof::unwanted) break;
    rows = sampler.missed_rows();
  }
  return sampler.take();
}

std::size_t rank_by_elimination(const Peeled<Integer>& a, std::size_t bound,
                                const Context& context) {
  const std::size_t rows = a.other_rows.size();
  const std::size_t cols = a.free_cols.size();
  RowSampler sampler(a, context);
  // A nearly square S whose rank is not low costs less in one dense elimination.
  const std::size_t low_rank = cols / 4;
  const double dense_bytes = packed_bytes(RingData::of(a.matrix.ring), rows, cols);
  if (!sampler.is_abandoned() && rows <= 2 * cols && low_rank < std::min(bound, rows) &&
      3 * (dense_bytes + a.matrix.bytes()) < allowed_memory(context)) {
    sampler.sample(first_indices(rows), low_rank);
    if (sampler.rank() >= low_rank) sampler.abandon();
  }
  if (sampler.is_abandoned()) return rank(SchurOperator(a, context).to_dense(context), context);
  return finish_sampling(sampler, a, bound, Proof::wanted).pivots.size();
}

Rows<Integer> kernel_by_elimination(const Peeled<Integer>& a, std::size_t count,
                                    const Context& context) {
  const std::size_t cols = a.free_cols.size();
  const SampledRows sample = sample_rows(a, cols, Proof::wanted, context);
  const Indices pivots(sample.pivots.begin(), sample.pivots.end());
  const Indices all_free = unlisted(pivots, cols);
  const std::vector<std::size_t> free(all_free.begin(),
                                      all_free.begin() + std::min(count, all_free.size()));
  const Matrix solved = select_columns(block_of(sample.rows), free);
  const Rows<Integer> tails =
      spread(transposed(sparse_rows(block_of(solved), context), context), pivots, cols);
  Rows<Integer> kernel(a.matrix.ring, cols);
  for (std::size_t j = 0; j < free.size(); ++j) {
    kernel.push(free[j], kernel.ring.negate(1));
    kernel.append_row(tails.row(j));
  }
  return kernel;
}

std::optional<Rows<Integer>> kernel_in_order(const Peeled<Integer>& a, std::size_t count,
                                             const Context& context) {
  if (a.pivots() == 0 || a.free_cols.empty()) return std::nullopt;
  const Indices keys = keys_of_peeling(a, a.matrix);
  const auto found =
      eliminate_in_order(a.matrix, {keys, complement_rival_time(a), 0, a.free_cols}, context);
  if (!found) return std::nullopt;
  const Rows<Integer> kernel = kernel_from_form(
      selected(found->form, first_indices(found->form.rows()), a.free_cols), context);
  return selected(kernel, first_indices(std::min(count, kernel.rows())),
                  first_indices(kernel.cols));
}

}  // namespace

SampledRows sample_rows(const Peeled<Integer>& a, std::size_t bound, Proof proof,
                        const Context& context) {
  Step step(context, core_nanoseconds(a), "sampled rows", a, bound, proof);
  SampledRows sample{{a.matrix.ring, 0, 0}, {}};
  if (step.recall(sample)) return sample;
  {
    RowSampler sampler(a, context);
    sample = finish_sampling(sampler, a, bound, proof);
  }
  step.finish(sample);
  return sample;
}

FieldRank field_core_rank(const Peeled<Integer>& a, std::size_t bound, Proof proof,
                          const Context& context) {
  Step step(context, core_nanoseconds(a), "rank of a complement", a, bound, proof);
  FieldRank found;
  if (step.recall(found)) return found;
  bool lacks_memory = false;
  step.resume(lacks_memory);
  try {
    if (!lacks_memory) found = {rank_by_elimination(a, bound, context)};
  } catch (const MemoryLimitExceeded&) {
    lacks_memory = true;
    step.reach();
  }
  if (lacks_memory) {
    const std::size_t count = proof == Proof::wanted ? a.free_cols.size() : 0;
    found = block_wiedemann(a, count, bound, context).rank;
  }
  step.finish(found);
  return found;
}

Rows<Integer> field_core_kernel(const Peeled<Integer>& a, std::size_t count,
                                const Context& context) {
  try {
    if (auto kernel = kernel_in_order(a, count, context)) return std::move(*kernel);
    return kernel_by_elimination(a, count, context);
  } catch (const MemoryLimitExceeded&) {
    const Matrix kernel = block_wiedemann(a, count, no_bound, context).kernel;
    return sparse_rows(block_of(kernel).row_range(0, std::min(count, kernel.rows())), context);
  }
}

}  // namespace exalin::detail::sparse
