#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "blinksweep/design/members.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"
#include "fit/report/search_progress.hpp"

namespace blinksweep::fit {
namespace {

struct Warning {
  std::string text;
  /// Without its numbers, for an ensemble to list the members under. Empty if it is minor there.
  std::string brief = {};
};
using Warnings = std::vector<Warning>;

void warn_of_target(const TargetProgress& progress, Warnings& warnings) {
  const design::Target& target = progress.target;
  const measures::Estimate& reached = progress.reached;
  if (target.met_by(reached.value)) {
    if (target.miss(reached.low) > 1 || target.miss(reached.high) > 1) {
      warnings.push_back({fmt::format(
          "{} is met, but its interval reaches beyond 'within'; more check_realizations would tell",
          target.subject())});
    }
    return;
  }
  warnings.push_back(
      {fmt::format("{} is not met: the target is {}, and the closest answer {}", target.subject(),
                   target.demand(),
                   std::isnan(reached.value) ? "leaves it undefined"
                                             : "gives " + rounded_text(reached.value, 4)),
       target.subject() + " is not met"});
  if (target.met_by(progress.searched) && !progress.draft_disagrees()) {
    warnings.back().text += fmt::format(
        ". It gave {} on the search's own realizations, which were too few to stand for others",
        rounded_text(progress.searched, 4));
  }
}

void warn_of_draft(const TargetProgress& progress, Warnings& warnings) {
  if (!progress.draft_disagrees()) return;
  const auto text = [](double value) {
    return std::isnan(value) ? "no value" : rounded_text(value, 4);
  };
  const std::string brief = fmt::format("draft and exact runs disagree on {} by more than 'within'",
                                        progress.target.subject());
  warnings.push_back(
      {fmt::format(
           "{}: on the same unseen realizations, they give {} and {}. If the gap stays with more "
           "check_realizations, raise draft.trials or fit without a draft",
           brief, text(progress.draft_reached.value_or(measures::Estimate{}).value),
           text(progress.reached.value)),
       brief});
}

/// Why a range cannot reach further on the side where the answer lies. Empty if it can.
std::string why_no_wider(const Problem& problem, const PointStage& at, Candidate answer,
                         std::size_t varied) {
  const design::Range& range = at.stage.vary[varied].range;
  const model::ParameterKey& key = range.parameter;
  const bool at_start = range.share_of(answer[varied]) < 0.5;
  const double end = at_start ? range.from : range.to;
  const double outward = end - (at_start ? range.to : range.from);
  const bool whole = key.row->kind == model::ValueKind::count;
  // A share of the end itself, so that a step from near zero does not cross it.
  const double step = whole ? 1 : 1e-6 * std::abs(end == 0 ? outward : end);
  answer[varied] = end + std::copysign(step, outward);
  if (!key.allows(answer[varied]))
    return fmt::format("{} is the parameter's own limit", key.brief(end));

  const TaskCache nothing;
  if (Objective(problem, nothing).parameters_of(at, at.stage.settings_of(answer)).empty())
    return fmt::format("the other parameters allow no value just beyond {}", key.brief(end));
  return "";
}

void warn_of_edges(const Problem& problem, const StageProgress& progress, Warnings& warnings) {
  for (const auto& setting : progress.at_edge) {
    const std::string why = why_no_wider(problem, progress.at, progress.fit->best()->candidate,
                                         index_of(progress.best, setting));
    constexpr const char* at_edge = " sits at the edge of its range";
    warnings.push_back(
        {design::settings_label({setting}) + at_edge, setting.first.name() + at_edge});
    if (!why.empty()) {
      warnings.back().text += ", and " + why;
    } else if (progress.loss > 0) {
      warnings.back().text += "; a wider range may do better";
    }
  }
}

/// For a search in which every candidate was bad.
std::string why_no_answer(const design::FitStage& stage, const StageFit& fit) {
  const auto ran = [](const Evaluation& tried) {
    return tried.status == Evaluation::Status::judged;
  };
  if (std::ranges::none_of(fit.history(), ran)) return "no candidate could be simulated to its end";
  std::vector<std::string> undefined;
  for (std::size_t i = 0; i < stage.targets.size(); ++i) {
    const auto lacks = [&](const Evaluation& tried) { return std::isnan(tried.reached[i]); };
    if (std::ranges::all_of(fit.history(), lacks))
      add_if_new(undefined, stage.targets[i].subject());
  }
  return undefined.empty() ? "no candidate gave every target a value"
                           : "every candidate left " + in_words(undefined) + " undefined";
}

void warn_of_bad_candidates(const StageFit& fit, Warnings& warnings) {
  std::size_t diverged = 0;
  std::size_t impossible = 0;
  std::size_t undefined = 0;
  for (const Evaluation& evaluation : fit.history()) {
    if (evaluation.status == Evaluation::Status::diverged) {
      ++diverged;
    } else if (evaluation.status == Evaluation::Status::impossible) {
      ++impossible;
    } else if (std::isinf(evaluation.loss)) {
      ++undefined;
    }
  }
  std::vector<std::string> kinds;
  if (diverged > 0) kinds.push_back(fmt::format("{} diverged", diverged));
  if (impossible > 0)
    kinds.push_back(fmt::format("{} had values that are not allowed", impossible));
  if (undefined > 0) kinds.push_back(fmt::format("{} left a measure undefined", undefined));
  if (kinds.empty()) return;
  warnings.push_back({fmt::format("of {}, some counted as bad: {}",
                                  counted(fit.history().size(), "candidate"), join(kinds, ", "))});
}

Warnings warnings_at(const Problem& problem, const StageProgress& progress) {
  const StageFit& fit = *progress.fit;
  Warnings warnings;
  const auto add = [&](const std::string& brief, const std::string& detail) {
    warnings.push_back({brief + detail, brief});
  };
  if (fit.check && progress.best.empty()) {
    add("there is no answer", ": " + why_no_answer(progress.at.stage, fit));
  } else if (fit.check) {
    if (!fit.check->failure.empty())
      add("the answer failed on an unseen realization", ": " + fit.check->failure);
    for (const TargetProgress& target : progress.targets) {
      warn_of_target(target, warnings);
      warn_of_draft(target, warnings);
    }
    warn_of_edges(problem, progress, warnings);
    const auto missed = [](const TargetProgress& of) { return !of.target.met_by(of.searched); };
    if (progress.evaluations() >= progress.at.stage.evaluations &&
        std::ranges::any_of(progress.targets, missed)) {
      add(fmt::format("the search used all of its {}; with more, it goes on from here",
                      counted(progress.evaluations(), "evaluation")),
          "");
    }
  }
  warn_of_bad_candidates(fit, warnings);
  return warnings;
}

std::string stage_opening(const StageProgress& progress) {
  const std::string& name = progress.at.stage.name;
  return name.empty() ? "" : fmt::format("stage {}: ", name);
}

std::vector<std::string> warnings_by_point(const FitState& state) {
  const design::Design& design = state.problem.design;
  std::vector<std::string> warnings;
  for (const PointProgress& point : progress_of(state)) {
    for (const StageProgress& stage : point.stages) {
      const std::string where =
          (design.axes.empty() ? "" : design.point_label(stage.at.point) + ": ") +
          stage_opening(stage);
      for (const Warning& warning : warnings_at(state.problem, stage))
        warnings.push_back(where + warning.text);
    }
  }
  return warnings;
}

/// Each warning once, with the members that it is about.
std::vector<std::string> warnings_by_kind(const FitState& state, std::size_t members) {
  const std::vector<PointProgress> points = progress_of(state);
  std::vector<std::string> kinds;
  std::map<std::string, std::vector<std::string>> affected;
  for (std::size_t stage = 0; stage < state.problem.plan.stages.size(); ++stage) {
    for (const PointProgress& point : points) {
      for (const Warning& warning : warnings_at(state.problem, point.stages[stage])) {
        if (warning.brief.empty()) continue;
        const std::string kind = stage_opening(point.stages[stage]) + warning.brief;
        add_if_new(kinds, kind);
        add_if_new(affected[kind], std::to_string(point.member));
      }
    }
  }
  for (std::string& kind : kinds) {
    kind = fmt::format("{} of {} members ({}): {}", affected[kind].size(), members,
                       join(affected[kind], ", "), kind);
  }
  return kinds;
}

}  // namespace

std::vector<std::string> warnings_of(const FitState& state) {
  const std::size_t members = design::count_members(state.problem.design);
  std::vector<std::string> warnings =
      members > 1 ? warnings_by_kind(state, members) : warnings_by_point(state);
  const std::size_t unseen =
      std::ranges::min_element(state.problem.plan.stages, {}, &design::FitStage::check_realizations)
          ->check_realizations;
  if (unseen == 1) {
    warnings.emplace_back("one unseen realization gives no intervals; raise check_realizations");
  } else if (unseen < measures::fewest_for_intervals) {
    warnings.push_back(fmt::format(
        "intervals from {} are only a rough guide; raise check_realizations to {} or more",
        counted(unseen, "unseen realization"), measures::fewest_for_intervals));
  }
  return warnings;
}

}  // namespace blinksweep::fit
