#include <fmt/format.h>

#include "blinksweep/engine/stop_signals.hpp"
#include "blinksweep/results/merge.hpp"
#include "blinksweep/results/status.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/console.hpp"

namespace blinksweep::cli {
namespace {

ExitStatus merge(const Arguments& arguments) {
  engine::catch_stop_signals();
  const std::string& output = arguments.text("output");
  results::merge({arguments.operands.begin(), arguments.operands.end()}, output, warn);

  const results::ResultsFile merged(output);
  const results::TasksByState by_state = results::tasks_by_state(merged);
  inform(fmt::format("merged {} into {}: {} of {} done", counted(arguments.operands.size(), "part"),
                     output, by_state.done, counted(merged.design().tasks(), "task")));
  if (!by_state.to_run.empty()) {
    warn(fmt::format(
        "{} missing ({} failed); merge their shards too, or run the sweep on the merged file:\n{}",
        counted(by_state.to_run.size(), "task"), by_state.failed.size(),
        results::list_tasks(merged.design(), by_state.to_run)));
  }
  return success;
}

}  // namespace

Command merge_command() {
  return {"merge",
          "PART.h5... -o ALL.h5",
          Command::Operands::several,
          "Joins the shards of one sweep, and says which tasks are missing.",
          "blinksweep merge parts/*.h5 -o results.h5",
          [](auto add) {
            add("output,o", text_value("ALL.h5")->required(),
                "the merged file; if it exists, what it holds is kept");
          },
          merge};
}

}  // namespace blinksweep::cli
