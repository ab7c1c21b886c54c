#include "blinksweep/fit/fit.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "blinksweep/fit/file/fit_writer.hpp"
#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/run/recording_cache.hpp"
#include "fit/recording_reuse.hpp"

namespace blinksweep::fit {
namespace {

constexpr std::size_t most_points_probed = 64;

Batch typical_generation(const Problem& problem) {
  const TaskCache nothing;
  const Objective objective(problem, nothing);
  const std::size_t size = problem.plan.seeks_a_root() ? 1 : problem.plan.population();
  const std::size_t points = std::min(problem.design.points(), most_points_probed);
  const std::vector<Candidate> probes = problem.plan.probes();
  Batch batch(problem);
  for (std::size_t point = 0; point < points; ++point) {
    std::size_t possible = 0;
    for (std::size_t probe = 0; probe < probes.size() && possible < size; ++probe) {
      const auto by_condition =
          objective.parameters_of(point * problem.design.points() / points, probes[probe]);
      for (const model::Parameters& parameters : by_condition) batch.add(parameters, 0);
      possible += by_condition.empty() ? 0 : 1;
    }
  }
  return batch;
}

/// One realization of the exact runs that check the answers of drafts.
Batch exact_checks(const Problem& problem) {
  const TaskCache nothing;
  const Objective objective(problem, nothing);
  Batch batch(problem);
  for (std::size_t point = 0; point < problem.design.points(); ++point) {
    if (!problem.is_draft(point)) continue;
    for (const Candidate& probe : problem.plan.probes()) {
      auto by_condition = objective.parameters_of(point, probe);
      for (model::Parameters& parameters : by_condition) {
        parameters.draft.trials = 0;
        batch.add(parameters, 0);
      }
      if (!by_condition.empty()) break;
    }
  }
  return batch;
}

}  // namespace

run::Cost most_cost(const Problem& problem, double memory) {
  const Batch generation = typical_generation(problem);
  const double tasks =
      problem.plan.most_tasks(problem.design.points(), problem.design.realizations);
  const double times = tasks / static_cast<double>(generation.size());
  const auto unseen = static_cast<double>(problem.plan.check_realizations);
  std::optional<double> layer_times;
  if (reuses_recordings(problem)) {
    const auto points = static_cast<double>(problem.design.points());
    layer_times = (static_cast<double>(problem.design.realizations) + unseen) *
                  std::max(1.0, points / most_points_probed);
  }
  run::Cost cost =
      run::cost_of(generation.design(), generation.tasks(), times, memory, layer_times);
  if (layer_times) {
    const double kept = static_cast<double>(problem.design.points() * problem.design.realizations) *
                        run::RecordingCache::bytes(generation.design().parameters(0));
    cost.rank_bytes += std::min(kept, run::RecordingCache::share_of_memory * memory);
  }
  if (const Batch checks = exact_checks(problem); checks.size() > 0) {
    const run::Cost exact = run::cost_of(checks.design(), checks.tasks(), unseen, memory);
    cost.tasks += exact.tasks;
    cost.jobs += exact.jobs;
    cost.core_seconds += exact.core_seconds;
  }
  cost.disk_bytes = FitWriter::bytes(problem, cost.tasks);
  return cost;
}

}  // namespace blinksweep::fit
