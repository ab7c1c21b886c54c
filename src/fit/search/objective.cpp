#include "blinksweep/fit/search/objective.hpp"

#include <algorithm>

#include "blinksweep/fit/search/task_state.hpp"
#include "blinksweep/measures/pool_estimates.hpp"
#include "blinksweep/model/consistency.hpp"

namespace blinksweep::fit {

Batch::Batch(const Problem& problem) : design_(problem.design) {
  const design::FitPlan& plan = problem.plan;
  design_.rows.clear();
  design_.realizations += plan.check_realizations;
  const auto add_axis = [&](const model::ParameterKey& key) {
    if (!design_.is_axis(key)) design_.axes.push_back({key});
  };
  for (const design::Varied& varied : plan.vary) add_axis(varied.range.parameter);
  for (const design::Formula& formula : plan.formulas) add_axis(formula.parameter);
  for (const design::Target& target : plan.targets) {
    for (const auto& setting : target.at) add_axis(setting.first);
  }
  add_axis(model::parameter_named("draft.trials"));  // which the check sets to 0
}

void Batch::add(const model::Parameters& parameters, std::size_t realization) {
  const auto [entry, fresh] =
      points_.emplace(design::row_on(design_.axes, parameters), design_.points());
  if (fresh) design_.rows.push_back(entry->first);
  tasks_.insert(design_.task(entry->second, realization));
}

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
                                        bool unseen, Batch& lacking) const {
  const std::size_t seen = problem_.design.realizations;
  const std::size_t end = seen + (unseen ? problem_.plan.check_realizations : 0);
  std::vector<std::vector<const TaskResult*>> results(by_condition.size());
  bool complete = true;
  for (std::size_t condition = 0; condition < by_condition.size(); ++condition) {
    for (std::size_t i = unseen ? seen : 0; i < end; ++i) {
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
      const measures::Pool pool =
          pool_of(problem_.plan, targets[i], by_condition[condition], states);
      const std::string& name = targets[i].measure;
      check.reached[i] = unseen ? measures::estimate_named(
                                      measures::estimates_of(pool, problem_.design.seed), name)
                                : measures::Estimate{pool.total().value(name)};
    }
  }
  return check;
}

std::optional<Evaluation> Objective::evaluate(std::size_t point, const Candidate& candidate,
                                              Batch& lacking) const {
  const auto by_condition = parameters_of(point, candidate);
  const auto measured = measure(by_condition, false, lacking);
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
  const std::vector<model::Parameters> searched = parameters_of(point, candidate);
  std::vector<model::Parameters> exact = searched;
  for (model::Parameters& parameters : exact) parameters.draft.trials = 0;
  std::optional<Check> check = measure(exact, true, lacking);
  if (std::ranges::none_of(searched, model::is_draft)) return check;
  const std::optional<Check> draft = measure(searched, true, lacking);
  if (!check || !draft) return std::nullopt;
  check->draft_reached = draft->reached;
  return check;
}

}  // namespace blinksweep::fit
