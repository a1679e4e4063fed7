#include "cluster/processors.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace exalin {
namespace {

std::vector<unsigned> threads_of_all(const std::vector<detail::Processors>& allowed) {
  std::vector<unsigned> threads(allowed.size());
  for (std::size_t k = 0; k < threads.size(); ++k) threads[k] = detail::fair_threads(allowed, k);
  return threads;
}

TEST(FairThreads, GiveEachProcessorToOneProcess) {
  using Threads = std::vector<unsigned>;
  EXPECT_EQ(threads_of_all({0xff, 0xff, 0xff}), (Threads{3, 3, 2}));
  EXPECT_EQ(threads_of_all({0x0f, 0xf0, 0x0f}), (Threads{2, 4, 2}));  // Two sockets.
  EXPECT_EQ(threads_of_all({0x01, 0x3e}), (Threads{1, 5}));
  EXPECT_EQ(threads_of_all({0x03, 0x03, 0x03}), (Threads{1, 1, 1}));
}

}  // namespace
}  // namespace exalin
