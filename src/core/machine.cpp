#include "core/machine.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>

namespace exalin::detail {
namespace {

template <class Number>
void lower_to(std::optional<Number>& limit, Number value) {
  limit = std::min(limit.value_or(value), value);
}

// "No limit" is "max" in version 2, and -1 or a vast number in version 1.

void read_memory_limit(const std::string& file, ControlGroupLimits& limits) {
  if (std::size_t bytes = 0; std::ifstream(file) >> bytes) lower_to(limits.memory_bytes, bytes);
}

void note_quota(double quota, double period, ControlGroupLimits& limits) {
  if (quota <= 0 || period <= 0) return;
  lower_to(limits.processors, static_cast<unsigned>(std::min(std::ceil(quota / period), 1e6)));
}

void read_group(const std::string& folder, const std::string& controllers,
                ControlGroupLimits& limits) {
  const auto controls = [&](const std::string& name) {
    return (',' + controllers + ',').find(',' + name + ',') != std::string::npos;
  };
  double quota = 0;
  double period = 0;
  if (controllers.empty()) {
    read_memory_limit(folder + "/memory.max", limits);
    std::ifstream(folder + "/cpu.max") >> quota >> period;
  }
  if (controls("memory")) read_memory_limit(folder + "/memory.limit_in_bytes", limits);
  if (controls("cpu") && std::ifstream(folder + "/cpu.cfs_quota_us") >> quota && quota > 0) {
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  note_quota(quota, period, limits);
}

}  // namespace

ControlGroupLimits read_control_groups(const std::string& membership, const std::string& mount) {
  ControlGroupLimits limits;
  std::ifstream lines(membership);
  std::string number;
  std::string controllers;
  std::string path;
  while (std::getline(lines, number, ':') && std::getline(lines, controllers, ':') &&
         std::getline(lines, path)) {
    // The group lies outside the part of the tree that this process sees.
    if (path.starts_with("/..")) continue;
    if (path == "/") path.clear();
    // A container may show its own group at the top, under none of these names.
    while (true) {
      read_group(fmt::format("{}/{}{}", mount, controllers, path), controllers, limits);
      const std::size_t slash = path.rfind('/');
      if (slash == std::string::npos) break;
      path.resize(slash);
    }
  }
  return limits;
}

const ControlGroupLimits& own_control_groups() {
  static const ControlGroupLimits limits =
      read_control_groups("/proc/self/cgroup", "/sys/fs/cgroup");
  return limits;
}

std::optional<std::size_t> address_space_cap() {
  std::optional<std::size_t> cap;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      lower_to(cap, static_cast<std::size_t>(limit.rlim_cur));
    }
  }
  return cap;
}

ProcessSize process_size() {
  const int descriptor = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return {};
  std::array<char, 128> text{};
  const bool is_read = read(descriptor, text.data(), text.size() - 1) > 0;
  close(descriptor);
  if (!is_read) return {};
  char* next = text.data();
  const auto next_bytes = [&]() -> std::size_t {
    return std::strtoull(next, &next, 10) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  };
  const std::size_t addresses = next_bytes();
  const std::size_t resident = next_bytes();
  return {addresses, resident - std::min(resident, next_bytes())};
}

std::string describe_bytes(double bytes) {
  constexpr std::array units{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB"};
  std::size_t unit = 0;
  for (; bytes >= 1000 && unit + 1 < units.size(); ++unit) bytes /= 1024;
  return fmt::format("{:.3g} {}", bytes, units[unit]);
}

}  // namespace exalin::detail
