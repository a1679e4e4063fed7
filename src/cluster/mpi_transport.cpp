#include <exalin/cluster.hpp>

#include <fmt/format.h>
#include <mpi.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <thread>

#include "cluster/processors.hpp"

// All that the project needs of MPI: messages between two processes.

namespace exalin::cluster {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

// A notice goes to process 0 at any time. It is a signal's number, or 0 and an error's message.
enum Tag : int { data_tag, notice_tag };

// MPI counts in int. Small parts also show that a long message is on its way.
constexpr std::size_t part_bytes = std::size_t{4} << 20;
// After this time without a finished part, waiting leaves the processor to others.
constexpr auto busy_time = 2ms;
constexpr auto longest_sleep = 2ms;
// Process 0 may be too deep in its own work to notice a failure.
constexpr auto failure_patience = 10s;
constexpr int failure_status = 3;

std::atomic<int> signal_to_pass = 0;

void send_notice(const std::string& notice) {
  MPI_Send(notice.data(), static_cast<int>(notice.size()), MPI_CHAR, 0, notice_tag, MPI_COMM_WORLD);
}

std::vector<detail::Processors> processors_of_all(MPI_Comm machine) {
  int neighbours = 1;
  MPI_Comm_size(machine, &neighbours);
  const detail::Processors own = detail::own_processors();
  std::vector<detail::Processors> all(static_cast<std::size_t>(neighbours));
  MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, machine);
  return all;
}

// Returns the threads for this process. None may have started yet, as they inherit the binding.
unsigned take_share_of_machine() {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  detail::Processors used;
  for (const detail::Processors& one : processors_of_all(machine)) used |= one;
  // A binding that leaves nothing idle stays, as it keeps a process near its memory.
  const std::optional<detail::Processors> given = detail::processors_behind_default_binding();
  if (given && *given != used) detail::bind_to(*given);
  int place = 0;
  MPI_Comm_rank(machine, &place);
  const unsigned threads =
      detail::fair_threads(processors_of_all(machine), static_cast<std::size_t>(place));
  MPI_Comm_free(&machine);
  return threads;
}

}  // namespace

MpiTransport::MpiTransport() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  int number = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &number);
  process_ = static_cast<std::size_t>(number);
  MPI_Comm_size(MPI_COMM_WORLD, &number);
  processes_ = static_cast<std::size_t>(number);
  default_threads_ = take_share_of_machine();
}

void MpiTransport::exchange(std::span<const Send> sends, std::span<const Receive> receives) {
  std::vector<MPI_Request> requests;
  const auto start = [&](const auto& messages, const auto& start_part) {
    for (const auto& [other, bytes] : messages) {
      for (std::size_t first = 0; first < bytes.size(); first += part_bytes) {
        start_part(&bytes[first], static_cast<int>(std::min(part_bytes, bytes.size() - first)),
                   MPI_BYTE, static_cast<int>(other), data_tag, MPI_COMM_WORLD,
                   &requests.emplace_back());
      }
    }
  };
  start(receives, MPI_Irecv);
  start(sends, MPI_Isend);

  // MPI's own waiting would keep a processor busy, and be deaf to notices.
  Clock::time_point last_news = Clock::now();
  for (std::size_t next = 0; next < requests.size();) {
    int is_done = 0;
    MPI_Test(&requests[next], &is_done, MPI_STATUS_IGNORE);
    if (is_done != 0) {
      ++next;
      last_news = Clock::now();
    } else if (const Clock::duration waited = Clock::now() - last_news; waited < busy_time) {
      sched_yield();
    } else {
      poll();
      std::this_thread::sleep_for(std::min<Clock::duration>(waited / 64, longest_sleep));
    }
  }
  poll();
}

void MpiTransport::poll() {
  if (process_ != 0) {
    if (const int signal = signal_to_pass.exchange(0)) send_notice({static_cast<char>(signal)});
    return;
  }
  if (failure_.empty()) {
    int has_notice = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, notice_tag, MPI_COMM_WORLD, &has_notice, &status);
    if (has_notice == 0) return;
    int length = 0;
    MPI_Get_count(&status, MPI_CHAR, &length);
    std::string notice(static_cast<std::size_t>(length), '\0');
    MPI_Recv(notice.data(), length, MPI_CHAR, status.MPI_SOURCE, notice_tag, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    if (notice[0] != 0) return static_cast<void>(std::raise(notice[0]));
    failure_ = notice.substr(1);
  }
  throw LimitExceeded(failure_);
}

void MpiTransport::pass_on(int signal) {
  std::signal(signal, [](int number) { signal_to_pass = number; });
}

void MpiTransport::fail(const std::string& message) {
  const std::string text = fmt::format("process {}: {:.1000}", process_, message);
  send_notice('\0' + text);
  for (const auto end = Clock::now() + failure_patience; Clock::now() < end;) {
    int unused = 0;
    MPI_Iprobe(0, notice_tag, MPI_COMM_WORLD, &unused, MPI_STATUS_IGNORE);  // Lets MPI work.
    std::this_thread::sleep_for(longest_sleep);
  }
  fmt::print(stderr, "exalin: {}\n", text);
  abort(failure_status);
}

void MpiTransport::finish() { MPI_Finalize(); }

void MpiTransport::abort(int status) {
  MPI_Abort(MPI_COMM_WORLD, status);
  _exit(status);
}

}  // namespace exalin::cluster
