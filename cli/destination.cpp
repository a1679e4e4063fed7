#include "destination.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "output_format.hpp"

namespace exalin::cli {
namespace {

// True if the report had a distributed matrix, which has now been written.
bool write_distributed(Report& report, OutputFile& file, const Context& context) {
  if (!report.distributed()) return false;
  write_cmat(file.stream(), *report.distributed(), context);
  file.commit();
  report.drop_matrix();
  return true;
}

// The starts of the names under which a result may be kept, best first.
std::vector<std::string> spare_stems(const Settings& settings) {
  namespace fs = std::filesystem;
  std::vector<std::string> stems;
  std::error_code error;
  if (const std::string path = settings.value("--output").value_or("-"); path != "-") {
    // Not beside a device, or a link to one such as /dev/stdout.
    const fs::file_status status = fs::symlink_status(path, error);
    if (!exists(status) || is_regular_file(status)) {
      stems.push_back(fs::path(path).replace_extension());
    }
  }
  const std::string name = fmt::format("exalin-{}", settings.command->name);
  stems.push_back(name);
  const fs::path temporary = fs::temp_directory_path(error);
  if (!error) stems.push_back(temporary / name);
  return stems;
}

// Makes an empty file under a name that was free, and returns that.
std::optional<std::string> claim_name(std::string_view stem, std::string_view extension) {
  for (unsigned count = 1;; ++count) {
    std::string name =
        fmt::format("{}-kept{}.{}", stem, count == 1 ? "" : fmt::format("-{}", count), extension);
    const int descriptor = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor >= 0) {
      close(descriptor);
      return name;
    }
    if (errno != EEXIST) return std::nullopt;
  }
}

std::string_view natural_extension(const Report& report) {
  const Format format = report.natural_format();
  return format == Format::gap ? "g" : format == Format::matrix_market ? "mtx" : "txt";
}

}  // namespace

Destination::Destination(Session& session)
    : session_(session), format_(output_format(session.settings)) {
  const std::string path = session.settings.value("--output").value_or("-");
  if (path != "-") {
    file_.emplace(path);
  } else if (session.settings.has("--json") && format_.value_or(Format::json) != Format::json) {
    throw UsageError("--json prints matrices as JSON; with it, --to needs -o");
  } else if (format_ && is_binary(*format_) && session.has_terminal()) {
    throw UsageError("a binary format would garble the terminal; add -o FILE");
  }
}

void Destination::deliver(Report& report) {
  if (!format_) format_ = report.default_format;
  try {
    write(report);
  } catch (const InvalidArgument& refusal) {
    throw InvalidArgument(with_result_kept(refusal, report));
  } catch (const MemoryLimitExceeded& refusal) {  // A sparse result for a dense format.
    throw MemoryLimitExceeded(with_result_kept(refusal, report));
  }
}

void Destination::write(Report& report) {
  const Context& context = session_.context;
  const bool is_cmat = format_ == Format::cmat;
  if (file_ && !(is_cmat && write_distributed(report, *file_, context))) {
    report.collect(context);
    if (!report.matrix()) return print(report, *file_, format_);
    write_matrix(file_->stream(), *report.matrix(), {format_}, context);
    file_->commit();
    report.drop_matrix();
  }
  session_.status.give_way_to_result();
  OutputFile out = OutputFile::standard_output();
  if (is_cmat && !report.has_further_matrices() && write_distributed(report, out, context)) return;
  report.collect(context);
  print(report, out, file_ ? std::nullopt : format_);
}

void Destination::print(const Report& report, OutputFile& file,
                        std::optional<Format> format) const {
  if (session_.settings.has("--json")) {
    report.print_json(file.stream(), session_.context);
  } else if (session_.prints_to_terminal()) {
    report.print_for_terminal(file.stream());
  } else {
    report.print_plain(file.stream(), format, session_.context);
  }
  file.commit();
}

// The new file holds what a pipe would have got without -o and --to.
std::string Destination::with_result_kept(const Error& refusal, const Report& report) const {
  if (!format_ || report.distributed()) return refusal.what();
  const std::string_view extension =
      session_.settings.has("--json") ? "json" : natural_extension(report);
  for (const std::string& stem : spare_stems(session_.settings)) {
    const std::optional<std::string> name = claim_name(stem, extension);
    if (!name) continue;
    try {
      OutputFile file(*name);
      print(report, file, std::nullopt);
      return fmt::format("{}; the result is kept in {}", refusal.what(), *name);
    } catch (const WriteError&) {
      unlink(name->c_str());
    } catch (...) {
      unlink(name->c_str());
      throw;
    }
  }
  return fmt::format("{}; nor could the result be kept in another file", refusal.what());
}

}  // namespace exalin::cli
