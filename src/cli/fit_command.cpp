#include <fmt/format.h>

#include <iostream>
#include <string>

#include "blinksweep/engine/stop_signals.hpp"
#include "blinksweep/fit/fit.hpp"
#include "blinksweep/fit/report/answer_file.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/console.hpp"
#include "cli/mpi_command.hpp"

namespace blinksweep::cli {
namespace {

void require_usable_outputs(const Arguments& arguments, const run::RunRequest& request) {
  store::require_no_overwrite(request.results, {request.sweep_name});
  if (!arguments.has("write")) return;
  const std::string& answer = arguments.text("write");
  store::require_no_overwrite(answer, {request.sweep_name, request.results});
  store::require_no_overwrite(request.results, {answer});
  fit::require_answer_path(answer);
}

ExitStatus conclude(const Arguments& arguments, const run::RunRequest& request,
                    const fit::FitResult& result) {
  const fit::FitState& state = result.state;
  const bool quiet = arguments.has("quiet");
  if (result.stop_reason.empty()) {
    request.inform(result.tasks_run == 0
                       ? request.results.string() + " is complete: nothing to run"
                       : fmt::format("finished {} in {}", counted(result.tasks_run, "task"),
                                     duration_text(request.clock.seconds())));
  }
  if (arguments.has("json"))
    std::cout << design::json_text(fit::report_json(state, false)) << std::flush;
  if (!result.stop_reason.empty()) return report_stop(result.stop_reason, result.tasks_run);

  if (!quiet && !arguments.has("json")) std::cout << fit::report_table(state) << std::flush;
  for (const std::string& warning : fit::warnings_of(state)) warn(warning);
  if (arguments.has("write")) {
    const std::string& path = arguments.text("write");
    require_usable_outputs(arguments, request);  // hours may have passed
    if (!fit::write_answer(path, state, warn)) {
      report_error(fmt::format("there is no answer that can be run, so {} was not written", path));
      return failure;
    }
    request.inform(fmt::format("wrote {}, which '{} run' takes", path, program_name()));
  }
  if (!quiet) suggest_plot(request);
  return success;
}

ExitStatus search(const Arguments& arguments) {
  engine::catch_stop_signals();
  const auto work = [&](const engine::MpiWorld& world,
                        const run::RunRequest& request) -> Conclusion {
    world.on_first_rank([&] { require_usable_outputs(arguments, request); });
    return
        [&, result = fit::run_fit(world, request)] { return conclude(arguments, request, result); };
  };
  return with_mpi(arguments, request_from(arguments), work);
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
            declare_mpi_options(add);
          },
          search,
          true};
}

}  // namespace blinksweep::cli
