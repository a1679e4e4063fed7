#pragma once
#include <cstddef>
#include <optional>
#include <string>

// What the system allows this process, and what the process holds.

namespace exalin::detail {

struct ControlGroupLimits {
  std::optional<std::size_t> memory_bytes;
  /// The quota of processor time, rounded up.
  std::optional<unsigned> processors;
};

/// The tightest limits of the groups that `membership` lists and of all groups above them, in
/// version 1 or 2 of Linux's control groups.
[[nodiscard]] ControlGroupLimits read_control_groups(const std::string& membership,
                                                     const std::string& mount);
/// Those of this process, as they were at the first call.
[[nodiscard]] const ControlGroupLimits& own_control_groups();

/// That of `ulimit -v` or `ulimit -d`. A host may change it at any time.
[[nodiscard]] std::optional<std::size_t> address_space_cap();

struct ProcessSize {
  std::size_t addresses = 0;
  /// Without the pages of files, which the system can drop.
  std::size_t resident_data = 0;
};

/// Zeros where the system does not tell. It allocates nothing.
[[nodiscard]] ProcessSize process_size();

/// Like "1.5 GiB".
[[nodiscard]] std::string describe_bytes(double bytes);

}  // namespace exalin::detail
