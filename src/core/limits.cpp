#include "core/limits.hpp"

#include <exalin/error.hpp>

#include <flint/flint.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "core/machine.hpp"
#include "core/memory_account.hpp"
#include "core/parallel.hpp"
#include "core/stop.hpp"

namespace exalin::detail {
namespace {

std::size_t find_machine_memory() {
  const std::size_t bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) *
                            static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return std::min({bytes, own_control_groups().memory_bytes.value_or(bytes),
                   address_space_cap().value_or(bytes)});
}

Checkpoint* any_checkpoint(const Context& context) {
  return context.checkpoint != nullptr ? context.checkpoint : context.outer_checkpoint;
}

void check_memory_or_save(const Context& context) {
  try {
    require_room(0);
  } catch (const MemoryLimitExceeded&) {
    if (Checkpoint* const checkpoint = any_checkpoint(context)) save_between_states(*checkpoint);
    throw;
  }
}

struct FlintCacheOwner {
  ~FlintCacheOwner() {
#if FLINT_USES_TLS
    flint_cleanup();
#endif
  }
};

}  // namespace

void free_spare_integers_at_thread_end() { thread_local const FlintCacheOwner owner; }

void throw_stop(Stop stop, std::string_view sequel) {
  if (stop == Stop::out_of_time) {
    throw TimeLimitExceeded(fmt::format("the time limit was reached{}", sequel));
  }
  throw Interrupted(
      fmt::format("{}{}", stop == Stop::requested ? "stopped" : "interrupted", sequel));
}

void poll(const Context& context) {
  free_spare_integers_at_thread_end();
  if (memory_account.needs_check || memory_account.is_overdrawn) check_memory_or_save(context);
  const Stop stop = StopConditions(context).due();
  if (stop == Stop::none) return;
  Checkpoint* const checkpoint = any_checkpoint(context);
  if (checkpoint == nullptr) throw_stop(stop);
  stop_between_states(*checkpoint, stop);
}

void report_progress(const Context& context, std::string_view phase, double fraction) {
  poll(context);
  if (context.progress && !inside_parallel_work()) context.progress({phase, fraction});
}

Context without_progress(const Context& context) {
  Context quiet = context;
  quiet.progress = nullptr;
  quiet.checkpoint = nullptr;
  quiet.outer_checkpoint = any_checkpoint(context);
  quiet.stays_in_process = true;
  return quiet;
}

Context saving_without_progress(const Context& context) {
  Context quiet = without_progress(context);
  quiet.checkpoint = context.checkpoint;
  return quiet;
}

std::size_t machine_memory() {
  static const std::size_t bytes = find_machine_memory();
  return bytes;
}

void require_memory(const Context& context, double bytes, std::string_view job) {
  // A host may lower its limit at any time. Only large jobs can afford the system call.
  std::size_t most = machine_memory();
  if (bytes >= 0x1p24) most = std::min(most, address_space_cap().value_or(most));
  const bool is_set = context.memory_limit != 0 && context.memory_limit < most;
  const auto limit = static_cast<double>(is_set ? context.memory_limit : most);
  if (bytes <= limit) return;
  if (Checkpoint* const checkpoint = any_checkpoint(context)) save_between_states(*checkpoint);
  throw MemoryLimitExceeded(
      fmt::format("{} needs about {} of memory, but {} {}", job, describe_bytes(bytes),
                  is_set ? "the limit is" : "this machine has", describe_bytes(limit)));
}

}  // namespace exalin::detail
