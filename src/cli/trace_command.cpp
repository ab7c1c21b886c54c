#include <fmt/format.h>

#include "blinksweep/engine/stop_signals.hpp"
#include "blinksweep/run/trace.hpp"
#include "cli/console.hpp"
#include "cli/flag_values.hpp"

namespace blinksweep::cli {
namespace {

ExitStatus trace(const Arguments& arguments) {
  engine::catch_stop_signals();
  run::TraceRequest request;
  request.point = parse_count("--point", arguments.text("point"), 0, design::most_points);
  request.realization =
      parse_count("--realization", arguments.text("realization"), 0, design::most_realizations);
  if (arguments.has("trials")) {
    for (const std::size_t trial :
         parse_counts("--trials", arguments.text("trials"), 1, model::most_trials))
      request.trials.push_back(static_cast<int>(trial));
  }
  if (arguments.has("cells")) request.cells = parse_cells(arguments.text("cells"));
  const auto threads = arguments.has("threads") ? parse_threads(arguments.text("threads"))
                                                : engine::threads_from_environment();
  request.threads = engine::choose_threads(threads, engine::probe_node({engine::own_cpus()}),
                                           engine::Launcher::none)
                        .threads;
  request.output = arguments.text("output");

  run::write_trace(results::ResultsFile(arguments.operands[0]), request);
  inform(fmt::format(
      "the replay reproduces the stored record bit for bit\nnext: {} plot {} --trace {} -o figures",
      program_name(), shell_word(arguments.operands[0]), shell_word(request.output.string())));
  return success;
}

}  // namespace

Command trace_command() {
  return {
      "trace",
      "RESULTS.h5 -o TRACE.h5",
      Command::Operands::one,
      "Replays one finished task, and records its spikes and weights.",
      "blinksweep trace results.h5 --point 2 --realization 0 --trials 1,150,300 -o trace.h5",
      [](auto add) {
        add("output,o", text_value("TRACE.h5")->required(), "the file to write");
        add("point", text_value("I")->default_value("0"), "counts from 0, as in the summary");
        add("realization", text_value("R")->default_value("0"), "counts from 0");
        add("trials", text_value("LIST"),
            "such as 1,150,300 or 1-5; by default the first, the middle and the last, or with a "
            "protocol the first, and the last of each phase");
        add("cells", text_value("LIST"),
            "also record the potentials and conductances of cells such as pc:0,bc:0-2,cn; the "
            "kinds are gr, go, pc, bc, cn and io");
        add("threads", text_value("N"), "by default OMP_NUM_THREADS, or every core");
      },
      trace};
}

}  // namespace blinksweep::cli
