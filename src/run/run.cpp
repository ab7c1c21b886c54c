#include "blinksweep/run/run.hpp"

#include <fmt/format.h>

#include <utility>

#include "blinksweep/results/status.hpp"
#include "blinksweep/run/executor.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/text.hpp"
#include "run/record_sink.hpp"
#include "run/run_setup.hpp"

namespace blinksweep::run {
namespace {

/// Tells the user what sharing saves, or could save with other shards.
void report_sharing(const RunRequest& request, const design::Design& design,
                    const Executor::Plan& plan) {
  const auto& [sharing, jobs] = plan;
  if (jobs.size() < jobs.tasks.size())
    request.inform(fmt::format("they share {}", counted(jobs.size(), "granular simulation")));

  const design::Shard shard = request.shard;
  if (!request.sharing || shard.count == 1 || shard.unit != design::Shard::Unit::task ||
      shard.count > design.realizations)
    return;
  const double own = sharing.cost(sharing.group(design.tasks_of(shard)));
  const double whole = sharing.cost(sharing.group(design.tasks_of({})));
  const double waste = own * static_cast<double>(shard.count) / whole;
  const bool shares = sharing.family_of(design.points() - 1) + 1 < design.points();
  if (!shares || waste < 1.5) return;
  request.inform(
      fmt::format("points share a granular layer only within a shard; new shards with "
                  "--shard-by realization would be about {:.2g} times as quick",
                  waste));
}

/// If `totals` say that the run went to its end, checks that the closed file says so too, and
/// gives them an error if it does not.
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

}  // namespace

RunResult run_sweep(const engine::MpiWorld& world, const RunRequest& request) {
  Executor executor(world, request);
  FileAccess access(world, request);
  RunSetup setup;
  RunResult result;
  world.on_first_rank([&] {
    try {
      setup = set_up_run(request, executor);
    } catch (const Interrupted& signal) {
      result.totals.stop_reason = signal.what();
    }
  });
  result.lacking = setup.tasks.size();
  if (world.from_first_rank(static_cast<double>(result.lacking)) == 0) return result;

  results::RunEntry entry = executor.log_entry();
  std::optional<RecordSink> sink;
  world.together([&] { sink.emplace(request, entry.started); });
  try {
    world.together([&] { sink->open_together(access); });
  } catch (const std::exception& error) {
    // Closing is collective too, so ranks that did open the file could never close it.
    world.on_first_rank([&] {
      request.before_abort(error.what());
      engine::MpiWorld::abort(1);
    });
  }

  const design::Design& design = sink->design();
  std::optional<Executor::Plan> plan;
  world.on_first_rank([&] {
    executor.announce(
        fmt::format("running {} of {}", counted(result.lacking, "task"), design.tasks()));
    plan = executor.plan(design, std::move(setup.tasks));
    report_sharing(request, design, *plan);
  });
  result.totals = executor.run(design, plan, *sink);

  entry.ended = results::unix_time();
  executor.finish(result.totals, [&] {
    if (world.is_first_rank()) sink->log(setup.log_row, entry);
  });
  executor.finish(result.totals, [&] { sink->close_together(); });
  if (world.is_first_rank()) read_back(request.results, result.totals);
  return result;
}

}  // namespace blinksweep::run
