#include "sweepfile/resolve_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "sweepfile/point_checker.hpp"
#include "sweepfile/resolve.hpp"

namespace blinksweep::sweepfile {
namespace {

/// So that an earlier fit's values can stand under `parameters` while some of them are refined.
void start_at_set_values(const SweepSettings& settings, design::FitPlan& plan, Mistakes& mistakes) {
  for (design::Varied& varied : plan.vary) {
    const auto set = settings.parameters.find(varied.range.parameter);
    if (set == settings.parameters.end() || varied.start == set->second.number) continue;
    const auto [low, high] = std::minmax(varied.range.from, varied.range.to);
    if (!varied.start && set->second.number >= low && set->second.number <= high) {
      varied.start = set->second.number;
    } else {
      mistakes.note(set->second.place,
                    fmt::format("{} is varied from {}, so this value is not used",
                                set->first.name(), set->first.text(varied.first())));
    }
  }
}

void refuse_overlaps(const SweepSettings& settings, const SweepSettings::Fit& fit,
                     Mistakes& mistakes) {
  for (const SweepSettings::PlacedTarget& target : fit.targets) {
    for (const auto& setting : target.at) {
      const auto same = [&](const auto& item) { return item.named() == setting.first; };
      const bool varied = std::ranges::any_of(fit.vary, same);
      if (!varied && std::ranges::none_of(settings.derived, same)) continue;
      mistakes.add(target.place, fmt::format("{} is {}, so a target's 'at' cannot set it",
                                             setting.first.name(), varied ? "varied" : "derived"));
    }
  }
}

void refuse_changing_draft(const SweepSettings& settings, const SweepSettings::Fit& fit,
                           Mistakes& mistakes) {
  const model::ParameterKey draft = model::parameter_named("draft.trials");
  const auto refuse = [&](const auto& item) {
    mistakes.add(item.place,
                 "a search is a draft throughout, or not at all; set draft.trials under "
                 "'parameters', or use --draft");
  };
  for (const auto& varied : fit.vary) {
    if (varied.named() == draft) refuse(varied);
  }
  for (const auto& formula : settings.derived) {
    if (formula.named() == draft) refuse(formula);
  }
  for (const SweepSettings::PlacedTarget& target : fit.targets) {
    if (std::ranges::any_of(target.at, [&](const auto& setting) { return setting.first == draft; }))
      refuse(target);
  }
}

void check_candidate(const SweepSettings::Fit& fit, const design::Design& design, std::size_t point,
                     const std::vector<double>& candidate, PointChecker& checker) {
  for (const SweepSettings::PlacedTarget& target : fit.targets) {
    SweepSettings::Values varied;
    for (const auto& [key, value] : design.settings(point)) varied[key] = {value, fit.place};
    for (std::size_t i = 0; i < candidate.size(); ++i)
      varied[fit.vary[i].named()] = {candidate[i], fit.vary[i].place};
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
  const std::vector<std::vector<double>> probes = plan.probes();
  for (std::size_t point = 0; point < design.points(); ++point) {
    const auto possible = [&](const std::vector<double>& candidate) {
      Mistakes found = mistakes;
      PointChecker checker(settings, found);
      check_candidate(fit, design, point, candidate, checker);
      return found.count() == 0;
    };
    if (std::ranges::any_of(probes, possible)) continue;
    PointChecker checker(settings, mistakes);
    check_candidate(fit, design, point, probes.front(), checker);
    return;
  }
}

}  // namespace

design::FitPlan resolve_plan(const SweepSettings& settings, const SweepSettings::Fit& fit,
                             const design::Design& design, Mistakes& mistakes) {
  design::FitPlan plan{.vary = {fit.vary.begin(), fit.vary.end()},
                       .targets = {fit.targets.begin(), fit.targets.end()},
                       .evaluations = design::default_evaluations_each * fit.vary.size(),
                       .formulas = {settings.derived.begin(), settings.derived.end()}};
  if (fit.evaluations) plan.evaluations = static_cast<std::size_t>(fit.evaluations->number);
  if (fit.check_realizations)
    plan.check_realizations = static_cast<std::size_t>(fit.check_realizations->number);

  start_at_set_values(settings, plan, mistakes);
  refuse_overlaps(settings, fit, mistakes);
  refuse_changing_draft(settings, fit, mistakes);
  if (mistakes.count() > 0) return plan;
  if (plan.vary.empty()) {
    mistakes.give_up(fit.place, "--set has fixed all that the fit varies; leave one to vary");
  }
  const double tasks = plan.most_tasks(design.points(), design.realizations);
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
