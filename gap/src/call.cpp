#include "call.hpp"

#include <exalin/build_info.hpp>

#include <fmt/format.h>

#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <limits>
#include <new>
#include <stdexcept>

#include "memory.hpp"

namespace exalin::gap {
namespace {

std::vector<Function> all_functions;

std::atomic<bool> interrupt_is_pending = false;
void (*gap_interrupt_handler)(int) = nullptr;

void on_interrupt(int signal) {
  interrupt_is_pending.store(true, std::memory_order_relaxed);
  gap_interrupt_handler(signal);
}

// A GAP that is embedded in another program may have no handler, and then gets none from us.
void listen_for_interrupts() {
  struct sigaction action {};
  sigaction(SIGINT, nullptr, &action);
  const bool is_plain = (action.sa_flags & SA_SIGINFO) == 0;
  if (!is_plain || action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) return;
  gap_interrupt_handler = std::exchange(action.sa_handler, on_interrupt);
  sigaction(SIGINT, &action, nullptr);
}

// Prints each new phase, and then a line a second at most.
class ProgressPrinter {
 public:
  explicit ProgressPrinter(std::string_view function) : function_(function) { print("started"); }

  void operator()(const Progress& progress) {
    const auto now = std::chrono::steady_clock::now();
    const auto pause = std::chrono::milliseconds(progress.phase == phase_ ? 1000 : 100);
    if (!phase_.empty() && now - printed_ < pause) return;
    phase_ = progress.phase;
    printed_ = now;
    print(fmt::format("{}, {:.0f}%", phase_, 100 * progress.fraction));
  }

 private:
  void print(std::string_view text) const {
    call_package("ShowProgress", make_string(fmt::format("{}: {}", function_, text)));
  }

