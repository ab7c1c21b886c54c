#include "blinksweep/fit/search/objective.hpp"

#include <algorithm>
#include <utility>

#include "blinksweep/fit/search/task_state.hpp"
#include "blinksweep/measures/pool_estimates.hpp"
#include "blinksweep/model/consistency.hpp"

namespace blinksweep::fit {

Batch::Batch(const Problem& problem) : design_(problem.design) {
  const design::FitPlan& plan = problem.plan;
  design_.rows.clear();
  design_.realizations =
      plan.first_unseen() +
      std::ranges::max_element(plan.stages, {}, &design::FitStage::check_realizations)
          ->check_realizations;
  const auto add_axis = [&](const model::ParameterKey& key) {
    if (!design_.is_axis(key)) design_.axes.push_back({key});
  };
  for (const model::ParameterKey& key : plan.varied()) add_axis(key);
  for (const design::Formula& formula : plan.formulas) add_axis(formula.parameter);
  for (const design::FitStage& stage : plan.stages) {
    for (const auto& setting : stage.parameters) add_axis(setting.first);
    for (const design::Target& target : stage.targets) {
      for (const auto& setting : target.at) add_axis(setting.first);
    }
  }
  add_axis(model::parameter_named("draft.trials"));  // which the check sets to 0
}

void Batch::add(const model::Parameters& parameters, std::size_t realization) {
  const auto [entry, fresh] =
      points_.emplace(design::row_on(design_.axes, parameters), design_.points());
  if (fresh) design_.rows.push_back(entry->first);
  tasks_.insert(design_.task(entry->second, realization));
}

void Batch::add(const Batch& other) {
  for (const std::size_t task : other.tasks_)
    add(other.design_.parameters(other.design_.point_of(task)), task % design_.realizations);
}

std::vector<model::Parameters> made_exact(std::vector<model::Parameters> by_condition) {
  for (model::Parameters& parameters : by_condition) parameters.draft.trials = 0;
  return by_condition;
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
    : problem_(problem), cache_(cache), formulas_(problem.plan.formulas) {}

std::vector<model::Parameters> Objective::parameters_of(const PointStage& at,
                                                        const design::Settings& tried) const {
  std::vector<model::Parameters> by_condition;
  for (const design::Settings& condition : at.stage.conditions()) {
    design::Settings settings = at.given;
    for (const design::Settings* more : {&at.stage.parameters, &tried, &condition})
      settings.insert(settings.end(), more->begin(), more->end());
    model::Parameters& parameters = by_condition.emplace_back(problem_.design.parameters(at.point));
    if (!apply_and_check(settings, formulas_, parameters).empty()) return {};
  }
  return by_condition;
}

std::vector<std::vector<model::Parameters>> Objective::probe(const PointStage& at,
                                                             std::size_t most) const {
  std::vector<std::vector<model::Parameters>> possible;
  for (const Candidate& candidate : at.stage.probes()) {
    auto by_condition = parameters_of(at, at.stage.settings_of(candidate));
    if (!by_condition.empty()) possible.push_back(std::move(by_condition));
    if (possible.size() == most) break;
  }
  return possible;
}

std::optional<Check> Objective::measure(const design::FitStage& stage,
                                        const std::vector<model::Parameters>& by_condition,
                                        bool unseen, Batch& lacking) const {
  const std::size_t first = unseen ? problem_.plan.first_unseen() : 0;
  const std::size_t end = first + (unseen ? stage.check_realizations : stage.realizations);
  std::vector<std::vector<const TaskResult*>> results(by_condition.size());
  bool complete = true;
  for (std::size_t condition = 0; condition < by_condition.size(); ++condition) {
    for (std::size_t i = first; i < end; ++i) {
      results[condition].push_back(cache_.find(task_key(by_condition[condition], i)));
      if (results[condition].back() != nullptr) continue;
      lacking.add(by_condition[condition], i);
      complete = false;
    }
  }
  if (!complete) return std::nullopt;

  const std::vector<design::Target>& targets = stage.targets;
  const std::vector<design::Settings> conditions = stage.conditions();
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
      if (targets[i].at != conditions[condition]) continue;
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

std::optional<Evaluation> Objective::evaluate(const PointStage& at, const Candidate& candidate,
                                              Batch& lacking) const {
  const auto by_condition = parameters_of(at, at.stage.settings_of(candidate));
  const auto measured = measure(at.stage, by_condition, false, lacking);
  if (!measured) return std::nullopt;
  std::vector<double> reached;
  for (const measures::Estimate& estimate : measured->reached) reached.push_back(estimate.value);
  using enum Evaluation::Status;
  return Evaluation(at.stage, candidate, reached,
                    by_condition.empty()        ? impossible
                    : measured->failure.empty() ? judged
                                                : diverged);
}

std::optional<Check> Objective::check(const PointStage& at, Batch& lacking) const {
  const std::vector<model::Parameters> searched = parameters_of(at, {});
  std::optional<Check> check = measure(at.stage, made_exact(searched), true, lacking);
  if (std::ranges::none_of(searched, model::is_draft)) return check;
  const std::optional<Check> draft = measure(at.stage, searched, true, lacking);
  if (!check || !draft) return std::nullopt;
  check->draft_reached = draft->reached;
  return check;
}

}  // namespace blinksweep::fit
