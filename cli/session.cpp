#include "session.hpp"

#include <exalin/any_operations.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <limits>

#include "command.hpp"
#include "option_values.hpp"
#include "signals.hpp"
#include "suggestions.hpp"

namespace exalin::cli {
namespace {

constexpr std::uint64_t most_threads = 4096;
constexpr double most_seconds = 1e8;

std::string shown_name(const std::string& path) { return path == "-" ? "standard input" : path; }

Ring parse_ring_option(const std::string& name) {
  try {
    return Ring::parse(name);
  } catch (const InvalidArgument& error) {
    throw UsageError(error.what() + suggest_ring(name));
  }
}

}  // namespace

Format parse_format_option(const std::string& name) {
  try {
    return parse_format(name);
  } catch (const InvalidArgument& error) {
    const std::string hint = suggest_name(name, format_names());
    throw UsageError(hint.empty() ? error.what()
                                  : fmt::format("\"{:.40}\" is not a format{}", name, hint));
  }
}

Session::Session(const Settings& given, cluster::Cluster& processes, Launch how)
    : settings(given),
      status(given.has("--quiet")),
      cluster(processes),
      launch(how),
      checkpointing(given) {
  if (const auto text = settings.value("--threads")) {
    context.threads = static_cast<unsigned>(parse_count(*text, "--threads", 0, most_threads));
  }
  if (const auto text = settings.value("--seed")) {
    context.seed = parse_count(*text, "--seed", 0, std::numeric_limits<std::uint64_t>::max());
  }
  if (const auto text = settings.value("--memory")) {
    context.memory_limit = parse_bytes(*text, "--memory");
  }
  if (const auto text = settings.value("--time-limit")) {
    const std::chrono::duration<double> limit(parse_real(*text, "--time-limit", most_seconds));
    context.deadline = start_ + std::chrono::duration_cast<std::chrono::nanoseconds>(limit);
    enforce_time_limit(limit.count());
  }
  context.cancel = &interruption_flag();
  context.progress = [this](const Progress& progress) { watch(progress); };
  cluster.join(context);
  if (launch == Launch::by_mpi) cluster.share_work(context);

  if (const auto text = settings.value("--ring")) read_options.ring = parse_ring_option(*text);
  if (const auto text = settings.value("--from")) read_options.format = parse_format_option(*text);
  if (const auto text = settings.value("--decimal")) {
    if (text != "." && text != ",") throw UsageError("--decimal needs . or ,");
    read_options.decimal_mark = text->front();
  }
  read_options.element_numbers = settings.has("--numbers");
  if (read_options.element_numbers && !(read_options.ring && read_options.ring->is_finite())) {
    throw UsageError("--numbers needs a finite --ring");
  }
  if (settings.has("--dense") && settings.has("--sparse")) {
    throw UsageError("--dense and --sparse exclude each other");
  }
  if (std::count(settings.operands.begin(), settings.operands.end(), "-") > 1) {
    throw UsageError("only one file can be standard input");
  }
}

void Session::watch(const Progress& progress) {
  status.show(progress);
  if (context.checkpoint != nullptr) context.checkpoint->poll();
  if (launch == Launch::plain) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_poll_) return;
  next_poll_ = now + std::chrono::milliseconds(50);
  cluster.poll();
}

void Session::note_input(std::size_t operand, const std::function<std::string()>& fingerprint) {
  start_ = std::chrono::steady_clock::now();
  if (!checkpointing.is_wanted()) return;
  context.checkpoint = checkpointing.add_input(operand, fingerprint());
  if (context.checkpoint == nullptr) return;
  cluster.join(context);
  if (!context.checkpoint->is_resuming()) return;
  status.note("resuming from the checkpoint in " + *settings.value("--checkpoint"));
  if (cluster::Cluster::can_resume(*context.checkpoint)) cluster.share_work(context);
}

