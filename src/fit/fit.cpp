#include "blinksweep/fit/fit.hpp"

#include <memory>
#include <new>
#include <vector>

#include "blinksweep/fit/optimiser.hpp"
#include "blinksweep/support/errors.hpp"
#include "fit/fit_coordinator.hpp"
#include "fit/task_state.hpp"

namespace blinksweep::fit {
namespace {

/// Only what the measures need goes back to the first rank. A task that diverges has failed, and
/// would again; any other error breaks off the fit, so that chance cannot steer its search.
engine::JobResult run_job(const run::RunRequest& request, int threads, const design::Design& design,
                          engine::Job job, const engine::KeepGoing& keep_going) {
  engine::JobResult result;
  const std::vector<model::Parameters> points = run::points_of(design, job);
  const auto on_end = [&](const run::TaskEnd& end) {
    if (!end.failure.empty()) {
      result.failures.emplace_back(job[end.index], end.failure);
      return;
    }
    result.deliveries.emplace_back(job[end.index],
                                   whole_state(points[end.index], end.measurements));
    ++result.done;
  };
  try {
    if (!request.simulate(points, design.seed_of(job.front()), threads, keep_going, on_end))
      result.status = engine::JobStatus::stopped;
  } catch (const std::bad_alloc&) {
    result.status = engine::JobStatus::broken;
    result.message = "out of memory; finished tasks are kept";
  }
  return result;
}

}  // namespace

Problem problem_of(const design::Sweep& sweep, const std::string& sweep_name) {
  if (!sweep.fit) {
    throw InputError(sweep_name +
                     " has no 'fit' block; add one with 'vary' and 'targets', or use 'blinksweep "
                     "run'");
  }
  return {sweep.source, sweep.design, *sweep.fit};
}

FitResult run_fit(const engine::MpiWorld& world, const run::RunRequest& request) {
  const run::Resources resources = run::survey_resources(world, request);
  std::unique_ptr<FitCoordinator> coordinator;
  const auto on_first_rank = [&](const auto& step) {
    world.together([&] {
      if (world.is_first_rank()) step();
    });
  };
  on_first_rank([&] {
    require_optimiser();
    coordinator = std::make_unique<FitCoordinator>(
        request, resources,
        run::JobLimits{request.sharing, static_cast<std::size_t>(world.size()), resources.memory});
  });

  for (;;) {
    std::vector<double> packed;
    engine::Workload workload;
    on_first_rank([&] {
      packed = coordinator->next_batch();
      if (!packed.empty()) workload = coordinator->workload();
    });
    packed = world.from_first_rank(packed);
    if (packed.empty()) break;
    const design::Design design = Batch::unpack(packed);
    const engine::Totals totals = engine::dispatch(
        world, workload, [&](engine::Job job, const engine::KeepGoing& keep_going) {
          return run_job(request, resources.choice.threads, design, job, keep_going);
        });
    on_first_rank([&] { coordinator->end_batch(totals); });
  }
  FitResult result;
  on_first_rank([&] { result = coordinator->finish(); });
  return result;
}

}  // namespace blinksweep::fit
