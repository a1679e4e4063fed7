#include "core/integer_allocation.hpp"

#include <dlfcn.h>
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <gmp.h>
#include <sys/mman.h>

#ifdef __APPLE__
#include <malloc/malloc.h>
#else
#include <malloc.h>
#endif

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <optional>
#include <string_view>

#include "core/machine.hpp"
#include "core/memory_account.hpp"
#include "core/memory_reserve.hpp"

// GMP's manual ("Custom Allocation") lets an allocator neither return null nor throw, and FLINT
// aborts on null. So a block that the system refuses comes from a reserve.

namespace exalin {
namespace detail {
namespace {

struct GmpFunctions {
  void* (*allocate)(std::size_t) = nullptr;
  void* (*reallocate)(void*, std::size_t, std::size_t) = nullptr;
  void (*release)(void*, std::size_t) = nullptr;

  static GmpFunctions current() {
    GmpFunctions functions;
    mp_get_memory_functions(&functions.allocate, &functions.reallocate, &functions.release);
    return functions;
  }
};

constinit GmpFunctions earlier_gmp;
constinit MemoryReserve reserve;
constinit std::atomic<void (*)()> exhaustion_handler = nullptr;

// It takes addresses only, until it is used. A host may set its cap later.
void map_reserve() {
  constexpr std::size_t mebibyte = std::size_t{1} << 20;
  const std::optional<std::size_t> cap = address_space_cap();
  std::size_t bytes =
      (cap ? std::clamp<std::size_t>(*cap / 16 / mebibyte, 8, 1024) : 32) * mebibyte;
  for (; bytes >= mebibyte; bytes /= 2) {
    void* const memory =
        mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory != MAP_FAILED) return reserve.adopt({static_cast<std::byte*>(memory), bytes});
  }
}

void watch_for_good() { [[maybe_unused]] static const int earlier = reasons_to_watch++; }

void* borrow(std::size_t bytes) {
  watch_for_good();
  void* const block = reserve.allocate(bytes);
  if (block == nullptr) {
    if (const auto handler = exhaustion_handler.load()) handler();
    return nullptr;
  }
  memory_account.borrowed += MemoryReserve::size_of(block);
  memory_account.needs_check = true;
  return block;
}

void* take_block(std::size_t bytes) {
  void* const block = std::malloc(bytes);
  return block != nullptr ? block : borrow(bytes);
}

void return_block(void* block) {
  if (!reserve.holds(block)) return std::free(block);
  memory_account.borrowed -= std::min(memory_account.borrowed, MemoryReserve::size_of(block));
  reserve.release(block);
}

void* resize_block(void* block, std::size_t old_bytes, std::size_t bytes) {
  if (!reserve.holds(block)) {
    void* const resized = std::realloc(block, bytes);
    if (resized != nullptr || bytes == 0) return resized;
  }
  void* const moved = take_block(bytes);
  if (moved == nullptr || block == nullptr) return moved;
  std::memcpy(moved, block, std::min(old_bytes, bytes));
  return_block(block);
  return moved;
}

// In place of GMP's own functions, which are malloc's and report the failure of last resort.

void* gmp_allocate(std::size_t bytes) {
  charge_memory(heap_bytes(bytes));
  void* const block = take_block(bytes);
  return block != nullptr ? block : earlier_gmp.allocate(bytes);
}

void* gmp_reallocate(void* block, std::size_t old_bytes, std::size_t bytes) {
  charge_memory(heap_bytes(bytes) - heap_bytes(old_bytes));
  if (void* const resized = resize_block(block, old_bytes, bytes)) return resized;
  void* const moved = std::memcpy(earlier_gmp.allocate(bytes), block, std::min(old_bytes, bytes));
  return_block(block);
  return moved;
}

void gmp_release(void* block, std::size_t bytes) {
  charge_memory(-heap_bytes(bytes));
  return_block(block);
}

// Around those of a host.

void* host_allocate(std::size_t bytes) {
  charge_memory(heap_bytes(bytes));
  return earlier_gmp.allocate(bytes);
}

void* host_reallocate(void* block, std::size_t old_bytes, std::size_t bytes) {
  charge_memory(heap_bytes(bytes) - heap_bytes(old_bytes));
  return earlier_gmp.reallocate(block, old_bytes, bytes);
}

void host_release(void* block, std::size_t bytes) {
  charge_memory(-heap_bytes(bytes));
  earlier_gmp.release(block, bytes);
}

// The file that holds a function, or nothing.
template <class Function>
const char* file_of(Function* function) {
  Dl_info info{};
  return dladdr(reinterpret_cast<void*>(function), &info) != 0 ? info.dli_fname : nullptr;
}

// Neither library tells whether its functions are still its own. Trying the defaults to compare
// would disturb a host's other threads.
template <class Function>
bool is_from_library(Function* function, std::string_view name) {
  const char* const file = file_of(function);
  const std::string_view path = file != nullptr ? file : "";
  return path.substr(path.rfind('/') + 1).starts_with(name);
}

void count_in_gmp() {
  earlier_gmp = GmpFunctions::current();
  if (is_from_library(earlier_gmp.allocate, "libgmp") &&
      is_from_library(earlier_gmp.reallocate, "libgmp") &&
      is_from_library(earlier_gmp.release, "libgmp")) {
    // First those that can take back a block of the reserve.
    mp_set_memory_functions(earlier_gmp.allocate, gmp_reallocate, gmp_release);
    mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_release);
  } else {
    mp_set_memory_functions(host_allocate, host_reallocate, host_release);
  }
}

// In place of FLINT's own functions, which are malloc's too, but are told no old sizes.

std::size_t block_size(void* block) {
  if (reserve.holds(block)) return MemoryReserve::size_of(block);
#ifdef __APPLE__
  return malloc_size(block);
#else
  return malloc_usable_size(block);
#endif
}

void* charged_block(void* block) {
  charge_memory(static_cast<std::ptrdiff_t>(block_size(block)));
  return block;
}

void* flint_allocate(std::size_t bytes) { return charged_block(take_block(bytes)); }

void* flint_allocate_zeros(std::size_t count, std::size_t size) {
  void* block = std::calloc(count, size);
  if (block == nullptr && size != 0 && count <= std::numeric_limits<std::size_t>::max() / size) {
    block = borrow(count * size);
    if (block != nullptr) std::memset(block, 0, count * size);
  }
  return charged_block(block);
}

void* flint_reallocate(void* block, std::size_t bytes) {
  // FLINT keeps every freed integer, in a list that it doubles. Under a limit that would hold on to
  // the memory of a failed job, and ask for more just while the job is wound up.
  constexpr std::size_t long_list_bytes = 256 << 10;
  if (bytes >= long_list_bytes) {
    if (address_space_cap()) watch_for_good();
    memory_account.has_many_spare_integers = is_memory_watched();
  }
  const std::size_t old_bytes = block_size(block);
  charge_memory(-static_cast<std::ptrdiff_t>(old_bytes));
  return charged_block(resize_block(block, old_bytes, bytes));
}

void flint_release(void* block) {
  charge_memory(-static_cast<std::ptrdiff_t>(block_size(block)));
  return_block(block);
}

// Newer versions have aligned blocks too, whose functions the plain setter would change under them.
template <class Allocate, class... Others>
void set_flint_functions(Allocate allocate, Others... others) {
  void* (*aligned)(std::size_t, std::size_t) = nullptr;
  void (*release_aligned)(void*) = nullptr;
  if constexpr (requires {
                  __flint_set_all_memory_functions(allocate, others..., aligned, release_aligned);
                }) {
    [&](auto... earlier) {
      __flint_get_all_memory_functions(&earlier..., &aligned, &release_aligned);
    }(allocate, others...);
    __flint_set_all_memory_functions(allocate, others..., aligned, release_aligned);
  } else {
    __flint_set_memory_functions(allocate, others...);
  }
}

void count_in_flint() {
  void* (*allocate)(std::size_t) = nullptr;
  void* (*allocate_zeros)(std::size_t, std::size_t) = nullptr;
  void* (*reallocate)(void*, std::size_t) = nullptr;
  void (*release)(void*) = nullptr;
  __flint_get_memory_functions(&allocate, &allocate_zeros, &reallocate, &release);
  const bool is_malloc = allocate == &std::malloc && release == &std::free;
  if (!is_malloc && !is_from_library(allocate, "libflint")) return;
  set_flint_functions(flint_allocate, flint_allocate_zeros, flint_reallocate, flint_release);
}

// GMP calls these functions for the rest of the process's life.
void keep_this_module_loaded() {
  if (const char* const file = file_of(gmp_allocate)) {
    if (dlopen(file, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE) == nullptr) dlerror();
  }
}

}  // namespace

void count_long_integers() {
  [[maybe_unused]] static const bool is_done = [] {
    keep_this_module_loaded();
    map_reserve();
    count_in_gmp();
    count_in_flint();
    --reasons_to_watch;
    return true;
  }();
}

void trim_spare_integers() noexcept {
  if (memory_account.has_many_spare_integers) free_spare_integers();
}

void free_spare_integers() noexcept {
  _fmpz_cleanup();
  memory_account.has_many_spare_integers = false;
}

}  // namespace detail

void set_exhaustion_handler(void (*handler)()) {
  detail::exhaustion_handler = handler;
  detail::count_long_integers();
}

}  // namespace exalin
