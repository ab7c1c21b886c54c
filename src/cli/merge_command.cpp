#include "blinksweep/study/merge.hpp"
#include "blinksweep/study/status.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweep/stop_signals.hpp"
#include "cli/console.hpp"

namespace blinksweep::cli {
namespace {

ExitStatus merge(const Arguments& arguments) {
  sweep::catch_stop_signals();
  const std::string& output = arguments.text("output");
  study::merge({arguments.operands.begin(), arguments.operands.end()}, output, warn);

  const study::ResultsFile merged(output);
  const study::Census census = study::take_census(merged);
  inform(concat("merged ", counted(arguments.operands.size(), "part"), " into ", output, ": ",
                census.done, " of ", counted(merged.design().tasks(), "task"), " done"));
  if (!census.to_run.empty()) {
    warn(concat(counted(census.to_run.size(), "task"), " missing (", census.failed.size(),
                " failed); merge their shards too, or run the sweep on the merged file:\n",
                study::list_tasks(merged.design(), census.to_run)));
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
