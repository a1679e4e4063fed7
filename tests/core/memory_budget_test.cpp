#include <exalin/error.hpp>
#include <exalin/integer.hpp>
#include <exalin/integer_matrix.hpp>
#include <exalin/lll.hpp>
#include <exalin/matrix.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/normal_form.hpp>

#include <gmp.h>
#include <gtest/gtest.h>
#include <sys/resource.h>

#include <atomic>
#include <cstdlib>
#include <deque>
#include <functional>
#include <future>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "core/machine.hpp"
#include "core/parallel.hpp"
#include "support/modules.hpp"

namespace exalin {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20;
// With the allowance for workspace, this has room for 49 MiB.
const Context limited{.memory_limit = 16 * mebibyte};

template <class Item>
std::size_t count_that_fits(const std::function<Item()>& make, std::size_t most) {
  std::deque<Item> items;
  try {
    while (items.size() < most) {
      detail::poll({});
      items.push_back(make());
    }
  } catch (const MemoryLimitExceeded&) {
    return items.size();
  }
  return most;
}

// Each takes a little more than 16 KiB.
Integer long_integer() { return Integer(1) << (8 << 14); }
Matrix small_matrix() { return {Ring::finite_field(251), 128, 128}; }
std::vector<char> container() { return std::vector<char>(16 << 10); }

TEST(MemoryBudget, ChargesEachKindOfAllocationAndCreditsItAgain) {
  const MemoryBudget budget(limited);
  for (int round = 0; round < 2; ++round) {
    EXPECT_NEAR(count_that_fits<Integer>(long_integer, 9000), 3100, 100);
    EXPECT_NEAR(count_that_fits<Matrix>(small_matrix, 9000), 3100, 100);
#ifdef __linux__
    EXPECT_NEAR(count_that_fits<std::vector<char>>(container, 9000), 3100, 100);
#endif
  }
}

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST(MemoryBudget, ForgivesSpareCapacityUntilItIsUsed) {
  const std::size_t room = detail::process_size().resident_data + 100 * mebibyte;
  const MemoryBudget budget({.memory_limit = room});
  std::vector<std::vector<char>> lists(4);
  for (std::vector<char>& list : lists) list.reserve(room / 2);
  EXPECT_NO_THROW(detail::poll({}));
  for (std::vector<char>& list : lists) list.resize(room / 2, 1);
  const auto poll_for_long = [] {
    for (int round = 0; round < 1'000'000; ++round) detail::poll({});
  };
  EXPECT_THROW(poll_for_long(), MemoryLimitExceeded);
}
#endif

TEST(MemoryBudget, IsSharedByTheThreadsOfACallOnly) {
  const MemoryBudget budget(limited);
  std::vector<Integer> items(4000);
  const auto fill = [&] {
    detail::parallel_for({}, items.size(), [&](std::size_t i) { items[i] = long_integer(); });
  };
  EXPECT_THROW(fill(), MemoryLimitExceeded);
  items.assign(4000, 0);
  EXPECT_NO_THROW(std::async(std::launch::async, fill).get());
  EXPECT_NO_THROW(detail::poll({}));
}

TEST(MemoryBudget, OfACallCountsWhatItsEstimatesMiss) {
  const IntegerMatrix a = random_integer_matrix(2600, 20, 8);
  EXALIN_EXPECT_ERROR(lll(a, {.transform = true}, {.memory_limit = 60 * mebibyte}),
                      MemoryLimitExceeded, "has grown beyond");
}

TEST(MemoryBudget, OfACallLeavesOutWhatTheProgramHoldsBesides) {
  const std::vector<Integer> others(4000, long_integer());
  const IntegerMatrix a = random_integer_matrix(60, 60, 8);
  EXPECT_EQ(hermite_form(a, limited), hermite_form(a));
}

// Each of these runs in a process of its own, in which exalin has not yet seen GMP.
class MemoryDeathTest : public testing::Test {
 protected:
  void SetUp() override { GTEST_FLAG_SET(death_test_style, "threadsafe"); }
};

std::atomic<std::size_t> host_blocks = 0;

// Its blocks are not malloc's, so any that goes to the wrong function ends the process.
void install_host_functions() {
  constexpr std::size_t offset = 16;
  mp_set_memory_functions(
      [](std::size_t bytes) -> void* {
        ++host_blocks;
        return static_cast<char*>(std::malloc(bytes + offset)) + offset;
      },
      [](void* block, std::size_t /*old_bytes*/, std::size_t bytes) -> void* {
        return static_cast<char*>(
                   std::realloc(static_cast<char*>(block) - offset, bytes + offset)) +
               offset;
      },
      [](void* block, std::size_t /*bytes*/) { std::free(static_cast<char*>(block) - offset); });
}

[[noreturn]] void work_beside_a_host() {
  install_host_functions();
  mpz_t own;
  mpz_init_set_ui(own, 3);
  const MemoryBudget budget(limited);
  const std::size_t count = count_that_fits<Integer>(long_integer, 9000);
  mpz_mul_2exp(own, own, 100'000);
  const bool is_intact = mpz_popcount(own) == 2;
  mpz_clear(own);
  std::_Exit(is_intact && count < 3200 && host_blocks >= count ? 0 : 1);
}

TEST_F(MemoryDeathTest, AHostKeepsItsOwnFunctions) {
  EXPECT_EXIT(work_beside_a_host(), testing::ExitedWithCode(0), "");
}

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

void leave_addresses(std::size_t bytes) {
  const rlimit limit{detail::process_size().addresses + bytes, RLIM_INFINITY};
  setrlimit(RLIMIT_AS, &limit);
}

// The shortest long integers come in millions, which FLINT lists when they are freed.
[[noreturn]] void outgrow_the_system(std::size_t bits) {
  std::vector<Integer> items(1'500'000);
  leave_addresses(70 * mebibyte);
  const Integer value = Integer(1) << bits;
  for (int round = 0; round < 2; ++round) {
    std::size_t count = 0;
    try {
      for (; count < items.size(); ++count) items[count] = value * value;
      std::_Exit(1);
    } catch (const MemoryLimitExceeded&) {
      if (count * (bits / 4 + 64) < 30 * mebibyte) std::_Exit(2);
      const Integer last = std::move(items[count - 1]);
      while (count != 0) items[--count] = 0;
      if (last >> bits != value) std::_Exit(3);
    }
  }
  std::_Exit(0);
}

TEST_F(MemoryDeathTest, ARefusalInsideGmpIsAnErrorAndTheMemoryComesBack) {
  for (const std::size_t bits : {63, 2000, 100'000}) {
    EXPECT_EXIT(outgrow_the_system(bits), testing::ExitedWithCode(0), "") << bits;
  }
}

[[noreturn]] void exhaust_the_reserve() {
  set_exhaustion_handler([] { std::_Exit(3); });
  leave_addresses(mebibyte);
  mpz_t vast;
  mpz_init2(vast, 800 * mebibyte);
  std::_Exit(0);
}

TEST_F(MemoryDeathTest, TheHandlerIsTheLastResort) {
  EXPECT_EXIT(exhaust_the_reserve(), testing::ExitedWithCode(3), "");
}

[[noreturn]] void work_without_room_for_a_thread() {
  detail::poll({});
  static_cast<void>(detail::thread_count({}));
  leave_addresses(mebibyte);
  std::atomic<std::size_t> sum = 0;
  detail::parallel_for({}, 100, [&](std::size_t i) { sum += i; });
  std::_Exit(sum == 4950 ? 0 : 1);
}

TEST_F(MemoryDeathTest, WorkGoesOnWithTheThreadsThatCanStart) {
  EXPECT_EXIT(work_without_room_for_a_thread(), testing::ExitedWithCode(0), "");
}

#endif

}  // namespace
}  // namespace exalin
