#pragma once
#include "backend/forwarding_executor.hpp"
#include "backend/services.hpp"
#include "cluster/node.hpp"
#include "cluster/remap.hpp"
#include "integer/local/prime_exponents.hpp"

namespace exalin::detail {

using cluster::DistributedMatrix;

/// The distributed executor: process 0's hold on all processes. Between two orders, every
/// distributed matrix is whole, so that is where jobs save their state and where errors can end
/// them in good order.
class Conductor final : public ForwardingExecutor, public WorkSharing, public ExponentCounter {
 public:
  explicit Conductor(cluster::Transport& transport)
      : ForwardingExecutor(plain_executor), node(transport) {}

  /// All processes obey, this one included. A DistributedMatrix goes as its number.
  template <class... Arguments>
  void give(Order order, const Arguments&... arguments) {
    deliver(to_bytes(std::exchange(unneeded_, {}), order, as_argument(arguments)...));
  }
  /// Returns once all have carried out their orders.
  void wait() { give(Order::report_usage); }

  [[nodiscard]] DistributedMatrix create(const Ring& ring, std::size_t rows, std::size_t cols);
  [[nodiscard]] DistributedMatrix distribute(const Matrix& a);
  [[nodiscard]] DistributedMatrix remapped(const DistributedMatrix& a, const Remapping& map,
                                           std::size_t rows, std::size_t cols);
  void move_band(Order order, const DistributedMatrix& a, Matrix& band, std::size_t first_row);
  [[nodiscard]] static Conductor& of(const DistributedMatrix& a) { return *a.conductor_; }

  [[nodiscard]] WorkSharing* work_sharing() override { return this; }
  [[nodiscard]] std::size_t processes() const override { return node.team.processes(); }
  [[nodiscard]] std::size_t open(const ServiceKind& kind, const Bytes& setup) override;
  /// For matrices too. The others learn of it with the next order.
  void close(std::size_t number) noexcept override { unneeded_.push_back(number); }
  [[nodiscard]] std::vector<Bytes> ask(std::size_t service, std::vector<Bytes> requests,
                                       const std::function<void()>& own_share) override;
  [[nodiscard]] std::vector<std::size_t> count_exponents(const IntegerMatrix& a,
                                                         const Integer& prime,
                                                         std::size_t precision, std::size_t wanted,
                                                         const Context& context) override;

  Node node;

 private:
  template <class T>
  static const T& as_argument(const T& value) {
    return value;
  }
  static const std::size_t& as_argument(const DistributedMatrix& a) { return a.number_; }

  void deliver(Bytes message);
  void exchange_in_step(const std::function<void()>& exchange);

  std::vector<std::size_t> unneeded_;
  std::size_t last_number_ = 0;
  bool is_in_step_ = true;  // False during an order, and for good if that fails.
};

/// Through process 0, so that the bytes do not depend on the number of processes.
void transfer(Archive& archive, DistributedMatrix& a);

}  // namespace exalin::detail
