#include "blinksweep/run/run.hpp"

#include <fmt/format.h>

#include <cmath>
#include <memory>

#include "blinksweep/model/instruction_set.hpp"
#include "blinksweep/results/results_file.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/text.hpp"
#include "run/agenda.hpp"
#include "run/read_back.hpp"
#include "run/run_setup.hpp"
#include "run/worker.hpp"

namespace blinksweep::run {

RunResult run_sweep(const engine::Team& team, const RunRequest& request) {
  engine::ThreadChoice choice;
  team.together([&] {
    const auto threads = request.threads ? request.threads : engine::threads_from_environment();
    choice = engine::choose_threads(threads, team.node(), engine::detect_launcher());
  });

  const double memory = team.smallest(team.node().memory);
  const results::RunEntry entry{team.from_leader(results::unix_time()),
                                NAN,
                                team.size(),
                                choice.threads,
                                model::instruction_set(),
                                fmt::format("{} {}", program_version(), program_commit())};
  FileAccess access(team, request);
  RunSetup setup;
  RunResult result;
  team.together([&] {
    try {
      if (team.leads()) setup = set_up_run(request, entry, memory);
    } catch (const Interrupted& signal) {
      result.totals.stop_reason = signal.what();
    }
  });
  result.lacking = setup.tasks.size();
  if (team.from_leader(static_cast<double>(result.lacking)) == 0) return result;

  std::unique_ptr<Worker> worker;
  team.together([&] { worker = std::make_unique<Worker>(request, choice.threads, entry.started); });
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
    request.inform(fmt::format("running {} of {} on {} with {} each ({})",
                               counted(result.lacking, "task"), worker->design().tasks(),
                               counted(team.size(), "rank"), counted(choice.threads, "thread"),
                               entry.instruction_set));
    if (!choice.warning.empty()) request.warn(choice.warning);
    if (!choice.advice.empty()) request.inform(choice.advice);
    agenda = agenda_for(request, worker->design(), std::move(setup.tasks),
                        {request.sharing, static_cast<std::size_t>(team.size()), memory});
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
