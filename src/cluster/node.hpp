#pragma once
#include <map>

#include "backend/services.hpp"
#include "cluster/panel_elimination.hpp"

namespace exalin::detail {

/// What process 0 tells all to do. The comments list the arguments. Matrices and services go by
/// numbers.
enum class Order : std::uint8_t {
  configure,          // threads, seed, memory limit
  create,             // matrix, ring, rows, columns
  scatter_band,       // matrix, first row, end
  gather_band,        // the same
  remap,              // target, source, Remapping
  negate,             // matrix
  set_ones,           // matrix, rows, columns
  divide,             // target, source, divisor
  add_panel_product,  // C, A, B, first column of A, end, first row, end
  begin_elimination,  // matrix, prime, EliminationProgress
  eliminate_round,    // width
  solve_round,
  open_service,  // service, the number of its ServiceKind, setup
  ask_service,   // service; then the requests are scattered, and the answers gathered
  report_usage,  // then they are gathered
  dismiss,
};

/// What one process holds, and its part in each order.
class Node {
 public:
  explicit Node(cluster::Transport& transport) : team(transport) {}

  /// A message is the numbers that are no longer needed, an Order, and its arguments. False after
  /// `dismiss`. Process 0 does its part of services by itself.
  bool obey(std::string_view message);
  [[nodiscard]] const EliminationProgress& progress() const { return elimination_->progress(); }
  [[nodiscard]] double held_bytes() const;

  Team team;
  Context context;
  Matrix* band = nullptr;      ///< On process 0, for the orders on bands.
  std::vector<Bytes> reports;  ///< On process 0, after `report_usage`.

 private:
  [[nodiscard]] Share& share(Archive& arguments) { return shares_.at(arguments.number(0)); }
  void release(std::size_t number);
  void create(Archive& arguments);
  void set_ones(Archive& arguments);
  void add_panel_product(Archive& arguments);
  void open_service(Archive& arguments);
  void ask_service(Archive& arguments);
  void report_usage();

  std::map<std::size_t, Share> shares_;
  std::map<std::size_t, std::unique_ptr<Service>> services_;
  std::optional<PanelElimination> elimination_;
  // Rows of the right factor, which serve all bands of a product.
  std::optional<Matrix> right_panel_;
  ColumnPanel left_panel_;
};

}  // namespace exalin::detail
