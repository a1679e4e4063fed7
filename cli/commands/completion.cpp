#include <fmt/format.h>

#include <functional>

#include "command.hpp"

// The scripts are made from the list of commands, so that they stay true.

namespace exalin::cli {
namespace {

constexpr std::string_view ring_words = R"(ZZ QQ GF\\(2\\) GF\\(3\\) Z/4)";

std::string option_words(std::span<const Option> options) {
  return join(options, " ", [](const Option& option) { return option.name; });
}

std::string bash_completion() {
  std::string cases;
  for (const Command& command : all_commands()) {
    if (command.options.empty()) continue;
    cases +=
        fmt::format("        {}) words+=' {}' ;;\n", command.name, option_words(command.options));
  }
  return fmt::format(R"sh(_exalin() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  case ${{COMP_WORDS[COMP_CWORD - 1]}},$COMP_CWORD,$word in
    --from,* | --to,*) words='{}' ;;
    --ring,*) words='{}' ;;
    completion,2,*) words='bash fish zsh' ;;
    *,*,-*)
      words='--help {}'
      case ${{COMP_WORDS[1]}} in
{}      esac
      ;;
    *,1,*) words='{}' ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _exalin exalin)sh",
                     join(format_names(), " ", std::identity()), ring_words,
                     option_words(common_options()), cases,
                     join(all_commands(), " ", [](const Command& each) { return each.name; }));
}

std::string fish_completion() {
  std::string text;
  const auto add_options = [&](std::string_view condition, std::span<const Option> options) {
    for (const Option& option : options) {
      const bool names_format = option.name == "--from" || option.name == "--to";
      text += fmt::format(
          "complete -c exalin{} -l {}{} -d '{}'\n", condition, option.name.substr(2),
          names_format           ? " -xa '" + join(format_names(), " ", std::identity()) + '\''
          : option.value.empty() ? ""
                                 : " -r",
          join(option.help, "",
               [](char c) { return c == '\'' ? std::string("\\'") : std::string(1, c); }));
    }
  };
  add_options("", common_options());
  for (const Command& command : all_commands()) {
    text += fmt::format("complete -c exalin -n __fish_use_subcommand -fa {}\n", command.name);
    add_options(fmt::format(" -n '__fish_seen_subcommand_from {}'", command.name), command.options);
  }
  text.pop_back();
  return text;
}

Report run_completion(Session& session) {
  expect_text(session.settings);
  const std::string& shell = session.settings.operands[0];
  if (shell != "bash" && shell != "zsh" && shell != "fish") {
    throw UsageError(fmt::format("the shells are bash, fish and zsh, not \"{:.40}\"", shell));
  }
  Report report;
  if (shell == "zsh") report.add_line("autoload -Uz bashcompinit && bashcompinit");
  report.add_line(shell == "fish" ? fish_completion() : bash_completion());
  return report;
}

const ListedCommand completion_command({
    .place = 290,
    .name = "completion",
    .operands = {"SHELL"},
    .summary = "A script that completes commands in bash, fish or zsh",
    .example = "completion bash",
    .run = run_completion,
});

}  // namespace
}  // namespace exalin::cli
