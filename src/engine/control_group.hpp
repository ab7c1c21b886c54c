#pragma once

#include <cmath>
#include <filesystem>

namespace blinksweep::engine {

/// What Linux's control groups allow a process. Schedulers and containers set these limits.
struct ControlGroupLimits {
  double cpus = HUGE_VAL;
  double memory = HUGE_VAL;  // [bytes]
};

/// The tightest over this process's groups and those above them, in versions 1 and 2 alike.
/// `root` is the folder that holds proc and sys.
ControlGroupLimits control_group_limits(const std::filesystem::path& root = "/");

}  // namespace blinksweep::engine
