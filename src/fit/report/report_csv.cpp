#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/text.hpp"
#include "fit/report/search_progress.hpp"

namespace blinksweep::fit {
namespace {

std::string cell(double value) { return std::isfinite(value) ? exact_text(value) : ""; }

std::string cell(std::optional<bool> flag) { return flag ? fmt::format("{}", *flag) : ""; }

/// The point's number, what is fixed, and the answer.
std::string point_cells(const PointProgress& progress,
                        const std::vector<model::ParameterKey>& varied) {
  std::vector<std::string> cells{std::to_string(progress.point_in_member)};
  for (const auto& [parameter, value] : progress.fixed) cells.push_back(parameter.text(value));
  for (const model::ParameterKey& key : varied) {
    const auto best = std::ranges::find(progress.best, key, &design::Settings::value_type::first);
    cells.push_back(best == progress.best.end() ? "" : key.text(best->second));
  }
  return join(cells, ",");
}

std::string target_cells(const TargetProgress& of) {
  const design::Target& target = of.target;
  std::vector<std::string> at;
  for (const auto& [parameter, value] : target.at)
    at.push_back(parameter.name() + '=' + parameter.text(value));
  return join({target.measure, join(at, " "), target.kind_name(), cell(target.level),
               cell(target.within), cell(of.searched), cell(of.reached.value), cell(of.reached.low),
               cell(of.reached.high), cell(of.met), summary::as_csv_text(target.phase)},
              ",");
}

}  // namespace

std::string report_csv(const FitState& state) {
  const std::vector<PointProgress> points = progress_of(state);
  const std::vector<model::ParameterKey> varied = state.problem.plan.varied();
  std::string text = "point,";
  for (const auto& setting : points.front().fixed) text += setting.first.name() + ',';
  for (const model::ParameterKey& key : varied) text += key.name() + ',';
  text +=
      "evaluations,measure,at,kind,level,within,searched,reached,reached_low,reached_high,met,"
      "phase,draft,draft_reached,member,stage\n";
  for (const PointProgress& point : points) {
    for (const StageProgress& stage : point.stages) {
      for (const TargetProgress& target : stage.targets) {
        text += fmt::format("{},{},{},{},{},{},{}\n", point_cells(point, varied),
                            stage.evaluations(), target_cells(target), stage.draft,
                            target.draft_reached ? cell(target.draft_reached->value) : "",
                            point.member, summary::as_csv_text(stage.at.stage.name));
      }
    }
  }
  return text;
}

}  // namespace blinksweep::fit
