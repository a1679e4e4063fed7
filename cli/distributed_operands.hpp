#pragma once
#include <exalin/cluster.hpp>

#include <optional>
#include <vector>

#include "session.hpp"

namespace exalin::cli {

struct DistributedOperands {
  std::vector<cluster::DistributedMatrix> matrices;
  /// What exalin would have chosen, which decides how a large result is printed.
  Storage storage = Storage::dense;
};

enum class Need { any_ring, field };

/// Reads all operands. Nothing if the job is not for the cluster, which takes dense matrices over
/// finite rings; the session then gets back what has been read.
[[nodiscard]] std::optional<DistributedOperands> distribute_operands(Session& session, Need need);

}  // namespace exalin::cli
