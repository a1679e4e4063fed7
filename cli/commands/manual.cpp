#include <exalin/build_info.hpp>

#include <fmt/format.h>

#include "command.hpp"

// The page is made from the list of commands, so that it stays true.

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
Instruction sets and extensions not to use, separated by commas: avx2, avx512, gfni, vnni, neon, dotprod.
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

const ListedCommand manual_command({
    .place = 300,
    .name = "manual",
    .operands = {},
    .summary = "The manual page",
    .example = "manual | man -l -",
    .run = run_manual,
});

}  // namespace
}  // namespace exalin::cli
