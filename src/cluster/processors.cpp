#include "cluster/processors.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

namespace exalin::detail {
namespace {

// Open MPI sets this for the processes that it has bound.
constexpr const char* bound_mark = "OMPI_MCA_orte_bound_at_launch";

// mpirun hands its options on as variables.
bool is_binding_asked_for() {
  constexpr std::array options{"hwloc_base_binding_policy", "hwloc_base_bind_to_core",
                               "hwloc_base_bind_to_socket", "hwloc_base_cpu_list",
                               "hwloc_base_cpu_set",        "hwloc_base_slot_list",
                               "rmaps_base_cpus_per_proc",  "rmaps_base_cpus_per_rank",
                               "rmaps_rank_file_path",      "orte_rankfile"};
  const auto value_of = [](const char* option) {
    const char* const value = std::getenv(fmt::format("OMPI_MCA_{}", option).c_str());
    return std::string(value != nullptr ? value : "");
  };
  std::string mapping = value_of("rmaps_base_mapping_policy");
  for (char& c : mapping) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return mapping.find("pe=") != std::string::npos ||
         std::ranges::any_of(options,
                             [&](const char* option) { return !value_of(option).empty(); });
}

// What follows the prefix in the first such entry of a file that describes the process.
std::optional<std::string> process_entry(pid_t process, const char* file, char separator,
                                         std::string_view prefix) {
  std::ifstream entries(fmt::format("/proc/{}/{}", process, file));
  for (std::string entry; std::getline(entries, entry, separator);) {
    if (entry.starts_with(prefix)) return entry.substr(prefix.size());
  }
  return std::nullopt;
}

// mpirun, or its daemon on this machine. Scripts between it and this process have the mark too.
pid_t launcher() {
  pid_t process = getppid();
  while (process_entry(process, "environ", '\0', bound_mark)) {
    process = std::stoi(process_entry(process, "status", '\n', "PPid:").value_or("0"));
  }
  return process;
}

std::optional<Processors> processors_of(pid_t process) {
  cpu_set_t set;
  if (sched_getaffinity(process, sizeof set, &set) != 0) return std::nullopt;
  Processors processors;
  for (std::size_t k = 0; k < processors.size(); ++k) processors[k] = CPU_ISSET(k, &set);
  return processors;
}

}  // namespace

Processors own_processors() {
  if (const std::optional<Processors> own = processors_of(0)) return *own;
  return ~(~Processors() << std::thread::hardware_concurrency());
}

void bind_to(const Processors& processors) {
  cpu_set_t set;
  CPU_ZERO(&set);
  for (std::size_t k = 0; k < processors.size(); ++k) {
    if (processors[k]) CPU_SET(k, &set);
  }
  sched_setaffinity(0, sizeof set, &set);
}

std::optional<Processors> processors_behind_default_binding() {
  if (std::getenv(bound_mark) == nullptr || is_binding_asked_for()) return std::nullopt;
  return processors_of(launcher());
}

unsigned fair_threads(std::span<const Processors> allowed, std::size_t process) {
  std::vector<unsigned> counts(allowed.size());
  for (std::size_t k = 0; k < Processors().size(); ++k) {
    std::optional<std::size_t> poorest;
    for (std::size_t other = 0; other < allowed.size(); ++other) {
      if (allowed[other][k] && (!poorest || counts[other] < counts[*poorest])) poorest = other;
    }
    if (poorest) ++counts[*poorest];
  }
  return std::max(1U, counts[process]);
}

}  // namespace exalin::detail
