#pragma once
#include <functional>
#include <memory>

#include "core/step.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/storage/archiving.hpp"

// How a job over Z hands work to other processes. The job runs on process 0 as it would alone. It
// opens a service on each of the others, and sends them requests while it does its own share.

namespace exalin::detail {

class Service {
 public:
  virtual ~Service() = default;
  [[nodiscard]] virtual Bytes answer(Archive& request, const Context& context) = 0;
};

/// src/cluster knows the function that makes each.
enum class ServiceKind : std::uint8_t { determinant, sparse_determinant, lifting };

struct ServicePlace {
  std::size_t process;
  std::size_t processes;
};

class WorkSharing {
 public:
  virtual ~WorkSharing() = default;

  [[nodiscard]] virtual std::size_t processes() const = 0;
  /// Returns a number for the service at once, while the others set it up.
  [[nodiscard]] virtual std::size_t open(ServiceKind kind, const Bytes& setup) = 0;
  virtual void close(std::size_t service) noexcept = 0;
  /// Both lists have a place for each process, of which the first is not used.
  [[nodiscard]] virtual std::vector<Bytes> ask(std::size_t service, std::vector<Bytes> requests,
                                               const std::function<void()>& own_share) = 0;

  /// The counts of a LocalElimination with these arguments, on a distributed matrix.
  [[nodiscard]] virtual std::vector<std::size_t> count_exponents(const IntegerMatrix& a,
                                                                 const Integer& prime,
                                                                 std::size_t precision,
                                                                 std::size_t wanted,
                                                                 const Context& context) = 0;
};

/// Whether work of this estimated time is for a distributed matrix. That holds for a single process
/// too, so that its checkpoints serve any number.
[[nodiscard]] bool is_worth_distributing(const Context& context, double nanoseconds);
/// Whether it is for services.
[[nodiscard]] bool is_worth_sharing(const Context& context, double nanoseconds);

class RemoteService {
 public:
  RemoteService(WorkSharing& sharing, ServiceKind kind, const Bytes& setup)
      : sharing_(sharing), number_(sharing.open(kind, setup)) {}
  RemoteService(const RemoteService&) = delete;
  RemoteService& operator=(const RemoteService&) = delete;
  ~RemoteService() { sharing_.close(number_); }

  [[nodiscard]] std::size_t processes() const { return sharing_.processes(); }
  [[nodiscard]] std::vector<Bytes> ask(std::vector<Bytes> requests,
                                       const std::function<void()>& own_share) const {
    return sharing_.ask(number_, std::move(requests), own_share);
  }
  [[nodiscard]] std::vector<Bytes> for_all(const Bytes& request) const {
    return std::vector(processes(), request);
  }
  /// The result of `own_share`, and then the answers, which are of the same type.
  template <class Own>
  [[nodiscard]] auto collect(const std::vector<Bytes>& requests, const Own& own_share) const {
    std::vector<decltype(own_share())> values(processes());
    const std::vector<Bytes> answers = ask(requests, [&] { values[0] = own_share(); });
    for (std::size_t k = 1; k < values.size(); ++k) from_bytes(answers[k], values[k]);
    return values;
  }

 private:
  WorkSharing& sharing_;
  std::size_t number_;
};

/// Chinese remaindering that saves its state, and shares out its primes.
struct RemainderJob {
  double bits;
  double prime_nanoseconds;
  std::string_view phase;
  /// A `residue_service` that gives the same residues as the caller's function, given `inputs`.
  ServiceKind service;
  std::function<void(Archive&)> inputs;
};

/// As `remainder_until`.
[[nodiscard]] std::vector<Integer> run_remainder_job(const RemainderJob& job,
                                                     const ResidueFunction& residues,
                                                     const Context& context);
[[nodiscard]] std::unique_ptr<Service> residue_service(ResidueFunction residues);

}  // namespace exalin::detail
