#include <cstddef>
#include <new>

#include "core/memory_account.hpp"

// Charges the standard containers. A library must not replace `operator new`, so the linker's
// option --wrap sends its calls through here, and on to whichever version the program has.
// Without that option nothing refers to this file, which is why it is in no unity build.

namespace exalin::detail {

void* real_new(std::size_t bytes) __asm__("__real__Znwm");
void* real_new_or_null(std::size_t bytes, const std::nothrow_t& tag) noexcept
    __asm__("__real__ZnwmRKSt9nothrow_t");
void real_delete(void* block, std::size_t bytes) noexcept __asm__("__real__ZdlPvm");

void* charged_new(std::size_t bytes) __asm__("__wrap__Znwm");
void* charged_new_or_null(std::size_t bytes, const std::nothrow_t& tag) noexcept
    __asm__("__wrap__ZnwmRKSt9nothrow_t");
void charged_delete(void* block, std::size_t bytes) noexcept __asm__("__wrap__ZdlPvm");

namespace {

void charge_container(std::size_t bytes, std::ptrdiff_t sign) {
  charge_memory(sign * heap_bytes(bytes));
  if (bytes >= large_allocation) large_container_bytes += sign * heap_bytes(bytes);
}

[[gnu::noinline]] void* counted_new(std::size_t bytes) {
  // Outside a budget this may be the host's code, which expects nothing but std::bad_alloc.
  if (bytes >= large_allocation && memory_account.budget != nullptr) {
    require_room(bytes, Use::perhaps_part);
  }
  void* const block = real_new(bytes);
  charge_container(bytes, 1);
  return block;
}

[[gnu::noinline]] void counted_delete(void* block, std::size_t bytes) noexcept {
  if (block != nullptr) charge_container(bytes, -1);
  real_delete(block, bytes);
}

}  // namespace

void* charged_new(std::size_t bytes) {
  return is_worth_counting(bytes) ? counted_new(bytes) : real_new(bytes);
}

void* charged_new_or_null(std::size_t bytes, const std::nothrow_t& tag) noexcept {
  void* const block = real_new_or_null(bytes, tag);
  if (block != nullptr && is_worth_counting(bytes)) charge_container(bytes, 1);
  return block;
}

void charged_delete(void* block, std::size_t bytes) noexcept {
  is_worth_counting(bytes) ? counted_delete(block, bytes) : real_delete(block, bytes);
}

}  // namespace exalin::detail
