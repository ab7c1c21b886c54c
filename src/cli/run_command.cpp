#include <fmt/format.h>

#include <iostream>
#include <mutex>

#include "blinksweep/engine/stop_signals.hpp"
#include "blinksweep/run/run.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"

namespace blinksweep::cli {
namespace {

run::RunRequest request_from(const Arguments& arguments) {
  run::RunRequest request;
  request.sweep_name = arguments.operands[0];
  request.results = arguments.text("output");
  if (arguments.has("shard")) request.shard = parse_shard(arguments.text("shard"));
  if (arguments.has("shard-by")) {
    if (!arguments.has("shard")) throw InputError("--shard-by needs --shard I/N");
    const auto& units = design::Shard::unit_names;
    const auto unit =
        parse_choice("--shard-by", arguments.text("shard-by"), {units.begin(), units.end()});
    if (unit == "realization" && request.shard.count > 1)
      request.shard.unit = design::Shard::Unit::realization;
  }
  request.sharing = !arguments.has("no-sharing");
  if (arguments.has("threads")) request.threads = parse_threads(arguments.text("threads"));
  if (arguments.has("time-limit"))
    request.time_limit = parse_time_limit(arguments.text("time-limit"));
  return request;
}

void print_summary(const run::RunRequest& request) {
  const std::string results = shell_word(request.results.string());
  if (request.shard.count > 1) {
    inform(fmt::format("next, once every shard is done: {} merge {} OTHER_PARTS... -o all.h5",
                       program_name(), results));
    return;
  }
  try {
    const results::ResultsFile file(request.results);
    const summary::Summary summary =
        summary::summarise(file, file.design(), summary::Detail::without);
    std::cout << summary::summary_table(summary) << std::flush;
    for (const std::string& warning : summary.warnings) warn(warning);
  } catch (const Interrupted&) {
    return;  // every task has run, so the exit status stands
  }
  const auto folder =
      request.results.parent_path() / (request.results.stem().string() + "-figures");
  inform(
      fmt::format("next: {} plot {} -o {}", program_name(), results, shell_word(folder.string())));
}

ExitStatus conclude(const run::RunRequest& request, const run::RunResult& result, bool quiet) {
  const engine::Totals& totals = result.totals;
  if (!totals.breakage.empty()) throw SystemError(totals.breakage);
  if (!totals.stop_reason.empty()) {
    const bool fruitless = totals.stop_reason == engine::time_limit_reason && totals.done == 0;
    inform(fmt::format("stopped by {} with {} finished in this run; the same command continues{}",
                       totals.stop_reason, counted(totals.done, "task"),
                       fruitless ? ", but needs a limit longer than one task" : ""));
    return stopped_early;
  }

  if (!quiet) {
    inform(result.lacking == 0 ? request.results.string() + " is complete: nothing to do"
                               : fmt::format("finished {} in {}", counted(totals.done, "task"),
                                             duration_text(request.clock.seconds())));
    print_summary(request);
  }
  if (totals.failed == 0) return success;
  report_error(fmt::format("{} failed; '{} status {}' lists why, and the next run tries them again",
                           counted(totals.failed, "task"), program_name(),
                           shell_word(request.results.string())));
  return failure;
}

ExitStatus run(const Arguments& arguments) {
  engine::catch_stop_signals();
  run::RunRequest request = request_from(arguments);
  const bool quiet = arguments.has("quiet");
  ProgressDisplay display;
  std::mutex screen;  // a second thread warns of readers
  request.warn = [&](const std::string& message) {
    const std::scoped_lock turn(screen);
    display.clear();
    warn(message);
  };
  request.before_abort = report_error;
  if (!quiet) {
    request.inform = inform;
    request.on_progress = [&](const engine::Progress& progress) {
      const std::scoped_lock turn(screen);
      display.show(progress);
    };
  }

  const engine::Team team;
  const auto run_and_report = [&] {
    team.together([&] {
      if (!team.leads()) return;
      request.sweep = sweepfile::read_sweep(request.sweep_name, arguments.overrides());
    });
    const run::RunResult result = run::run_sweep(team, request);
    display.clear();
    return team.leads() ? conclude(request, result, quiet) : success;
  };
  const ExitStatus status = guarded(run_and_report, !team.leads());
  team.together([] {});  // the others sleep here while the first rank writes the summary
  return status;
}

}  // namespace

Command run_command() {
  return {
      "run",
      "SWEEP.yaml -o RESULTS.h5",
      Command::Operands::one,
      "Runs every task that the results file lacks.\nIt works alone, under mpirun and under "
      "srun. After a stop or a kill, the same command continues.",
      "mpirun -np 8 blinksweep run sweeps/quickstart.yaml -o results.h5 --set realizations=16",
      [](auto add) {
        add("output,o", text_value("RESULTS.h5")->required(),
            "the file to create, resume or extend");
        add("set", overrides_value(), overrides_help);
        add("threads", text_value("N"),
            "threads for each rank; by default OMP_NUM_THREADS, or the rank's share of the cores");
        add("time-limit", text_value("TIME"),
            "stop by then, with exit status 75: 3h50m, 90s or 3:50:00");
        add("shard", text_value("I/N"), "run only part I of N; I counts from 0");
        add("shard-by", text_value("UNIT"),
            "task (the default), or realization, which lets a shard's points share granular "
            "layers");
        add("no-sharing",
            "simulate the granular layer anew for every point; the results are the same");
        add("quiet,q", "print only warnings and errors");
      },
      run,
      true};
}

}  // namespace blinksweep::cli
