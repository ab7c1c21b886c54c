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

RunResult run_sweep(const engine::Team& team, const RunRequest& request) {
  const Resources resources = survey_resources(team, request);
  FileAccess access(team, request);
  RunSetup setup;
  RunResult result;
  team.together([&] {
    try {
      if (team.leads()) setup = set_up_run(request, resources.entry, resources.memory);
    } catch (const Interrupted& signal) {
      result.totals.stop_reason = signal.what();
    }
  });
  result.lacking = setup.tasks.size();
  if (team.from_leader(static_cast<double>(result.lacking)) == 0) return result;

  std::unique_ptr<Worker> worker;
  team.together([&] {
    worker = std::make_unique<Worker>(request, resources.choice.threads, resources.entry.started);
  });
  try {
    team.together([&] { worker->open_together(access); });
  } catch (const std::exception& error) {
    // Closing is collective too, so ranks that did open the file could never close it.
    team.together([&] {
      if (!team.leads()) return;
      request.before_abort(error.what());
      engine::Team::abort(1);
    });
  }

  engine::Agenda agenda;
  if (team.leads()) {
    announce(
        request, resources,
        fmt::format("running {} of {}", counted(result.lacking, "task"), worker->design().tasks()));
    agenda = agenda_for(request, worker->design(), std::move(setup.tasks),
                        {request.sharing, static_cast<std::size_t>(team.size()), resources.memory});
  }
  result.totals = engine::dispatch(team, agenda, std::bind_front(&Worker::run, worker.get()),
                                   [&] { worker->commit(); });

  const auto finish = [&](const std::function<void()>& step) {
    try {
      team.together(step);
    } catch (const SystemError& error) {
      if (result.totals.breakage.empty()) result.totals.breakage = error.what();
    }
  };
  setup.entry.ended = results::unix_time();
  finish([&] {
    if (team.leads()) worker->log(setup.log_row, setup.entry);
  });
  finish([&] { worker->close_together(); });
  if (team.leads()) read_back(request.results, result.totals);
  return result;
}

}  // namespace blinksweep::run
