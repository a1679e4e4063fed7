#include <gtest/gtest.h>

#include <cstdio>
#include <string_view>

#include "support/shrunken_cutoffs.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  if (argc == 2 && std::string_view(argv[1]) == "--shrink-cutoffs") {
    exalin::test::shrink_cutoffs();
  } else if (argc > 1 && argv[1] != std::string_view("--help")) {
    std::fputs("besides GoogleTest's options, there is only --shrink-cutoffs\n", stderr);
    return 2;
  }
  if (RUN_ALL_TESTS() != 0) return 1;
  constexpr int skipped = 77;  // As ctest is told.
  return testing::UnitTest::GetInstance()->skipped_test_count() == 0 ? 0 : skipped;
}
