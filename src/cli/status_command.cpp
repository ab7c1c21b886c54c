#include <iostream>

#include "blinksweep/store/writer_lock.hpp"
#include "blinksweep/study/json.hpp"
#include "blinksweep/study/status.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/command.hpp"

namespace blinksweep::cli {
namespace {

std::string status_json(const study::ResultsFile& file, const study::Census& census, bool running) {
  const study::Design& design = file.design();
  study::Json failures = study::Json::array();
  for (const std::size_t task : census.failed) {
    failures.push_back({{"point", design.point_of(task)},
                        {"realization", task % design.realizations},
                        {"reason", file.failure(task)}});
  }
  return study::json_text(
      {{"done", census.done},
       {"failed", census.failed.size()},
       {"pending", census.pending.size()},
       {"damaged", census.damaged.size()},
       {"other_shards", census.other_shards},
       {"tasks", design.tasks()},
       {"running", running},
       {"seconds_left", census.seconds_left ? study::Json(*census.seconds_left) : study::Json()},
       {"failures", failures}});
}

std::string status_text(const study::ResultsFile& file, const study::Census& census, bool running) {
  const study::Design& design = file.design();
  std::string text =
      concat(census.done, " done, ", census.failed.size(), " failed, ", census.pending.size(),
             " pending, of ", counted(design.tasks(), "task"));
  if (const sweep::Shard shard = file.header().shard; shard.count > 1) {
    text += concat("; this is shard ", shard.index, '/', shard.count, ", and ", census.other_shards,
                   " belong to the others");
  }
  text += '\n';
  if (census.to_run.empty()) return text + "complete\n";

  text += running ? "a run is writing the file" : "no run is writing the file";
  text += census.seconds_left ? concat("; about ", duration_text(*census.seconds_left), " left on ",
                                       counted(file.runs().back().ranks, "rank"), '\n')
                              : "; the time left is unknown until a task is done\n";
  if (!census.damaged.empty()) {
    text += concat("damaged (wrong checksum), and counted as pending:\n",
                   study::list_tasks(design, census.damaged), '\n');
  }
  for (const std::size_t task : census.failed) {
    text += concat(design.task_label(task), " failed: ", file.failure(task), '\n');
  }
  return text;
}

ExitStatus status(const Arguments& arguments) {
  const study::ResultsFile file(arguments.operands[0]);
  const bool running = store::WriterLock::is_held(file.path());
  const study::Census census = study::take_census(file);
  std::cout << (arguments.has("json") ? status_json : status_text)(file, census, running);
  return success;
}

}  // namespace

Command status_command() {
  return {"status",
          "RESULTS.h5",
          Command::Operands::one,
          "Counts done, failed and pending tasks, with each failure's reason and the time left.\n"
          "It works during a run.",
          "blinksweep status results.h5",
          [](auto add) { add("json", "print JSON"); },
          status};
}

}  // namespace blinksweep::cli
