#include "core/memory_reserve.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <span>
#include <vector>

namespace exalin {
namespace {

TEST(MemoryReserve, KeepsBlocksApartAndJoinsThemAgain) {
  std::vector<std::byte> memory(1 << 16);
  detail::MemoryReserve reserve;
  EXPECT_EQ(reserve.allocate(1), nullptr);
  reserve.adopt(memory);
  EXPECT_FALSE(reserve.holds(&reserve));

  std::mt19937 random(1);
  std::vector<std::span<std::byte>> blocks(200);
  std::size_t refusals = 0;
  const auto release = [&](std::size_t k) {
    if (blocks[k].data() == nullptr) return;
    EXPECT_EQ(std::ranges::count(blocks[k], static_cast<std::byte>(k)), std::ssize(blocks[k]));
    reserve.release(blocks[k].data());
    blocks[k] = {};
  };
  for (int round = 0; round < 3000; ++round) {
    const std::size_t k = random() % blocks.size();
    release(k);
    const std::size_t bytes = random() % 800;
    auto* const block = static_cast<std::byte*>(reserve.allocate(bytes));
    if (block == nullptr) {
      ++refusals;
      continue;
    }
    ASSERT_TRUE(reserve.holds(block));
    ASSERT_GE(detail::MemoryReserve::size_of(block), bytes);
    blocks[k] = {block, detail::MemoryReserve::size_of(block)};
    std::ranges::fill(blocks[k], static_cast<std::byte>(k));
  }
  EXPECT_GT(refusals, 0U);
  for (std::size_t k = 0; k < blocks.size(); ++k) release(k);
  EXPECT_EQ(reserve.allocate(memory.size()), nullptr);
  EXPECT_NE(reserve.allocate(memory.size() - 32), nullptr);
}

}  // namespace
}  // namespace exalin
