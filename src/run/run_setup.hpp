#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "blinksweep/run/executor.hpp"
#include "blinksweep/run/output_file.hpp"

namespace blinksweep::run {

/// What the first rank holds once the results file is ready for all to open.
struct RunSetup {
  std::unique_ptr<OutputFile> output;
  std::vector<std::size_t> tasks;
  std::size_t log_row = 0;
};

/// Locks the results file; creates, extends or refuses it; and, if it lacks any task, logs the run
/// there. One rank does all this alone, so that no failure can leave others waiting inside a
/// collective call.
RunSetup set_up_run(const RunRequest& request, const Executor& executor);

}  // namespace blinksweep::run
