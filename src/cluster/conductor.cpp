#include "cluster/conductor.hpp"

#include <exception>

#include "core/limits.hpp"
#include "dense/storage/archiving.hpp"

namespace exalin {
namespace detail {

void Conductor::exchange_in_step(const std::function<void()>& exchange) {
  if (!std::exchange(is_in_step_, false)) {
    throw LimitExceeded("an earlier error has left the processes out of step");
  }
  exchange();
  is_in_step_ = true;
}

void Conductor::deliver(Bytes message) {
  exchange_in_step([&] {
    node.team.broadcast(message);
    node.obey(message);
  });
}

DistributedMatrix Conductor::create(const Ring& ring, std::size_t rows, std::size_t cols) {
  if (!unneeded_.empty()) wait();
  // Process 0 has the largest share. Panels and bands take about a quarter more.
  const std::size_t own_rows = Axis(rows, node.team.down()).count_before(rows);
  const std::size_t own_cols = Axis(cols, node.team.across()).count_before(cols);
  require_memory(node.context,
                 1.25 * (node.held_bytes() + packed_bytes(RingData::of(ring), own_rows, own_cols)) +
                     24.0 * (static_cast<double>(rows) + static_cast<double>(cols)),
                 "each process");
  give(Order::create, ++last_number_, ring, rows, cols);
  return {*this, last_number_, ring, rows, cols};
}

DistributedMatrix Conductor::distribute(const Matrix& a) {
  DistributedMatrix result = create(a.ring(), a.rows(), a.cols());
  result.fill(
      [&](Matrix& band, std::size_t first) { band.assign(a.row_range(first, band.rows())); });
  return result;
}

DistributedMatrix Conductor::remapped(const DistributedMatrix& a, const Remapping& map,
                                      std::size_t rows, std::size_t cols) {
  DistributedMatrix result = create(a.ring(), rows, cols);
  give(Order::remap, result, a, map);
  return result;
}

void Conductor::move_band(Order order, const DistributedMatrix& a, Matrix& band,
                          std::size_t first_row) {
  poll(node.context);
  node.band = &band;
  give(order, a, first_row, first_row + band.rows());
}

std::size_t Conductor::open(const ServiceKind& kind, const Bytes& setup) {
  give(Order::open_service, ++last_number_, kind.number, setup);
  return last_number_;
}

std::vector<Bytes> Conductor::ask(std::size_t service, std::vector<Bytes> requests,
                                  const std::function<void()>& own_share) {
  give(Order::ask_service, service);
  std::vector<Bytes> answers;
  std::exception_ptr error;
  exchange_in_step([&] {
    static_cast<void>(node.team.scatter(std::move(requests)));
    try {
      own_share();
    } catch (...) {
      error = std::current_exception();  // The others' answers are still to come.
    }
    answers = node.team.gather({});
  });
  if (error) std::rethrow_exception(error);
  return answers;
}

void transfer(Archive& archive, DistributedMatrix& a) {
  Ring ring = a.ring();
  archive(ring);
  const std::size_t rows = archive.number(a.rows());
  const std::size_t cols = archive.number(a.cols());
  if (!archive.is_loading()) {
    return a.visit([&](const Matrix& band, std::size_t /*first_row*/) {
      transfer_entries(archive, MatrixAccess::block(band));
    });
  }
  if (ring != a.ring() || rows != a.rows() || cols != a.cols()) {
    a = Conductor::of(a).create(ring, rows, cols);
  }
  a.fill(
      [&](Matrix& band, std::size_t /*first_row*/) { transfer_entries(archive, block_of(band)); });
}

}  // namespace detail

namespace cluster {

using detail::block_of;
using detail::Order;

DistributedMatrix::DistributedMatrix(detail::Conductor& conductor, std::size_t number, Ring ring,
                                     std::size_t rows, std::size_t cols)
    : conductor_(&conductor), number_(number), ring_(std::move(ring)), rows_(rows), cols_(cols) {}

DistributedMatrix::DistributedMatrix(DistributedMatrix&& other) noexcept
    : DistributedMatrix(*other.conductor_, std::exchange(other.number_, 0), other.ring_,
                        other.rows_, other.cols_) {}

DistributedMatrix& DistributedMatrix::operator=(DistributedMatrix&& other) noexcept {
  DistributedMatrix taken(std::move(other));
  std::swap(conductor_, taken.conductor_);
  std::swap(number_, taken.number_);
  ring_ = taken.ring_;
  rows_ = taken.rows_;
  cols_ = taken.cols_;
  return *this;
}

DistributedMatrix::~DistributedMatrix() {
  if (number_ != 0) conductor_->close(number_);
}

void DistributedMatrix::fill(const std::function<void(Matrix&, std::size_t)>& fill) {
  Matrix band(ring_, std::min(rows_, detail::band_rows(ring_, cols_)), cols_);
  for (std::size_t first = 0; first < rows_ && cols_ != 0; first += band.rows()) {
    band.resize_rows(std::min(band.rows(), rows_ - first));
    set_zero(block_of(band));
    fill(band, first);
    conductor_->move_band(Order::scatter_band, *this, band, first);
  }
}

void DistributedMatrix::visit(const std::function<void(const Matrix&, std::size_t)>& visit) const {
  Matrix band(ring_, std::min(rows_, detail::band_rows(ring_, cols_)), cols_);
  for (std::size_t first = 0; first < rows_ && cols_ != 0; first += band.rows()) {
    band.resize_rows(std::min(band.rows(), rows_ - first));
    conductor_->move_band(Order::gather_band, *this, band, first);
    visit(band, first);
  }
}

Matrix DistributedMatrix::collect(const Context& context) const {
  detail::require_memory(
      context,
      conductor_->node.held_bytes() + packed_bytes(detail::RingData::of(ring_), rows_, cols_),
      "a whole matrix on one process, as for any format but cmat,");
  Matrix whole(ring_, rows_, cols_);
  visit([&](const Matrix& band, std::size_t first) {
    whole.row_range(first, band.rows()).assign(band);
  });
  return whole;
}

Cluster::Cluster(Transport& transport)
    : conductor_(std::make_unique<detail::Conductor>(transport)) {}

Cluster::~Cluster() = default;

std::size_t Cluster::processes() const { return conductor_->processes(); }

void Cluster::join(Context& context) {
  conductor_->give(Order::configure, context.threads, context.seed, context.memory_limit);
  context.threads = conductor_->node.context.threads;
  Context& own = conductor_->node.context = detail::without_progress(context);
  if (context.checkpoint == nullptr) return;
  // A job that saves stops between orders, as saving takes orders too.
  own.deadline = std::nullopt;
  own.cancel = nullptr;
  own.outer_checkpoint = nullptr;
}

void Cluster::share_work(Context& context) {
  if (context.executor == conductor_.get()) return;
  conductor_->forward_to(detail::executor_of(context));
  context.executor = conductor_.get();
}

void Cluster::poll() { conductor_->node.team.transport().poll(); }

std::optional<std::vector<Usage>> Cluster::dismiss() {
  try {
    conductor_->give(Order::report_usage);
    conductor_->give(Order::dismiss);
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
  std::vector<Usage> all;
  for (const detail::Bytes& report : conductor_->node.reports) {
    Usage& usage = all.emplace_back();
    detail::from_bytes(report, usage.bytes_sent, usage.peak_bytes, usage.cpu_seconds);
  }
  return all;
}

DistributedMatrix Cluster::zero_matrix(const Ring& ring, std::size_t rows, std::size_t cols) {
  return conductor_->create(ring, rows, cols);
}

DistributedMatrix Cluster::distribute(const Matrix& a) { return conductor_->distribute(a); }

}  // namespace cluster
}  // namespace exalin
