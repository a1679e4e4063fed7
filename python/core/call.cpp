#include "call.hpp"

#include <fmt/format.h>
#include <unistd.h>

namespace exalin::python {
namespace {

using Clock = std::chrono::steady_clock;

// Taking the GIL can mean waiting some milliseconds for another thread.
constexpr std::chrono::milliseconds report_interval(50);
constexpr double longest_time_limit = 1e9;  // Seconds; the clock would overflow at ten times that.

// Before 3.14, Python ends a daemon thread that asks for the GIL at exit by unwinding its stack,
// which would abort the process at the first destructor. Such a thread waits for the end instead.
struct SleepOnUnwinding {
  bool is_armed = true;
  ~SleepOnUnwinding() {
    while (is_armed) pause();
  }
};

[[gnu::noinline]] void restore_thread(PyThreadState* state) {
  SleepOnUnwinding guard;
  PyEval_RestoreThread(state);
  guard.is_armed = false;
}

}  // namespace

Call::Call(const char* name, nb::handle options) : name_(name) {
  if (options.is_none()) return;
  if (!PyDict_Check(options.ptr())) throw nb::type_error("the options must be a dict");
  if (PyDict_GET_SIZE(options.ptr()) == 0) return;
  for (const auto [key, value] : nb::borrow<nb::dict>(options)) {
    set_option(from_python<std::string>(key), value);
  }
}

void Call::set_option(const std::string& key, nb::handle value) {
  if (key != "threads" && key != "seed" && key != "memory_limit" && key != "time_limit" &&
      key != "progress") {
    throw nb::type_error(fmt::format("unexpected keyword argument '{}'; the options are threads, "
                                     "seed, time_limit, memory_limit and progress",
                                     key)
                             .c_str());
  }
  if (value.is_none()) return;
  try {
    if (key == "threads") {
      context_.threads = std::min<std::size_t>(from_python<std::size_t>(value), 1U << 20);
    } else if (key == "seed") {
      context_.seed = from_python<std::size_t>(value);
    } else if (key == "memory_limit") {
      context_.memory_limit = from_python<std::size_t>(value);
    } else if (key == "time_limit") {
      const auto seconds = from_python<double>(value);
      if (!(seconds >= 0)) throw InvalidArgument("expected a number of seconds from 0 on");
      const std::chrono::duration<double> limit(std::min(seconds, longest_time_limit));
      context_.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(limit);
    } else {
      progress_ = bridge("to_progress_callback")(value);
      phase_ = name_;
      context_.progress = [this](const Progress& progress) { report(progress); };
    }
  } catch (const InvalidArgument& error) {
    throw InvalidArgument(fmt::format("{}: {}", key, error.what()));
  } catch (nb::python_error& error) {
    rethrow_at(key, error);
  }
}

void Call::report(const Progress& progress) {
  if (Clock::now() < next_report_) return;
  phase_ = progress.phase;
  with_gil([&] { progress_(to_python(phase_), progress.fraction); });
  next_report_ = Clock::now() + report_interval;
}

void Call::finish() {
  if (progress_.is_valid()) progress_(to_python(phase_), 1.0);
}

void Call::unlock() {
  if (is_brief) return;
  watch_.emplace();
  watch_->run_handlers();
  context_.cancel = watch_->flag();
  released_ = PyEval_SaveThread();
}

void Call::take_gil() {
  if (released_ != nullptr) restore_thread(std::exchange(released_, nullptr));
}

void Call::lock() {
  take_gil();
  watch_.reset();
}

void Call::with_gil(const std::function<void()>& callback) {
  if (released_ == nullptr) return callback();
  take_gil();
  // After an exception the GIL stays with us, while the library winds up.
  SleepOnUnwinding guard;
  try {
    callback();
    watch_->run_handlers();
  } catch (const std::exception&) {
    guard.is_armed = false;
    throw;
  }
  guard.is_armed = false;
  released_ = PyEval_SaveThread();
}

void poll_interrupt(const Context& context) {
  if (context.cancel != nullptr && *context.cancel) throw Interrupted("interrupted");
}

}  // namespace exalin::python
