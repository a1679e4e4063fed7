#pragma once
#include <bitset>
#include <cstddef>
#include <optional>
#include <span>

// Which processors the processes of a job have on one machine.

namespace exalin::detail {

using Processors = std::bitset<1024>;

/// Those that this thread may run on.
[[nodiscard]] Processors own_processors();
/// For this thread, and those that it starts. A refusal leaves it as it is.
void bind_to(const Processors& processors);

/// Those that the job was given, if mpirun has bound this process without being asked to. Its
/// default suits programs without threads: one core each, for up to two processes.
[[nodiscard]] std::optional<Processors> processors_behind_default_binding();

/// Deals each processor to one of the processes that may run on it. Returns how many `process`
/// gets, but at least 1.
[[nodiscard]] unsigned fair_threads(std::span<const Processors> allowed, std::size_t process);

}  // namespace exalin::detail
