#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "blinksweep/design/members.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "fit/report/search_progress.hpp"

namespace blinksweep::fit {
namespace {

constexpr int digits = 4;

std::string stage_heading(const design::FitStage& stage) {
  if (stage.name.empty()) return "";
  return fmt::format("stage {}{}\n", stage.name, stage.required ? "" : " (not required)");
}

std::string stage_text(const StageProgress& progress) {
  std::string text = stage_heading(progress.at.stage);
  if (progress.evaluations() == 0) return text + "no candidate has been judged yet\n";
  if (progress.best.empty()) {
    return text + fmt::format("no answer{}: none of {} gave every target a value\n",
                              progress.met ? "" : " so far",
                              counted(progress.evaluations(), "candidate"));
  }

  text += fmt::format("best {}of {} (loss {}):\n", progress.met ? "" : "so far, ",
                      counted(progress.evaluations(), "evaluation"), rounded_text(progress.loss));
  TextTable values;
  for (const auto& setting : progress.best) {
    const auto& [parameter, value] = setting;
    values.push_back({"  " + parameter.name(), parameter.text(value), parameter.row->unit});
    if (contains(progress.at_edge, setting)) values.back().emplace_back("at the edge of its range");
  }
  TextTable targets{
      {"  measure", "target", progress.draft ? "in the search, draft" : "in the search"}};
  if (progress.met)
    targets[0].insert(targets[0].end(),
                      {progress.draft ? "unseen, exact [95%]" : "unseen [95%]", "met"});
  if (progress.targets.front().draft_reached) targets[0].emplace_back("unseen, draft");
  for (const TargetProgress& of : progress.targets) {
    targets.push_back({"  " + of.target.subject(), of.target.demand(),
                       summary::with_interval({of.searched}, digits)});
    if (!of.met) continue;
    targets.back().insert(
        targets.back().end(),
        {summary::with_interval(of.reached, digits, of.target.measure), *of.met ? "yes" : "NO"});
    if (!of.draft_reached) continue;
    targets.back().push_back(summary::with_interval({of.draft_reached->value}, digits) +
                             (of.draft_disagrees() ? ", DISAGREES" : ""));
  }
  return text + aligned(values) + aligned(targets);
}

/// A row for each member, since a block for each would bury the answer.
std::string ensemble_text(const FitState& state, const std::vector<PointProgress>& points,
                          std::size_t stage) {
  const design::FitStage& planned = state.problem.plan.stages[stage];
  std::string text = stage_heading(planned);
  TextTable table{{"member", "point", "evaluations", "loss"}};
  for (const design::Target& target : planned.targets) {
    text += fmt::format("  {}: {}\n", target.subject(), target.demand());
    table[0].push_back(target.subject());
  }
  for (const PointProgress& point : points) {
    const StageProgress& progress = point.stages[stage];
    table.push_back({std::to_string(point.member), std::to_string(point.point_in_member),
                     std::to_string(progress.evaluations()),
                     summary::with_interval({progress.loss})});
    for (const TargetProgress& of : progress.targets) {
      table.back().push_back(summary::with_interval({of.met ? of.reached.value : of.searched}) +
                             (of.met == false ? " NO" : ""));
    }
  }
  if (points.back().point_in_member == 0) {
    for (auto& row : table) row.erase(row.begin() + 1);
  }
  return text + aligned(table);
}

/// "8 unseen realizations", or "4 to 8" if the stages differ.
std::string unseen_text(const design::FitPlan& plan) {
  const auto [fewest, most] =
      std::ranges::minmax_element(plan.stages, {}, &design::FitStage::check_realizations);
  return (fewest->check_realizations < most->check_realizations
              ? fmt::format("{} to ", fewest->check_realizations)
              : "") +
         counted(most->check_realizations, "unseen realization");
}

std::string ensemble_verdict(const design::FitPlan& plan,
                             const std::vector<PointProgress>& points) {
  std::set<std::size_t> missed;
  std::set<std::size_t> missed_required;
  for (const PointProgress& point : points) {
    if (point.met != true) missed.insert(point.member);
    if (point.required_met != true) missed_required.insert(point.member);
  }
  const std::size_t members = points.back().member + 1;
  const std::string all =
      fmt::format("{} of {} members met every target", members - missed.size(), members);
  if (missed == missed_required) return fmt::format("{}, on {}.", all, unseen_text(plan));
  return fmt::format("{} of {} members met the targets of the required stages, on {}. {}.",
                     members - missed_required.size(), members, unseen_text(plan), all);
}

std::string verdict_of(const FitState& state) {
  if (!state.finished())
    return "The fit is unfinished: no answer has been checked on unseen realizations.";
  const std::vector<PointProgress> points = progress_of(state);
  if (points.back().member > 0) return ensemble_verdict(state.problem.plan, points);
  std::size_t points_met = 0;
  std::size_t unanswered = 0;
  std::size_t targets = 0;
  std::size_t unmet = 0;
  for (const PointProgress& progress : points) {
    unanswered += progress.best.empty() ? 1 : 0;
    points_met += progress.met == true ? 1 : 0;
    for (const StageProgress& stage : progress.stages) {
      targets += stage.targets.size();
      for (const TargetProgress& of : stage.targets) unmet += of.met == true ? 0 : 1;
    }
  }
  if (unanswered == points.size())
    return "There is no answer: no candidate gave every target a value.";
  const std::string unseen = unseen_text(state.problem.plan);
  if (points_met == points.size()) return fmt::format("Every target is met, on {}.", unseen);
  if (points.size() > 1) {
    return fmt::format(
        "Targets are not met at {} of {} points, on {}.{}", points.size() - points_met,
        points.size(), unseen,
        unanswered == 0 ? ""
                        : fmt::format(" There is no answer at {}.", counted(unanswered, "point")));
  }
  return fmt::format("{} of {} {} not met, on {}. This is the closest answer found.", unmet,
                     counted(targets, "target"), unmet == 1 ? "is" : "are", unseen);
}

}  // namespace

std::string answer_of(const FitState& state) {
  return verdict_of(state) + (state.problem.count_drafts().any()
                                  ? " The search is a draft, and its check is exact."
                                  : "");
}

std::string report_table(const FitState& state) {
  const design::Design& design = state.problem.design;
  const std::vector<PointProgress> points = progress_of(state);
  std::string text = answer_of(state) + '\n';
  if (design::count_members(design) > 1) {
    for (std::size_t stage = 0; stage < state.problem.plan.stages.size(); ++stage)
      text += '\n' + ensemble_text(state, points, stage);
    return text + fmt::format("\n{}; 'summary --format csv' has each member's values\n",
                              state.finished()
                                  ? "the measures are from exact runs of unseen realizations"
                                  : "the measures are the best so far in the search");
  }
  for (std::size_t point = 0; point < points.size(); ++point) {
    text += '\n' + (design.axes.empty() ? "" : design.point_label(point) + '\n');
    std::vector<std::string> stages;
    for (const StageProgress& stage : points[point].stages) stages.push_back(stage_text(stage));
    text += join(stages, "\n");
  }
  return text;
}

}  // namespace blinksweep::fit
