#include "blinksweep/run/run.hpp"

#include <fmt/format.h>

#include <memory>

#include "blinksweep/results/results_file.hpp"
#include "blinksweep/run/resources.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/text.hpp"
#include "run/agenda.hpp"
#include "run/read_back.hpp"
#include "run/run_setup.hpp"
#include "run/worker.hpp"

namespace blinksweep::run {

RunResult run_sweep(const engine::MpiWorld& world, const RunRequest& request) {
  const Resources resources = survey_resources(world, request);
  FileAccess access(world, request);
  RunSetup setup;
  RunResult result;
  world.together([&] {
    try {
      if (world.is_first_rank()) setup = set_up_run(request, resources.entry, resources.memory);
    } catch (const Interrupted& signal) {
      result.totals.stop_reason = signal.what();
    }
  });
  result.lacking = setup.tasks.size();
  if (world.from_first_rank(static_cast<double>(result.lacking)) == 0) return result;

  std::unique_ptr<Worker> worker;
  world.together([&] {
    worker = std::make_unique<Worker>(request, resources.choice.threads, resources.entry.started);
  });
  try {
    world.together([&] { worker->open_together(access); });
  } catch (const std::exception& error) {
    // Closing is collective too, so ranks that did open the file could never close it.
    world.together([&] {
      if (!world.is_first_rank()) return;
      request.before_abort(error.what());
      engine::MpiWorld::abort(1);
    });
  }

  engine::Workload workload;
  if (world.is_first_rank()) {
    announce(
        request, resources,
        fmt::format("running {} of {}", counted(result.lacking, "task"), worker->design().tasks()));
    workload =
        agenda_for(request, worker->design(), std::move(setup.tasks),
                   {request.sharing, static_cast<std::size_t>(world.size()), resources.memory});
  }
  result.totals = engine::dispatch(world, workload, std::bind_front(&Worker::run, worker.get()),
                                   [&] { worker->commit(); });

  const auto finish = [&](const std::function<void()>& step) {
    try {
      world.together(step);
    } catch (const SystemError& error) {
      if (result.totals.error.empty()) result.totals.error = error.what();
    }
  };
  setup.entry.ended = results::unix_time();
  finish([&] {
    if (world.is_first_rank()) worker->log(setup.log_row, setup.entry);
  });
  finish([&] { worker->close_together(); });
  if (world.is_first_rank()) read_back(request.results, result.totals);
  return result;
}

}  // namespace blinksweep::run
