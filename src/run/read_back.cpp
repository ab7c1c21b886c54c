#include "run/read_back.hpp"

#include <fmt/format.h>

#include "blinksweep/results/status.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::run {

void read_back(const std::filesystem::path& results, engine::Totals& totals) {
  if (!totals.breakage.empty() || !totals.stop_reason.empty()) return;
  try {
    const results::ResultsFile file(results);
    const results::Census census = results::take_census(file);
    // A lost write leaves a task that failed in an earlier run marked as failed.
    const auto& lost = census.failed.size() > totals.failed ? census.to_run : census.pending;
    if (lost.empty()) return;
    totals.breakage = fmt::format(
        "{} lacks {} on reading it back, so the file system has lost writes. The same command "
        "runs them again; with several nodes, give each its own file with --shard:\n{}",
        results.string(), counted(lost.size(), "task"), results::list_tasks(file.design(), lost));
  } catch (const Interrupted& signal) {
    totals.stop_reason = signal.what();
  } catch (const InputError& error) {
    totals.breakage = fmt::format("reading the results back failed: {}", error.what());
  }
}

}  // namespace blinksweep::run
