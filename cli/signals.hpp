#pragma once
#include <atomic>

// Ctrl-C and the time limit first ask the running call to stop. If it does not, because it waits
// for input or is inside another library, a timer ends the process half a second later. A job with
// a checkpoint gets the time that it needs to save.

namespace exalin::cli {

enum ExitStatus {
  done = 0,
  no_answer = 1,
  bad_input = 2,
  limit_reached = 3,
  hung_up = 129,
  interrupted = 130,
  stopped = 143
};

void install_signal_handlers();
/// Set by any signal that asks the job to stop.
[[nodiscard]] const std::atomic<bool>& interruption_flag();
/// Set by those other than Ctrl-C.
[[nodiscard]] const std::atomic<bool>& termination_flag();
/// For the first of those signals.
[[nodiscard]] ExitStatus status_of_interruption();
/// From now on SIGTERM, SIGUSR1 and SIGHUP only set the flags, and no timer ends the process, so
/// that the job can save its state. A second Ctrl-C still ends it.
void allow_time_to_save();
/// Whether the process was started to ignore it, as by nohup.
[[nodiscard]] bool ignores_hangup();
void enforce_time_limit(double seconds);

}  // namespace exalin::cli
