#pragma once
#include <exalin/io.hpp>

#include <chrono>
#include <cstddef>
#include <string_view>
#include <utility>

#include "checkpointing.hpp"
#include "program.hpp"
#include "settings.hpp"
#include "status_line.hpp"

namespace exalin::cli {

/// What a command works with: its arguments, its inputs and its Context.
class Session {
 public:
  /// Checks the options that every command has, and starts the time limit.
  Session(const Settings& given, cluster::Cluster& processes, Launch how);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  const Settings& settings;
  Context context;
  ReadOptions read_options;
  StatusLine status;
  cluster::Cluster& cluster;
  const Launch launch;
  Checkpointing checkpointing;

  /// Lets all further reading give sparse matrices, as the options and the data say.
  void allow_sparse();

  /// All matrices of this operand, unless one was picked.
  [[nodiscard]] std::vector<AnyMatrix> read_all(std::size_t operand);
  /// The file that is this operand, with only the matrix that was picked.
  [[nodiscard]] MatrixFile read_file(std::size_t operand);
  [[nodiscard]] AnyMatrix read(std::size_t operand = 0);
  /// The same, but cyclotomics are an error.
  [[nodiscard]] AnyMatrix read_over_ring(std::size_t operand = 0);
  /// Both operands, over one ring and stored alike. Integers beside fractions become fractions.
  [[nodiscard]] std::pair<AnyMatrix, AnyMatrix> read_pair();

  /// Has the next `read` of this operand give A, which came from there.
  void put_back(std::size_t operand, AnyMatrix a) { put_back_.emplace(operand, std::move(a)); }
  /// For an operand that has been read. After the last, the job and its checkpoint begin.
  void note_input(std::size_t operand, const std::function<std::string()>& fingerprint);

  /// For a job that has its result. With a checkpoint, writing that is then the best way to save
  /// it, so neither a signal nor the time limit stops it. The last state stays meanwhile.
  void stop_saving();

  /// Under MPI, standard output may look like a terminal wherever it goes.
  [[nodiscard]] bool has_terminal() const;
  /// Whether a person reads the result, who has not asked for a format.
  [[nodiscard]] bool prints_to_terminal() const;
  /// Since the last file was read.
  [[nodiscard]] double seconds() const;

 private:
  [[nodiscard]] MatrixFile read_whole_file(std::size_t operand);
  [[nodiscard]] std::size_t picked_position(std::size_t operand, std::size_t count) const;
  void watch(const Progress& progress);

  std::map<std::size_t, AnyMatrix> put_back_;
  std::chrono::steady_clock::time_point next_poll_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// As `parse_format`, with a suggestion for a mistyped name.
[[nodiscard]] Format parse_format_option(const std::string& name);

}  // namespace exalin::cli
