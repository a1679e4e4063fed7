#pragma once
#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "interrupts.hpp"
#include "values.hpp"

namespace exalin::python {

/// One call from Python: its options, and the release of the GIL while the library works.
class Call {
 public:
  /// `options` is None, or the dict of the keywords in exalin.Options.
  Call(const char* name, nb::handle options);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  [[nodiscard]] const char* name() const { return name_; }
  [[nodiscard]] const Context& context() const { return context_; }

  /// The ring that all matrices are taken to, if theirs differ.
  std::optional<Ring> common_ring;
  /// The bit of `Types` that they are taken to.
  unsigned matrix_type = 0;
  /// Whether the work is too short to repay releasing the GIL and watching for Ctrl-C.
  bool is_brief = false;

  /// While this lives, other Python threads run, and Ctrl-C cancels the context.
  class Unlocked {
   public:
    explicit Unlocked(Call& call) : call_(call) { call_.unlock(); }
    Unlocked(const Unlocked&) = delete;
    Unlocked& operator=(const Unlocked&) = delete;
    ~Unlocked() { call_.lock(); }

   private:
    Call& call_;
  };

  /// Runs Python code from within the library, on the calling thread.
  void with_gil(const std::function<void()>& callback);
  /// Tells the progress callback that all is done.
  void finish();

 private:
  void set_option(const std::string& key, nb::handle value);
  void report(const Progress& progress);
  void unlock();
  void lock();
  void take_gil();

  const char* name_;
  Context context_;
  nb::object progress_;
  std::string phase_;
  std::chrono::steady_clock::time_point next_report_;
  std::optional<InterruptWatch> watch_;
  PyThreadState* released_ = nullptr;
};

/// For loops of our own: throws if the call is cancelled.
void poll_interrupt(const Context& context);

}  // namespace exalin::python
