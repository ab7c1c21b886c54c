#include "blinksweep/fit/search/objective.hpp"

#include <algorithm>
#include <cstdint>

#include "blinksweep/fit/search/task_state.hpp"
#include "blinksweep/model/consistency.hpp"

namespace blinksweep::fit {

std::string apply_and_check(const design::Settings& settings, const design::Formulas& formulas,
                            model::Parameters& parameters) {
  for (const auto& [parameter, value] : settings) parameter.set(parameters, value);
  try {
    formulas.apply(parameters);
  } catch (const design::FormulaError& error) {
    return error.what();
  }
  const std::vector<model::Conflict> conflicts = model::find_conflicts(parameters);
  return conflicts.empty() ? "" : conflicts.front().message;
}

Objective::Objective(const Problem& problem, const TaskCache& cache)
    : problem_(problem),
      cache_(cache),
      conditions_(problem.plan.conditions()),
      formulas_(problem.plan.formulas) {}

std::vector<model::Parameters> Objective::parameters_of(std::size_t point,
                                                        const Candidate& candidate) const {
  std::vector<model::Parameters> by_condition;
  for (const design::Settings& condition : conditions_) {
    model::Parameters& parameters = by_condition.emplace_back(problem_.design.parameters(point));
    design::Settings settings = problem_.plan.settings_of(candidate);
    settings.insert(settings.end(), condition.begin(), condition.end());
    if (!apply_and_check(settings, formulas_, parameters).empty()) return {};
  }
  return by_condition;
}

std::optional<Check> Objective::measure(const std::vector<model::Parameters>& by_condition,
                                        Realizations realizations, Batch& lacking) const {
  std::vector<std::vector<const TaskResult*>> results(by_condition.size());
  bool complete = true;
  for (std::size_t condition = 0; condition < by_condition.size(); ++condition) {
    for (std::size_t i = realizations.first; i < realizations.first + realizations.count; ++i) {
      results[condition].push_back(cache_.find(task_key(by_condition[condition], i)));
      if (results[condition].back() != nullptr) continue;
      lacking.add(by_condition[condition], i);
      complete = false;
    }
  }
  if (!complete) return std::nullopt;

  const std::vector<design::Target>& targets = problem_.plan.targets;
  Check check{std::vector<measures::Estimate>(targets.size()), ""};
  for (std::size_t condition = 0; condition < by_condition.size(); ++condition) {
    const auto failed = std::ranges::find_if(
        results[condition], [](const TaskResult* task) { return !task->failure.empty(); });
    if (failed != results[condition].end()) {
      if (check.failure.empty()) check.failure = (*failed)->failure;
      continue;
    }
    std::vector<const measures::Series*> states;
    for (const TaskResult* task : results[condition]) states.push_back(&task->pool);
    for (std::size_t i = 0; i < targets.size(); ++i) {
      if (targets[i].at != conditions_[condition]) continue;
      const auto statistic =
          statistic_of(problem_.plan, targets[i], by_condition[condition], states);
      const std::uint32_t resamples = realizations.with_intervals ? measures::default_resamples : 0;
      check.reached[i] =
          measures::bootstrap(states.size(), problem_.design.seed, statistic, resamples).front();
    }
  }
  return check;
}

std::optional<Evaluation> Objective::evaluate(std::size_t point, const Candidate& candidate,
                                              Batch& lacking) const {
  const auto by_condition = parameters_of(point, candidate);
  const auto measured = measure(by_condition, {0, problem_.design.realizations, false}, lacking);
  if (!measured) return std::nullopt;
  std::vector<double> reached;
  for (const measures::Estimate& estimate : measured->reached) reached.push_back(estimate.value);
  using enum Evaluation::Status;
  return Evaluation(problem_.plan, candidate, reached,
                    by_condition.empty()        ? impossible
                    : measured->failure.empty() ? judged
                                                : diverged);
}

std::optional<Check> Objective::check(std::size_t point, const Candidate& candidate,
                                      Batch& lacking) const {
  return measure(parameters_of(point, candidate),
                 {problem_.design.realizations, problem_.plan.check_realizations, true}, lacking);
}

}  // namespace blinksweep::fit
