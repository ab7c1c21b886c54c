#include "run/run_setup.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>

#include "blinksweep/design/misrounding.hpp"
#include "blinksweep/results/status.hpp"
#include "blinksweep/run/estimates.hpp"
#include "blinksweep/store/disk.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/continuation.hpp"

namespace blinksweep::run {
namespace {

std::string shard_text(design::Shard shard) {
  return shard.count == 1
             ? "the whole sweep"
             : fmt::format("shard {}/{} by {}", shard.index, shard.count, shard.unit_name());
}

void require_same_sweep(const results::ResultsFile& file,
                        const std::vector<std::string>& differences, const OutputFile& output,
                        const RunRequest& request) {
  output.require_same_work(file.header(), differences, "would give other results than those in");
  if (file.header().shard != request.shard) {
    throw InputError(fmt::format(
        "{} holds {}, not {}; give each shard its own file, and join them with 'blinksweep merge'",
        request.results.string(), shard_text(file.header().shard), shard_text(request.shard)));
  }
}

void require_within_limits(const design::Design& design, const Executor& executor,
                           const RunRequest& request) {
  if (design.points() > design::most_points || design.tasks() > design::most_tasks) {
    throw InputError(
        fmt::format("{} would pass the limit of {} points or {} tasks; write to a new file",
                    request.results.string(), design::most_points, design::most_tasks));
  }
  executor.require_memory(
      "a task", largest_task_bytes(design, executor.log_entry().threads) + record_bytes(design));
}

void report_damage(const results::ResultsFile& file, const results::TasksByState& by_state,
                   const OutputFile& output) {
  if (by_state.damaged.empty()) return;
  output.warn_of_damage(counted(by_state.damaged.size(), "damaged record"),
                        results::list_tasks(file.design(), by_state.damaged));
}

/// Builds the file anew if the sweep adds to it.
void extend_if_needed(const OutputFile& output, const Executor& executor,
                      const RunRequest& request) {
  const design::Sweep& sweep = request.sweep;
  const results::ResultsFile old(output.path());
  const auto [wanted, differences] =
      sweepfile::continuation(sweep.source, request.sweep_name, old.design(), old.header().sources);
  require_same_sweep(old, differences, output, request);
  if (const std::string text = design::misrounding_warning(old.design()); !text.empty())
    request.warn(request.results.string() + ": " + text);
  if (!wanted.samples.empty() && wanted.samples[0].ranges != sweep.design.samples[0].ranges) {
    request.inform(fmt::format("note: the sample keeps the order of the points in {}: {}",
                               request.results.string(), wanted.samples[0].label()));
  }
  results::Header header{design::extended(old.design(), wanted), request.shard,
                         old.header().sources};
  const design::Design& design = header.design;
  require_within_limits(design, executor, request);
  if (design.tasks() > wanted.tasks()) {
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
  report_damage(old, results::tasks_by_state(old), output);
  results::build_results_file(output.path(), header, std::array{&old});
}

}  // namespace

RunSetup set_up_run(const RunRequest& request, const Executor& executor) {
  const design::Sweep& sweep = request.sweep;
  if (sweep.fit) {
    throw InputError(request.sweep_name +
                     " has a 'fit' block; use 'blinksweep fit', whose --write gives a sweep file "
                     "of the answer");
  }
  for (const std::string& note : sweep.notes) request.inform("note: " + note);
  require_within_limits(sweep.design, executor, request);
  store::require_no_overwrite(request.results, {request.sweep_name});
  RunSetup setup{std::make_unique<OutputFile>(request)};
  const OutputFile& output = *setup.output;
  if (output.exists()) {
    extend_if_needed(output, executor, request);
  } else {
    results::build_results_file(output.path(), {sweep.design, request.shard, {sweep.source}}, {});
  }

  results::TasksByState by_state;
  store::Schema schema;
  {
    const results::ResultsFile file(output.path());
    by_state = results::tasks_by_state(file);
    report_damage(file, by_state, output);
    schema = file.schema();
    setup.log_row = file.runs().size();
  }
  setup.tasks = by_state.to_run;
  if (setup.tasks.empty()) return setup;

  store::File file(output.path(), store::File::Access::update);
  {
    const store::RecordTable table(file, schema);
    for (const std::size_t task : by_state.damaged) table.mark_pending(task);
  }
  results::RunLog(file).write(setup.log_row, executor.log_entry());
  file.close();
  store::Descriptor(output.path(), O_WRONLY).sync();
  return setup;
}

}  // namespace blinksweep::run
