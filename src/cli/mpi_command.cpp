#include "cli/mpi_command.hpp"

#include <fmt/format.h>

#include <mutex>

#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"

namespace blinksweep::cli {

void declare_mpi_options(options::options_description_easy_init& add) {
  add("set", overrides_value(), overrides_help);
  add("draft", draft_help().c_str());
  add("threads", text_value("N"),
      "threads for each rank; by default OMP_NUM_THREADS, or the rank's share of the cores");
  add("time-limit", text_value("TIME"), "stop by then, with exit status 75: 3h50m, 90s or 3:50:00");
  add("no-sharing", "simulate the granular layer anew for every point; the results are the same");
  add("quiet,q", "print only warnings and errors");
  add("progress-lines", "print each update of the progress as a line, even with --quiet");
}

run::RunRequest request_from(const Arguments& arguments) {
  run::RunRequest request;
  request.sweep_name = arguments.operands[0];
  request.results = arguments.text("output");
  request.sharing = !arguments.has("no-sharing");
  if (arguments.has("threads")) request.threads = parse_threads(arguments.text("threads"));
  if (arguments.has("time-limit"))
    request.time_limit = parse_time_limit(arguments.text("time-limit"));
  return request;
}

ExitStatus with_mpi(const Arguments& arguments, run::RunRequest request, const MpiWork& work) {
  ProgressDisplay display(arguments.has("progress-lines"));
  std::mutex screen;  // a second thread warns of readers
  request.warn = [&](const std::string& message) {
    const std::scoped_lock turn(screen);
    display.clear();
    warn(message);
  };
  request.before_abort = report_error;
  if (!arguments.has("quiet")) request.inform = inform;
  if (!arguments.has("quiet") || arguments.has("progress-lines")) {
    request.on_progress = [&](const engine::Progress& progress) {
      const std::scoped_lock turn(screen);
      display.show(progress);
    };
  }

  const engine::MpiWorld world;
  const auto work_and_report = [&] {
    world.on_first_rank(
        [&] { request.sweep = sweepfile::read_sweep(request.sweep_name, arguments.overrides()); });
    const Conclusion conclude = work(world, request);
    display.clear();
    return world.is_first_rank() ? conclude() : success;
  };
  const ExitStatus status = guarded(work_and_report, !world.is_first_rank());
  world.together([] {});  // the others sleep here while the first rank writes the summary
  return status;
}

ExitStatus report_stop(const std::string& reason, std::size_t tasks_finished) {
  const bool fruitless = reason == engine::time_limit_reason && tasks_finished == 0;
  inform(fmt::format("stopped by {} with {} finished in this run; the same command continues{}",
                     reason, counted(tasks_finished, "task"),
                     fruitless ? ", but needs a limit longer than one task" : ""));
  return stopped_early;
}

void suggest_plot(const run::RunRequest& request) {
  const auto folder =
      request.results.parent_path() / (request.results.stem().string() + "-figures");
  inform(fmt::format("next: {} plot {} -o {}", program_name(), shell_word(request.results.string()),
                     shell_word(folder.string())));
}

}  // namespace blinksweep::cli
