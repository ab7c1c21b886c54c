#include "study/run_setup.hpp"

#include <fcntl.h>

#include <array>

#include "blinksweep/study/record.hpp"
#include "blinksweep/study/status.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::study {
namespace {

std::string shard_text(sweep::Shard shard) {
  return shard.count == 1 ? "the whole sweep" : concat("shard ", shard.index, '/', shard.count);
}

void require_same_sweep(const ResultsFile& file, const Sweep& sweep, const RunRequest& request) {
  const std::string name = request.results.string();
  require_current_model(file.header(), name);
  if (const auto found = differences(file.design(), sweep.design); !found.empty()) {
    throw InputError(concat(request.sweep_file.string(), " would give other results than those in ",
                            name, ": ", join(found, "; "),
                            ". Undo that change, or write to a new file"));
  }
  if (file.header().shard != request.shard) {
    throw InputError(concat(
        name, " holds ", shard_text(file.header().shard), ", not ", shard_text(request.shard),
        "; give each shard its own file, and join them with 'blinksweep merge'"));
  }
}

void require_room(const Design& design, double memory, const RunRequest& request) {
  if (design.points() > most_points || design.tasks() > most_tasks) {
    throw InputError(concat(request.results.string(), " would pass the limit of ", most_points,
                            " points or ", most_tasks, " tasks; write to a new file"));
  }
  if (const double needed = rank_bytes(design); needed > memory) {
    throw InputError(concat(request.sweep_file.string(), ": a task needs about ",
                            bytes_text(needed), " of memory, and each rank has ",
                            bytes_text(memory), "; use fewer ranks on a node, or a smaller ring"));
  }
}

void report_damage(const ResultsFile& file, const Census& census, const RunRequest& request) {
  if (census.damaged.empty()) return;
  request.warn(
      concat(request.results.string(), " has ", counted(census.damaged.size(), "damaged record"),
             " (wrong checksum), to be run again:\n", list_tasks(file.design(), census.damaged)));
}

/// Builds the file anew if the sweep adds to it.
void extend_if_needed(const std::filesystem::path& path, const Sweep& sweep, double memory,
                      const RunRequest& request) {
  const ResultsFile old(path);
  require_same_sweep(old, sweep, request);
  Header header{extended(old.design(), sweep.design), request.shard, old.header().sources};
  const Design& design = header.design;
  require_room(design, memory, request);
  if (design.tasks() > sweep.design.tasks()) {
    request.inform(concat(request.results.string(), " keeps ", counted(design.points(), "point"),
                          " with ", counted(design.realizations, "realization"),
                          " each, more than this sweep asks for"));
  }

  const bool grows = design.tasks() > old.design().tasks();
  if (!grows && !old.run_log_full()) return;
  if (grows) {
    request.inform(concat("extending ", request.results.string(), " from ", old.design().tasks(),
                          " to ", design.tasks(), " tasks"));
    header.sources.push_back(sweep.source);
  }
  report_damage(old, take_census(old), request);
  build_results_file(path, header, std::array{&old});
}

}  // namespace

RunSetup set_up_run(const RunRequest& request, const RunEntry& entry, double memory) {
  const Sweep sweep = read_sweep(request.sweep_file, request.overrides);
  require_room(sweep.design, memory, request);
  RunSetup setup{.path = store::output_path(request.results), .entry = entry};
  setup.lock = std::make_unique<store::WriterLock>(setup.path, request.warn);
  if (std::filesystem::exists(setup.path)) {
    store::remove_leftovers(setup.path);
    extend_if_needed(setup.path, sweep, memory, request);
  } else {
    build_results_file(setup.path, {sweep.design, request.shard, {sweep.source}}, {});
  }

  Census census;
  store::Schema schema;
  {
    const ResultsFile file(setup.path);
    census = take_census(file);
    report_damage(file, census, request);
    schema = schema_of(file.design());
    setup.log_row = file.runs().size();
  }
  setup.tasks = census.to_run;
  if (setup.tasks.empty()) return setup;

  store::File file(setup.path, store::File::Access::update);
  {
    const store::RecordTable table(file, schema);
    for (const std::size_t task : census.damaged) table.mark_pending(task);
  }
  RunLog(file).write(setup.log_row, entry);
  file.close();
  store::Descriptor(setup.path, O_WRONLY).sync();
  return setup;
}

}  // namespace blinksweep::study
