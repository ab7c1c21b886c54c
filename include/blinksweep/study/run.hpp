#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/study/task.hpp"
#include "blinksweep/support/notify.hpp"
#include "blinksweep/support/stopwatch.hpp"
#include "blinksweep/sweep/dispatch.hpp"
#include "blinksweep/sweep/shard.hpp"

namespace blinksweep::study {

struct RunRequest {
  std::filesystem::path sweep_file;
  std::vector<std::string> overrides;
  std::filesystem::path results;
  sweep::Shard shard;
  std::optional<int> threads;
  double time_limit = std::numeric_limits<double>::infinity();  // [s] on `clock`
  Stopwatch clock;

  /// What a task does. The engine's benchmark swaps it for one that does nothing.
  std::function<decltype(run_task)> simulate = run_task;

  // Called on the first rank only.
  Notify inform = [](const std::string&) {};
  Notify warn = [](const std::string&) {};
  Notify before_abort = [](const std::string&) {};  // the error, when it cannot be thrown
  std::function<void(const sweep::Progress&)> on_progress = [](const sweep::Progress&) {};
};

struct RunResult {
  std::size_t lacking = 0;  // tasks, when the run began
  sweep::Totals totals;
};

/// Creates, extends or reopens the results file, and runs every task that it lacks. All ranks call
/// it together, and an error is thrown on all. The result counts on the first rank only.
RunResult run_sweep(const sweep::Team& team, const RunRequest& request);

}  // namespace blinksweep::study
