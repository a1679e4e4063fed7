#include "program.hpp"

#include <exalin/build_info.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ios>
#include <new>

#include "report.hpp"
#include "session.hpp"
#include "signals.hpp"

namespace exalin::cli {
namespace {

std::optional<Format> output_format(const Settings& settings, const std::string& path) {
  if (const auto name = settings.value("--to")) return parse_format_option(*name);
  // A table under such a name would mislead.
  for (const std::string_view extension :
       {".xlsx", ".xls", ".ods", ".npz", ".zip", ".bz2", ".xz"}) {
    if (!path.ends_with(extension)) continue;
    throw UsageError(
        fmt::format("{} stands for no format that exalin writes; name one with --to", extension));
  }
  return format_of_path(path);
}

void print_report(const Report& report, OutputFile& file, std::optional<Format> format,
                  const Session& session) {
  if (session.settings.has("--json")) {
    report.print_json(file.stream(), session.context);
  } else if (session.prints_to_terminal()) {
    report.print_for_terminal(file.stream());
  } else {
    report.print_plain(file.stream(), format, session.context);
  }
  file.commit();
}

void note_idle_processes(Session& session) {
  constexpr std::array<std::string_view, 7> shared{"mul", "rank",  "echelon", "kernel",
                                                   "det", "solve", "divisors"};
  const std::string_view name = session.settings.command->name;
  if (session.cluster.processes() == 1 || std::ranges::count(shared, name) != 0) return;
  session.status.note(fmt::format("{} runs mostly on one process", name));
}

// True if the report had a distributed matrix, which has now been written.
bool write_distributed(Report& report, OutputFile& file, const Context& context) {
  const std::optional<cluster::DistributedMatrix> matrix = report.take_distributed();
  if (!matrix) return false;
  write_cmat(file.stream(), *matrix, context);
  file.commit();
  return true;
}

void deliver(Report& report, std::optional<OutputFile>& file, std::optional<Format> format,
             Session& session) {
  const bool is_cmat = format == Format::cmat;
  if (file && !(is_cmat && write_distributed(report, *file, session.context))) {
    report.collect(session.context);
    const std::optional<AnyMatrix> matrix = report.take_matrix();
    if (!matrix) return print_report(report, *file, format, session);
    write_matrix(file->stream(), *matrix, {format}, session.context);
    file->commit();
  }
  session.status.give_way_to_result();
  OutputFile out = OutputFile::standard_output();
  if (is_cmat && !report.has_further_matrices() && write_distributed(report, out, session.context))
    return;
  report.collect(session.context);
  print_report(report, out, file ? std::nullopt : format, session);
}

Report run_command(Session& session) {
  try {
    return session.settings.command->run(session);
  } catch (const NoAnswer&) {
    session.checkpointing.remove();
    throw;
  }
}

void run(Session& session) {
  const Settings& settings = session.settings;
  const std::string path = settings.value("--output").value_or("-");
  std::optional<Format> format = output_format(settings, path);
  if (settings.has("--json") && path == "-" && format.value_or(Format::json) != Format::json) {
    throw UsageError("--json prints matrices as JSON; with it, --to needs -o");
  }
  const bool is_binary = format == Format::cmat || format == Format::cmeataxe ||
                         format == Format::meataxe64 || format == Format::npy;
  if (is_binary && path == "-" && session.has_terminal()) {
    throw UsageError("a binary format would garble the terminal; add -o FILE");
  }
  // Opened first, so that a wrong path does not waste a long run.
  std::optional<OutputFile> file;
  if (path != "-") file.emplace(path);

  note_idle_processes(session);
  Report report = run_command(session);
  report.add_json("seconds", fmt::format("{:.6f}", session.seconds()));
  session.stop_saving();
  deliver(report, file, format ? format : report.default_format, session);
  session.checkpointing.remove();
}

int fail(ExitStatus status, std::string_view message) {
  print_message(message);
  return status;
}

}  // namespace

int run_program(int count, const char* const* arguments, cluster::Cluster& cluster, Launch launch) {
  std::ios::sync_with_stdio(false);
  install_signal_handlers();
  try {
    const std::optional<Settings> settings =
        parse_arguments(count, arguments, build_info().version);
    if (!settings) return done;
    Session session(*settings, cluster, launch);
    run(session);
    return done;
  } catch (const NoAnswer& error) {
    return fail(no_answer, error.what());
  } catch (const Interrupted& error) {
    return fail(status_of_interruption(), error.what());
  } catch (const LimitExceeded& error) {
    return fail(limit_reached, error.what());
  } catch (const WriteError& error) {
    return fail(limit_reached, error.what());
  } catch (const std::bad_alloc&) {
    return fail(limit_reached, "the memory ran out");
  } catch (const std::length_error&) {
    return fail(limit_reached, "the job is too large for any memory");
  } catch (const std::exception& error) {
    // Ctrl-C also ends the program before this one in a pipe, and so cuts the input short.
    return interruption_flag() ? fail(interrupted, "interrupted") : fail(bad_input, error.what());
  }
}

}  // namespace exalin::cli
