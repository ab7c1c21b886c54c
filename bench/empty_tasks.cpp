// The engine alone: a real run, with its file, whose tasks simulate nothing.
// Usage: empty_tasks SWEEP.yaml RESULTS.h5 write|dispatch. Prints tasks a second.
// "dispatch" hands out as many tasks, and writes nothing.

#include <iostream>
#include <numeric>

#include "blinksweep/results/record.hpp"
#include "blinksweep/run/run.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/console.hpp"

namespace blinksweep {
namespace {

engine::Totals write_empty_records(const engine::MpiWorld& world, const design::Sweep& sweep,
                                   const std::vector<std::string>& arguments) {
  const design::Design& design = sweep.design;
  const store::Schema schema = results::schema_of(design);
  measures::Measurements zeros;
  for (const store::Field& field : schema.fields) {
    zeros[field.name].resize(store::element_count(schema.shape_of(field)));
  }
  run::RunRequest request{.sweep = sweep, .sweep_name = arguments[0], .results = arguments[1]};
  request.simulate = [&](const auto& points, model::Seed, int, const engine::KeepGoing& keep_going,
                         const auto& on_end, run::RecordingCache&) {
    for (std::size_t index = 0; index < points.size(); ++index) on_end({index, zeros});
    return keep_going(0);
  };
  return run::run_sweep(world, request).totals;
}

engine::Totals dispatch_only(const engine::MpiWorld& world, const design::Design& design) {
  engine::Workload workload{.tasks = std::vector<std::size_t>(design.tasks())};
  std::iota(workload.tasks.begin(), workload.tasks.end(), 0);
  // The first rank spends its one task answering, so that every other task crosses between ranks.
  std::size_t done = 0;
  workload.on_progress = [&](const engine::Progress& progress) { done = progress.done; };
  return engine::dispatch(world, workload, [&](engine::Job, const engine::KeepGoing& keep_going) {
    while (world.is_first_rank() && world.size() > 1 && done + 1 < design.tasks()) keep_going(0);
    return engine::JobResult{.done = 1};
  });
}

cli::ExitStatus measure(const std::vector<std::string>& arguments) {
  if (arguments.size() != 3)
    throw InputError("usage: empty_tasks SWEEP.yaml RESULTS.h5 write|dispatch");
  const engine::MpiWorld world;
  const design::Sweep sweep = sweepfile::read_sweep(arguments[0], {});
  const design::Design& design = sweep.design;
  const Stopwatch clock;
  const engine::Totals totals = arguments[2] == "write"
                                    ? write_empty_records(world, sweep, arguments)
                                    : dispatch_only(world, design);
  if (!world.is_first_rank()) return cli::success;
  if (totals.done != design.tasks()) throw SystemError("not every task was done. " + totals.error);
  std::cout << static_cast<double>(totals.done) / clock.seconds() << '\n';
  return cli::success;
}

}  // namespace
}  // namespace blinksweep

int main(int argc, char** argv) {
  return blinksweep::cli::guarded([&] { return blinksweep::measure({argv + 1, argv + argc}); });
}