  std::string_view function_;
  std::string phase_;
  std::chrono::steady_clock::time_point printed_;
};

bool asks_for_progress(bool includes_edim) {
  static const UInt own = GVarName("InfoExalin");
  static const UInt original = GVarName("InfoEDIM");
  static const UInt stand_in = RNamName("InfoEDIM");
  const auto is_on = [](Obj info) {
    return info != nullptr && IS_POSOBJ(info) && InfoCheckLevel(info, INTOBJ_INT(1)) == True;
  };
  return protect([&] {
           return make_bool(is_on(ValGVar(own)) ||
                            (includes_edim && (is_on(ValGVar(original)) ||
                                               is_on(ElmPRec(package_record, stand_in)))));
         }) == True;
}

enum class Outcome { done, interrupted, unsupported, refused, failed, failed_in_gap };

// Static, since nothing that needs a destructor may be alive when GAP raises the error.
std::array<char, 1024> error_message;

Outcome note_error(const Function& function, const char* cause, Outcome outcome) {
  std::snprintf(error_message.data(), error_message.size(), "%s%s%s", function.shown.c_str(),
                function.shown.empty() ? "" : ": ", cause);
  return outcome;
}

void require_argument_count(const Function& function, std::size_t size) {
  if (size >= function.least && size <= function.most) return;
  std::string usage;
  for (std::size_t i = 0; i < function.arguments.size(); ++i) {
    usage += fmt::format("{}{}<{}>", i < function.least ? "" : "[", i == 0 ? "" : ", ",
                         function.arguments[i]);
  }
  usage.append(function.arguments.size() - function.least, ']');
  throw InvalidArgument(fmt::format("the arguments must be ( {} ), but there {} {}", usage,
                                    size == 1 ? "is" : "are", size));
}

Outcome run(const Function& function, const Obj* values, Obj list, std::size_t size, bool stands_in,
            Obj& result) {
  static int depth = 0;
  Outcome outcome = Outcome::done;
  ++depth;
  try {
    // A call further out may be looking at storage that this would move.
    if (depth == 1) tidy_memory();
    require_argument_count(function, size);
    Call call(function, values, list, size, stands_in);
    result = function.body(call);
  } catch (const GapError&) {
    outcome = Outcome::failed_in_gap;
  } catch (const Interrupted&) {
    outcome = Outcome::interrupted;
  } catch (const UnsupportedArgument& error) {
    outcome = note_error(function, error.what(), Outcome::unsupported);
  } catch (const InvalidArgument& error) {
    outcome = note_error(function, error.what(), Outcome::refused);
  } catch (const std::bad_alloc&) {
    outcome = note_error(function, "there is not enough memory", Outcome::failed);
  } catch (const std::length_error&) {
    outcome = note_error(function, "there is not enough memory", Outcome::failed);
  } catch (const std::exception& error) {
    outcome = note_error(function, error.what(), Outcome::failed);
  }
  --depth;
  return outcome;
}

// Sparse matrices over further rings are written in GAP.
Obj call_over_any_ring(const Function& function, const Obj* values, Obj list, std::size_t size) {
  Obj table = component(package_record, "overAnyRing");
  if (!IsbPRec(table, RNamName(function.key.c_str()))) return TRY_NEXT_METHOD;
  Obj arguments =
      make_list(size, [&](std::size_t i) { return values ? values[i] : item(list, i); });
  return CallFuncList(component(table, function.key.c_str()), arguments);
}

// An interrupted call has changed nothing, so `return;` in the break loop starts it again.
Obj dispatch(const Function& function, const Obj* values, Obj list, std::size_t size,
             bool stands_in = false) {
  for (;;) {
    if (interrupt_is_pending.load(std::memory_order_relaxed)) {
      interrupt_is_pending = false;
      TakeInterrupt();
    }
    Obj result = nullptr;
    const Outcome outcome = run(function, values, list, size, stands_in, result);
    if (outcome == Outcome::done) return result;
    if (stands_in && (outcome == Outcome::unsupported || outcome == Outcome::refused)) {
      return TRY_NEXT_METHOD;
    }
    if (outcome == Outcome::failed_in_gap) GAP_THROW();
    if (outcome == Outcome::interrupted) continue;
    Obj message = MakeString(error_message.data());
    if (outcome == Outcome::unsupported) {
      result = call_over_any_ring(function, values, list, size);
      if (result != TRY_NEXT_METHOD) return result;
    }
    ErrorMayQuit("%g", reinterpret_cast<Int>(message), 0);
  }
}

const Function& function_of(Obj self) { return all_functions[INT_INTOBJ(ENVI_FUNC(self))]; }

// The array keeps the arguments on the stack, where the collector sees them, until the call ends.
template <class... Objs>
Obj handle(Obj self, Objs... arguments) {
  const Obj values[] = {arguments..., nullptr};
  return dispatch(function_of(self), values, nullptr, sizeof...(arguments));
}

Obj handle_list(Obj self, Obj list) {
  return dispatch(function_of(self), nullptr, list, length_of(list));
}

Obj attempt(Obj /*self*/, Obj function, Obj list) {
  return dispatch(function_of(function), nullptr, list, length_of(list), true);
}

// By the number of arguments. The last takes any number as a list.
const std::array<std::pair<ObjFunc, const char*>, 8> handlers{{
    {as_handler(&handle<>), "exalin:0"},
    {as_handler(&handle<Obj>), "exalin:1"},
    {as_handler(&handle<Obj, Obj>), "exalin:2"},
    {as_handler(&handle<Obj, Obj, Obj>), "exalin:3"},
    {as_handler(&handle<Obj, Obj, Obj, Obj>), "exalin:4"},
    {as_handler(&handle<Obj, Obj, Obj, Obj, Obj>), "exalin:5"},
    {as_handler(&handle<Obj, Obj, Obj, Obj, Obj, Obj>), "exalin:6"},
    {as_handler(&handle_list), "exalin:list"},
}};

}  // namespace

void poll_interrupt() {
  if (interrupt_is_pending.load(std::memory_order_relaxed)) throw Interrupted("interrupted");
}

const Context& Call::context() {
  if (context_) return *context_;
  static const UInt threads = RNamName("threads");
  Context& context = context_.emplace();
  context.threads = static_cast<unsigned>(INT_INTOBJ(ElmPRec(package_record, threads)));
  context.cancel = &interrupt_is_pending;
  if (shows_progress_ || asks_for_progress(function_.reports_to_edim)) {
    context.progress = ProgressPrinter(function_.shown);
  }
  return context;
}

void FunctionTable::add(Name name, std::string_view signature, Obj (*body)(Call&)) {
  Function function{name.key, name.shown, {}, 0, 0, reports_to_edim, body};
  bool is_optional = false;
  while (!signature.empty()) {
    const std::string_view word = signature.substr(0, signature.find(' '));
    signature.remove_prefix(std::min(word.size() + 1, signature.size()));
    if (word == "|") {
      is_optional = true;
    } else if (word == "...") {
      function.most = std::numeric_limits<std::size_t>::max();
    } else {
      function.arguments.emplace_back(word);
      function.least += is_optional ? 0 : 1;
      ++function.most;
    }
  }
  functions.push_back(std::move(function));
}

void add_session_functions(FunctionTable& table) {
  table.add("SetThreads", "count", [](Call& call) -> Obj {
    const std::size_t count = std::min<std::size_t>(call[0].count(), 1 << 20);
    set_component(package_record, "threads", make_count(count));
    return nullptr;
  });
  table.add("BuildInfo", "", [](Call&) {
    const BuildInfo info = build_info();
    return make_record({{"version", make_string(info.version)},
                        {"isa", make_string(info.isa)},
                        {"threads", make_count(info.threads)}});
  });
  table.add("MemoryInUse", "", [](Call&) { return make_count(Charge::total()); });
}

void install_calls(FunctionTable table) {
  all_functions = std::move(table.functions);
  for (const auto& [handler, cookie] : handlers) InitHandlerFunc(handler, cookie);
  InitHandlerFunc(as_handler(&attempt), "exalin:attempt");
  listen_for_interrupts();
}

Obj call_from_gap(const Function& function, std::initializer_list<Obj> arguments) {
  return dispatch(function, arguments.begin(), nullptr, arguments.size());
}

Obj make_function_record() {
  Obj record = make_record(
      {{"Attempt", NewFunctionC("Attempt", 2, "function, arguments", as_handler(&attempt))}});
  for (std::size_t index = 0; index < all_functions.size(); ++index) {
    const char* key = all_functions[index].key.c_str();
    Obj function = NewFunctionC(key, -1, "arg", handlers.back().first);
    for (std::size_t count = 0; count < handlers.size(); ++count) {
      SET_HDLR_FUNC(function, static_cast<Int>(count), handlers[count].first);
    }
    // A kernel function has no environment, so that place can say which one it is.
    SET_ENVI_FUNC(function, make_count(index));
    set_component(record, key, function);
  }
  return record;
}

}  // namespace exalin::gap
