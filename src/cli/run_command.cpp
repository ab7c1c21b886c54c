#include <iostream>

#include "blinksweep/study/run.hpp"
#include "blinksweep/study/summary.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweep/stop_signals.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"

namespace blinksweep::cli {
namespace {

study::RunRequest request_from(const Arguments& arguments) {
  study::RunRequest request;
  request.sweep_file = arguments.operands[0];
  request.overrides = arguments.overrides();
  request.results = arguments.text("output");
  if (arguments.has("shard")) request.shard = parse_shard(arguments.text("shard"));
  if (arguments.has("threads")) request.threads = parse_threads(arguments.text("threads"));
  if (arguments.has("time-limit"))
    request.time_limit = parse_time_limit(arguments.text("time-limit"));
  return request;
}

void print_summary(const study::RunRequest& request) {
  const std::string results = shell_word(request.results.string());
  if (request.shard.count > 1) {
    inform(concat("next, once every shard is done: ", program_name(), " merge ", results,
                  " OTHER_PARTS... -o all.h5"));
    return;
  }
  try {
    const study::Summary summary =
        study::summarise(study::ResultsFile(request.results), study::Detail::without);
    std::cout << study::summary_table(summary) << std::flush;
    for (const std::string& warning : summary.warnings) warn(warning);
  } catch (const study::Interrupted&) {
    return;  // every task has run, so the exit status stands
  }
  const auto folder =
      request.results.parent_path() / (request.results.stem().string() + "-figures");
  inform(concat("next: ", program_name(), " plot ", results, " -o ", shell_word(folder.string())));
}

ExitStatus conclude(const study::RunRequest& request, const study::RunResult& result, bool quiet) {
  const sweep::Totals& totals = result.totals;
  if (!totals.breakage.empty()) throw SystemError(totals.breakage);
  if (!totals.stop_reason.empty()) {
    const bool fruitless = totals.stop_reason == sweep::time_limit_reason && totals.done == 0;
    inform(concat("stopped by ", totals.stop_reason, " with ", counted(totals.done, "task"),
                  " finished in this run; the same command continues",
                  fruitless ? ", but needs a limit longer than one task" : ""));
    return stopped_early;
  }

  if (!quiet) {
    inform(result.lacking == 0 ? request.results.string() + " is complete: nothing to do"
                               : concat("finished ", counted(totals.done, "task"), " in ",
                                        duration_text(request.clock.seconds())));
    print_summary(request);
  }
  if (totals.failed == 0) return success;
  report_error(concat(counted(totals.failed, "task"), " failed; '", program_name(), " status ",
                      shell_word(request.results.string()),
                      "' lists why, and the next run tries them again"));
  return failure;
}

ExitStatus run(const Arguments& arguments) {
  sweep::catch_stop_signals();
  study::RunRequest request = request_from(arguments);
  const bool quiet = arguments.has("quiet");
  ProgressDisplay display;
  request.warn = [&](const std::string& message) {
    display.clear();
    warn(message);
  };
  request.before_abort = report_error;
  if (!quiet) {
    request.inform = inform;
    request.on_progress = [&](const sweep::Progress& progress) { display.show(progress); };
  }

  const sweep::Team team;
  const auto run_and_report = [&] {
    const study::RunResult result = study::run_sweep(team, request);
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
        add("quiet,q", "print only warnings and errors");
      },
      run,
      true};
}

}  // namespace blinksweep::cli
