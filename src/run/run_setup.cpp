#include "run/run_setup.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>

#include "blinksweep/results/status.hpp"
#include "blinksweep/run/estimates.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::run {
namespace {

std::string shard_text(design::Shard shard) {
  return shard.count == 1
             ? "the whole sweep"
             : fmt::format("shard {}/{} by {}", shard.index, shard.count, shard.unit_name());
}

void require_same_sweep(const results::ResultsFile& file, const design::Sweep& sweep,
                        const RunRequest& request) {
  const std::string name = request.results.string();
  results::require_current_model(file.header(), name);
  if (const auto found = design::differences(file.design(), sweep.design); !found.empty()) {
    throw InputError(
        fmt::format("{} would give other results than those in {}: {}. Undo that change, or write "
                    "to a new file",
                    request.sweep_name, name, join(found, "; ")));
  }
  if (file.header().shard != request.shard) {
    throw InputError(fmt::format(
        "{} holds {}, not {}; give each shard its own file, and join them with 'blinksweep merge'",
        name, shard_text(file.header().shard), shard_text(request.shard)));
  }
}

void require_room(const design::Design& design, double memory, const RunRequest& request) {
  if (design.points() > design::most_points || design.tasks() > design::most_tasks) {
    throw InputError(
        fmt::format("{} would pass the limit of {} points or {} tasks; write to a new file",
                    request.results.string(), design::most_points, design::most_tasks));
  }
  if (const double needed = rank_bytes(design); needed > memory) {
    throw InputError(
        fmt::format("{}: a task needs about {} of memory, and each rank has {}; use fewer ranks on "
                    "a node, or a smaller ring",
                    request.sweep_name, bytes_text(needed), bytes_text(memory)));
  }
}

void report_damage(const results::ResultsFile& file, const results::TasksByState& by_state,
                   const RunRequest& request) {
  if (by_state.damaged.empty()) return;
  request.warn(fmt::format("{} has {} (wrong checksum), to be run again:\n{}",
                           request.results.string(),
                           counted(by_state.damaged.size(), "damaged record"),
                           results::list_tasks(file.design(), by_state.damaged)));
}

/// Builds the file anew if the sweep adds to it.
void extend_if_needed(const std::filesystem::path& path, const design::Sweep& sweep, double memory,
                      const RunRequest& request) {
  const results::ResultsFile old(path);
  require_same_sweep(old, sweep, request);
  results::Header header{design::extended(old.design(), sweep.design), request.shard,
                         old.header().sources};
  const design::Design& design = header.design;
  require_room(design, memory, request);
  if (design.tasks() > sweep.design.tasks()) {
    request.inform(fmt::format("{} keeps {} with {} each, more than this sweep asks for",
                               request.results.string(), counted(design.points(), "point"),
                               counted(design.realizations, "realization")));
  }

  const bool grows = design.tasks() > old.design().tasks();
  if (!grows && !old.run_log_full()) return;
  if (grows) {
    request.inform(fmt::format("extending {} from {} to {} tasks", request.results.string(),
                               old.design().tasks(), design.tasks()));
    header.sources.push_back(sweep.source);
  }
  report_damage(old, results::tasks_by_state(old), request);
  results::build_results_file(path, header, std::array{&old});
}

}  // namespace

RunSetup set_up_run(const RunRequest& request, const results::RunEntry& entry, double memory) {
  const design::Sweep& sweep = request.sweep;
  if (sweep.fit) {
    throw InputError(request.sweep_name +
                     " has a 'fit' block; use 'blinksweep fit', whose --write gives a sweep file "
                     "of the answer");
  }
  for (const std::string& note : sweep.notes) request.inform("note: " + note);
  require_room(sweep.design, memory, request);
  RunSetup setup{.path = store::output_path(request.results), .entry = entry};
  setup.lock = std::make_unique<store::WriterLock>(setup.path, request.warn);
  if (std::filesystem::exists(setup.path)) {
    store::remove_leftovers(setup.path);
    extend_if_needed(setup.path, sweep, memory, request);
  } else {
    results::build_results_file(setup.path, {sweep.design, request.shard, {sweep.source}}, {});
  }

  results::TasksByState by_state;
  store::Schema schema;
  {
    const results::ResultsFile file(setup.path);
    by_state = results::tasks_by_state(file);
    report_damage(file, by_state, request);
    schema = file.schema();
    setup.log_row = file.runs().size();
  }
  setup.tasks = by_state.to_run;
  if (setup.tasks.empty()) return setup;

  store::File file(setup.path, store::File::Access::update);
  {
    const store::RecordTable table(file, schema);
    for (const std::size_t task : by_state.damaged) table.mark_pending(task);
  }
  results::RunLog(file).write(setup.log_row, entry);
  file.close();
  store::Descriptor(setup.path, O_WRONLY).sync();
  return setup;
}

}  // namespace blinksweep::run
