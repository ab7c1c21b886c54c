#include "sweepfile/resolve_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "blinksweep/design/members.hpp"
#include "sweepfile/point_checker.hpp"
#include "sweepfile/resolve.hpp"

namespace blinksweep::sweepfile {
namespace {

design::FitStage resolved_stage(const SweepSettings& settings, const SweepSettings::Fit& fit,
                                const SweepSettings::Stage& stage) {
  const auto count = [](const std::optional<Value>& own, const std::optional<Value>& shared,
                        std::size_t usual) {
    const std::optional<Value>& given = own ? own : shared;
    return given ? static_cast<std::size_t>(given->number) : usual;
  };
  return {.name = stage.name,
          .required = stage.required,
          .parameters = settings_of(stage.parameters),
          .vary = {stage.vary.begin(), stage.vary.end()},
          .targets = {stage.targets.begin(), stage.targets.end()},
          .evaluations = count(stage.evaluations, fit.evaluations,
                               design::default_evaluations_each * stage.vary.size()),
          .realizations = count(stage.realizations, settings.realizations, 1),
          .check_realizations = count(stage.check_realizations, fit.check_realizations,
                                      design::FitStage().check_realizations)};
}

/// So that an earlier fit's values can stand under `parameters` while some of them are refined.
void start_at_set_values(const SweepSettings& settings, design::FitPlan& plan, Mistakes& mistakes) {
  for (design::Varied& varied : plan.stages.back().vary) {
    const auto set = settings.parameters.find(varied.range.parameter);
    if (set == settings.parameters.end() || varied.start == set->second.number) continue;
    const auto [low, high] = std::minmax(varied.range.from, varied.range.to);
    if (!varied.start && set->second.number >= low && set->second.number <= high) {
      varied.start = set->second.number;
    } else if (plan.stages.size() == 1) {  // otherwise an earlier stage has used it
      mistakes.note(set->second.place,
                    fmt::format("{} is varied from {}, so this value is not used",
                                set->first.name(), set->first.text(varied.first())));
    }
  }
}

void refuse_overlaps(const SweepSettings& settings, const SweepSettings::Stage& stage,
                     Mistakes& mistakes) {
  const auto refuse = [&](const model::ParameterKey& parameter, Place place, const char* setter) {
    const auto same = [&](const auto& item) { return item.named() == parameter; };
    const bool varied = std::ranges::any_of(stage.vary, same);
    if (!varied && std::ranges::none_of(settings.derived, same)) return;
    mistakes.add(place, fmt::format("{} is {}, so {} cannot set it", parameter.name(),
                                    varied ? "varied" : "derived", setter));
  };
  for (const SweepSettings::PlacedTarget& target : stage.targets) {
    for (const auto& setting : target.at) refuse(setting.first, target.place, "a target's 'at'");
  }
  for (const auto& [parameter, value] : stage.parameters)
    refuse(parameter, value.place, "the stage's 'parameters'");
}

void refuse_changing_draft(const SweepSettings& settings, const SweepSettings::Fit& fit,
                           Mistakes& mistakes) {
  const model::ParameterKey draft = model::parameter_named("draft.trials");
  const auto refuse = [&](const auto& item) {
    mistakes.add(item.place,
                 "a search is a draft throughout, or not at all; set draft.trials under "
                 "'parameters', or use --draft");
  };
  for (const auto& formula : settings.derived) {
    if (formula.named() == draft) refuse(formula);
  }
  const auto sets_draft = [&](const auto& setting) { return setting.first == draft; };
  for (const SweepSettings::Stage& stage : fit.stages) {
    for (const auto& varied : stage.vary) {
      if (varied.named() == draft) refuse(varied);
    }
    for (const SweepSettings::PlacedTarget& target : stage.targets) {
      if (std::ranges::any_of(target.at, sets_draft)) refuse(target);
    }
  }
}

/// Checks the last of these stages, given a candidate of each.
void check_candidates(std::span<const SweepSettings::Stage> stages,
                      const std::vector<std::vector<double>>& candidates,
                      const design::Design& design, std::size_t point, PointChecker& checker) {
  for (const SweepSettings::PlacedTarget& target : stages.back().targets) {
    SweepSettings::Values varied;
    for (const auto& [key, value] : design.settings(point))
      varied[key] = {value, stages.back().place};
    for (std::size_t stage = 0; stage < stages.size(); ++stage) {
      for (std::size_t i = 0; i < candidates[stage].size(); ++i)
        varied[stages[stage].vary[i].named()] = {candidates[stage][i], stages[stage].vary[i].place};
    }
    for (const auto& [parameter, value] : stages.back().parameters) varied[parameter] = value;
    for (const auto& [parameter, value] : target.at) varied[parameter] = {value, target.place};
    model::Parameters parameters = design.base;
    for (const auto& [parameter, value] : varied) parameter.set(parameters, value.number);
    checker.complete(parameters, varied, point);
  }
}

/// Part of a range may be impossible: such candidates count as bad. All of it may not.
void require_possible_candidates(const SweepSettings& settings, const SweepSettings::Fit& fit,
                                 const design::FitPlan& plan, const design::Design& design,
                                 Mistakes& mistakes) {
  std::vector<std::vector<std::vector<double>>> probes;  // [probe][stage so far]
  for (std::size_t stage = 0; stage < fit.stages.size(); ++stage) {
    const std::vector<std::vector<double>> own = plan.stages[stage].probes();
    probes.resize(own.size());
    for (std::size_t probe = 0; probe < own.size(); ++probe) probes[probe].push_back(own[probe]);
    const auto so_far = std::span(fit.stages).first(stage + 1);
    for (std::size_t point = 0; point < design.points(); ++point) {
      const auto possible = [&](const auto& candidates) {
        Mistakes found = mistakes;
        PointChecker checker(settings, found);
        check_candidates(so_far, candidates, design, point, checker);
        return found.count() == 0;
      };
      if (std::ranges::any_of(probes, possible)) continue;
      PointChecker checker(settings, mistakes);
      check_candidates(so_far, probes.front(), design, point, checker);
      return;
    }
  }
}

}  // namespace

design::FitPlan resolve_plan(const SweepSettings& settings, const SweepSettings::Fit& fit,
                             const design::Design& design, Mistakes& mistakes) {
  design::FitPlan plan{.formulas = {settings.derived.begin(), settings.derived.end()},
                       .member_shares = design::spread_shares(design::count_members(design)),
                       .spreads_starts = settings.members.rows.empty()};
  for (const SweepSettings::Stage& stage : fit.stages) {
    plan.stages.push_back(resolved_stage(settings, fit, stage));
    start_at_set_values(settings, plan, mistakes);
    refuse_overlaps(settings, stage, mistakes);
  }
  refuse_changing_draft(settings, fit, mistakes);
  if (mistakes.count() > 0) return plan;
  for (const SweepSettings::Stage& stage : fit.stages) {
    if (!stage.vary.empty()) continue;
    mistakes.give_up(stage.place,
                     fmt::format("--set has fixed all that the {} varies; leave one to vary",
                                 plan.has_stages() ? "stage" : "fit"));
  }
  const double tasks = plan.most_tasks(design.points());
  if (tasks > design::most_tasks) {
    mistakes.give_up(fit.place,
                     fmt::format("the fit may take {:.0f} tasks, over the limit of {}; use fewer "
                                 "evaluations or realizations, or split it",
                                 tasks, design::most_tasks));
  }
  require_possible_candidates(settings, fit, plan, design, mistakes);
  return plan;
}

design::FitPlan resolve_fit(const SweepSettings& settings, const SweepSettings::Fit& fit,
                            const design::Design& design, Mistakes& mistakes) {
  design::FitPlan plan = resolve_plan(settings, fit, design, mistakes);
  if (mistakes.count() == 0) refuse_undefined_targets(fit, plan, design, mistakes);
  return plan;
}

}  // namespace blinksweep::sweepfile
