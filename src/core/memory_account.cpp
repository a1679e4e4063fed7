#include "core/memory_account.hpp"

#include <exalin/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <utility>

#include "core/integer_allocation.hpp"
#include "core/limits.hpp"
#include "core/machine.hpp"

namespace exalin {
namespace detail {
namespace {

// Beyond the limit, for the kernels' workspace and the gaps of the heap. The rest of the promised
// 10% and 64 MB is for the program's code, and for the growth between two looks.
constexpr double extra_bytes = 32 << 20;
constexpr double extra_share = 0.08;
// A look at the size of the process takes about 10 microseconds.
constexpr std::ptrdiff_t growth_between_looks = 8 << 20;
constexpr std::chrono::milliseconds time_between_looks(1);

}  // namespace

constinit thread_local MemoryAccount memory_account;
constinit std::atomic<int> reasons_to_watch = 1;
constinit std::atomic<std::ptrdiff_t> large_container_bytes = 0;

class BudgetAccess {
 public:
  static void charge(MemoryBudget& budget, std::ptrdiff_t bytes) {
    budget.charged_.fetch_add(bytes, std::memory_order_relaxed);
  }

  static bool allows(const MemoryBudget& budget, double bytes) {
    return bytes <= (1 + extra_share) * static_cast<double>(budget.limit_) + extra_bytes;
  }

  static bool has_room(const MemoryBudget& budget, double bytes) {
    return allows(budget,
                  static_cast<double>(budget.charged_.load(std::memory_order_relaxed)) + bytes);
  }

  static bool covers_process(const MemoryBudget& budget) {
    return budget.extent_ == MemoryBudget::Extent::process;
  }

  [[noreturn]] static void refuse(const MemoryBudget& budget) {
    refuse_memory(fmt::format("the job has grown beyond the memory limit of {}",
                              describe_bytes(static_cast<double>(budget.limit_))));
  }
};

namespace {

#ifdef __SANITIZE_ADDRESS__
constexpr bool is_resident_size_ours = false;
#else
constexpr bool is_resident_size_ours = true;
#endif

// A budget that only spare capacity may have spent is forgiven while the whole process is within
// it.
void require_room_in_process(const MemoryAccount& account, double bytes) {
  const std::size_t resident = process_size().resident_data;
  const double size = static_cast<double>(resident) + bytes;
  if (const MemoryBudget* const budget = account.budget) {
    const bool is_known = is_resident_size_ours && resident != 0;
    const bool is_suspect =
        account.is_overdrawn || (is_known && BudgetAccess::covers_process(*budget));
    if (is_suspect && !(is_known && BudgetAccess::allows(*budget, size))) {
      BudgetAccess::refuse(*budget);
    }
  }
  // Past a control group's limit the process is killed, so it must stop a little earlier.
  const auto most = static_cast<double>(machine_memory());
  if (size + 2 * growth_between_looks <= most) return;
  refuse_memory(
      fmt::format("the job has outgrown the {} of memory of this machine", describe_bytes(most)));
}

}  // namespace

void settle_account() noexcept {
  MemoryAccount& account = memory_account;
  const std::ptrdiff_t bytes = std::exchange(account.unsettled, 0);
  account.growth = std::max<std::ptrdiff_t>(account.growth + bytes, 0);
  if (account.growth >= growth_between_looks) account.needs_check = true;
  if (account.budget == nullptr) return;
  BudgetAccess::charge(*account.budget, bytes);
  if (!BudgetAccess::has_room(*account.budget, 0)) account.needs_check = true;
}

void outlined_safe_point() { memory_safe_point(); }

void refuse_memory(const std::string& message) {
  memory_account.was_refused = true;
  memory_account.needs_check = true;
  throw MemoryLimitExceeded(message);
}

void require_room(std::size_t bytes, Use use) {
  count_long_integers();
  // In a loaded module a thread's first exception allocates, and aborts if it cannot.
  [[maybe_unused]] const volatile int primed = std::uncaught_exceptions();

  MemoryAccount& account = memory_account;
  if (std::exchange(account.was_refused, false)) free_spare_integers();
  settle_account();
  account.needs_check = false;
  if (std::exchange(account.borrowed, 0) != 0) {
    refuse_memory("the system refused more memory");
  }
  const auto more = static_cast<double>(bytes);
  account.is_overdrawn =
      account.budget != nullptr && !BudgetAccess::has_room(*account.budget, more);
  if (account.is_overdrawn) {
    const auto doubtful =
        static_cast<double>(large_container_bytes.load(std::memory_order_relaxed));
    const double certain = (use == Use::whole ? more : 0) - std::max(doubtful, 0.0);
    if (!BudgetAccess::has_room(*account.budget, certain)) BudgetAccess::refuse(*account.budget);
  }
  const bool has_grown = static_cast<double>(account.growth) + more >= growth_between_looks;
  if (!has_grown && !account.is_overdrawn) return;
  const auto now = std::chrono::steady_clock::now();
  if (!has_grown && now < account.next_look) return;
  account.growth = 0;
  require_room_in_process(account, more);
  account.next_look = now + time_between_looks;
}

}  // namespace detail

void MemoryBudget::open(std::size_t limit, Extent extent) {
  if (detail::memory_account.budget != nullptr) return;
  detail::count_long_integers();
  detail::settle_account();
  limit_ = limit;
  extent_ = extent;
  detail::memory_account.budget = this;
  ++detail::reasons_to_watch;
}

void MemoryBudget::close() noexcept {
  --detail::reasons_to_watch;
  detail::memory_account.budget = nullptr;
}

}  // namespace exalin
