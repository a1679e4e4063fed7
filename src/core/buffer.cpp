#include <exalin/detail/buffer.hpp>

#include <fmt/format.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "core/limits.hpp"
#include "core/memory_account.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t huge_page = std::size_t{2} << 20;

// Large buffers are mapped directly: they come zeroed, and go back to the system when freed.
// AddressSanitizer sees overruns only in memory from malloc.
bool is_mapped([[maybe_unused]] std::size_t bytes) {
#ifdef __SANITIZE_ADDRESS__
  return false;
#else
  return bytes >= huge_page;
#endif
}

std::byte* align(void* address, std::size_t alignment) {
  return static_cast<std::byte*>(address) + -reinterpret_cast<std::uintptr_t>(address) % alignment;
}

[[noreturn]] void throw_refused(std::size_t bytes) {
  refuse_memory(fmt::format("the system refused {} bytes of memory", bytes));
}

}  // namespace

Buffer::Buffer(std::size_t bytes, Fill fill) : size_(bytes) {
  if (bytes >= large_allocation) {
    require_memory({}, static_cast<double>(bytes), "a matrix");
    require_room(bytes);
  }
  const bool is_charged = is_worth_counting(bytes);
  if (is_charged) memory_safe_point();
  if (!is_mapped(bytes)) {
    allocation_ = std::malloc(bytes + cache_line);
    if (allocation_ == nullptr) throw_refused(bytes);
    if (is_charged) charge_memory(heap_bytes(bytes + cache_line));
    data_ = align(allocation_, cache_line);
    if (fill == Fill::zero) std::memset(data_, 0, bytes);
    return;
  }
  allocation_ =
      mmap(nullptr, bytes + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (allocation_ == MAP_FAILED) throw_refused(bytes);
  charge_memory(heap_bytes(bytes + cache_line));
  data_ = align(allocation_, huge_page);
#ifdef MADV_HUGEPAGE
  madvise(data_, bytes, MADV_HUGEPAGE);
#endif
}

Buffer::~Buffer() {
  if (allocation_ == nullptr) return;
  if (is_worth_counting(size_)) charge_memory(-heap_bytes(size_ + cache_line));
  if (is_mapped(size_)) {
    munmap(allocation_, size_ + huge_page);
  } else {
    std::free(allocation_);
  }
}

}  // namespace exalin::detail
