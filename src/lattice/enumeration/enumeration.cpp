#include "lattice/enumeration/enumeration.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "lattice/enumeration/found_vectors.hpp"
#include "lattice/enumeration/tree_walker.hpp"
#include "lattice/enumeration/tuning.hpp"
#include "lattice/lll/exact_lll.hpp"

// The tree is walked in doubles, with a radius that is wider by a proved bound on their errors, and
// what is found is then judged exactly. Where doubles cannot do that, the top levels are walked in
// fractions, down to subtrees for which they can.

namespace exalin::detail {
namespace {

struct VectorSearchState {
  const DefiniteLattice& lattice;
  VectorQuery query;
  const std::function<bool(FoundVectors&)>& take;
  const Context& context;
  std::vector<Integer> fixed;  // The coordinates that were chosen in fractions; the rest are zero.
  bool is_stopped = false;

  void hand_over(FoundVectors found) {
    if (is_stopped || (found.norms.empty() && found.tally.empty() && found.others == 0)) return;
    if (query.only_least) query.bound = std::min(query.bound, std::ranges::min(found.norms));
    is_stopped = !take(found);
  }
};

// The threads work in short rounds. Between them, the calling thread hands over what was found,
// reports, and gives work to those that have none.
class RoundedSearch {
 public:
  // The norm 1 of the tree stands for `room`, on top of `used`.
  RoundedSearch(VectorSearchState& state, const SearchTree& tree, double error,
                const Rational& used, const Rational& room)
      : state_(state),
        tree_(tree),
        error_(error),
        scale_(nearby_double(room)),
        rounds_exactly_(used.is_zero() && error * scale_ < 0.25),
        needs_vectors_(state.query.wanted == Wanted::vectors || state.query.nonnegative),
        radius_(1 + error),
        next_root_(tree.is_halved ? 1 : tree.depth()),
        serial_(without_progress(state.context)) {
    serial_.threads = 1;
  }

  void run() {
    const double expected = tree_.expected_nodes();
    add_worker();
    do {
      parallel_for(state_.context, workers_.size(), [&](std::size_t i) { work(*workers_[i]); });
      double seen = 0;
      for (const auto& worker : workers_) {
        state_.hand_over(std::exchange(worker->found, {}));
        radius_ = std::min(radius_, worker->radius);
        seen += static_cast<double>(worker->walker.nodes_seen());
      }
      report_progress(state_.context, "enumeration", seen / std::max(expected, 1.05 * seen + 1));
    } while (!state_.is_stopped && share_work());
  }

 private:
  using Wanted = VectorQuery::Wanted;

  struct alignas(64) Worker {
    Worker(const SearchTree& tree, bool keeps_paths) : walker(tree, keeps_paths) {}

    TreeWalker walker;
    double radius = 0;
    FoundVectors found;
    // The candidates of this round.
    std::vector<std::int64_t> coordinates;
    std::vector<Integer> norms;
    std::vector<std::uint32_t> leaves;
  };

  void add_worker() {
    const bool keeps_paths = needs_vectors_ || !rounds_exactly_;
    const std::size_t candidate_bytes = keeps_paths ? 2 * sizeof(Integer) * tree_.depth() : 0;
    const std::size_t bytes =
        TreeWalker::bytes_for_depth(tree_.depth()) + tuning::tree_round_vectors * candidate_bytes;
    // Fewer threads are better than an error that depends on their number.
    const std::size_t limit = state_.context.memory_limit;
    if (!workers_.empty() && limit != 0 && (workers_.size() + 1) * bytes > limit / 2) return;
    require_memory(state_.context, static_cast<double>(bytes), "the search tree");
    workers_.push_back(std::make_unique<Worker>(tree_, keeps_paths));
  }

