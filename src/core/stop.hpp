#pragma once
#include <exalin/context.hpp>

#include <string_view>

namespace exalin::detail {

enum class Stop { none, requested, cancelled, out_of_time };

/// The ways in which a Context ends a call early.
struct StopConditions {
  StopConditions() = default;
  explicit StopConditions(const Context& context)
      : cancel(context.cancel), deadline(context.deadline) {}

  [[nodiscard]] Stop due() const {
    if (cancel != nullptr && cancel->load(std::memory_order_relaxed)) return Stop::cancelled;
    if (deadline && std::chrono::steady_clock::now() > *deadline) return Stop::out_of_time;
    return Stop::none;
  }

  const std::atomic<bool>* cancel = nullptr;
  std::optional<std::chrono::steady_clock::time_point> deadline;
};

/// Throws Interrupted or TimeLimitExceeded. `sequel` ends the message.
[[noreturn]] void throw_stop(Stop stop, std::string_view sequel = "");

// These two save the results of finished steps, on any thread. They do nothing while a step has a
// state under way, as only the step knows when that is fit to be saved.

void save_between_states(Checkpoint& checkpoint);
/// Then throws.
void stop_between_states(Checkpoint& checkpoint, Stop stop);

}  // namespace exalin::detail
