#pragma once
#include <exalin/context.hpp>

#include <cstddef>
#include <string_view>

// What a running call does to honour its Context.

namespace exalin::detail {

/// FLINT keeps some 300 KB of them for each thread, and frees them only when told to. `poll` calls
/// this, since every thread that does much work comes by there.
void free_spare_integers_at_thread_end();

/// Throws Interrupted or TimeLimitExceeded if the call should stop. Cheap, and safe on any thread.
/// With a checkpoint it saves first, or leaves both to the next `Step::reach`.
void poll(const Context& context);

/// Polls, and tells the caller's callback how far `phase` has come. Silent inside parallel work.
void report_progress(const Context& context, std::string_view phase, double fraction);

/// A copy for an inner call whose progress would only confuse the caller. That call saves no
/// state of its own either, and stays in this process.
[[nodiscard]] Context without_progress(const Context& context);
/// The same for an inner call that may save: all steps under way must be fit for that.
[[nodiscard]] Context saving_without_progress(const Context& context);

/// The memory that this process can hope to get: the machine's, or its container's.
[[nodiscard]] std::size_t machine_memory();

/// Throws MemoryLimitExceeded, naming `job` and the amount, unless `bytes` are within the limit.
/// The estimate is a double so that it cannot overflow.
void require_memory(const Context& context, double bytes, std::string_view job);

}  // namespace exalin::detail
