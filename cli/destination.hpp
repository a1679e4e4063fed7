#pragma once
#include <exalin/io.hpp>

#include <optional>

#include "report.hpp"
#include "session.hpp"

namespace exalin::cli {

/// Where the result of a command goes: into the file of -o, and the rest to standard output.
class Destination {
 public:
  /// Opens the file, so that a wrong path does not waste a long run.
  explicit Destination(Session& session);

  /// If the format cannot hold the result, it is kept in a new file, which the error names.
  void deliver(Report& report);

 private:
  void write(Report& report);
  void print(const Report& report, OutputFile& file, std::optional<Format> format) const;
  [[nodiscard]] std::string with_result_kept(const Error& refusal, const Report& report) const;

  Session& session_;
  std::optional<Format> format_;
  std::optional<OutputFile> file_;
};

}  // namespace exalin::cli
