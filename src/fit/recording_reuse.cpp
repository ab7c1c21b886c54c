#include "fit/recording_reuse.hpp"

#include <cstddef>
#include <set>
#include <vector>

#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/run/recording_cache.hpp"

namespace blinksweep::fit {

bool reuses_recordings(const Problem& problem) {
  std::size_t point = 0;
  while (point < problem.design.points() && !problem.is_draft(point)) ++point;
  if (point == problem.design.points()) return false;

  // A formula may carry a varied value to the layer, so the candidates themselves are compared.
  const TaskCache nothing;
  const Objective objective(problem, nothing);
  std::set<std::vector<double>> keys;
  for (const Candidate& probe : problem.plan.probes()) {
    const std::vector<model::Parameters> by_condition = objective.parameters_of(point, probe);
    if (!by_condition.empty()) keys.insert(run::recording_key(by_condition.front()));
  }
  return keys.size() == 1;
}

}  // namespace blinksweep::fit
