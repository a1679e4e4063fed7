#include "core/memory_reserve.hpp"

#include <new>

namespace exalin::detail {

void MemoryReserve::adopt(std::span<std::byte> memory) {
  first_free_ = new (memory.data()) Header{memory.size() / sizeof(Header), nullptr};
  start_ = reinterpret_cast<std::uintptr_t>(memory.data());
  size_ = memory.size();
}

// Blocks are cut from the front of the first gap that fits. Each has at least one unit of its own,
// so that its address lies within the reserve.
void* MemoryReserve::allocate(std::size_t bytes) {
  const std::size_t units = bytes / sizeof(Header) + 2;
  const std::lock_guard lock(mutex_);
  Header** link = &first_free_;
  while (*link != nullptr && (*link)->units < units) link = &(*link)->next_free;
  Header* const gap = *link;
  if (gap == nullptr) return nullptr;
  *link = gap->units == units ? gap->next_free
                              : new (gap + units) Header{gap->units - units, gap->next_free};
  gap->units = units;
  return gap + 1;
}

void MemoryReserve::release(void* block) {
  Header* const freed = static_cast<Header*>(block) - 1;
  const auto join_with_next = [](Header* gap) {
    if (gap + gap->units == gap->next_free) {
      *gap = {gap->units + gap->next_free->units, gap->next_free->next_free};
    }
  };
  const std::lock_guard lock(mutex_);
  Header* before = nullptr;
  Header** link = &first_free_;
  for (; *link != nullptr && *link < freed; link = &before->next_free) before = *link;
  freed->next_free = *link;
  *link = freed;
  join_with_next(freed);
  if (before != nullptr) join_with_next(before);
}

std::size_t MemoryReserve::size_of(const void* block) {
  return (static_cast<const Header*>(block)[-1].units - 1) * sizeof(Header);
}

}  // namespace exalin::detail