void Session::stop_saving() {
  if (std::exchange(context.checkpoint, nullptr) == nullptr) return;
  context.cancel = nullptr;
  context.deadline.reset();
}

// "--pick 2" is for each file that holds several matrices; "--pick 2,1" has a position for each.
std::size_t Session::picked_position(std::size_t operand, std::size_t count) const {
  const std::string name = shown_name(settings.operands[operand]);
  std::optional<std::string> text = settings.value("--pick");
  if (!text) {
    if (count == 1) return 0;
    throw UsageError(fmt::format("{} holds {} matrices; choose one with --pick", name, count));
  }
  const std::size_t comma = text->find(',');
  if (settings.operands.size() == 2 && comma != std::string::npos) {
    text = operand == 0 ? text->substr(0, comma) : text->substr(comma + 1);
  } else if (settings.operands.size() == 2 && count == 1) {
    return 0;
  }
  return parse_count(*text, "--pick for " + name, 1, count) - 1;
}

void Session::allow_sparse() {
  if (settings.has("--dense")) return;
  read_options.storage = settings.has("--sparse") ? Storage::sparse : Storage::automatic;
}

MatrixFile Session::read_whole_file(std::size_t operand) {
  if (operand == 0 && settings.has("--sparse") && read_options.storage == Storage::dense) {
    status.note(fmt::format("{} has no sparse method for this job", settings.command->name));
  }
  const std::string& path = settings.operands[operand];
  MatrixFile file = path == "-" ? read_matrices(std::cin, shown_name(path), read_options, context)
                                : read_matrices(path, read_options, context);
  for (const std::string& note : file.notes) status.note(shown_name(path) + ": " + note);
  start_ = std::chrono::steady_clock::now();
  return file;
}

std::vector<AnyMatrix> Session::read_all(std::size_t operand) {
  return (settings.has("--pick") ? read_file(operand) : read_whole_file(operand)).matrices;
}

MatrixFile Session::read_file(std::size_t operand) {
  MatrixFile file = read_whole_file(operand);
  std::swap(file.matrices[0], file.matrices[picked_position(operand, file.matrices.size())]);
  file.matrices.erase(file.matrices.begin() + 1, file.matrices.end());
  note_input(operand, [&] { return fingerprint(file.matrices[0]); });
  return file;
}

AnyMatrix Session::read(std::size_t operand) {
  if (auto earlier = put_back_.extract(operand)) return std::move(earlier.mapped());
  return std::move(read_file(operand).matrices[0]);
}

AnyMatrix Session::read_over_ring(std::size_t operand) {
  AnyMatrix a = read(operand);
  if (const AnyMatrixView view(a); !view.ring()) {
    throw UsageError(fmt::format("{} is over {}, but {} takes no cyclotomics",
                                 shown_name(settings.operands[operand]), view.ring_name(),
                                 settings.command->name));
  }
  return a;
}

std::pair<AnyMatrix, AnyMatrix> Session::read_pair() {
  AnyMatrix a = read_over_ring(0);
  AnyMatrix b = read_over_ring(1);
  const Ring first = *AnyMatrixView(a).ring();
  const Ring second = *AnyMatrixView(b).ring();
  if (first == second || (!first.is_finite() && !second.is_finite())) {
    make_alike(a, b, context);
    return {std::move(a), std::move(b)};
  }
  std::string message = fmt::format("the rings do not match: {} is over {}, but {} is over {}",
                                    shown_name(settings.operands[0]), first.name(),
                                    shown_name(settings.operands[1]), second.name());
  if (first.is_finite() != second.is_finite()) {
    message += fmt::format("; --ring '{}' reads both over that ring",
                           (first.is_finite() ? first : second).name());
  }
  throw UsageError(message);
}

bool Session::has_terminal() const { return launch == Launch::plain && isatty(STDOUT_FILENO) != 0; }

bool Session::prints_to_terminal() const {
  return !settings.has("--output") && !settings.has("--to") && has_terminal();
}

double Session::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

}  // namespace exalin::cli
