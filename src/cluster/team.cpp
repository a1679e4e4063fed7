#include "cluster/team.hpp"

#include <algorithm>
#include <numeric>

#include "cluster/tuning.hpp"

namespace exalin {
namespace detail {
namespace {

template <class T>
std::span<std::byte> bytes_at(T* data, std::size_t count = 1) {
  return std::as_writable_bytes(std::span(data, count));
}

class SingleProcess final : public cluster::Transport {
 public:
  [[nodiscard]] std::size_t process() const override { return 0; }
  [[nodiscard]] std::size_t processes() const override { return 1; }
  void exchange(std::span<const Send> /*sends*/, std::span<const Receive> /*receives*/) override {
    throw InvalidArgument("a single process has no other to exchange with");
  }
};

}  // namespace

std::span<std::byte> storage_of(ConstMatrixView a) {
  const Block block = MatrixAccess::block(a);
  return {block.data, block.rows * block.row_stride};
}

Team::Team(cluster::Transport& transport) : transport_(transport) {
  std::size_t height = 1;
  for (std::size_t rows = 2; rows * rows <= processes(); ++rows) {
    if (processes() % rows == 0) height = rows;
  }
  const std::size_t width = processes() / height;
  down_.own = process() / width;
  across_.own = process() % width;
  for (std::size_t j = 0; j < width; ++j) across_.processes.push_back(down_.own * width + j);
  for (std::size_t i = 0; i < height; ++i) down_.processes.push_back(i * width + across_.own);
}

void Team::exchange(std::vector<Send> sends, std::vector<Receive> receives) {
  if (const auto own = std::ranges::find(sends, process(), &Send::process); own != sends.end()) {
    std::copy_n(own->bytes.data(), own->bytes.size(),
                std::ranges::find(receives, process(), &Receive::process)->bytes.data());
  }
  const auto stays = [&](const auto& message) {
    return message.bytes.empty() || message.process == process();
  };
  std::erase_if(sends, stays);
  std::erase_if(receives, stays);
  for (const Send& send : sends) bytes_sent_ += send.bytes.size();
  if (!sends.empty() || !receives.empty()) transport_.exchange(sends, receives);
}

void Team::broadcast(Bytes& bytes) {
  std::size_t size = bytes.size();
  std::size_t distance = 1;
  if (process() != 0) {
    distance = std::bit_floor(process());
    exchange({}, {{process() - distance, bytes_at(&size)}});
    bytes.resize(size);
    exchange({}, {{process() - distance, bytes_at(bytes.data(), size)}});
    distance *= 2;
  }
  std::vector<Send> sends;
  for (; process() + distance < processes(); distance *= 2) {
    sends.push_back({process() + distance, bytes_at(&size)});
    sends.push_back({process() + distance, bytes_at(bytes.data(), size)});
  }
  exchange(std::move(sends), {});
}

Bytes Team::scatter(std::vector<Bytes> parts) {
  if (process() != 0) {
    std::size_t size = 0;
    exchange({}, {{0, bytes_at(&size)}});
    Bytes own(size, '\0');
    exchange({}, {{0, bytes_at(own.data(), size)}});
    return own;
  }
  std::vector<std::size_t> sizes(processes());
  std::vector<Send> sends;
  for (std::size_t k = 1; k < processes(); ++k) {
    sizes[k] = parts[k].size();
    sends.push_back({k, bytes_at(&sizes[k])});
    sends.push_back({k, bytes_at(parts[k].data(), sizes[k])});
  }
  exchange(std::move(sends), {});
  return std::move(parts[0]);
}

std::vector<Bytes> Team::gather(Bytes own) {
  if (process() != 0) {
    std::size_t size = own.size();
    exchange({{0, bytes_at(&size)}, {0, bytes_at(own.data(), size)}}, {});
    return {};
  }
  std::vector<std::size_t> sizes(processes());
  std::vector<Receive> receives;
  for (std::size_t k = 1; k < processes(); ++k) receives.push_back({k, bytes_at(&sizes[k])});
  exchange({}, receives);
  std::vector<Bytes> all(processes());
  all[0] = std::move(own);
  for (auto& [k, bytes] : receives) {
    all[k].resize(sizes[k]);
    bytes = bytes_at(all[k].data(), sizes[k]);
  }
  exchange({}, std::move(receives));
  return all;
}

std::vector<std::size_t> Team::share_number(const Group& group, std::size_t own) {
  return share_list(group, {own}, std::vector<std::size_t>(group.size(), 1));
}

std::vector<std::size_t> Team::share_list(const Group& group, const std::vector<std::size_t>& own,
                                          std::span<const std::size_t> lengths) {
  std::vector<std::size_t> all(std::reduce(lengths.begin(), lengths.end()));
  std::vector<Send> sends;
  std::vector<Receive> receives;
  for (std::size_t member = 0, first = 0; member < group.size(); first += lengths[member++]) {
    sends.push_back({group.processes[member], std::as_bytes(std::span(own))});
    receives.push_back({group.processes[member], bytes_at(all.data() + first, lengths[member])});
  }
  exchange(std::move(sends), std::move(receives));
  return all;
}

void Team::share_matrices(
    const Group& group, const Ring& ring, std::span<const Shape> shapes,
    const std::function<void(std::size_t, const Block&)>& give,
    const std::function<void(std::size_t, std::size_t, const ConstBlock&)>& take) {
  const std::size_t rows = std::ranges::max(shapes, {}, &Shape::rows).rows;
  const std::size_t cols = std::ranges::max(shapes, {}, &Shape::cols).cols;
  if (cols == 0) return;
  const std::size_t band =
      64 + 64 * static_cast<std::size_t>(tuning::message_bytes /
                                         packed_bytes(RingData::of(ring), 64, cols));
  std::vector<Matrix> rooms;
  for (const Shape& shape : shapes)
    rooms.emplace_back(ring, std::min(band, shape.rows), shape.cols);
  for (std::size_t first = 0; first < rows; first += band) {
    const auto part_of = [&](std::size_t member) {
      const std::size_t left = shapes[member].rows - std::min(shapes[member].rows, first);
      return block_of(rooms[member]).row_range(0, std::min(band, left));
    };
    const Block own = part_of(group.own);
    if (!own.empty()) give(first, own);
    std::vector<Send> sends;
    std::vector<Receive> receives;
    for (std::size_t shift = 1; shift < group.size(); ++shift) {
      const std::size_t other = (group.own + shift) % group.size();
      sends.push_back({group.processes[other], storage_of(view_of(own))});
      receives.push_back({group.processes[other], storage_of(view_of(part_of(other)))});
    }
    exchange(std::move(sends), std::move(receives));
    for (std::size_t member = 0; member < group.size(); ++member) {
      if (!part_of(member).empty()) take(member, first, part_of(member));
    }
  }
}

}  // namespace detail

cluster::Transport& cluster::single_process() {
  static detail::SingleProcess transport;
  return transport;
}

}  // namespace exalin
