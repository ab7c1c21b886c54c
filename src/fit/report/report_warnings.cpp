#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/fit/search/objective.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"
#include "fit/report/search_progress.hpp"

namespace blinksweep::fit {
namespace {

using Warnings = std::vector<std::string>;

void warn_of_target(const SearchProgress::OfTarget& progress, Warnings& warnings) {
  const design::Target& target = *progress.target;
  const measures::Estimate& reached = progress.reached;
  if (target.met_by(reached.value)) {
    if (target.miss(reached.low) > 1 || target.miss(reached.high) > 1) {
      warnings.push_back(fmt::format(
          "{} is met, but its interval reaches beyond 'within'; more check_realizations would tell",
          target.subject()));
    }
    return;
  }
  warnings.push_back(fmt::format("{} is not met: the target is {}, and the closest answer {}",
                                 target.subject(), target.demand(),
                                 std::isnan(reached.value)
                                     ? "leaves it undefined"
                                     : "gives " + rounded_text(reached.value, 4)));
  if (target.met_by(progress.searched) && !progress.draft_disagrees()) {
    warnings.back() += fmt::format(
        ". It gave {} on the search's own realizations, which were too few to stand for others",
        rounded_text(progress.searched, 4));
  }
}

void warn_of_draft(const SearchProgress::OfTarget& progress, Warnings& warnings) {
  if (!progress.draft_reached || !progress.draft_disagrees()) return;
  const auto text = [](double value) {
    return std::isnan(value) ? "no value" : rounded_text(value, 4);
  };
  warnings.push_back(
      fmt::format("draft and exact runs disagree on {} by more than 'within': on the same unseen "
                  "realizations, they give {} and {}. If the gap stays with more "
                  "check_realizations, raise draft.trials or fit without a draft",
                  progress.target->subject(), text(progress.draft_reached->value),
                  text(progress.reached.value)));
}

/// Why a range cannot reach further on the side where the answer lies. Empty if it can.
std::string why_no_wider(const Problem& problem, std::size_t point, Candidate answer,
                         std::size_t varied) {
  const design::Range& range = problem.plan.vary[varied].range;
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

  const design::Formulas formulas(problem.plan.formulas);
  for (const design::Settings& condition : problem.plan.conditions()) {
    model::Parameters parameters = problem.design.parameters(point);
    design::Settings settings = problem.plan.settings_of(answer);
    settings.insert(settings.end(), condition.begin(), condition.end());
    if (!apply_and_check(settings, formulas, parameters).empty())
      return fmt::format("the other parameters allow no value just beyond {}", key.brief(end));
  }
  return "";
}

void warn_of_edges(const FitState& state, std::size_t point, const SearchProgress& progress,
                   Warnings& warnings) {
  for (const auto& setting : progress.at_edge) {
    const std::string why =
        why_no_wider(state.problem, point, state.points[point].best()->candidate,
                     index_of(progress.best, setting));
    warnings.push_back(design::settings_label({setting}) + " sits at the edge of its range");
    if (!why.empty()) {
      warnings.back() += ", and " + why;
    } else if (progress.loss > 0) {
      warnings.back() += "; a wider range may do better";
    }
  }
}

/// For a search in which every candidate was bad.
std::string why_no_answer(const design::FitPlan& plan, const PointFit& fit) {
  const auto ran = [](const Evaluation& tried) {
    return tried.status == Evaluation::Status::judged;
  };
  if (std::ranges::none_of(fit.history(), ran)) return "no candidate could be simulated to its end";
  std::vector<std::string> undefined;
  for (std::size_t i = 0; i < plan.targets.size(); ++i) {
    const auto lacks = [&](const Evaluation& tried) { return std::isnan(tried.reached[i]); };
    if (std::ranges::all_of(fit.history(), lacks)) add_if_new(undefined, plan.targets[i].subject());
  }
  return undefined.empty() ? "no candidate gave every target a value"
                           : "every candidate left " + in_words(undefined) + " undefined";
}

void warn_of_bad_candidates(const PointFit& fit, Warnings& warnings) {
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
  warnings.push_back(fmt::format("of {}, some counted as bad: {}",
                                 counted(fit.history().size(), "candidate"), join(kinds, ", ")));
}

Warnings warnings_at(const FitState& state, std::size_t point) {
  const PointFit& fit = state.points[point];
  const SearchProgress progress(state, point);
  Warnings warnings;
  if (fit.check && progress.best.empty()) {
    warnings.push_back("there is no answer: " + why_no_answer(state.problem.plan, fit));
  } else if (fit.check) {
    if (!fit.check->failure.empty())
      warnings.push_back("the answer failed on an unseen realization: " + fit.check->failure);
    for (const SearchProgress::OfTarget& target : progress.targets) {
      warn_of_target(target, warnings);
      warn_of_draft(target, warnings);
    }
    warn_of_edges(state, point, progress, warnings);
    const auto missed = [](const SearchProgress::OfTarget& of) {
      return !of.target->met_by(of.searched);
    };
    if (progress.evaluations >= state.problem.plan.evaluations &&
        std::ranges::any_of(progress.targets, missed)) {
      warnings.push_back(
          fmt::format("the search used all of its {}; with more, it goes on from here",
                      counted(progress.evaluations, "evaluation")));
    }
  }
  warn_of_bad_candidates(fit, warnings);
  return warnings;
}

}  // namespace

std::vector<std::string> warnings_of(const FitState& state) {
  const design::Design& design = state.problem.design;
  Warnings warnings;
  for (std::size_t point = 0; point < design.points(); ++point) {
    const std::string where = design.axes.empty() ? "" : design.point_label(point) + ": ";
    for (const std::string& warning : warnings_at(state, point))
      warnings.push_back(where + warning);
  }
  const std::size_t unseen = state.problem.plan.check_realizations;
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
