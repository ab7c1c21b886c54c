#include <fmt/format.h>

#include <iostream>
#include <string>

#include "blinksweep/engine/stop_signals.hpp"
#include "blinksweep/fit/answer_file.hpp"
#include "blinksweep/fit/fit.hpp"
#include "blinksweep/fit/report.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/console.hpp"
#include "cli/team_command.hpp"

namespace blinksweep::cli {
namespace {

ExitStatus conclude(const Arguments& arguments, const run::RunRequest& request,
                    const fit::FitResult& result) {
  const fit::Outcome& outcome = result.outcome;
  const bool quiet = arguments.has("quiet");
  if (result.stop_reason.empty()) {
    request.inform(result.tasks_run == 0
                       ? request.results.string() + " is complete: nothing to run"
                       : fmt::format("finished {} in {}", counted(result.tasks_run, "task"),
                                     duration_text(request.clock.seconds())));
  }
  if (arguments.has("json"))
    std::cout << design::json_text(fit::report_json(outcome, false)) << std::flush;
  if (!result.stop_reason.empty()) return report_stop(result.stop_reason, result.tasks_run);

  if (!quiet && !arguments.has("json")) std::cout << fit::report_table(outcome) << std::flush;
  for (const std::string& warning : fit::warnings_of(outcome)) warn(warning);
  if (arguments.has("write")) {
    const std::string& path = arguments.text("write");
    fit::require_room_for_answer(path, request.results);  // hours may have passed
    if (!fit::write_answer(path, outcome, warn)) {
      report_error(fmt::format("no answer can be run, so {} was not written", path));
      return failure;
    }
    request.inform(fmt::format("wrote {}, which '{} run' takes", path, program_name()));
  }
  if (!quiet) suggest_plot(request);
  return success;
}

ExitStatus search(const Arguments& arguments) {
  engine::catch_stop_signals();
  const auto work = [&](const engine::Team& team, const run::RunRequest& request) -> Conclusion {
    team.together([&] {
      if (team.leads() && arguments.has("write"))
        fit::require_room_for_answer(arguments.text("write"), request.results);
    });
    return
        [&, result = fit::run_fit(team, request)] { return conclude(arguments, request, result); };
  };
  return with_team(arguments, request_from(arguments), work);
}

}  // namespace

Command fit_command() {
  return {"fit",
          "FILE.yaml -o FIT.h5",
          Command::Operands::one,
          "Searches for parameter values that meet a sweep file's targets.\nIt works alone, under "
          "mpirun and under srun. After a stop or a kill, the same command continues.",
          "mpirun -np 8 blinksweep fit sweeps/fit-rates.yaml -o fit.h5 --write best.yaml",
          [](auto add) {
            add("output,o", text_value("FIT.h5")->required(), "the file to create or continue");
            add("write", text_value("BEST.yaml"), "save the answer as an ordinary sweep file");
            add("json", "print JSON");
            declare_team_options(add);
          },
          search,
          true};
}

}  // namespace blinksweep::cli
