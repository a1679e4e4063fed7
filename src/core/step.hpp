#pragma once
#include <exalin/context.hpp>

#include <algorithm>
#include <chrono>
#include <functional>
#include <limits>

#include "core/archive.hpp"
#include "core/stop.hpp"

// What a running call does to honour `Context::checkpoint`.
//
// A job resumes by running again from its start. Its long parts are steps, which nest. A checkpoint
// holds the state of each step under way, and the results of finished ones, each under a hash of
// the step's inputs. So a record can only serve the very computation that it came from, even if
// another number of threads or processes leads the job along another path.
//
// A state must not rest on anything that it does not hold. It names positions rather than counting
// rounds, or else the constants that cut the rounds are among the inputs, or are `pinned`.

namespace exalin::detail {

class CheckpointStore;

/// The estimate for a step that is always worth its hash.
inline constexpr double long_step = std::numeric_limits<double>::infinity();

class Step {
 public:
  /// Does nothing, in all members, without a checkpoint, inside parallel work, or if its estimated
  /// time is short. Steps end in the reverse order of their start.
  template <class... Inputs>
  Step(const Context& context, double nanoseconds, const char* name, const Inputs&... inputs) {
    if (context.checkpoint != nullptr && is_worthwhile(context, nanoseconds)) {
      open(context, digest_of(name, inputs...));
    }
  }
  Step(const Step&) = delete;
  Step& operator=(const Step&) = delete;
  ~Step() {
    if (is_active()) close();
  }

  [[nodiscard]] bool is_active() const { return store_ != nullptr; }
  /// Stands for the inputs, in those of other steps.
  [[nodiscard]] const Digest& key() const { return key_; }

  /// Loads the result, if the step was finished before.
  template <class... Results>
  [[nodiscard]] bool recall(Results&... results) {
    return is_active() && recall_with([&](Archive& archive) { archive(results...); });
  }
  /// Keeps the result in place of those of inner steps, unless it is cheap to compute again.
  template <class... Results>
  void finish(const Results&... results) {
    if (is_active()) finish_with([&](Archive& archive) { archive(results...); });
  }
  /// Has a result saved from where it is, for as long as this step lasts.
  template <class Result>
  void hold(const Digest& its_key, const Result& result) {
    if (is_active()) hold_with(its_key, [&result](Archive& archive) { archive(result); });
  }

  /// Whether `resume` will load a state.
  [[nodiscard]] bool has_saved_state() const;
  /// Names the state, and loads it if it was saved. It must be fit to go on from at each `reach`,
  /// and whenever the checkpoint is handed to an inner call.
  template <class... State>
  bool resume(State&... state) {
    return is_active() && resume_with([&state...](Archive& archive) { archive(state...); });
  }
  bool resume_with(std::function<void(Archive&)> state);
  /// The state has advanced, past all inner steps so far. Saves if that is due, and then throws
  /// if the job is to stop.
  void reach() {
    if (is_active()) advance();
  }
  /// As the function of this name, where the state is fit: it is saved before a refusal.
  void require_memory(const Context& context, double bytes, std::string_view job);
  /// Throws ReadError, for a loaded state that has led to a wrong result.
  [[noreturn]] void refuse_state() const;

  /// The whole step, for results that grow in rounds: work(first, length) for ranges of at most
  /// `round` that cover [0, count). A later run may take rounds of another length.
  template <class Work, class... Results>
  void run_in_rounds(std::size_t count, std::size_t round, const Work& work, Results&... results) {
    if (recall(results...)) return;
    std::size_t done = 0;
    resume(done, results...);
    while (done < count) {
      const std::size_t length = std::min(round, count - done);
      work(done, length);
      done += length;
      if (done < count) reach();
    }
    finish(results...);
  }

  /// The work between two calls of `reach`, for a step of this length. Both are times on one
  /// thread.
  [[nodiscard]] double piece_nanoseconds(double whole, unsigned threads) const;
  /// How many of `count` equal parts of that work make a piece; all, if the step does nothing.
  [[nodiscard]] std::size_t piece_length(std::size_t count, double whole, unsigned threads) const;

 private:
  friend class CheckpointStore;

  [[nodiscard]] static bool is_worthwhile(const Context& context, double nanoseconds);
  void open(const Context& context, const Digest& key);
  void close();
  void advance();
  bool recall_with(const std::function<void(Archive&)>& result);
  void finish_with(const std::function<void(Archive&)>& result);
  void hold_with(const Digest& key, std::function<void(Archive&)> result);

  CheckpointStore* store_ = nullptr;
  Digest key_;
  StopConditions stop_conditions_;
  std::size_t first_result_ = 0;  // Those of inner steps follow.
  std::chrono::steady_clock::time_point start_;
  std::function<void(Archive&)> state_;
  Digest held_key_;
  std::function<void(Archive&)> held_;
};

/// compute(), or what it gave before for these inputs.
template <class Compute, class... Inputs>
[[nodiscard]] auto remembered(const Context& context, double nanoseconds, const char* name,
                              const Compute& compute, const Inputs&... inputs) {
  Step step(context, nanoseconds, name, inputs...);
  decltype(compute()) result{};
  if (step.recall(result)) return result;
  result = compute();
  step.finish(result);
  return result;
}

/// Whether the checkpoint was loaded with a state for a step of this name, and without inputs.
[[nodiscard]] bool has_saved_state(Checkpoint& checkpoint, const char* name);

}  // namespace exalin::detail
