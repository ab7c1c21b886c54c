#include "engine/control_group.hpp"

#include <algorithm>
#include <fstream>
#include <string>
#include <vector>

#include "blinksweep/support/text.hpp"

namespace blinksweep::engine {
namespace {

namespace fs = std::filesystem;

/// The folders of the process's group and of those above it. Version 1 has a tree for each
/// controller, and version 2 one tree, whose controller has no name.
std::vector<fs::path> group_folders(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream membership(root / "proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(membership, number, ':') &&
                                              std::getline(membership, controllers, ':') &&
                                              std::getline(membership, path);) {
    if (controllers != controller && std::ranges::count(split(controllers, ','), controller) == 0)
      continue;
    folders.push_back(root / "sys/fs/cgroup" / controller);
    for (const fs::path& name : fs::path(path).relative_path())
      folders.push_back(folders.back() / name);
  }
  return folders;
}

/// Infinite if the file is missing, or says "max" or -1. Two numbers are a quota and its period.
double limit_in(const fs::path& file) {
  std::ifstream numbers(file);
  double amount = 0;
  double period = 0;
  if (!(numbers >> amount) || amount < 0) return HUGE_VAL;
  return numbers >> period ? amount / period : amount;
}

}  // namespace

ControlGroupLimits control_group_limits(const fs::path& root) {
  ControlGroupLimits limits;
  for (const fs::path& group : group_folders(root, "")) {
    limits.cpus = std::min(limits.cpus, limit_in(group / "cpu.max"));
    limits.memory = std::min(limits.memory, limit_in(group / "memory.max"));
  }
  for (const fs::path& group : group_folders(root, "cpu")) {
    const double period = limit_in(group / "cpu.cfs_period_us");
    if (std::isfinite(period))
      limits.cpus = std::min(limits.cpus, limit_in(group / "cpu.cfs_quota_us") / period);
  }
  for (const fs::path& group : group_folders(root, "memory"))
    limits.memory = std::min(limits.memory, limit_in(group / "memory.limit_in_bytes"));
  return limits;
}

}  // namespace blinksweep::engine
