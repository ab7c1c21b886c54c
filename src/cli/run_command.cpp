#include <fmt/format.h>

#include <iostream>

#include "blinksweep/engine/stop_signals.hpp"
#include "blinksweep/run/run.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"
#include "cli/mpi_command.hpp"

namespace blinksweep::cli {
namespace {

design::Shard shard_from(const Arguments& arguments) {
  design::Shard shard;
  if (arguments.has("shard")) shard = parse_shard(arguments.text("shard"));
  if (arguments.has("shard-by")) {
    if (!arguments.has("shard")) throw InputError("--shard-by needs --shard I/N");
    const auto& units = design::Shard::unit_names;
    const auto unit =
        parse_choice("--shard-by", arguments.text("shard-by"), {units.begin(), units.end()});
    if (unit == "realization" && shard.count > 1) shard.unit = design::Shard::Unit::realization;
  }
  return shard;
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
  suggest_plot(request);
}

ExitStatus conclude(const run::RunRequest& request, const run::RunResult& result, bool quiet) {
  const engine::Totals& totals = result.totals;
  if (!totals.error.empty()) throw SystemError(totals.error);
  if (!totals.stop_reason.empty()) return report_stop(totals.stop_reason, totals.done);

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
  request.shard = shard_from(arguments);
  const auto work = [&](const engine::MpiWorld& world, const run::RunRequest& whole) -> Conclusion {
    return [&, result = run::run_sweep(world, whole)] {
      return conclude(whole, result, arguments.has("quiet"));
    };
  };
  return with_mpi(arguments, request, work);
}

}  // namespace

Command run_command() {
  return {"run",
          "SWEEP.yaml -o RESULTS.h5",
          Command::Operands::one,
          "Runs every task that the results file lacks.\nIt works alone, under mpirun and under "
          "srun. After a stop or a kill, the same command continues.",
          "mpirun -np 8 blinksweep run sweeps/quickstart.yaml -o results.h5 --set realizations=16",
          [](auto add) {
            add("output,o", text_value("RESULTS.h5")->required(),
                "the file to create, resume or extend");
            add("shard", text_value("I/N"), "run only part I of N; I counts from 0");
            add("shard-by", text_value("UNIT"),
                "task (the default), or realization, which lets a shard's points share granular "
                "layers");
            declare_mpi_options(add);
          },
          run,
          true};
}

}  // namespace blinksweep::cli
