#include "blinksweep/fit/search/fitter.hpp"

#include <utility>
#include <vector>

#include "blinksweep/design/members.hpp"

namespace blinksweep::fit {

Fitter::Fitter(FitState& state, const TaskCache& cache)
    : state_(state), objective_(state.problem, cache), current_(state.problem.design.points()) {
  state.points.assign(current_.size(), PointFit(state.problem.plan.stages.size()));
  for (std::size_t point = 0; point < current_.size(); ++point) begin_stage(point);
}

void Fitter::begin_stage(std::size_t point) {
  const Problem& problem = state_.problem;
  Current& current = current_[point];
  const std::size_t stages = problem.plan.stages.size();
  if (current.stage == stages) return current.search.reset();
  current.at = state_.as_searched(point, current.stage);
  current.search.emplace(current.at.stage, problem.design.seed,
                         design::member_of(problem.design, point) * stages + current.stage,
                         state_.points[point][current.stage]);
}

void Fitter::advance_point(std::size_t point, Batch& lacking) {
  Current& current = current_[point];
  while (current.search) {
    const std::vector<Candidate>& wanted = current.search->wanted();
    if (wanted.empty()) {
      ++current.stage;
      begin_stage(point);
      continue;
    }
    std::vector<Evaluation> evaluations;
    for (const Candidate& candidate : wanted) {
      if (auto evaluation = objective_.evaluate(current.at, candidate, lacking))
        evaluations.push_back(std::move(*evaluation));
    }
    if (evaluations.size() < wanted.size()) return;
    current.search->take(evaluations);
  }
}

Batch Fitter::advance(const Admit& admit) {
  const Batch none(state_.problem);
  Batch lacking = none;
  for (std::size_t point = 0; point < current_.size(); ++point) {
    Batch own = none;
    advance_point(point, own);
    if (own.size() > 0 && admit(current_[point].stage, own)) lacking.add(own);
  }
  // The checks wait for one another, so that they can share granular layers.
  if (lacking.size() > 0) return lacking;
  for (std::size_t point = 0; point < current_.size(); ++point) {
    for (std::size_t stage = 0; stage < state_.points[point].size(); ++stage) {
      StageFit& fit = state_.points[point][stage];
      const PointStage at = state_.as_checked(point, stage);
      fit.check = fit.answer() == nullptr
                      ? Check{std::vector<measures::Estimate>(at.stage.targets.size()), ""}
                      : objective_.check(at, lacking);
    }
  }
  return lacking;
}

std::size_t Fitter::most_tasks_left() const {
  const Problem& problem = state_.problem;
  std::size_t all = 0;
  for (std::size_t number = 0; number < problem.plan.stages.size(); ++number) {
    const design::FitStage& stage = problem.plan.stages[number];
    std::size_t tasks = 0;
    for (std::size_t point = 0; point < current_.size(); ++point) {
      const StageFit& fit = state_.points[point][number];
      if (!fit.check) tasks += stage.check_realizations * (problem.is_draft(point, number) ? 2 : 1);
      if (number >= current_[point].stage)
        tasks += (stage.evaluations - fit.history().size()) * stage.realizations;
    }
    all += tasks * stage.conditions().size();
  }
  return all;
}

}  // namespace blinksweep::fit
