#include "blinksweep/fit/fit.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "blinksweep/design/members.hpp"
#include "blinksweep/fit/file/fit_writer.hpp"
#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/run/recording_cache.hpp"
#include "fit/recording_reuse.hpp"

namespace blinksweep::fit {
namespace {

constexpr std::size_t most_points_probed = 64;

/// One realization of a typical generation, and of the exact runs that check drafts.
struct Probes {
  Batch generation, exact_checks;
  double points;  // that they are of
};

/// Members share no granular layers, so the first one stands for all.
Probes probe_stage(const Problem& problem, std::size_t number) {
  const design::FitStage& stage = problem.plan.stages[number];
  const std::size_t of_first = problem.design.points() / design::count_members(problem.design);
  const std::size_t points = std::min(of_first, most_points_probed);
  const TaskCache nothing;
  const Objective objective(problem, nothing);
  Probes probes{Batch(problem), Batch(problem), static_cast<double>(points)};
  for (std::size_t i = 0; i < points; ++i) {
    const std::size_t point = i * of_first / points;
    // A later stage may be possible only with what the earlier ones find.
    design::Settings starts;
    for (std::size_t before = 0; before < number; ++before) {
      const design::FitStage& earlier = problem.plan.stages[before];
      for (const auto& setting : earlier.settings_of(earlier.first_candidate()))
        starts.push_back(setting);
    }
    const auto candidates = objective.probe(problem.stage_at(point, number, starts),
                                            stage.seeks_a_root() ? 1 : stage.population());
    for (const auto& by_condition : candidates) {
      for (const model::Parameters& parameters : by_condition) probes.generation.add(parameters, 0);
    }
    if (candidates.empty() || !problem.is_draft(point, number)) continue;
    for (const model::Parameters& exact : made_exact(candidates.front()))
      probes.exact_checks.add(exact, 0);
  }
  return probes;
}

void add_cost(run::Cost& sum, const run::Cost& more) {
  const double unshared = sum.saving * sum.core_seconds + more.saving * more.core_seconds;
  sum.tasks += more.tasks;
  sum.jobs += more.jobs;
  sum.core_seconds += more.core_seconds;
  sum.saving = unshared / sum.core_seconds;
  sum.rank_bytes = std::max(sum.rank_bytes, more.rank_bytes);
}

}  // namespace

run::Cost most_cost(const Problem& problem, double memory) {
  const std::vector<bool> reusing = stages_that_reuse_recordings(problem);
  const auto points = static_cast<double>(problem.design.points());
  run::Cost sum;
  for (std::size_t number = 0; number < reusing.size(); ++number) {
    const design::FitStage& stage = problem.plan.stages[number];
    const auto [generation, checks, probed] = probe_stage(problem, number);
    if (generation.size() == 0) continue;
    const auto seen = static_cast<double>(stage.realizations);
    const auto unseen = static_cast<double>(stage.check_realizations);
    std::optional<double> layer_times;
    if (reusing[number]) layer_times = (seen + unseen) * points / probed;
    run::Cost cost = run::cost_of(
        generation.design(), generation.tasks(),
        stage.most_tasks() * points / static_cast<double>(generation.size()), memory, layer_times);
    if (layer_times) {
      cost.rank_bytes +=
          std::min(points * seen * run::RecordingCache::bytes(generation.design().parameters(0)),
                   run::RecordingCache::share_of_memory * memory);
    }
    add_cost(sum, cost);
    if (checks.size() > 0)
      add_cost(sum,
               run::cost_of(checks.design(), checks.tasks(), unseen * points / probed, memory));
  }
  sum.disk_bytes = FitWriter::bytes(problem, sum.tasks);
  return sum;
}

}  // namespace blinksweep::fit
