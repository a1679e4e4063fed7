#include "core/machine.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

namespace exalin {
namespace {

class ControlGroups : public testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = std::filesystem::temp_directory_path() / "exalin-test-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    mount = pattern;
  }
  void TearDown() override { std::filesystem::remove_all(mount); }

  void save(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((mount / name).parent_path());
    std::ofstream(mount / name) << text << '\n';
  }

  void expect_limits(const std::string& membership, std::optional<std::size_t> bytes,
                     std::optional<unsigned> processors) const {
    save("membership", membership);
    const auto limits = detail::read_control_groups(mount / "membership", mount);
    EXPECT_EQ(limits.memory_bytes, bytes) << membership;
    EXPECT_EQ(limits.processors, processors) << membership;
  }

  std::filesystem::path mount;
};

TEST_F(ControlGroups, Version2GivesTheTightestOfAllAbove) {
  save("jobs/memory.max", "8000");
  save("jobs/cpu.max", "max 100000");
  save("jobs/a:7/memory.max", "3000");
  save("jobs/a:7/cpu.max", "400000 100000");
  save("jobs/a:7/step/memory.max", "max");
  save("jobs/a:7/step/cpu.max", "125000 50000");
  save("jobs/other/memory.max", "9000");
  save("jobs/other/cpu.max", "1000 100000");
  expect_limits("0::/jobs/a:7/step", 3000, 3);
  expect_limits("0::/jobs/a:7", 3000, 4);
  expect_limits("0::/jobs/other", 8000, 1);
  expect_limits("0::/jobs", 8000, std::nullopt);
  expect_limits("0::/", std::nullopt, std::nullopt);
}

TEST_F(ControlGroups, Version1HasATreeForEachController) {
  save("memory/memory.limit_in_bytes", "9223372036854771712");
  save("memory/slurm/memory.limit_in_bytes", "5000");
  save("memory/slurm/job/memory.limit_in_bytes", "9223372036854771712");
  save("cpu,cpuacct/cpu.cfs_quota_us", "-1");
  save("cpu,cpuacct/cpu.cfs_period_us", "100000");
  save("cpu,cpuacct/batch/cpu.cfs_quota_us", "150000");
  save("cpu,cpuacct/batch/cpu.cfs_period_us", "100000");
  expect_limits("5:cpuset:/\n4:memory:/slurm/job\n3:cpu,cpuacct:/batch\n0::/", 5000, 2);
  expect_limits("5:cpuset:/batch\n4:memory:/slurm\n3:cpu,cpuacct:/", 5000, std::nullopt);
}

TEST_F(ControlGroups, AContainerShowsItsOwnAtTheTop) {
  save("memory/memory.limit_in_bytes", "7000");
  save("memory.max", "6000");
  expect_limits("4:memory:/docker/0123", 7000, std::nullopt);
  expect_limits("0::/", 6000, std::nullopt);
  expect_limits("0::/../elsewhere", std::nullopt, std::nullopt);
  expect_limits("nonsense", std::nullopt, std::nullopt);
}

}  // namespace
}  // namespace exalin
