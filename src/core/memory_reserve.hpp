#pragma once
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <span>

namespace exalin::detail {

/// A heap for the time between the system's refusal and the next safe point. Handing its memory
/// back to malloc would not do: any thread could take it, and a thread whose own heap cannot grow
/// spends a page on each small block.
class MemoryReserve {
 public:
  /// Before any other use. `memory` is aligned to 16 bytes, and outlives all blocks.
  void adopt(std::span<std::byte> memory);

  /// Null if there is no room.
  [[nodiscard]] void* allocate(std::size_t bytes);
  void release(void* block);

  [[nodiscard]] bool holds(const void* block) const {
    return reinterpret_cast<std::uintptr_t>(block) - start_ < size_;
  }
  /// At least what was asked for.
  [[nodiscard]] static std::size_t size_of(const void* block);

 private:
  struct alignas(16) Header {
    std::size_t units;  // Of the size of a header, this one included.
    Header* next_free;  // By address.
  };

  std::uintptr_t start_ = 0;
  std::size_t size_ = 0;
  Header* first_free_ = nullptr;
  std::mutex mutex_;
};

}  // namespace exalin::detail
