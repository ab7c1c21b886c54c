#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/results/results_file.hpp"

namespace blinksweep::results {

/// A file's tasks by state, each list in the order of running.
struct TasksByState {
  std::size_t done = 0;
  std::vector<std::size_t> failed;
  std::vector<std::size_t> pending;  // the damaged ones too
  std::vector<std::size_t> damaged;
  std::vector<std::size_t> to_run;  // pending and failed
  std::size_t other_shards = 0;     // not done here, and not this file's to do
  /// How long the last run's ranks would take over `to_run`, once a task has been timed.
  std::optional<double> seconds_left;
};

/// Reads every finished record, to check it. Throws Interrupted on a stop signal.
TasksByState tasks_by_state(const ResultsFile& file);

/// "point 0 (p_c = 0.003): realizations 0-3, 7", a line for each point, cut off if long.
std::string list_tasks(const design::Design& design, std::vector<std::size_t> tasks);

}  // namespace blinksweep::results
