#include <numeric>

#include "cluster/conductor.hpp"
#include "cluster/tuning.hpp"
#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/positions.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/product/freivalds.hpp"
#include "dense/product/product_methods.hpp"
#include "dense/storage/checks.hpp"
#include "integer/storage/entries.hpp"

// The jobs on distributed matrices, as process 0 sees them: lists of orders, with a chance to save
// after each.

namespace exalin {
namespace detail {
namespace {

constexpr const char* distributed_job = "distributed job";

// While it lasts, the checkpoint shows that it is of a distributed job.
class JobMark {
 public:
  explicit JobMark(const Context& context) : step_(context, long_step, distributed_job) {
    step_.resume(is_set_);
  }

 private:
  bool is_set_ = true;
  Step step_;
};

// For the checks of the dense code, which read no entries.
ConstBlock outline_of(const DistributedMatrix& a) {
  return {&RingData::of(a.ring()), nullptr, a.rows(), a.cols()};
}

// `length`, a multiple of 64 that takes this time, is halved while the step should save more often.
std::size_t within_patience(std::size_t length, double nanoseconds, double whole, const Step& step,
                            const Conductor& conductor, const Context& context) {
  if (!step.is_active()) return length;
  const auto threads = static_cast<unsigned>(thread_count(context) * conductor.processes());
  for (; length > 64 && nanoseconds > step.piece_nanoseconds(whole, threads); nanoseconds /= 2) {
    length = (length + 127) / 128 * 64;
  }
  return length;
}

// The least multiple of 64 that cuts `length` into no more parts than `most` does.
std::size_t even_part(std::size_t length, std::size_t most) {
  const std::size_t parts = std::max<std::size_t>(1, (length + most - 1) / most);
  return (length + 64 * parts - 1) / (64 * parts) * 64;
}

// C has the terms before `first_col`, and in the rows before `first_row` those up to `end_col`.
struct ProductProgress {
  void transfer(Archive& archive) { archive(first_col, end_col, first_row); }

