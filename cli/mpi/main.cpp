#include <fmt/format.h>

#include <csignal>
#include <cstdlib>
#include <new>

#include "../program.hpp"
#include "../signals.hpp"
#include "../status_line.hpp"

namespace exalin::cli {
namespace {

void serve_process_zero(cluster::MpiTransport& transport) {
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) cluster::MpiTransport::pass_on(signal);
  if (!ignores_hangup()) cluster::MpiTransport::pass_on(SIGHUP);
  try {
    cluster::serve(transport);
  } catch (const std::bad_alloc&) {
    transport.fail("the memory ran out");
  } catch (const std::exception& error) {
    transport.fail(error.what());
  }
}

void print_usage(const std::vector<cluster::Usage>& all) {
  for (std::size_t process = 0; process < all.size(); ++process) {
    const auto [sent, peak, seconds] = all[process];
    print_message(fmt::format("process {}: {} bytes sent, {} bytes of memory, {:.3f} s of CPU",
                              process, sent, peak, seconds));
  }
}

int run_process_zero(int count, char** arguments, cluster::MpiTransport& transport) {
  cluster::Cluster cluster(transport);
  const int status = run_program(count, arguments, cluster, Launch::by_mpi);
  const std::optional<std::vector<cluster::Usage>> usage = cluster.dismiss();
  if (!usage) transport.abort(status);
  if (std::getenv("EXALIN_MPI_USAGE") != nullptr) print_usage(*usage);
  return status;
}

}  // namespace
}  // namespace exalin::cli

int main(int count, char** arguments) {
  exalin::cluster::MpiTransport transport;
  int status = 0;
  if (transport.process() == 0) {
    status = exalin::cli::run_process_zero(count, arguments, transport);
  } else {
    exalin::cli::serve_process_zero(transport);
  }
  transport.finish();
  return status;
}
