#include "program.hpp"

#include <exalin/build_info.hpp>
#include <exalin/memory_budget.hpp>

#include <fmt/format.h>

#include <ios>
#include <new>

#include "destination.hpp"
#include "report.hpp"
#include "session.hpp"
#include "signals.hpp"

namespace exalin::cli {
namespace {

void note_idle_processes(Session& session) {
  const Command& command = *session.settings.command;
  if (session.cluster.processes() == 1 || command.uses_all_processes) return;
  session.status.note(fmt::format("{} runs mostly on one process", command.name));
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
  const MemoryBudget budget(session.context, MemoryBudget::Extent::process);
  Destination destination(session);
  note_idle_processes(session);
  Report report = run_command(session);
  report.seconds = session.seconds();
  session.stop_saving();
  destination.deliver(report);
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
