#include "core/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <future>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "core/limits.hpp"
#include "core/machine.hpp"
#include "core/memory_account.hpp"

namespace exalin::detail {
namespace {

thread_local bool running_task = false;

struct TaskScope {
  TaskScope() { running_task = true; }
  TaskScope(const TaskScope&) = delete;
  TaskScope& operator=(const TaskScope&) = delete;
  ~TaskScope() { running_task = false; }
};

// A forked child inherits TBB's state without its threads, and perhaps a lock that one of them
// held. So it never enters TBB again, not even to destroy an arena.
bool has_lost_workers = false;

#ifdef __SANITIZE_THREAD__
// ThreadSanitizer does not see how a packaged TBB orders its tasks, and would call them all races.
void run_on_plain_threads(unsigned threads, std::size_t count,
                          const std::function<void(std::size_t)>& task) {
  std::vector<std::future<void>> workers;
  for (unsigned first = 0; first < threads; ++first) {
    workers.push_back(std::async(std::launch::async, [&, first] {
      for (std::size_t index = first; index < count; index += threads) task(index);
    }));
  }
  for (std::future<void>& worker : workers) worker.get();
}
#else
struct ArenaDeleter {
  void operator()(tbb::task_arena* arena) const {
    if (!has_lost_workers) delete arena;
  }
};

// A worker takes addresses for its stack and for a heap of its own. Under a cap, all together may
// have a quarter of those that are left.
unsigned workers_within_cap(unsigned wanted) {
  constexpr std::size_t worker_bytes = std::size_t{72} << 20;
  const std::optional<std::size_t> cap = address_space_cap();
  if (!cap) return wanted;
  const std::size_t left = *cap - std::min(*cap, process_size().addresses);
  return static_cast<unsigned>(std::min<std::size_t>(wanted, left / 4 / worker_bytes));
}

// TBB ends the process if it cannot start a worker, so threads that do nothing try first.
unsigned workers_that_start(unsigned wanted) {
  std::mutex gate;
  std::vector<std::thread> trials;
  trials.reserve(wanted);
  {
    const std::lock_guard closed(gate);
    const auto try_one = [&] {
      try {
        trials.emplace_back([&gate] { const std::lock_guard passed(gate); });
        return true;
      } catch (const std::exception&) {
        return false;
      }
    };
    while (trials.size() < wanted && try_one()) continue;
  }
  for (std::thread& trial : trials) trial.join();
  return static_cast<unsigned>(trials.size());
}

// TBB's workers serve all arenas, and stay.
unsigned available_workers(unsigned wanted) {
  static std::atomic<unsigned> granted = 0;
  const unsigned earlier = granted;
  if (wanted <= earlier) return wanted;
  const unsigned workers = earlier + workers_that_start(workers_within_cap(wanted - earlier));
  granted = workers;
  return workers;
}

// Kept from call to call, since an elimination starts thousands of short parallel loops.
// Null if the system has no further thread to give.
tbb::task_arena* arena_for(unsigned threads) {
  [[maybe_unused]] static const int registered =
      pthread_atfork(nullptr, nullptr, [] { has_lost_workers = true; });
  thread_local std::unique_ptr<tbb::task_arena, ArenaDeleter> arena;
  thread_local unsigned asked = 0;
  if (asked != threads) {
    const unsigned workers = available_workers(threads - 1);
    arena.reset(workers == 0 ? nullptr : new tbb::task_arena(static_cast<int>(workers + 1)));
    asked = threads;
  }
  return arena.get();
}
#endif

}  // namespace

unsigned thread_count(const Context& context) {
  if (context.threads == 1 || running_task || has_lost_workers) return 1;
  static const unsigned processors = [] {
    const auto visible = static_cast<unsigned>(tbb::info::default_concurrency());
    return std::min(visible, own_control_groups().processors.value_or(visible));
  }();
  return context.threads == 0 ? processors : std::min(context.threads, processors);
}

bool inside_parallel_work() { return running_task; }

void parallel_for(const Context& context, std::size_t count,
                  const std::function<void(std::size_t)>& task) {
  const auto run = [&](std::size_t index) {
    poll(context);
    task(index);
  };
  const unsigned threads = count > 1 ? thread_count(context) : 1;
  if (threads == 1) {
    for (std::size_t index = 0; index < count; ++index) run(index);
    return;
  }
  const auto run_for_caller = [&, budget = memory_account.budget](std::size_t index) {
    const TaskScope scope;
    const SharedBudget shared(budget);
    run(index);
    memory_safe_point();  // A worker's next one may be in another call.
  };
#ifdef __SANITIZE_THREAD__
  run_on_plain_threads(threads, count, run_for_caller);
#else
  tbb::task_arena* const arena = arena_for(threads);
  if (arena == nullptr) {
    for (std::size_t index = 0; index < count; ++index) run_for_caller(index);
    return;
  }
  arena->execute(
      [&] { tbb::parallel_for(std::size_t{0}, count, run_for_caller, tbb::simple_partitioner()); });
#endif
}

}  // namespace exalin::detail
