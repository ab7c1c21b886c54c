#include <fmt/format.h>

#include <filesystem>
#include <iostream>
#include <string>

#include "blinksweep/design/json.hpp"
#include "blinksweep/fit/file/fit_file.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/results/drafts.hpp"
#include "blinksweep/results/status.hpp"
#include "blinksweep/store/file_system.hpp"
#include "blinksweep/store/writer_lock.hpp"
#include "blinksweep/support/text.hpp"
#include "cli/command.hpp"

namespace blinksweep::cli {
namespace {

std::string status_json(const results::ResultsFile& file, const results::TasksByState& by_state,
                        bool running) {
  const design::Design& design = file.design();
  const results::DraftCount drafts = results::count_drafts(design);
  design::Json failures = design::Json::array();
  for (const std::size_t task : by_state.failed) {
    failures.push_back({{"point", design.point_of(task)},
                        {"realization", task % design.realizations},
                        {"reason", file.failure(task)}});
  }
  return design::json_text(
      {{"done", by_state.done},
       {"failed", by_state.failed.size()},
       {"pending", by_state.pending.size()},
       {"damaged", by_state.damaged.size()},
       {"other_shards", by_state.other_shards},
       {"tasks", design.tasks()},
       {"running", running},
       {"seconds_left",
        by_state.seconds_left ? design::Json(*by_state.seconds_left) : design::Json()},
       {"failures", failures},
       {"draft", drafts.any()},
       {"draft_points", drafts.drafts}});
}

/// " at 2 of 4 points", if the others are exact.
std::string where_drafts_are(results::DraftCount count) {
  return count.mixed() ? fmt::format(" at {} of {} points", count.drafts, count.points) : "";
}

/// `writer` is "run" or "fit".
std::string writer_text(const char* writer, const std::filesystem::path& file, bool running) {
  if (running) return fmt::format("a {} is writing the file", writer);
  return fmt::format("no {} {}is writing the file", writer,
                     store::local_lock_option(file).empty() ? "" : "on this node ");
}

std::string status_text(const results::ResultsFile& file, const results::TasksByState& by_state,
                        bool running) {
  const design::Design& design = file.design();
  std::string text =
      fmt::format("{} done, {} failed, {} pending, of {}", by_state.done, by_state.failed.size(),
                  by_state.pending.size(), counted(design.tasks(), "task"));
  if (const design::Shard shard = file.header().shard; shard.count > 1) {
    text += fmt::format("; this is shard {}/{}, and {} belong to the others", shard.index,
                        shard.count, by_state.other_shards);
  }
  text += '\n';
  if (const results::DraftCount drafts = results::count_drafts(design); drafts.any())
    text += fmt::format("draft: the results are approximate{}\n", where_drafts_are(drafts));
  if (by_state.to_run.empty()) return text + "complete\n";

  text += writer_text("run", file.path(), running);
  text += by_state.seconds_left
              ? fmt::format("; about {} left on {}\n", duration_text(*by_state.seconds_left),
                            counted(file.runs().back().ranks, "rank"))
              : "; the time left is unknown until a task is done\n";
  if (!by_state.damaged.empty()) {
    text += fmt::format("damaged (wrong checksum), and counted as pending:\n{}\n",
                        results::list_tasks(design, by_state.damaged));
  }
  for (const std::size_t task : by_state.failed) {
    text += fmt::format("{} failed: {}\n", design.task_label(task), file.failure(task));
  }
  return text;
}

std::string fit_status(const std::string& path, bool as_json) {
  const fit::FitFile file(path);
  const bool running = store::WriterLock::is_held(path);
  const std::size_t tasks = file.cache.all().size();
  const results::DraftCount drafts = file.state.problem.count_drafts();
  if (as_json) {
    design::Json json = fit::report_json(file.state, false);
    json["done"] = tasks;
    json["damaged"] = file.damaged_tasks;
    json["running"] = running;
    json["draft"] = drafts.any();
    json["draft_points"] = drafts.drafts;
    return design::json_text(json);
  }
  std::string text = counted(tasks, "task") + " done";
  if (file.damaged_tasks > 0)
    text += fmt::format(", {} damaged (wrong checksum)", file.damaged_tasks);
  if (drafts.any()) text += "; the search is a draft" + where_drafts_are(drafts);
  return fmt::format("{}; {}\n{}", text,
                     file.state.finished() ? "complete" : writer_text("fit", path, running),
                     fit::report_table(file.state));
}

ExitStatus status(const Arguments& arguments) {
  if (fit::FitFile::is_one(arguments.operands[0])) {
    std::cout << fit_status(arguments.operands[0], arguments.has("json"));
    return success;
  }
  const results::ResultsFile file(arguments.operands[0]);
  const bool running = store::WriterLock::is_held(file.path());
  const results::TasksByState by_state = results::tasks_by_state(file);
  std::cout << (arguments.has("json") ? status_json : status_text)(file, by_state, running);
  return success;
}

}  // namespace

Command status_command() {
  return {"status",
          "RESULTS.h5",
          Command::Operands::one,
          "Counts done, failed and pending tasks, with each failure's reason and the time left.\n"
          "For a fit it gives the best so far. It works during a run.",
          "blinksweep status results.h5",
          [](auto add) { add("json", "print JSON"); },
          status};
}

}  // namespace blinksweep::cli
