#include <algorithm>

#include "commands.hpp"

// Commands on dense matrices over finite rings, as exalin-mpi runs them.

namespace exalin::cli {
namespace {

using cluster::DistributedMatrix;

// One of the two is set.
struct Operand {
  [[nodiscard]] std::optional<Ring> dense_finite_ring() const {
    if (file) return file->matrix.ring();
    const auto* finite = std::get_if<Matrix>(&*whole);
    return finite != nullptr ? std::optional(finite->ring()) : std::nullopt;
  }

  std::optional<cluster::DistributedFile> file;
  std::optional<AnyMatrix> whole;
};

struct DistributedOperands {
  std::vector<DistributedMatrix> matrices;
  // What exalin would have chosen, which decides how a large result is printed.
  Storage storage = Storage::dense;
};

Operand read_operand(Session& session, std::size_t index) {
  const std::string& path = session.settings.operands[index];
  if (session.launch == Launch::by_mpi && path != "-" && !session.settings.has("--pick")) {
    auto file = read_cmat(session.cluster, path, session.read_options,
                          session.checkpointing.is_wanted(), session.context);
    if (file) {
      session.note_input(index, [&] { return file->fingerprint; });
      return {std::move(file), std::nullopt};
    }
  }
  return {std::nullopt, session.read_over_ring(index)};
}

enum class Need { any_ring, field };

// A saved job goes on as it began, whichever program began it.
bool is_for_cluster(Session& session, const std::vector<Operand>& operands, Need need) {
  const std::optional<Ring> ring = operands[0].dense_finite_ring();
  const auto has_ring = [&](const Operand& operand) { return operand.dense_finite_ring() == ring; };
  if (!std::ranges::all_of(operands, has_ring)) return false;
  const bool has_others = session.cluster.processes() > 1;
  if (!ring || (need == Need::field && !ring->is_field())) {
    if (has_others && (ring || AnyMatrixView(*operands[0].whole).ring()->is_finite())) {
      session.status.note(ring ? "elimination over Z/n runs on one process"
                               : "the sparse method runs on one process; --dense would use all");
    }
    return false;
  }
  Checkpoint* const checkpoint = session.context.checkpoint;
  if (checkpoint == nullptr || !checkpoint->is_resuming()) return session.launch == Launch::by_mpi;
  if (cluster::Cluster::can_resume(*checkpoint)) return true;
  if (has_others)
    session.status.note("the state was saved by exalin, so one process goes on from it");
  return false;
}

// If the job is not for the cluster, the session gets back what has been read.
std::optional<DistributedOperands> distribute_operands(Session& session, Need need) {
  if (session.launch == Launch::plain && !session.checkpointing.is_wanted()) return std::nullopt;
  std::vector<Operand> operands;
  for (std::size_t i = 0; i < session.settings.operands.size(); ++i) {
    operands.push_back(read_operand(session, i));
  }
  if (!is_for_cluster(session, operands, need)) {
    for (std::size_t i = 0; i < operands.size(); ++i) {
      auto& [file, whole] = operands[i];
      if (file) {
        whole = change_storage(file->matrix.collect(session.context), session.read_options.storage,
                               session.context);
      }
      session.put_back(i, std::move(*whole));
    }
    return std::nullopt;
  }
  DistributedOperands result;
  double most_cells = 0;
  for (auto& [file, whole] : operands) {
    const DistributedMatrix& a = result.matrices.emplace_back(
        file ? std::move(file->matrix) : session.cluster.distribute(std::get<Matrix>(*whole)));
    whole.reset();
    const double cells = static_cast<double>(a.rows()) * static_cast<double>(a.cols());
    if (cells < most_cells) continue;
    most_cells = cells;
    result.storage = file && file->suits_sparse_storage ? Storage::sparse : Storage::dense;
  }
  return result;
}

Report report_form(DistributedMatrix form, const std::vector<std::size_t>& pivots,
                   Storage storage) {
  Report report(std::move(form), storage);
  report.add_json("pivots", json_positions(pivots));
  return report;
}

}  // namespace

std::optional<Report> distributed_product(Session& session) {
  const auto operands = distribute_operands(session, Need::any_ring);
  if (!operands) return std::nullopt;
  const auto& [matrices, storage] = *operands;
  expect_matrix(session.settings, matrices[0].ring());
  return Report(session.cluster.multiply(matrices[0], matrices[1], session.context), storage);
}

std::optional<std::size_t> distributed_rank(Session& session) {
  auto operands = distribute_operands(session, Need::field);
  if (!operands) return std::nullopt;
  return session.cluster.rank(std::move(operands->matrices[0]), session.context);
}

std::optional<Report> distributed_echelon(Session& session) {
  auto operands = distribute_operands(session, Need::field);
  if (!operands) return std::nullopt;
  const Context& context = session.context;
  DistributedMatrix& a = operands->matrices[0];
  expect_matrix(session.settings, a.ring());
  if (!session.settings.has("--transform")) {
    auto [form, pivots] = session.cluster.echelon(std::move(a), context);
    return report_form(std::move(form), pivots, operands->storage);
  }
  auto [form, pivots, left, relations] =
      session.cluster.echelon_with_transform(std::move(a), context);
  Report report = report_form(std::move(form), pivots, operands->storage);
  const auto add = [&](const char* key, const DistributedMatrix& part) {
    report.add_matrix(key, change_storage(part.collect(context), operands->storage, context));
  };
  add("left", left);
  if (relations.rows() > 0) add("relations", relations);
  return report;
}

std::optional<Report> distributed_kernel(Session& session) {
  auto operands = distribute_operands(session, Need::field);
  if (!operands) return std::nullopt;
  DistributedMatrix& a = operands->matrices[0];
  expect_matrix(session.settings, a.ring());
  return Report(session.settings.has("--right")
                    ? session.cluster.right_kernel(std::move(a), session.context)
                    : session.cluster.left_kernel(std::move(a), session.context),
                operands->storage);
}

}  // namespace exalin::cli
