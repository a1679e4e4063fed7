#include <exalin/build_info.hpp>

#include <fmt/format.h>

#include "commands.hpp"

// The manual page and the completions, made from the table of commands so that they stay true.

namespace exalin::cli {
namespace {

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    escaped += c == '-' ? "\\-" : c == '\'' ? "\\(aq" : c == '^' ? "\\(ha" : std::string(1, c);
  }
  return "\\&" + escaped;
}

std::string roff_options(std::span<const Option> options) {
  std::string text;
  for (const Option& option : options) {
    text += fmt::format(".TP\n\\fB{}{}\\fR \\fI{}\\fR\n{}\n", roff(option.name),
                        option.alias.empty() ? "" : ", " + roff(option.alias), roff(option.value),
                        roff(option.help));
  }
  return text;
}

constexpr std::string_view manual_start = R"(.SH NAME
exalin \- exact linear algebra over finite fields, Z/n, the integers and the rationals
.SH SYNOPSIS
.B exalin
.I COMMAND
[\fIOPTIONS\fR] \fIFILE\fR...
.SH DESCRIPTION
A file may be \- for standard input. Its format and ring are detected, and so is whether to work
sparsely. Results go to standard output: on a terminal aligned and shortened, elsewhere complete and
in a form that exalin reads back. Progress and notes go to standard error.
.PP
Vectors are rows, and positions count from 1. Every answer is proved, unless an option asks for less.
.SH COMMANDS
)";

constexpr std::string_view manual_end = R"(.SH ENVIRONMENT
.TP
.B EXALIN_WITHOUT
Extensions not to use, separated by commas: avx512, gfni, vnni, dotprod.
.TP
.B EXALIN_ISA
portable, avx2, avx512 or neon: caps the kernels that are chosen for the processor.
.SH EXIT STATUS
.TP
0
Done.
.TP
1
There is no such answer: the matrix is singular, or the system has no solution.
.TP
2
Bad input or usage.
.TP
3
A limit was reached, or writing failed.
.TP
130
Interrupted.
.TP
143
Stopped by SIGTERM; with \-\-checkpoint, after saving.)";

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

}  // namespace

Report run_manual(Session& session) {
  expect_text(session.settings);
  std::string page =
      fmt::format(".TH EXALIN 1 \"\" \"exalin {}\"\n{}", build_info().version, manual_start);
  for (const Command& command : all_commands()) {
    page += fmt::format(".SS {} {}\n{}.\n", roff(command.name), join(command.operands, " ", roff),
                        roff(command.summary));
    page += roff_options(command.options);
    page += fmt::format(".PP\nExample: \\fBexalin {}\\fR\n", roff(command.example));
  }
  page += ".SH OPTIONS OF EVERY COMMAND\n" + roff_options(common_options());
  Report report;
  report.add_line(page.append(manual_end));
  return report;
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

}  // namespace exalin::cli
