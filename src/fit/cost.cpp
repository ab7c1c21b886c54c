#include "blinksweep/fit/fit.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "blinksweep/fit/file/fit_writer.hpp"
#include "blinksweep/fit/search/objective.hpp"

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

}  // namespace

run::Cost most_cost(const Problem& problem, double memory) {
  const Batch generation = typical_generation(problem);
  const double tasks =
      problem.plan.most_tasks(problem.design.points(), problem.design.realizations);
  run::Cost cost = run::cost_of(generation.design(), generation.tasks(),
                                tasks / static_cast<double>(generation.size()), memory);
  cost.disk_bytes = FitWriter::bytes(problem, cost.tasks);
  return cost;
}

}  // namespace blinksweep::fit
