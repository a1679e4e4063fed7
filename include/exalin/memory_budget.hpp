#pragma once
#include <exalin/context.hpp>

#include <atomic>
#include <cstddef>

namespace exalin {

namespace detail {
class BudgetAccess;
}

/// While this lives, what its thread allocates is charged to `Context::memory_limit`, and so is the
/// parallel work that the thread starts. Every long call opens one. Open your own to hold several
/// calls, with their arguments and results, to one limit: only the outermost on a thread counts.
///
/// It is a local variable: budgets end on their own thread, in the reverse order of their start.
class MemoryBudget {
 public:
  /// A program that does nothing else can also hold the resident size of its process to the limit,
  /// which takes in the gaps of the heap and the memory of other libraries.
  enum class Extent { thread, process };

  explicit MemoryBudget(const Context& context, Extent extent = Extent::thread) {
    if (context.memory_limit != 0) open(context.memory_limit, extent);
  }
  MemoryBudget(const MemoryBudget&) = delete;
  MemoryBudget& operator=(const MemoryBudget&) = delete;
  ~MemoryBudget() {
    if (limit_ != 0) close();
  }

 private:
  friend class detail::BudgetAccess;

  void open(std::size_t limit, Extent extent);
  void close() noexcept;

  std::size_t limit_ = 0;
  Extent extent_ = Extent::thread;
  std::atomic<std::ptrdiff_t> charged_ = 0;
};

/// GMP and FLINT cannot go on without the memory that they ask for. If the system refuses it, they
/// get it from a reserve, and the call throws MemoryLimitExceeded soon after. Should one step need
/// more than the reserve too, they abort the process; `handler` is called first, and may end it in
/// a better way. It must not throw or allocate.
void set_exhaustion_handler(void (*handler)());

}  // namespace exalin
