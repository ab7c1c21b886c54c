#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <limits>
#include <optional>
#include <string>

#include "blinksweep/design/shard.hpp"
#include "blinksweep/design/sweep.hpp"
#include "blinksweep/engine/dispatch.hpp"
#include "blinksweep/run/job.hpp"
#include "blinksweep/support/notify.hpp"
#include "blinksweep/support/stopwatch.hpp"

namespace blinksweep::run {

struct RunRequest {
  design::Sweep sweep;     // only the first rank's counts
  std::string sweep_name;  // for messages
  std::filesystem::path results;
  design::Shard shard;
  bool sharing = true;
  std::optional<int> threads;
  double time_limit = std::numeric_limits<double>::infinity();  // [s] on `clock`
  Stopwatch clock;

  /// What a job does. The engine's benchmark swaps it for one that does nothing.
  std::function<decltype(run_job)> simulate = run_job;

  // Called on the first rank only.
  Notify inform = [](const std::string&) {};
  Notify warn = [](const std::string&) {};
  Notify before_abort = [](const std::string&) {};  // the error, when it cannot be thrown
  std::function<void(const engine::Progress&)> on_progress = [](const engine::Progress&) {};
};

struct RunResult {
  std::size_t lacking = 0;  // tasks, when the run began
  engine::Totals totals;
};

/// Creates, extends or reopens the results file, and runs every task that it lacks. All ranks call
/// it together, and an error is thrown on all. The result counts on the first rank only.
RunResult run_sweep(const engine::MpiWorld& world, const RunRequest& request);

}  // namespace blinksweep::run
