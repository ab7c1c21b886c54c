#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <vector>

#include "blinksweep/results/run_log.hpp"
#include "blinksweep/run/run.hpp"
#include "blinksweep/store/writer_lock.hpp"

namespace blinksweep::run {

/// What the first rank holds once the results file is ready for all to open.
struct RunSetup {
  std::filesystem::path path;
  std::unique_ptr<store::WriterLock> lock;
  std::vector<std::size_t> tasks;
  std::size_t log_row = 0;
  results::RunEntry entry;
};

/// Locks the results file; creates, extends or refuses it; and, if it lacks any
/// task, logs `entry` there. One rank does all this alone, so that no failure can leave others
/// waiting inside a collective call. `memory` is what the rank that has least has [bytes].
RunSetup set_up_run(const RunRequest& request, const results::RunEntry& entry, double memory);

}  // namespace blinksweep::run
