#pragma once
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// The commands and their arguments, free of the library's types: the parser is slow to compile,
// and should not be rebuilt when a header of the library changes.

namespace exalin::cli {

class Report;
class Session;

/// A mistake in the arguments.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// There is no such answer: the matrix is singular, or the system has no solution.
class NoAnswer : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Option {
  std::string_view name;   ///< Like "--prime".
  std::string_view value;  ///< What the help calls its value; empty for a flag.
  std::string_view help;
  std::string_view alias = {};  ///< A short name, or the one that the library has for it.
};

struct Command {
  int place;  ///< In the help, the manual and the completions, which list the lowest first.
  std::string_view name;
  std::vector<std::string_view> operands;  ///< "[A]" is optional; "A..." repeats.
  std::string_view summary;
  std::string_view example;
  std::vector<Option> options = {};
  Report (*run)(Session& session);
  std::string_view function = {};   ///< In C++ and Python. The command answers to that name too.
  bool uses_all_processes = false;  ///< Under exalin-mpi.
};

struct Settings {
  const Command* command = nullptr;
  std::vector<std::string> operands;
  std::map<std::string_view, std::string> options;  ///< Those given, by name.

  [[nodiscard]] bool has(std::string_view option) const { return options.contains(option); }
  [[nodiscard]] std::optional<std::string> value(std::string_view option) const {
    return has(option) ? std::optional(options.at(option)) : std::nullopt;
  }
};

[[nodiscard]] std::span<const Command> all_commands();
[[nodiscard]] std::span<const Option> common_options();

/// Nothing if the arguments asked for help or the version, which has then been printed.
[[nodiscard]] std::optional<Settings> parse_arguments(int count, const char* const* arguments,
                                                      const std::string& version);

}  // namespace exalin::cli
