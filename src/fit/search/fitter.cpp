#include "blinksweep/fit/search/fitter.hpp"

#include <utility>
#include <vector>

namespace blinksweep::fit {

Fitter::Fitter(FitState& state, const TaskCache& cache)
    : state_(state), objective_(state.problem, cache) {
  const Problem& problem = state.problem;
  state.points.assign(problem.design.points(), {});
  for (PointFit& point : state.points)
    searches_.emplace_back(problem.plan, problem.design.seed, point);
}

bool Fitter::step(std::size_t point, Batch& lacking) {
  Search& search = searches_[point];
  std::vector<Evaluation> evaluations;
  for (const Candidate& candidate : search.wanted()) {
    if (auto evaluation = objective_.evaluate(point, candidate, lacking))
      evaluations.push_back(std::move(*evaluation));
  }
  if (evaluations.size() < search.wanted().size()) return false;
  search.take(evaluations);
  return true;
}

Batch Fitter::advance() {
  Batch lacking(state_.problem);
  for (std::size_t point = 0; point < searches_.size(); ++point) {
    while (!searches_[point].wanted().empty() && step(point, lacking)) {
    }
  }
  // The checks wait for one another, so that they can share granular layers.
  if (lacking.size() > 0) return lacking;
  for (std::size_t point = 0; point < searches_.size(); ++point) {
    PointFit& fit = state_.points[point];
    if (const Evaluation* answer = fit.answer()) {
      fit.check = objective_.check(point, answer->candidate, lacking);
    } else {
      fit.check = {std::vector<measures::Estimate>(state_.problem.plan.targets.size()), ""};
    }
  }
  return lacking;
}

std::size_t Fitter::most_tasks_left() const {
  const Problem& problem = state_.problem;
  std::size_t tasks = 0;
  for (std::size_t point = 0; point < searches_.size(); ++point) {
    const PointFit& fit = state_.points[point];
    if (!fit.check) tasks += problem.plan.check_realizations * (problem.is_draft(point) ? 2 : 1);
    if (searches_[point].wanted().empty()) continue;
    tasks += (problem.plan.evaluations - fit.history().size()) * problem.design.realizations;
  }
  return tasks * problem.plan.conditions().size();
}

}  // namespace blinksweep::fit
