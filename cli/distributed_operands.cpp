#include "distributed_operands.hpp"

#include <exalin/cluster_io.hpp>

#include <algorithm>
#include <utility>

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

}  // namespace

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

}  // namespace exalin::cli
