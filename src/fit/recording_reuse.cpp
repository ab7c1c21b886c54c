#include "fit/recording_reuse.hpp"

#include <cstdint>
#include <set>
#include <utility>

#include "blinksweep/run/recording_cache.hpp"

namespace blinksweep::fit {
namespace {

bool reuses_recordings(const Problem& problem, std::size_t stage) {
  std::size_t point = 0;
  while (point < problem.design.points() && !problem.is_draft(point, stage)) ++point;
  if (point == problem.design.points()) return false;

  // A formula may carry a varied value to the layer, so the candidates themselves are compared.
  const TaskCache nothing;
  std::set<std::vector<double>> keys;
  for (const auto& by_condition :
       Objective(problem, nothing).probe(problem.stage_at(point, stage), SIZE_MAX))
    keys.insert(run::recording_key(by_condition.front()));
  return keys.size() == 1;
}

}  // namespace

std::vector<bool> stages_that_reuse_recordings(const Problem& problem) {
  std::vector<bool> reusing;
  for (std::size_t stage = 0; stage < problem.plan.stages.size(); ++stage)
    reusing.push_back(reuses_recordings(problem, stage));
  return reusing;
}

Fitter::Admit within_recording_memory(std::vector<bool> reusing, double bytes, std::size_t ranks) {
  using Recording = std::pair<std::vector<double>, std::size_t>;  // a key and a realization
  return [reusing = std::move(reusing), free_bytes = bytes, ranks,
          admitted = std::set<Recording>()](std::size_t stage, const Batch& batch) mutable {
    if (!reusing[stage]) return true;
    const design::Design& design = batch.design();
    std::set<Recording> fresh;
    double needed = 0;
    for (const std::size_t task : batch.tasks()) {
      const model::Parameters point = design.parameters(design.point_of(task));
      const Recording recording{run::recording_key(point), task % design.realizations};
      if (model::is_draft(point) && !admitted.contains(recording) && fresh.insert(recording).second)
        needed += run::RecordingCache::bytes(point);
    }
    if (!fresh.empty() && needed > free_bytes && admitted.size() >= ranks) return false;
    free_bytes -= needed;
    admitted.merge(fresh);
    return true;
  };
}

}  // namespace blinksweep::fit
