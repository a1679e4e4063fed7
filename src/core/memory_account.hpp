#pragma once
#include <exalin/memory_budget.hpp>

#include <atomic>
#include <chrono>
#include <cstddef>
#include <string>

// Each thread keeps an account of what it allocates and frees: buffers, long integers and standard
// containers. It settles with its call's budget now and then, so that threads rarely meet.
//
// An allocation inside GMP or FLINT must not fail. So charging never throws: it leaves a mark, and
// the next safe point throws.

namespace exalin::detail {

struct MemoryAccount {
  MemoryBudget* budget = nullptr;
  std::ptrdiff_t unsettled = 0;
  /// Since the thread last looked at the size of the process.
  std::ptrdiff_t growth = 0;
  /// What the system refused and the reserve gave, since the thread last threw.
  std::size_t borrowed = 0;
  /// The mark. A thread's first safe point sets things up.
  bool needs_check = true;
  /// The budget is spent, but some of that is spare capacity. It can become resident
  /// without any allocation, so polls look.
  bool is_overdrawn = false;
  std::chrono::steady_clock::time_point next_look;
  bool has_many_spare_integers = false;
  bool was_refused = false;
};

extern constinit thread_local MemoryAccount memory_account;
/// One for each open budget, one until GMP is first counted, and one for good once the system's cap
/// has mattered. Without any, quick operations need not reach for their thread's account.
extern constinit std::atomic<int> reasons_to_watch;

inline bool is_memory_watched() { return reasons_to_watch.load(std::memory_order_relaxed) != 0; }

inline bool is_worth_counting(std::size_t bytes) {
  constexpr std::size_t always_counted = 4096;
  return bytes >= always_counted || is_memory_watched();
}

void settle_account() noexcept;

/// Negative for memory that is freed.
inline void charge_memory(std::ptrdiff_t bytes) noexcept {
  constexpr std::ptrdiff_t most_unsettled = 256 << 10;
  const std::ptrdiff_t sum = memory_account.unsettled += bytes;
  if (sum > most_unsettled || sum < -most_unsettled) settle_account();
}

/// What malloc takes for a block, with its header.
constexpr std::ptrdiff_t heap_bytes(std::size_t bytes) {
  return static_cast<std::ptrdiff_t>(bytes <= 24 ? 32 : (bytes + 23) / 16 * 16);
}

/// Of a block that is asked for.
enum class Use { whole, perhaps_part };

/// Throws MemoryLimitExceeded unless the budget and the machine have room for that much more.
void require_room(std::size_t bytes, Use use = Use::whole);

/// Throws MemoryLimitExceeded. The next safe point frees the integers that FLINT has kept from the
/// failed job, which lie scattered over the heap.
[[noreturn]] void refuse_memory(const std::string& message);

/// For any place that may throw.
inline void memory_safe_point() {
  if (memory_account.needs_check) require_room(0);
}

void outlined_safe_point();

/// The same for operations of a few instructions. It leaves the machine's limit to the others.
inline void quick_safe_point() {
  if (is_memory_watched()) [[unlikely]] {
    outlined_safe_point();
  }
}

/// From this size on, an allocation that may throw asks `require_room` first.
inline constexpr std::size_t large_allocation = std::size_t{2} << 20;
/// In all threads. Any of it may be spare capacity, which is never touched.
extern constinit std::atomic<std::ptrdiff_t> large_container_bytes;

/// While this lives, the thread works for the budget of another, which may be null.
class SharedBudget {
 public:
  explicit SharedBudget(MemoryBudget* budget) : own_(memory_account.budget) { change_to(budget); }
  SharedBudget(const SharedBudget&) = delete;
  SharedBudget& operator=(const SharedBudget&) = delete;
  ~SharedBudget() { change_to(own_); }

 private:
  static void change_to(MemoryBudget* budget) noexcept {
    if (budget == memory_account.budget) return;
    settle_account();
    memory_account.budget = budget;
  }

  MemoryBudget* own_;
};

}  // namespace exalin::detail
