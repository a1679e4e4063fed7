#include "command.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace exalin::cli {
namespace {

// Within a function, so that it exists before the constant of any command.
std::vector<Command>& command_list() {
  static std::vector<Command> list;
  return list;
}

}  // namespace

ListedCommand::ListedCommand(Command command) {
  std::vector<Command>& list = command_list();
  const auto later = std::ranges::upper_bound(list, command.place, {}, &Command::place);
  list.insert(later, std::move(command));
}

std::span<const Command> all_commands() { return command_list(); }

std::vector<std::string_view> format_names() {
  std::vector<std::string_view> names;
  for (const Format format : all_formats()) names.push_back(format_name(format));
  return names;
}

std::span<const Option> common_options() {
  static const std::string formats = join(format_names(), ", ", std::identity());
  static const std::vector<Option> options{
      {"--ring", "R", "ZZ, QQ, GF(9), GF(3^2), Z/8; by default the file's own"},
      {"--from", "F", "The format of the input; by default detected"},
      {"--numbers", "", "Bare integers are element numbers of --ring, not residues"},
      {"--decimal", "MARK", "The decimal mark in tables: . or ,"},
      {"--pick", "N[,N]", "Which of a file's matrices to take, from 1"},
      {"--to", "F", formats},
      {"--output", "FILE", "Write there, in the format of its extension", "-o"},
      {"--json", "", "Print one JSON object"},
      {"--dense", "", "Store all entries; by default chosen from the data"},
      {"--sparse", "", "Store the nonzero entries only"},
      {"--threads", "N", "By default one for each processor"},
      {"--seed", "N", "For all random choices; by default 0"},
      {"--memory", "SIZE", "Refuse a job that needs more, like 4G", "--memory-limit"},
      {"--time-limit", "SECONDS", "Give up after this time"},
      {"--quiet", "", "No progress and no notes"},
  };
  return options;
}

}  // namespace exalin::cli
