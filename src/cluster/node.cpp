#include "cluster/node.hpp"

#include <sys/resource.h>

#include "cluster/remap.hpp"
#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/product/product.hpp"
#include "integer/elimination/determinant.hpp"
#include "integer/lifting/shared_lifting.hpp"
#include "sparse/elimination/invariants.hpp"

namespace exalin {
namespace detail {

bool Node::obey(std::string_view message) {
  BytesReader arguments(message);
  std::vector<std::size_t> unneeded;
  Order order{};
  arguments(unneeded, order);
  for (const std::size_t number : unneeded) release(number);
  switch (order) {
    case Order::configure:
      arguments(context.threads, context.seed, context.memory_limit);
      if (context.threads == 0) context.threads = team.transport().default_threads();
      break;
    case Order::create:
      create(arguments);
      break;
    case Order::scatter_band:
    case Order::gather_band: {
      Share& a = share(arguments);
      const std::size_t first = arguments.number(0);
      const std::size_t end = arguments.number(0);
      order == Order::scatter_band ? scatter_band(team, a, first, end, band)
                                   : gather_band(team, a, first, end, band);
      break;
    }
    case Order::remap: {
      Share& target = share(arguments);
      const Share& source = share(arguments);
      Remapping map;
      arguments(map);
      remap(team, target, source, map, context);
      break;
    }
    case Order::negate:
      negate_in_place(block_of(share(arguments).entries));
      break;
    case Order::set_ones:
      set_ones(arguments);
      break;
    case Order::divide: {
      Share& target = share(arguments);
      const Share& source = share(arguments);
      Integer divisor;
      arguments(divisor);
      divide_into(block_of(target.entries), block_of(source.entries), divisor);
      break;
    }
    case Order::add_panel_product:
      add_panel_product(arguments);
      break;
    case Order::begin_elimination: {
      Share& a = share(arguments);
      Integer prime;
      EliminationProgress progress;
      arguments(prime, progress);
      elimination_.emplace(team, a, std::move(prime), std::move(progress), context);
      break;
    }
    case Order::eliminate_round:
      elimination_->eliminate_round(arguments.number(0));
      break;
    case Order::solve_round:
      elimination_->solve_round();
      break;
    case Order::open_service:
      if (team.process() != 0) open_service(arguments);
      break;
    case Order::ask_service:
      if (team.process() != 0) ask_service(arguments);
      break;
    case Order::report_usage:
      report_usage();
      break;
    case Order::dismiss:
      return false;
  }
  return true;
}

double Node::held_bytes() const {
  double bytes = 0;
  for (const auto& [number, a] : shares_) bytes += packed_bytes(block_of(a.entries));
  return bytes;
}

void Node::release(std::size_t number) {
  shares_.erase(number);
  services_.erase(number);
}

void Node::create(Archive& arguments) {
  std::size_t number = 0;
  Ring ring = shares_.empty() ? Ring::integers() : shares_.begin()->second.entries.ring();
  std::size_t rows = 0;
  std::size_t cols = 0;
  arguments(number, ring, rows, cols);
  // No product or elimination goes on past a new matrix.
  right_panel_.reset();
  left_panel_ = {};
  elimination_.reset();
  shares_.try_emplace(number, team, ring, rows, cols);
}

void Node::set_ones(Archive& arguments) {
  Share& a = share(arguments);
  std::vector<std::size_t> rows;
  std::vector<std::size_t> cols;
  arguments(rows, cols);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (!a.rows.owns(rows[k]) || !a.cols.owns(cols[k])) continue;
    set(block_of(a.entries), a.place_of(rows[k]), a.cols.local(cols[k]), 1);
  }
}

// SUMMA (van de Geijn and Watts), a band of rows at a time. No row has changed its place.
void Node::add_panel_product(Archive& arguments) {
  Share& c = share(arguments);
  const Share& a = share(arguments);
  const Share& b = share(arguments);
  std::size_t first_col = 0;
  std::size_t end_col = 0;
  std::size_t first_row = 0;
  std::size_t end_row = 0;
  arguments(first_col, end_col, first_row, end_row);
  const auto own_rows = [](const Share& x, std::size_t first, std::size_t end) {
    const std::size_t start = x.rows.count_before(first);
    return MatrixAccess::block(x.entries).row_range(start, x.rows.count_before(end) - start);
  };
  const std::vector<std::size_t> inner = positions_between(first_col, end_col);
  ConstBlock right = own_rows(b, first_col, end_col);
  if (team.down().size() > 1) {
    if (!right_panel_) right_panel_ = share_rows(team, b.rows, right, inner);
    right = block_of(*right_panel_);
  }
  const ConstBlock left = left_panel_.share(team, a.cols, own_rows(a, first_row, end_row), inner);
  add_product(own_rows(c, first_row, end_row), left, right, context);
  if (end_row != c.rows.length()) return;
  right_panel_.reset();
  if (end_col == a.cols.length()) left_panel_ = {};
}

void Node::open_service(Archive& arguments) {
  std::unique_ptr<Service>& service = services_[arguments.number(0)];
  ServiceKind kind{};
  arguments(kind);
  static_cast<void>(arguments.number(0));  // The length of the setup, which follows.
  switch (kind) {
    case ServiceKind::determinant:
      service = determinant_service(arguments, context);
      break;
    case ServiceKind::sparse_determinant:
      service = sparse::sparse_determinant_service(arguments, context);
      break;
    case ServiceKind::lifting:
      service = lifting_service(arguments, {team.process(), team.processes()}, context);
      break;
  }
}

void Node::ask_service(Archive& arguments) {
  const Bytes request = team.scatter({});
  BytesReader reader(request);
  static_cast<void>(team.gather(services_.at(arguments.number(0))->answer(reader, context)));
}

void Node::report_usage() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) * 1e-6;
  };
  reports =
      team.gather(to_bytes(team.bytes_sent(), static_cast<std::size_t>(usage.ru_maxrss) * 1024,
                           seconds(usage.ru_utime) + seconds(usage.ru_stime)));
}

}  // namespace detail

void cluster::serve(Transport& transport) {
  detail::free_spare_integers_at_thread_end();
  detail::Node node(transport);
  detail::Bytes message;
  do {
    message = {};
    node.team.broadcast(message);
  } while (node.obey(message));
}

}  // namespace exalin
