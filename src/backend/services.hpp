#pragma once
#include <exalin/context.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "backend/executor.hpp"
#include "core/archive.hpp"

// How a job hands work to other processes. The job runs on process 0 as it would alone. It opens a
// service on each of the others, and sends them requests while it does its own share.

namespace exalin::detail {

class Service {
 public:
  virtual ~Service() = default;
  [[nodiscard]] virtual Bytes answer(Archive& request, const Context& context) = 0;
};

struct ServicePlace {
  std::size_t process;
  std::size_t processes;
};

/// Each job defines its own, and src/cluster lists them.
struct ServiceKind {
  /// Its place in that list. Saved states rest on it.
  std::uint8_t number;
  std::unique_ptr<Service> (*open)(Archive& setup, ServicePlace place, const Context& context);
};

class WorkSharing {
 public:
  virtual ~WorkSharing() = default;

  [[nodiscard]] virtual std::size_t processes() const = 0;
  /// Returns a number for the service at once, while the others set it up.
  [[nodiscard]] virtual std::size_t open(const ServiceKind& kind, const Bytes& setup) = 0;
  virtual void close(std::size_t service) noexcept = 0;
  /// Both lists have a place for each process, of which the first is not used.
  [[nodiscard]] virtual std::vector<Bytes> ask(std::size_t service, std::vector<Bytes> requests,
                                               const std::function<void()>& own_share) = 0;
};

/// Null if the call has to stay in this process.
[[nodiscard]] inline WorkSharing* work_sharing(const Context& context) {
  return context.stays_in_process ? nullptr : executor_of(context).work_sharing();
}

class RemoteService {
 public:
  RemoteService(WorkSharing& sharing, const ServiceKind& kind, const Bytes& setup)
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

}  // namespace exalin::detail
