#include <cstddef>
#include <new>

#include "core/memory_account.hpp"

// Charges the standard containers. A library must not replace `operator new`, so the linker's
// option --wrap sends its calls through here, and on to whichever version the program has.
// Without that option nothing refers to this file, which is why it is in no unity build.

using exalin::detail::charge_memory;
using exalin::detail::heap_bytes;
using exalin::detail::is_worth_counting;

void* real_new(std::size_t bytes) __asm__("__real__Znwm");
void* real_new_or_null(std::size_t bytes, const std::nothrow_t& tag) noexcept
    __asm__("__real__ZnwmRKSt9nothrow_t");
void real_delete(void* block, std::size_t bytes) noexcept __asm__("__real__ZdlPvm");

void* charged_new(std::size_t bytes) __asm__("__wrap__Znwm");
void* charged_new_or_null(std::size_t bytes, const std::nothrow_t& tag) noexcept
    __asm__("__wrap__ZnwmRKSt9nothrow_t");
void charged_delete(void* block, std::size_t bytes) noexcept __asm__("__wrap__ZdlPvm");

namespace {

[[gnu::noinline]] void* counted_new(std::size_t bytes) {
  // Outside a budget this may be the host's code, which expects nothing but std::bad_alloc.
  if (bytes >= exalin::detail::large_allocation &&
      exalin::detail::memory_account.budget != nullptr) {
    exalin::detail::require_room(bytes);
  }
  void* const block = real_new(bytes);
  charge_memory(heap_bytes(bytes));
  return block;
}

[[gnu::noinline]] void counted_delete(void* block, std::size_t bytes) noexcept {
  if (block != nullptr) charge_memory(-heap_bytes(bytes));
  real_delete(block, bytes);
}

}  // namespace

void* charged_new(std::size_t bytes) {
  return is_worth_counting(bytes) ? counted_new(bytes) : real_new(bytes);
}

void* charged_new_or_null(std::size_t bytes, const std::nothrow_t& tag) noexcept {
  void* const block = real_new_or_null(bytes, tag);
  if (block != nullptr && is_worth_counting(bytes)) charge_memory(heap_bytes(bytes));
  return block;
}

void charged_delete(void* block, std::size_t bytes) noexcept {
  is_worth_counting(bytes) ? counted_delete(block, bytes) : real_delete(block, bytes);
}
