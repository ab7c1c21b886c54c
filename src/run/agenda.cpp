#include "run/agenda.hpp"

#include <fmt/format.h>

#include <cmath>
#include <string>
#include <utility>

#include "blinksweep/run/estimates.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::run {
namespace {

void advise_on_shards(const RunRequest& request, const design::Design& design,
                      const design::Sharing& sharing) {
  const design::Shard shard = request.shard;
  if (shard.count == 1 || shard.unit != design::Shard::Unit::task ||
      shard.count > design.realizations)
    return;
  const double own = sharing.cost(sharing.group(design.tasks_of(shard)));
  const double whole = sharing.cost(sharing.group(design.tasks_of({})));
  const double waste = own * static_cast<double>(shard.count) / whole;
  const bool shares = sharing.family_of(design.points() - 1) + 1 < design.points();
  if (!shares || waste < 1.5) return;
  request.inform(
      fmt::format("points share a granular layer only within a shard; new shards with "
                  "--shard-by realization would be about {:.2g} times as quick",
                  waste));
}

}  // namespace

engine::Workload agenda_for(const RunRequest& request, const design::Design& design,
                            std::vector<std::size_t> tasks, const JobLimits& limits) {
  const design::Sharing sharing(design);
  design::Jobs jobs = plan_jobs(design, std::move(tasks), limits);
  engine::Workload workload;
  if (jobs.size() < jobs.tasks.size()) {
    request.inform(fmt::format("they share {}", counted(jobs.size(), "granular simulation")));
    if (std::isfinite(request.time_limit))
      workload.guessed_pace = measure_pace(design, sharing, jobs[0].last(1));
  }
  if (limits.sharing) advise_on_shards(request, design, sharing);

  workload.tasks = std::move(jobs.tasks);
  workload.job_ends = std::move(jobs.ends);
  workload.cost = [sharing](engine::Job job) { return sharing.cost(job); };
  workload.seconds = request.time_limit - request.clock.seconds();
  workload.on_progress = request.on_progress;
  workload.on_failure = [&](std::size_t task, const std::string& reason) {
    request.warn(fmt::format("{} failed: {}", design.task_label(task), reason));
  };
  return workload;
}

}  // namespace blinksweep::run