  // Returns whether any work is left.
  bool share_work() {
    const auto is_idle = [](const auto& worker) { return worker->walker.is_idle(); };
    if (next_root_ > tree_.depth() && std::ranges::all_of(workers_, is_idle)) return false;
    const std::size_t wanted =
        std::min<std::size_t>(2 * workers_.size(), thread_count(state_.context));
    for (std::size_t count = workers_.size(); count < wanted; ++count) add_worker();
    for (const auto& worker : workers_) {
      for (std::size_t tries = 0; tries < workers_.size() && is_idle(worker); ++tries) {
        worker->walker.take_work_from(workers_[next_donor_++ % workers_.size()]->walker);
      }
    }
    return true;
  }

  void work(Worker& worker) {
    worker.radius = radius_;
    std::int64_t budget = tuning::tree_round_entries;
    const std::size_t depth = tree_.depth();
    while (budget > 0 && worker.coordinates.size() < tuning::tree_round_vectors * depth &&
           worker.found.norms.size() < 16 * tuning::tree_round_vectors) {
      if (worker.walker.is_idle()) {
        const std::size_t root = next_root_++;
        if (root > depth) break;
        worker.walker.start(root);
      }
      const std::span<const double> norms = worker.walker.step(worker.radius, budget);
      if (norms.empty()) continue;
      if (rounds_exactly_ && !needs_vectors_) {
        count_leaves(norms, worker.found);
      } else {
        collect_leaves(norms, worker);
      }
    }
    if (!worker.coordinates.empty()) judge_candidates(worker);
  }

  [[nodiscard]] std::int64_t exact_norm(double norm) const {
    return static_cast<std::int64_t>(norm * scale_ + 0.5);  // NOLINT: it is near an integer >= 0
  }

  // The true norm is an integer, and exceeds the bound by less than 1. So every leaf counts.
  void count_leaves(std::span<const double> norms, FoundVectors& found) const {
    if (state_.query.wanted == Wanted::count) {
      found.others += norms.size();
    } else if (scale_ <= tuning::largest_tallied_norm) {
      found.tally.resize(static_cast<std::size_t>(exact_norm(1)) + 1);
      for (const double norm : norms) ++found.tally[static_cast<std::size_t>(exact_norm(norm))];
    } else {
      for (const double norm : norms) found.norms.emplace_back(exact_norm(norm));
    }
  }

  void collect_leaves(std::span<const double> norms, Worker& worker) const {
    if (state_.query.only_least) {
      worker.radius = std::min(worker.radius, std::ranges::min(norms) + 2 * error_);
    }
    const bool only_counts = state_.query.wanted == Wanted::count && !needs_vectors_;
    worker.leaves.clear();
    for (std::uint32_t leaf = 0; leaf < norms.size(); ++leaf) {
      if (only_counts && norms[leaf] < 1 - error_) {
        ++worker.found.others;
      } else if (norms[leaf] <= worker.radius) {
        worker.leaves.push_back(leaf);
        if (rounds_exactly_) worker.norms.emplace_back(exact_norm(norms[leaf]));
      }
    }
    worker.walker.append_coordinates(worker.leaves, worker.coordinates);
  }

  void judge_candidates(Worker& worker) const {
    const std::size_t depth = tree_.depth();
    IntegerMatrix candidates(worker.coordinates.size() / depth, state_.fixed.size());
    std::vector<std::int64_t> row(candidates.cols());
    for (std::size_t i = 0; i < candidates.rows(); ++i) {
      std::copy_n(&worker.coordinates[i * depth], depth, row.begin());
      candidates.set_row(i, row);
      for (std::size_t j = depth; j < row.size(); ++j) candidates.set(i, j, state_.fixed[j]);
    }
    worker.coordinates.clear();
    admit_candidates(state_.lattice, state_.query, std::move(candidates),
                     std::exchange(worker.norms, {}), worker.found, serial_);
  }

