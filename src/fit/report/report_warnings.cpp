#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/fit/report/report.hpp"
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
  if (target.met_by(progress.searched)) {
    warnings.back() += fmt::format(
        ". It gave {} on the search's own realizations, which were too few to stand for others",
        rounded_text(progress.searched, 4));
  }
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
  if (fit.check) {
    if (!fit.check->failure.empty())
      warnings.push_back("the answer failed on an unseen realization: " + fit.check->failure);
    for (const SearchProgress::OfTarget& target : progress.targets)
      warn_of_target(target, warnings);
    for (const auto& setting : progress.at_edge) {
      warnings.push_back(design::settings_label({setting}) +
                         " sits at the edge of its range; a wider range may do better");
    }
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
  if (state.problem.plan.check_realizations == 1)
    warnings.emplace_back("one unseen realization gives no intervals; raise check_realizations");
  return warnings;
}

}  // namespace blinksweep::fit
