#pragma once
#include <exalin/cluster.hpp>

#include "dense/storage/archiving.hpp"

namespace exalin::detail {

/// Some processes, such as a row of the grid, and the place of this one among them.
struct Group {
  [[nodiscard]] std::size_t size() const { return processes.size(); }

  std::vector<std::size_t> processes;
  std::size_t own = 0;
};

/// The processes, as a grid that is as square as their number allows, and no higher than wide.
/// All processes that a function concerns call it together.
class Team {
 public:
  using Send = cluster::Transport::Send;
  using Receive = cluster::Transport::Receive;

  explicit Team(cluster::Transport& transport);

  [[nodiscard]] cluster::Transport& transport() const { return transport_; }
  [[nodiscard]] std::size_t process() const { return transport_.process(); }
  [[nodiscard]] std::size_t processes() const { return transport_.processes(); }
  /// The processes that hold the same rows of a matrix as this one, and the same columns.
  [[nodiscard]] const Group& across() const { return across_; }
  [[nodiscard]] const Group& down() const { return down_; }
  [[nodiscard]] std::size_t grid_row(std::size_t process) const { return process / across_.size(); }
  [[nodiscard]] std::size_t grid_col(std::size_t process) const { return process % across_.size(); }
  [[nodiscard]] std::size_t bytes_sent() const { return bytes_sent_; }

  /// A message may be empty, and one may be for this process.
  void exchange(std::vector<Send> sends, std::vector<Receive> receives);
  /// From process 0, along a binomial tree.
  void broadcast(Bytes& bytes);
  /// From process 0, which has a part for each.
  [[nodiscard]] Bytes scatter(std::vector<Bytes> parts);
  /// To process 0. The others get nothing.
  [[nodiscard]] std::vector<Bytes> gather(Bytes own);

  /// Everybody's number.
  [[nodiscard]] std::vector<std::size_t> share_number(const Group& group, std::size_t own);
  /// Everybody's numbers, one list after the other.
  [[nodiscard]] std::vector<std::size_t> share_list(const Group& group,
                                                    const std::vector<std::size_t>& own,
                                                    std::span<const std::size_t> lengths);
  struct Shape {
    std::size_t rows;
    std::size_t cols;
  };
  /// Shows everybody's matrix to everybody, in bands that stay in the cache. give(first_row, band)
  /// fills in a band of the own one, and take(member, first_row, band) is called for all.
  void share_matrices(const Group& group, const Ring& ring, std::span<const Shape> shapes,
                      const std::function<void(std::size_t, const Block&)>& give,
                      const std::function<void(std::size_t, std::size_t, const ConstBlock&)>& take);

 private:
  cluster::Transport& transport_;
  Group across_;
  Group down_;
  std::size_t bytes_sent_ = 0;
};

/// The storage, gaps included. It is alike for all matrices of one ring and shape.
[[nodiscard]] std::span<std::byte> storage_of(ConstMatrixView a);

}  // namespace exalin::detail
