#include "cluster/share.hpp"

#include "core/positions.hpp"

namespace exalin::detail {
namespace {

// The rows of a band, and the columns, that one process holds.
class BandPart {
 public:
  BandPart(const Team& team, const Share& a, std::size_t first, std::size_t end,
           std::size_t process)
      : cols_(a.cols), grid_col_(team.grid_col(process)) {
    for (std::size_t row = first; row < end; ++row) {
      if (a.rows.owner(row) == team.grid_row(process)) rows.push_back(row - first);
    }
  }

  [[nodiscard]] Matrix zero(const Ring& ring) const {
    return {ring, rows.size(), cols_.count_before(cols_.length(), grid_col_)};
  }

  // Calls visit(in the band, in the part) for blocks that make up the part.
  template <class Visit>
  void for_each_block(const Block& band, const Block& part, const Visit& visit) const {
    const std::size_t width = cols_.parts() == 1 ? part.cols : cols_.block();
    for (std::size_t i = 0, count = 0; i < rows.size(); i += count) {
      for (count = 1; i + count < rows.size() && rows[i + count] == rows[i] + count;) ++count;
      for (std::size_t col = 0; col < part.cols; col += width) {
        const std::size_t length = std::min(width, part.cols - col);
        visit(column_range(band.row_range(rows[i], count), col * cols_.parts() + grid_col_ * width,
                           length),
              column_range(part.row_range(i, count), col, length));
      }
    }
  }

  std::vector<std::size_t> rows;

 private:
  const Axis& cols_;
  std::size_t grid_col_;
};

std::vector<std::size_t> own_places(const Share& a, std::size_t first, std::size_t end) {
  std::vector<std::size_t> places;
  for (std::size_t row = first; row < end; ++row) {
    if (a.rows.owns(row)) places.push_back(a.place_of(row));
  }
  return places;
}

// For each member, the positions in the list that it owns.
std::vector<std::vector<std::size_t>> positions_by_owner(const Axis& axis,
                                                         std::span<const std::size_t> list) {
  std::vector<std::vector<std::size_t>> positions(axis.parts());
  for (std::size_t k = 0; k < list.size(); ++k) positions[axis.owner(list[k])].push_back(k);
  return positions;
}

}  // namespace

Share::Share(const Team& team, const Ring& ring, std::size_t all_rows, std::size_t all_cols)
    : rows(all_rows, team.down()),
      cols(all_cols, team.across()),
      entries(ring, rows.count_before(all_rows), cols.count_before(all_cols)),
      places_(positions_between(0, entries.rows())),
      locals_(places_) {}

void Share::swap_places(std::size_t i, std::size_t j) {
  swap_rows(block_of(entries), i, j);
  std::swap(places_[locals_[i]], places_[locals_[j]]);
  std::swap(locals_[i], locals_[j]);
}

void scatter_band(Team& team, Share& a, std::size_t first, std::size_t end, const Matrix* band) {
  std::vector<Matrix> parts;
  std::vector<Team::Send> sends;
  for (std::size_t process = 0; band != nullptr && process < team.processes(); ++process) {
    const BandPart layout(team, a, first, end, process);
    Matrix& part = parts.emplace_back(layout.zero(band->ring()));
    layout.for_each_block(MatrixAccess::block(*band), block_of(part),
                          [](const Block& whole, const Block& own) { copy(own, whole); });
    sends.push_back({process, storage_of(part)});
  }
  const std::vector<std::size_t> places = own_places(a, first, end);
  const Matrix own(a.entries.ring(), places.size(), a.entries.cols());
  team.exchange(std::move(sends), {{0, storage_of(own)}});
  scatter_rows(block_of(a.entries), places, block_of(own));
}

void gather_band(Team& team, const Share& a, std::size_t first, std::size_t end, Matrix* band) {
  std::vector<BandPart> layouts;
  std::vector<Matrix> parts;
  std::vector<Team::Receive> receives;
  for (std::size_t process = 0; band != nullptr && process < team.processes(); ++process) {
    parts.push_back(layouts.emplace_back(team, a, first, end, process).zero(band->ring()));
    receives.push_back({process, storage_of(parts.back())});
  }
  const Matrix own = select_rows(block_of(a.entries), own_places(a, first, end));
  team.exchange({{0, storage_of(own)}}, std::move(receives));
  for (std::size_t process = 0; process < parts.size(); ++process) {
    layouts[process].for_each_block(
        block_of(*band), block_of(parts[process]),
        [](const Block& whole, const Block& part) { copy(whole, part); });
  }
}

Block ColumnPanel::share(Team& team, const Axis& axis, const ConstBlock& local_rows,
                         std::span<const std::size_t> cols) {
  const Ring ring = local_rows.ring->handle();
  if (!room_ || room_->ring() != ring || room_->rows() < local_rows.rows ||
      room_->cols() != cols.size()) {
    room_.emplace(ring, local_rows.rows, cols.size());
  }
  const Block all = block_of(*room_).row_range(0, local_rows.rows);
  std::vector<std::size_t> own_cols;
  for (const std::size_t col : cols) {
    if (axis.owns(col)) own_cols.push_back(axis.local(col));
  }
  if (axis.parts() == 1) {
    gather_columns(all, local_rows, own_cols);
    return all;
  }
  const auto positions = positions_by_owner(axis, cols);
  std::vector<Team::Shape> shapes;
  for (const auto& list : positions) shapes.push_back({all.rows, list.size()});
  team.share_matrices(
      team.across(), ring, shapes,
      [&](std::size_t first, const Block& band) {
        gather_columns(band, local_rows.row_range(first, band.rows), own_cols);
      },
      [&](std::size_t member, std::size_t first, const ConstBlock& band) {
        scatter_columns(all.row_range(first, band.rows), positions[member], band);
      });
  return all;
}

Matrix share_rows(Team& team, const Axis& axis, const ConstBlock& own,
                  std::span<const std::size_t> rows) {
  if (axis.parts() == 1) return Matrix(view_of(own));
  const auto positions = positions_by_owner(axis, rows);
  std::vector<Team::Shape> shapes;
  for (const auto& list : positions) shapes.push_back({list.size(), own.cols});
  Matrix all = zero_matrix(*own.ring, rows.size(), own.cols);
  team.share_matrices(
      team.down(), all.ring(), shapes,
      [&](std::size_t first, const Block& band) { copy(band, own.row_range(first, band.rows)); },
      [&](std::size_t member, std::size_t first, const ConstBlock& band) {
        scatter_rows(block_of(all), std::span(positions[member]).subspan(first, band.rows), band);
      });
  return all;
}

}  // namespace exalin::detail
