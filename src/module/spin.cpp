#include <exalin/memory_budget.hpp>
#include <exalin/prepared_matrix.hpp>
#include <exalin/semi_echelon.hpp>
#include <exalin/spin.hpp>

#include <algorithm>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "core/random_streams.hpp"
#include "dense/elimination/tuning.hpp"
#include "dense/product/product.hpp"
#include "dense/storage/checks.hpp"
#include "dense/storage/vector_access.hpp"
#include "module/tuning.hpp"
#include "ring/integer_access.hpp"

namespace exalin {
namespace {

using detail::block_of;
using detail::ConstBlock;
using Generators = std::vector<ConstMatrixView>;
namespace tuning = detail::tuning;

void require_generators(const ConstBlock& vectors, const Generators& generators,
                        std::string_view job) {
  detail::require_field(vectors, job);
  for (const ConstMatrixView& generator : generators) {
    detail::require_square(block_of(generator), job);
    detail::require_match(vectors, block_of(generator), vectors.cols == generator.rows(), job,
                          "generators as wide as the vectors");
  }
}

/// Applies each generator to all vectors that it has not seen, in one product. Where that yields
/// only a few vectors at a time, the images of one vector under the powers of one element of the
/// algebra take over: they need no cleaning on the way, and the generators then meet them in bulk.
class Spinner {
 public:
  Spinner(ConstMatrixView seeds, const Generators& generators, const Context& context)
      : generators_(generators),
        context_(context),
        inner_(detail::without_progress(context)),
        dimension_(seeds.cols()),
        basis_(semi_echelon(seeds, inner_)),
        applied_(generators.size()),
        random_(detail::random_stream(context.seed, detail::RandomUse::spinning)) {}

  SemiEchelonBasis run() && {
    std::size_t patience = tuning::spin_patience;
    for (std::size_t narrow_rounds = 0; missing() > 0 && !is_closed();) {
      const std::size_t before = basis_.size();
      for (std::size_t g = 0; g < generators_.size(); ++g) apply_generator(g);
      const std::size_t found = basis_.size() - before;
      narrow_rounds = found > 0 && found < tuning::narrow_spin ? narrow_rounds + 1 : 0;
      if (narrow_rounds < patience || missing() < tuning::smallest_spin_batch) continue;
      narrow_rounds = 0;
      patience = follow_powers() ? tuning::spin_patience : 2 * patience;
    }
    return std::move(basis_);
  }

 private:
  [[nodiscard]] std::size_t missing() const { return dimension_ - basis_.size(); }

  [[nodiscard]] bool is_closed() const {
    return std::ranges::all_of(applied_, [&](std::size_t count) { return count == basis_.size(); });
  }

  std::size_t add(const Matrix& vectors) {
    detail::report_progress(context_, "spinning",
                            static_cast<double>(basis_.size()) / static_cast<double>(dimension_));
    return basis_.extend_by_rows(vectors, inner_).size();
  }

  void apply_generator(std::size_t g) {
    // Images beyond those that could fill the space are wasted if they do, so batches start there.
    std::size_t batch = missing() + tuning::smallest_spin_batch;
    for (const std::size_t end = basis_.size(); applied_[g] < end && missing() > 0; batch *= 2) {
      batch = std::min(batch, tuning::largest_spin_batch);
      const std::size_t count = std::min(batch, end - applied_[g]);
      add(detail::product(block_of(basis_.vectors()).row_range(applied_[g], count),
                          block_of(generators_[g]), inner_));
      applied_[g] += count;
    }
  }

  [[nodiscard]] Matrix random_combination() {
    const Ring& field = basis_.vectors().ring();
    Matrix sum(field, dimension_, dimension_);
    Vector factors(field, generators_.size());
    while (factors.is_zero()) detail::set_random(block_of(factors), random_);
    for (std::size_t g = 0; g < generators_.size(); ++g) {
      detail::add_multiple(block_of(sum), factors.at(g), block_of(generators_[g]));
    }
    return sum;
  }

