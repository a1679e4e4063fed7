#pragma once
#include <exalin/echelon.hpp>
#include <exalin/matrix.hpp>

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

// Jobs on several processes, for the commands. This header is not installed, and nothing in it is
// promised to users.
//
// Process 0 runs the job, and owns the Cluster. The others `serve`: they hold their shares of the
// matrices, and do as they are told. So files, messages and checkpoints concern process 0 alone.

namespace exalin::detail {
class Conductor;
}

namespace exalin::cluster {

/// Carries bytes between processes.
class Transport {
 public:
  struct Send {
    std::size_t process;
    std::span<const std::byte> bytes;
  };
  struct Receive {
    std::size_t process;
    std::span<std::byte> bytes;
  };

  virtual ~Transport() = default;

  [[nodiscard]] virtual std::size_t process() const = 0;
  [[nodiscard]] virtual std::size_t processes() const = 0;
  /// The threads that this process should use unless it is told a number; 0 for all.
  [[nodiscard]] virtual unsigned default_threads() const { return 0; }
  /// Returns once all are done. None is empty or for this process. Between two processes, messages
  /// arrive in their order, and each has the size that is expected.
  virtual void exchange(std::span<const Send> sends, std::span<const Receive> receives) = 0;
  /// On process 0, this and `exchange` throw LimitExceeded if another process has failed.
  virtual void poll() {}
};

/// The transport of a process that is alone.
[[nodiscard]] Transport& single_process();

/// The processes that MPI has started. Only programs that link exalin_mpi_transport have it.
class MpiTransport final : public Transport {
 public:
  MpiTransport();
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;

  [[nodiscard]] std::size_t process() const override { return process_; }
  [[nodiscard]] std::size_t processes() const override { return processes_; }
  [[nodiscard]] unsigned default_threads() const override { return default_threads_; }
  void exchange(std::span<const Send> sends, std::span<const Receive> receives) override;
  void poll() override;

  /// For another process than 0: from now on, that gets the signal instead.
  static void pass_on(int signal);
  /// For another process than 0: has that report the error and end the job.
  [[noreturn]] void fail(const std::string& message);
  /// For all processes, after the last exchange.
  void finish();
  /// Ends all processes, wherever they are.
  [[noreturn]] void abort(int status);

 private:
  std::size_t process_ = 0;
  std::size_t processes_ = 1;
  unsigned default_threads_ = 0;
  std::string failure_;
};

/// For another process than 0: follows its orders until it has no more.
void serve(Transport& transport);

/// A matrix over a finite ring of which each process holds a share. It must not outlive its
/// Cluster.
class DistributedMatrix {
 public:
  DistributedMatrix(DistributedMatrix&& other) noexcept;
  DistributedMatrix& operator=(DistributedMatrix&& other) noexcept;
  ~DistributedMatrix();

  [[nodiscard]] const Ring& ring() const { return ring_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t cols() const { return cols_; }

  /// Overwrites it with bands of rows, from the top, each of which `fill` gets as zeros.
  void fill(const std::function<void(Matrix& band, std::size_t first_row)>& fill);
  /// Brings it to process 0 in bands of rows, from the top.
  void visit(const std::function<void(const Matrix& band, std::size_t first_row)>& visit) const;
  /// Brings all of it to process 0.
  [[nodiscard]] Matrix collect(const Context& context) const;

 private:
  friend class detail::Conductor;
  DistributedMatrix(detail::Conductor& conductor, std::size_t number, Ring ring, std::size_t rows,
                    std::size_t cols);

  detail::Conductor* conductor_;
  std::size_t number_;
  Ring ring_;
  std::size_t rows_;
  std::size_t cols_;
};

using DistributedEchelon = EchelonOf<DistributedMatrix>;
using DistributedEchelonWithTransform = EchelonWithTransformOf<DistributedMatrix>;

/// What a process has used.
struct Usage {
  std::size_t bytes_sent = 0;
  std::size_t peak_bytes = 0;
  double cpu_seconds = 0;
};

class Cluster {
 public:
  explicit Cluster(Transport& transport);
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  ~Cluster();

  [[nodiscard]] std::size_t processes() const;
  /// Gives all processes the threads, seed and memory limit, each for itself. To be called again
  /// if the context gets a checkpoint.
  void join(Context& context);
  /// Has jobs over Z with this context use the cluster.
  void share_work(Context& context);
  /// As `Transport::poll`.
  void poll();
  /// Lets `serve` return. Nothing if an error has left the others in the middle of an order.
  [[nodiscard]] std::optional<std::vector<Usage>> dismiss();

  [[nodiscard]] DistributedMatrix zero_matrix(const Ring& ring, std::size_t rows, std::size_t cols);
  [[nodiscard]] DistributedMatrix distribute(const Matrix& a);

  // As the functions of these names for a Matrix, but all except the first need a field. The job of
  // a checkpoint must tell the function and its arguments.

  [[nodiscard]] DistributedMatrix multiply(const DistributedMatrix& a, const DistributedMatrix& b,
                                           const Context& context);
  [[nodiscard]] std::size_t rank(DistributedMatrix a, const Context& context);
  [[nodiscard]] DistributedEchelon echelon(DistributedMatrix a, const Context& context);
  [[nodiscard]] DistributedEchelonWithTransform echelon_with_transform(DistributedMatrix a,
                                                                       const Context& context);
  [[nodiscard]] DistributedMatrix left_kernel(DistributedMatrix a, const Context& context);
  [[nodiscard]] DistributedMatrix right_kernel(DistributedMatrix a, const Context& context);
  /// Whether the checkpoint holds the state of a distributed matrix, from any number of processes.
  [[nodiscard]] static bool can_resume(Checkpoint& checkpoint);

 private:
  std::unique_ptr<detail::Conductor> conductor_;
};

}  // namespace exalin::cluster
