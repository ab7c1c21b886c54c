#include "run/read_back.hpp"

#include <fmt/format.h>

#include "blinksweep/results/status.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::run {

void read_back(const std::filesystem::path& results, engine::Totals& totals) {
  if (!totals.error.empty() || !totals.stop_reason.empty()) return;
  try {
    const results::ResultsFile file(results);
    const results::TasksByState by_state = results::tasks_by_state(file);
    // A lost write leaves a task that failed in an earlier run marked as failed.
    const auto& lost = by_state.failed.size() > totals.failed ? by_state.to_run : by_state.pending;
    if (lost.empty()) return;
    totals.error = fmt::format(
        "{} lacks {} on reading it back, so the file system has lost writes. The same command "
        "runs them again; with several nodes, give each its own file with --shard:\n{}",
        results.string(), counted(lost.size(), "task"), results::list_tasks(file.design(), lost));
  } catch (const Interrupted& signal) {
    totals.stop_reason = signal.what();
  } catch (const InputError& error) {
    totals.error = fmt::format("reading the results back failed: {}", error.what());
  }
}

}  // namespace blinksweep::run
