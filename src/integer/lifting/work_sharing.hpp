#pragma once
#include <functional>
#include <memory>

#include "backend/services.hpp"
#include "core/step.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/storage/archiving.hpp"

// When a job over Z hands work to other processes, and how it shares out primes.

namespace exalin::detail {

/// Whether work of this estimated time is for a distributed matrix. That holds for a single process
/// too, so that its checkpoints serve any number.
[[nodiscard]] bool is_worth_distributing(const Context& context, double nanoseconds);
/// Whether it is for services.
[[nodiscard]] bool is_worth_sharing(const Context& context, double nanoseconds);

/// Chinese remaindering that saves its state, and shares out its primes.
struct RemainderJob {
  double bits;
  double prime_nanoseconds;
  std::string_view phase;
  /// A `residue_service` that gives the same residues as the caller's function, given `inputs`.
  ServiceKind service;
  std::function<void(Archive&)> inputs;
};

/// As `remainder_until`.
[[nodiscard]] std::vector<Integer> run_remainder_job(const RemainderJob& job,
                                                     const ResidueFunction& residues,
                                                     const Context& context);
[[nodiscard]] std::unique_ptr<Service> residue_service(ResidueFunction residues);

}  // namespace exalin::detail
