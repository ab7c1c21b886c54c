#include "engine/control_group.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>

namespace blinksweep::testing {
namespace {

/// `files` lie under sys/fs/cgroup.
engine::ControlGroupLimits limits_with(const std::string& membership,
                                       std::map<std::string, std::string> files) {
  const auto root =
      std::filesystem::temp_directory_path() / ("control-groups-" + std::to_string(getpid()));
  files["../../../proc/self/cgroup"] = membership;
  for (const auto& [name, text] : files) {
    const auto path = (root / "sys/fs/cgroup" / name).lexically_normal();
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text << '\n';
  }
  const engine::ControlGroupLimits limits = engine::control_group_limits(root);
  std::filesystem::remove_all(root);
  return limits;
}

TEST(ControlGroups, VersionOneGivesTheJobsLimitToItsSteps) {
  const auto limits =
      limits_with("5:cpuset:/other\n4:memory:/slurm/job_7/step_0\n3:cpu,cpuacct:/slurm/job_7\n0::/",
                  {{"memory/memory.limit_in_bytes", "9223372036854771712"},
                   {"memory/slurm/job_7/memory.limit_in_bytes", "4000000000"},
                   {"memory/slurm/job_7/step_0/memory.limit_in_bytes", "9223372036854771712"},
                   {"memory/slurm/job_8/memory.limit_in_bytes", "1000"},
                   {"cpu/cpu.cfs_quota_us", "-1"},
                   {"cpu/cpu.cfs_period_us", "100000"},
                   {"cpu/slurm/job_7/cpu.cfs_quota_us", "250000"},
                   {"cpu/slurm/job_7/cpu.cfs_period_us", "100000"}});
  EXPECT_EQ(limits.memory, 4e9);
  EXPECT_EQ(limits.cpus, 2.5);
}

TEST(ControlGroups, VersionTwoDoesTheSame) {
  const auto limits = limits_with("0::/job_7/step_0", {{"job_7/memory.max", "4000000000"},
                                                       {"job_7/cpu.max", "max 100000"},
                                                       {"job_7/step_0/memory.max", "max"},
                                                       {"job_7/step_0/cpu.max", "200000 100000"}});
  EXPECT_EQ(limits.memory, 4e9);
  EXPECT_EQ(limits.cpus, 2);
}

TEST(ControlGroups, AContainerSeesItsOwnGroupAsTheTop) {
  const auto limits =
      limits_with("4:memory:/docker/abc", {{"memory/memory.limit_in_bytes", "5000"}});
  EXPECT_EQ(limits.memory, 5000);
  EXPECT_EQ(limits.cpus, HUGE_VAL);
}

}  // namespace
}  // namespace blinksweep::testing
