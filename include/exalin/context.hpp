#pragma once
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

namespace exalin {

class Checkpoint;  // Defined in <exalin/checkpoint.hpp>.

namespace detail {
class Executor;
}

/// How far a long call has come. A call may go through several phases, each from 0 to 1.
struct Progress {
  std::string_view phase;
  double fraction = 0;
};

/// The resources of a call, and the ways to watch and stop it. The optional last argument of
/// every function that can take long. No result depends on `threads`.
struct Context {
  /// The most threads to use; 0 means one for each processor, within the control group's quota.
  unsigned threads = 0;
  /// Seeds all random choices, so that a call can be repeated.
  std::uint64_t seed = 0;
  /// The most bytes that a call may need; 0 means the memory of the machine or control group. A
  /// call throws MemoryLimitExceeded if its estimate, with the arguments, is above this, or once
  /// its threads have allocated 8% and 32 MiB more than this. See <exalin/memory_budget.hpp>.
  std::size_t memory_limit = 0;
  /// After this moment a call throws TimeLimitExceeded.
  std::optional<std::chrono::steady_clock::time_point> deadline = std::nullopt;
  /// Once this flag is set, by another thread or a signal handler, a call throws Interrupted.
  const std::atomic<bool>* cancel = nullptr;
  /// Called now and then, on the calling thread only. An exception from it ends the call.
  std::function<void(const Progress&)> progress = nullptr;
  /// Where a long call saves its state now and then, and from where it resumes. With it, `deadline`
  /// and `cancel` let the call finish the piece of work at hand, and save, before it throws.
  Checkpoint* checkpoint = nullptr;

  // The rest is not part of the public interface.

  /// Does the heavy work; null means this processor.
  detail::Executor* executor = nullptr;
  /// In an inner call that saves nothing itself, the caller's checkpoint.
  Checkpoint* outer_checkpoint = nullptr;
  /// Keeps an inner call from the other processes of exalin-mpi.
  bool stays_in_process = false;
};

}  // namespace exalin