  /// Goes on in runs of doubling length while most of their vectors are new. Returns whether the
  /// first run was such.
  bool follow_powers() {
    const Matrix element = random_combination();
    std::optional<PreparedMatrix> prepared;
    Vector v(basis_.vectors().row(basis_.size() - 1));
    bool has_paid = false;
    for (std::size_t length = tuning::smallest_spin_batch; missing() > 0;
         length = std::min(2 * length, tuning::largest_panel)) {
      if (!prepared && length == tuning::largest_panel / 2) prepared.emplace(element, inner_);
      Matrix run(v.ring(), std::min(length, missing()), dimension_);
      for (std::size_t i = 0; i < run.rows(); ++i) {
        v = prepared ? multiply(v, *prepared, inner_) : multiply(v, element, inner_);
        run.row(i).assign(v);
      }
      if (2 * add(run) <= run.rows()) break;
      has_paid = true;
    }
    return has_paid;
  }

  const Generators& generators_;
  const Context& context_;
  Context inner_;
  std::size_t dimension_;
  SemiEchelonBasis basis_;
  std::vector<std::size_t> applied_;  // For each generator, to how many vectors of the basis.
  detail::Random random_;
};

// Counts the generators and so many more matrices of their size.
void require_module_memory(const ConstBlock& vectors, const Generators& generators, double copies,
                           std::string_view job, const Context& context) {
  const double square =
      generators.empty() ? 0 : detail::packed_bytes(*vectors.ring, vectors.cols, vectors.cols);
  detail::require_memory(
      context,
      detail::packed_bytes(vectors) + (static_cast<double>(generators.size()) + copies) * square,
      job);
}

}  // namespace

Echelon spin(ConstMatrixView seeds, const Generators& generators, const Context& context) {
  const MemoryBudget budget(context);
  require_generators(block_of(seeds), generators, "spinning");
  require_module_memory(block_of(seeds), generators, 5, "spinning", context);
  const SemiEchelonBasis basis = Spinner(seeds, generators, context).run();
  if (basis.size() < seeds.cols()) {
    return echelon(basis.vectors(), detail::without_progress(context));
  }
  return {Matrix::identity(seeds.ring(), basis.size()), detail::all_positions(basis.size())};
}

Echelon spin(ConstVectorView seed, const Generators& generators, const Context& context) {
  const MemoryBudget budget(context);
  return spin(seed.as_matrix(), generators, context);
}

SplitAction split_action(ConstMatrixView submodule, const Generators& generators,
                         const Context& context) {
  const MemoryBudget budget(context);
  constexpr std::string_view job = "the action on a submodule";
  require_generators(block_of(submodule), generators, job);
  require_module_memory(block_of(submodule), generators, static_cast<double>(generators.size()) + 4,
                        job, context);
  const Echelon basis = echelon(submodule, context);
  const std::vector<std::size_t> free = detail::complement(basis.pivots, submodule.cols());
  // In its pivot columns the basis is the identity, so only the others take part in products.
  const Matrix basis_free = detail::select_columns(block_of(basis.matrix), free);
  const auto modulo_submodule = [&](const Matrix& rows, const Matrix& in_pivots) {
    Matrix rest = detail::select_columns(block_of(rows), free);
    detail::subtract_product(block_of(rest), block_of(in_pivots), block_of(basis_free), context);
    return rest;
  };
  SplitAction action;
  for (const ConstMatrixView& generator : generators) {
    const Matrix free_rows = detail::select_rows(block_of(generator), free);
    Matrix images = detail::select_rows(block_of(generator), basis.pivots);
    detail::add_product(block_of(images), block_of(basis_free), block_of(free_rows), context);
    Matrix inside = detail::select_columns(block_of(images), basis.pivots);
    if (!modulo_submodule(images, inside).is_zero()) {
      throw InvalidArgument(fmt::format("generator {} does not map the subspace into itself",
                                        action.submodule.size()));
    }
    action.submodule.push_back(std::move(inside));
    action.quotient.push_back(
        modulo_submodule(free_rows, detail::select_columns(block_of(free_rows), basis.pivots)));
  }
  return action;
}

}  // namespace exalin
