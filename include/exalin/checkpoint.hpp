#pragma once
#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace exalin {

class AnyMatrixView;  // Defined in <exalin/any_matrix.hpp>.

namespace detail {
class CheckpointStore;
}

struct CheckpointOptions {
  /// The time between two saves, or that of the last save if it took longer. Without it: ten
  /// minutes, or 25 times the last save if that is more.
  std::optional<std::chrono::duration<double>> interval = std::nullopt;
  /// Once this flag is set, by another thread or a signal handler, a call saves its state at the
  /// next opportunity, and then throws Interrupted.
  const std::atomic<bool>* save_and_stop = nullptr;
};

/// A folder in which long calls save their state, if their Context points to this object. The same
/// calls resume from there in a later run, with any number of threads, and give the same results.
/// A later version of the library resumes too. docs/clusters.md lists the functions that save. One
/// call at a time may use a Checkpoint.
///
/// A save replaces the one before it only once it is complete and on the disk. If it fails, the
/// call throws WriteError. A resumed elimination that fails its check throws ReadError.
class Checkpoint {
 public:
  /// Creates the folder if it is missing, and locks it. `job` is any text that tells this job from
  /// others, such as its name and the `fingerprint` of each input.
  ///
  /// Errors: ReadError if the state in the folder is damaged, or is of another job or a later
  /// version;
  ///         WriteError if the folder cannot be written, or is in use; InvalidArgument for an
  ///         interval that is not positive. The state stays as it is.
  Checkpoint(const std::string& folder, std::string_view job,
             const CheckpointOptions& options = {});
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;
  ~Checkpoint();

  /// Whether the folder held a state.
  [[nodiscard]] bool is_resuming() const;
  /// Saves what is finished if a save is due, and stops if that was asked for; but does nothing
  /// while a call is under way that chooses its own moments. For use between calls, and in
  /// `Context::progress`.
  void poll();
  /// Deletes the state, once the result of the job is safe. The folder stays.
  void remove();

 private:
  friend class detail::CheckpointStore;

  std::unique_ptr<detail::CheckpointStore> store_;
};

/// A matrix in a few words: its shape, its ring, and a hash of 128 bits of its entries as they are
/// stored. It guards against mistakes, not against forgery.
[[nodiscard]] std::string fingerprint(AnyMatrixView a);

}  // namespace exalin