  std::size_t first_col = 0;
  std::size_t end_col = 0;
  std::size_t first_row = 0;
};

void finish_product(const DistributedMatrix& c, const DistributedMatrix& a,
                    const DistributedMatrix& b, ProductProgress& progress, Step& step,
                    const Context& context) {
  Conductor& conductor = Conductor::of(a);
  auto& [first_col, end_col, first_row] = progress;
  const RingData& ring = RingData::of(a.ring());
  const std::size_t grid_rows = conductor.node.team.down().size();
  const std::size_t widest = 2 * tuning::widest_panel(ring);
  const double whole = product_nanoseconds(ring, a.rows(), a.cols(), b.cols());
  std::size_t band = even_part(a.rows(), widest * grid_rows);
  // A gathered panel of B may take a quarter of a process's share of it.
  const double panel_bytes =
      std::max(tuning::free_panel_bytes,
               packed_bytes(outline_of(b)) / (4.0 * static_cast<double>(conductor.processes())));
  const double row_bytes = packed_bytes(ring, 1, b.cols() * grid_rows / conductor.processes() + 1);
  const auto affordable = static_cast<std::size_t>(panel_bytes / row_bytes / 64 + 1) * 64;
  std::size_t depth = even_part(a.cols(), grid_rows == 1 ? widest : std::min(widest, affordable));
  depth = within_patience(depth, product_nanoseconds(ring, band / 4, depth, b.cols()), whole, step,
                          conductor, context);
  band = within_patience(band, product_nanoseconds(ring, band, depth, b.cols()), whole, step,
                         conductor, context);
  while (first_col < a.cols() && a.rows() != 0) {
    if (first_row == 0) end_col = std::min(a.cols(), first_col + depth);
    const double done =
        static_cast<double>((end_col - first_col) * first_row) / static_cast<double>(a.rows()) +
        static_cast<double>(first_col);
    report_progress(context, "product", done / static_cast<double>(a.cols()));
    const std::size_t end_row = std::min(a.rows(), first_row + band);
    conductor.give(Order::add_panel_product, c, a, b, first_col, end_col, first_row, end_row);
    first_row = end_row % a.rows();
    if (first_row == 0) first_col = end_col;
    if (first_col < a.cols()) step.reach();
  }
}

// Freivalds's check, by three thin products that save nothing.
bool passes_as_product(const DistributedMatrix& c, const DistributedMatrix& a,
                       const DistributedMatrix& b, const Context& context) {
  Conductor& conductor = Conductor::of(a);
  const Context quiet = without_progress(context);
  const auto times = [&](const DistributedMatrix& x, const DistributedMatrix& y) {
    DistributedMatrix result = conductor.create(x.ring(), x.rows(), y.cols());
    Step unsaved(quiet, 0, "");
    ProductProgress progress;
    finish_product(result, x, y, progress, unsaved, quiet);
    return result;
  };
  const DistributedMatrix probes =
      conductor.distribute(probe_columns(RingData::of(c.ring()), c.cols(), quiet));
  return times(c, probes).collect(quiet) == times(a, times(b, probes)).collect(quiet);
}

void eliminate_distributed(const DistributedMatrix& a, const Integer& prime,
                           EliminationProgress& progress, Step& step, const Context& context) {
  Conductor& conductor = Conductor::of(a);
  const RingData& ring = RingData::of(a.ring());
  const std::size_t shorter = std::min(a.rows(), a.cols());
  const std::size_t panels =
      tuning::panels_per_grid_col * std::max<std::size_t>(2, conductor.node.team.across().size());
  std::size_t width =
      std::clamp<std::size_t>((shorter / panels + 63) / 64 * 64, 64, tuning::widest_panel(ring));
  width = within_patience(width, product_nanoseconds(ring, a.rows(), width, a.cols()),
                          product_nanoseconds(ring, a.rows(), shorter, a.cols()), step, conductor,
                          context);
  conductor.give(Order::begin_elimination, a, prime, progress);
  while (progress.pivot_rows.size() < a.rows() && progress.first_col < a.cols()) {
    const double rest = 1 - static_cast<double>(progress.first_col) / static_cast<double>(a.cols());
    report_progress(context, "elimination", 1 - rest * rest * rest);
    conductor.give(Order::eliminate_round, width);
    progress = conductor.node.progress();
    step.reach();
  }
}

enum class Goal { pivots, reduced_rows };

// `name` tells it from the other eliminations of the job.
EliminationProgress eliminate_over_field(DistributedMatrix& a, Goal goal, const char* name,
                                         const Context& context) {
  require_field(outline_of(a), "a distributed elimination");
  Step step(context, long_step, name);
  EliminationProgress progress;
  step.resume(a, progress);
  eliminate_distributed(a, a.ring().characteristic(), progress, step, context);
  const std::size_t rounds = progress.round_ends.size();
  const bool has_free_columns = progress.pivot_cols.size() < a.cols();
  while (goal == Goal::reduced_rows && has_free_columns && progress.solved_rounds < rounds) {
    report_progress(context, "back substitution",
                    static_cast<double>(progress.solved_rounds) / static_cast<double>(rounds));
    Conductor::of(a).give(Order::solve_round);
    ++progress.solved_rounds;
    step.reach();
  }
  return progress;
}

std::vector<std::size_t> sorted_positions(std::vector<std::size_t> positions) {
  std::ranges::sort(positions);
  return positions;
}

// Takes listed[k] to k.
std::vector<std::size_t> map_from(std::span<const std::size_t> listed, std::size_t length) {
  std::vector<std::size_t> map(length, Remapping::dropped);
  for (std::size_t k = 0; k < listed.size(); ++k) map[listed[k]] = k;
  return map;
}

std::vector<std::size_t> reversed_positions(std::size_t count) {
  std::vector<std::size_t> positions = all_positions(count);
  std::ranges::reverse(positions);
  return positions;
}

cluster::DistributedEchelon echelon_of(DistributedMatrix a, const char* name,
                                       const Context& context) {
  const EliminationProgress found = eliminate_over_field(a, Goal::reduced_rows, name, context);
  std::vector<std::size_t> pivots = sorted_positions(found.pivot_cols);
  const std::vector<std::size_t> row_of_pivot = map_from(pivots, a.cols());
  Remapping map{std::vector(a.rows(), Remapping::dropped), all_positions(a.cols())};
  for (std::size_t k = 0; k < pivots.size(); ++k) {
    map.rows[found.pivot_rows[k]] = row_of_pivot[found.pivot_cols[k]];
    map.cols[found.pivot_cols[k]] = Remapping::dropped;
  }
  Conductor& conductor = Conductor::of(a);
  DistributedMatrix form = conductor.remapped(a, map, pivots.size(), a.cols());
  conductor.give(Order::set_ones, form, all_positions(pivots.size()), pivots);
  return {std::move(form), std::move(pivots)};
}

// The equations of a kernel, with the unknowns as columns, from the last to the first. So the
// vector of each free column starts with its 1, as the echelon form requires.
DistributedMatrix kernel_equations(const DistributedMatrix& a, bool is_left) {
  if (is_left) {
    return Conductor::of(a).remapped(
        a, {reversed_positions(a.rows()), all_positions(a.cols()), true}, a.cols(), a.rows());
  }
  return Conductor::of(a).remapped(a, {all_positions(a.rows()), reversed_positions(a.cols())},
                                   a.rows(), a.cols());
}

DistributedMatrix kernel_from(DistributedMatrix equations, bool is_left, const Context& context) {
  const EliminationProgress found =
      eliminate_over_field(equations, Goal::reduced_rows, "kernel", context);
  const std::size_t length = equations.cols();
  std::vector<std::size_t> free = complement(sorted_positions(found.pivot_cols), length);
  std::ranges::reverse(free);
  Remapping map{std::vector(equations.rows(), Remapping::dropped), map_from(free, length), is_left};
  for (std::size_t k = 0; k < found.pivot_rows.size(); ++k) {
    map.rows[found.pivot_rows[k]] = length - 1 - found.pivot_cols[k];
  }
  Conductor& conductor = Conductor::of(equations);
  DistributedMatrix kernel = conductor.remapped(equations, map, is_left ? free.size() : length,
                                                is_left ? length : free.size());
  conductor.give(Order::negate, kernel);
  const std::vector<std::size_t> vectors = all_positions(free.size());
  for (std::size_t& col : free) col = length - 1 - col;
  conductor.give(Order::set_ones, kernel, is_left ? vectors : free, is_left ? free : vectors);
  return kernel;
}

DistributedMatrix kernel_of(DistributedMatrix a, bool is_left, const Context& context) {
  const JobMark mark(context);
  Conductor& conductor = Conductor::of(a);
  a = kernel_equations(a, is_left);
  a = kernel_from(std::move(a), is_left, context);
  conductor.wait();
  return a;
}

// The rows of the rank profile, with the identity beside them.
DistributedMatrix augmented_rows(const DistributedMatrix& a, const std::vector<std::size_t>& rows) {
  Conductor& conductor = Conductor::of(a);
  const std::size_t width = a.cols() + rows.size();
  DistributedMatrix both = conductor.remapped(
      a, {map_from(rows, a.rows()), all_positions(a.cols())}, rows.size(), width);
  conductor.give(Order::set_ones, both, all_positions(rows.size()),
                 positions_between(a.cols(), width));
  return both;
}

}  // namespace

std::vector<std::size_t> Conductor::count_exponents(const IntegerMatrix& a, const Integer& prime,
                                                    std::size_t precision, std::size_t wanted,
                                                    const Context& context) {
  Step step(context, long_step, "distributed exponents", a, prime, precision, wanted);
  std::vector<std::size_t> counts;
  if (step.recall(counts)) return counts;
  const JobMark mark(context);
  const auto residues_at = [&](std::size_t level) {
    return residues_modulo(power(prime, precision - level));
  };
  DistributedMatrix rest = create(residues_at(0), 0, 0);
  EliminationProgress progress;
  if (!step.resume(counts, rest, progress)) {
    rest = create(rest.ring(), a.rows(), a.cols());
    rest.fill([&](Matrix& band, std::size_t first) {
      band = to_ring(select_rows(a, positions_between(first, first + band.rows())), rest.ring(),
                     node.context);
    });
  }
  while (true) {
    eliminate_distributed(rest, prime, progress, step, context);
    counts.push_back(progress.pivot_rows.size());
    const auto rows = complement(sorted_positions(progress.pivot_rows), rest.rows());
    const auto cols = complement(sorted_positions(progress.pivot_cols), rest.cols());
    if (std::reduce(counts.begin(), counts.end()) >= wanted || counts.size() == precision) break;
    rest = remapped(rest, {map_from(rows, rest.rows()), map_from(cols, rest.cols())}, rows.size(),
                    cols.size());
    DistributedMatrix quotient = create(residues_at(counts.size()), rows.size(), cols.size());
    give(Order::divide, quotient, rest, prime);
    rest = std::move(quotient);
    progress = {};
  }
  while (!counts.empty() && counts.back() == 0) counts.pop_back();
  step.finish(counts);
  return counts;
}

}  // namespace detail

namespace cluster {

using namespace detail;

bool Cluster::can_resume(Checkpoint& checkpoint) {
  return has_saved_state(checkpoint, distributed_job);
}

DistributedMatrix Cluster::multiply(const DistributedMatrix& a, const DistributedMatrix& b,
                                    const Context& context) {
  require_match(outline_of(a), outline_of(b), a.cols() == b.rows(), "a product",
                "as many columns on the left as rows on the right");
  const JobMark mark(context);
  Step step(context, long_step, "distributed product");
  DistributedMatrix c = zero_matrix(a.ring(), a.rows(), b.cols());
  ProductProgress progress;
  const bool resumes = step.resume(c, progress);
  finish_product(c, a, b, progress, step, context);
  if (resumes && !passes_as_product(c, a, b, context)) {
    c = zero_matrix(a.ring(), 0, 0);  // Frees the memory first.
    c = zero_matrix(a.ring(), a.rows(), b.cols());
    progress = {};
    finish_product(c, a, b, progress, step, context);
  }
  conductor_->wait();
  return c;
}

std::size_t Cluster::rank(DistributedMatrix a, const Context& context) {
  const JobMark mark(context);
  return eliminate_over_field(a, Goal::pivots, "rank", context).pivot_rows.size();
}

DistributedEchelon Cluster::echelon(DistributedMatrix a, const Context& context) {
  const JobMark mark(context);
  DistributedEchelon form = echelon_of(std::move(a), "echelon form", context);
  conductor_->wait();
  return form;
}

DistributedEchelonWithTransform Cluster::echelon_with_transform(DistributedMatrix a,
                                                                const Context& context) {
  const JobMark mark(context);
  Step profile_step(context, long_step, "row profile");
  std::vector<std::size_t> profile;
  if (!profile_step.recall(profile)) {
    DistributedMatrix turned = conductor_->remapped(
        a, {all_positions(a.rows()), all_positions(a.cols()), true}, a.cols(), a.rows());
    profile =
        sorted_positions(eliminate_over_field(turned, Goal::pivots, "rank", context).pivot_cols);
  }
  profile_step.hold(profile_step.key(), profile);

  Step relations_step(context, long_step, "relations");
  DistributedMatrix relations = zero_matrix(a.ring(), 0, a.rows());
  if (profile.size() < a.rows() && !relations_step.recall(relations)) {
    relations = kernel_from(kernel_equations(a, true), true, context);
  }
  relations_step.hold(relations_step.key(), relations);

  const std::size_t rows = a.rows();
  const std::size_t cols = a.cols();
  a = augmented_rows(a, profile);
  DistributedEchelon both = echelon_of(std::move(a), "echelon form", context);
  Remapping map{all_positions(profile.size()), map_from(all_positions(cols), both.matrix.cols())};
  DistributedMatrix form = conductor_->remapped(both.matrix, map, profile.size(), cols);
  map.cols.assign(cols, Remapping::dropped);
  map.cols.insert(map.cols.end(), profile.begin(), profile.end());
  DistributedMatrix left = conductor_->remapped(both.matrix, map, profile.size(), rows);
  conductor_->wait();
  return {std::move(form), std::move(both.pivots), std::move(left), std::move(relations)};
}

DistributedMatrix Cluster::left_kernel(DistributedMatrix a, const Context& context) {
  return kernel_of(std::move(a), true, context);
}

DistributedMatrix Cluster::right_kernel(DistributedMatrix a, const Context& context) {
  return kernel_of(std::move(a), false, context);
}

}  // namespace cluster
}  // namespace exalin