  VectorSearchState& state_;
  const SearchTree& tree_;
  double error_;
  double scale_;
  bool rounds_exactly_;  // Whether a leaf's norm is the integer nearest to the computed one.
  bool needs_vectors_;
  double radius_;
  std::atomic<std::size_t> next_root_;
  std::size_t next_donor_ = 0;
  Context serial_;
  std::vector<std::unique_ptr<Worker>> workers_;
};

class FractionSearch {
 public:
  explicit FractionSearch(VectorSearchState& state)
      : state_(state), weights_(state.lattice.weights), covering_norms_(1) {
    const std::optional<SearchCentre>& centre = state.query.centre;
    if (!centre) return;
    for (Rational& weight : weights_) {
      weight *= centre->denominator * centre->denominator;
      covering_norms_.push_back(covering_norms_.back() + weight / 4);
    }
  }

  // There is a centre for each free coordinate, and the fixed ones contribute `used` to the norm.
  void descend(const std::vector<Rational>& centres, const Rational& used, bool is_halved) {
    poll(state_.context);
    if (centres.empty()) {
      if (!is_halved) admit_leaf(used.numerator());
      return;
    }
    if (search_in_doubles(centres, used, is_halved)) return;

    const std::size_t last = centres.size() - 1;
    const Integer nearest =
        nearest_quotient(centres[last].numerator(), centres[last].denominator());
    const std::int64_t side = centres[last] >= nearest ? 1 : -1;
    for (std::int64_t offset = 0; !state_.is_stopped;
         offset = is_halved ? offset + 1 : (offset > 0 ? -offset : 1 - offset)) {
      const Integer x = nearest + side * offset;
      const Rational norm = used + weights_[last] * (centres[last] - x) * (centres[last] - x);
      if (norm > state_.query.bound) break;
      std::vector<Rational> next(centres.begin(), centres.end() - 1);
      for (std::size_t i = 0; i < last; ++i) next[i] -= state_.lattice.mu[last][i] * x;
      state_.fixed[last] = x;
      descend(next, norm, is_halved && offset == 0);
    }
    state_.fixed[last] = 0;
  }

 private:
  void admit_leaf(const Integer& norm) {
    IntegerMatrix candidate(0, state_.fixed.size());
    candidate.append_row(state_.fixed);
    FoundVectors found;
    admit_candidates(state_.lattice, state_.query, std::move(candidate), {norm}, found,
                     without_progress(state_.context));
    state_.hand_over(std::move(found));
  }

  // Returns false, having done nothing, if doubles are too coarse.
  bool search_in_doubles(const std::vector<Rational>& centres, const Rational& used,
                         bool is_halved) {
    const VectorQuery& query = state_.query;
    Rational room = query.bound - used;
    if (query.centre && query.only_least) room = std::min(room, covering_norms_[centres.size()]);
    if (room.is_zero()) return false;
    SearchTree tree{&state_.lattice.rounded_mu, {}, {}, is_halved};
    for (std::size_t i = 0; i < centres.size(); ++i) {
      tree.weights.push_back(nearby_double(weights_[i] / room));
      tree.centres.push_back(nearby_double(centres[i]));
    }
    const double error = tree.norm_error();
    if (std::isinf(error)) return false;
    // Else a great many vectors would look as good as the best.
    if (query.only_least && 64 * error > std::ranges::min(tree.weights)) return false;
    RoundedSearch(state_, tree, error, used, room).run();
    return true;
  }

  VectorSearchState& state_;
  std::vector<Rational> weights_;
  // With k free coordinates, rounding each in turn adds at most covering_norms_[k].
  std::vector<Rational> covering_norms_;
};

}  // namespace

void enumerate_vectors(const DefiniteLattice& lattice, VectorQuery query,
                       const std::function<bool(FoundVectors&)>& take, const Context& context) {
  const bool is_halved = !query.centre;
  std::vector<Rational> centres(lattice.rank());
  if (query.centre) centres = query.centre->gram_schmidt;
  // The last coordinates are zero, if any other value would cost too much.
  while (is_halved && !centres.empty() && lattice.weights[centres.size() - 1] > query.bound) {
    centres.pop_back();
  }
  VectorSearchState state{lattice, std::move(query), take, context,
                          std::vector<Integer>(lattice.rank())};
  FractionSearch(state).descend(centres, 0, is_halved);
}

}  // namespace exalin::detail
