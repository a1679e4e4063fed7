#include "signals.hpp"

#include <exalin/memory_budget.hpp>

#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <ctime>
#include <string_view>

namespace exalin::cli {
namespace {

constexpr double grace_seconds = 0.5;
// One Ctrl-C may arrive twice, from the terminal and through a parent such as `timeout`.
constexpr double echo_seconds = 0.2;

std::atomic<bool> is_interrupted = false;
std::atomic<bool> is_terminated = false;
std::atomic<bool> has_time_to_save = false;
std::atomic<ExitStatus> first_cause = done;
std::atomic<double> first_press = 0;

void start_timer(double seconds) {
  itimerval timer{};
  timer.it_value.tv_sec = static_cast<time_t>(seconds);
  timer.it_value.tv_usec =
      static_cast<suseconds_t>((seconds - static_cast<double>(timer.it_value.tv_sec)) * 1e6);
  setitimer(ITIMER_REAL, &timer, nullptr);
}

[[noreturn]] void end_at_once(ExitStatus status, std::string_view message) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
  _exit(status);
}

// True for the first time.
bool ask_to_stop(ExitStatus cause) {
  ExitStatus none = done;
  first_cause.compare_exchange_strong(none, cause);
  // The same signal may end the reader of the messages, which must not cut the save short.
  if (has_time_to_save) std::signal(SIGPIPE, SIG_IGN);
  if (cause != interrupted) is_terminated = true;
  return !is_interrupted.exchange(true);
}

bool is_second_press() {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const double now = static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
  double first = 0;
  return !first_press.compare_exchange_strong(first, now) && now > first + echo_seconds;
}

void on_interrupt(int /*signal*/, siginfo_t* origin, void* /*context*/) {
  // Under MPI, the process raises those that the others pass on.
  if (origin->si_pid != getpid() && is_second_press()) {
    end_at_once(interrupted, "exalin: interrupted\n");
  }
  if (ask_to_stop(interrupted)) start_timer(grace_seconds);
}

void on_termination(int signal) { ask_to_stop(signal == SIGHUP ? hung_up : stopped); }

void on_timer(int /*signal*/) {
  if (has_time_to_save) return;
  if (is_interrupted) end_at_once(interrupted, "exalin: interrupted\n");
  end_at_once(limit_reached, "exalin: the time limit was reached\n");
}

}  // namespace

void install_signal_handlers() {
  struct sigaction action {};
  action.sa_sigaction = on_interrupt;
  action.sa_flags = SA_SIGINFO | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  std::signal(SIGALRM, on_timer);
  std::signal(SIGPIPE, SIG_DFL);  // A closed pipe ends the run quietly,
  std::signal(SIGXFSZ, SIG_IGN);  // but a limit on the size of files is an error in writing.
  set_exhaustion_handler([] { end_at_once(limit_reached, "exalin: the memory ran out\n"); });
}

const std::atomic<bool>& interruption_flag() { return is_interrupted; }

const std::atomic<bool>& termination_flag() { return is_terminated; }

ExitStatus status_of_interruption() { return first_cause; }

void allow_time_to_save() {
  has_time_to_save = true;
  for (const int signal : {SIGTERM, SIGUSR1}) std::signal(signal, on_termination);
  if (!ignores_hangup()) std::signal(SIGHUP, on_termination);
}

bool ignores_hangup() {
  struct sigaction action {};
  return sigaction(SIGHUP, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

void enforce_time_limit(double seconds) { start_timer(seconds + grace_seconds); }

}  // namespace exalin::cli
