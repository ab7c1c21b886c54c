#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "fit/report/search_progress.hpp"

namespace blinksweep::fit {
namespace {

constexpr int digits = 4;

std::string point_text(const FitState& state, std::size_t point) {
  const design::Design& design = state.problem.design;
  const SearchProgress progress(state, point);
  std::string text = design.axes.empty() ? "" : design.point_label(point) + '\n';
  if (progress.evaluations == 0) return text + "no candidate has been judged yet\n";
  if (progress.best.empty()) {
    return text + fmt::format("no answer{}: none of {} gave every target a value\n",
                              progress.met ? "" : " so far",
                              counted(progress.evaluations, "candidate"));
  }

  text += fmt::format("best {}of {} (loss {}):\n", progress.met ? "" : "so far, ",
                      counted(progress.evaluations, "evaluation"), rounded_text(progress.loss));
  TextTable values;
  for (const auto& setting : progress.best) {
    const auto& [parameter, value] = setting;
    values.push_back({"  " + parameter.name(), parameter.text(value), parameter.row->unit});
    for (const auto& at_edge : progress.at_edge) {
      if (at_edge == setting) values.back().emplace_back("at the edge of its range");
    }
  }
  TextTable targets{
      {"  measure", "target", progress.draft ? "in the search, draft" : "in the search"}};
  if (progress.met)
    targets[0].insert(targets[0].end(),
                      {progress.draft ? "unseen, exact [95%]" : "unseen [95%]", "met"});
  if (progress.targets.front().draft_reached) targets[0].emplace_back("unseen, draft");
  for (const SearchProgress::OfTarget& of : progress.targets) {
    targets.push_back({"  " + of.target->subject(), of.target->demand(),
                       summary::with_interval({of.searched}, digits)});
    if (!of.met) continue;
    targets.back().insert(
        targets.back().end(),
        {summary::with_interval(of.reached, digits, of.target->measure), *of.met ? "yes" : "NO"});
    if (!of.draft_reached) continue;
    targets.back().push_back(summary::with_interval({of.draft_reached->value}, digits) +
                             (of.draft_disagrees() ? ", DISAGREES" : ""));
  }
  return text + aligned(values) + aligned(targets);
}

std::string cell(double value) { return std::isfinite(value) ? exact_text(value) : ""; }

std::string cell(std::optional<bool> flag) { return flag ? fmt::format("{}", *flag) : ""; }

std::string verdict_of(const FitState& state) {
  const design::FitPlan& plan = state.problem.plan;
  if (!state.finished())
    return "The fit is unfinished: no answer has been checked on unseen realizations.";
  std::size_t points_met = 0;
  std::size_t unanswered = 0;
  std::size_t targets_met = 0;
  for (std::size_t point = 0; point < state.points.size(); ++point) {
    const SearchProgress progress(state, point);
    unanswered += progress.best.empty() ? 1 : 0;
    points_met += progress.met == true ? 1 : 0;
    for (const SearchProgress::OfTarget& of : progress.targets)
      targets_met += of.met == true ? 1 : 0;
  }
  if (unanswered == state.points.size())
    return "There is no answer: no candidate gave every target a value.";
  const std::string unseen = counted(plan.check_realizations, "unseen realization");
  if (points_met == state.points.size()) return fmt::format("Every target is met, on {}.", unseen);
  if (state.points.size() > 1) {
    return fmt::format(
        "Targets are not met at {} of {} points, on {}.{}", state.points.size() - points_met,
        state.points.size(), unseen,
        unanswered == 0 ? ""
                        : fmt::format(" There is no answer at {}.", counted(unanswered, "point")));
  }
  const std::size_t unmet = plan.targets.size() - targets_met;
  return fmt::format("{} of {} {} not met, on {}. This is the closest answer found.", unmet,
                     counted(plan.targets.size(), "target"), unmet == 1 ? "is" : "are", unseen);
}

}  // namespace

std::string answer_of(const FitState& state) {
  for (std::size_t point = 0; point < state.points.size(); ++point) {
    if (state.problem.is_draft(point))
      return verdict_of(state) + " The search is a draft, and its check is exact.";
  }
  return verdict_of(state);
}

std::string report_table(const FitState& state) {
  std::string text = answer_of(state) + '\n';
  for (std::size_t point = 0; point < state.points.size(); ++point)
    text += '\n' + point_text(state, point);
  return text;
}

std::string report_csv(const FitState& state) {
  const Problem& problem = state.problem;
  std::vector<std::string> heading{"point"};
  for (const design::Axis& axis : problem.design.axes) heading.push_back(axis.parameter.name());
  for (const design::Varied& varied : problem.plan.vary)
    heading.push_back(varied.range.parameter.name());
  std::string text = join(heading, ",") +
                     ",evaluations,measure,at,kind,level,within,searched,reached,reached_low,"
                     "reached_high,met,phase,draft,draft_reached\n";
  for (std::size_t point = 0; point < state.points.size(); ++point) {
    const SearchProgress progress(state, point);
    std::vector<std::string> start{std::to_string(point)};
    for (const design::Settings* settings : {&progress.fixed, &progress.best}) {
      for (const auto& [parameter, value] : *settings) start.push_back(parameter.text(value));
    }
    start.resize(heading.size());
    for (const auto& [target, searched, reached, met, draft_reached] : progress.targets) {
      std::vector<std::string> at;
      for (const auto& [parameter, value] : target->at)
        at.push_back(parameter.name() + '=' + parameter.text(value));
      text += fmt::format("{},{},{},{},{},{},{},{},{},{},{},{},{},{},{}\n", join(start, ","),
                          progress.evaluations, target->measure, join(at, " "), target->kind_name(),
                          cell(target->level), cell(target->within), cell(searched),
                          cell(reached.value), cell(reached.low), cell(reached.high), cell(met),
                          summary::as_csv_text(target->phase), progress.draft,
                          draft_reached ? cell(draft_reached->value) : "");
    }
  }
  return text;
}

}  // namespace blinksweep::fit
