#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "blinksweep/design/members.hpp"
#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/summary/member_values.hpp"
#include "blinksweep/summary/summary.hpp"
#include "blinksweep/support/lookup.hpp"
#include "fit/report/search_progress.hpp"

namespace blinksweep::fit {
namespace {

using design::Json;
using design::settings_json;
using design::source_json;

Json flag_json(std::optional<bool> flag) { return flag ? Json(*flag) : Json(); }

Json name_json(const std::string& name) { return name.empty() ? Json() : Json(name); }

Json best_json(const design::Settings& best) { return best.empty() ? Json() : settings_json(best); }

Json target_json(const design::Target& target, const design::FitStage& stage) {
  Json json{{"measure", target.measure},
            {"at", settings_json(target.at)},
            {target.kind_name(), target.level},
            {"within", target.within},
            {"phase", name_json(target.phase)}};
  if (target.last_level)
    json[target.kind_name()] = {{"from", target.level}, {"to", *target.last_level}};
  if (!stage.name.empty()) json["stage"] = stage.name;
  return json;
}

Json target_json(const TargetProgress& of, const design::FitStage& stage) {
  Json json = target_json(of.target, stage);
  json["reached"] = of.reached.value;
  json["reached_low"] = of.reached.low;
  json["reached_high"] = of.reached.high;
  json["met"] = flag_json(of.met);
  json["searched"] = of.searched;
  summary::add_open_ends(json, "reached", of.reached, of.target.measure);
  if (!of.draft_reached) return json;
  json["draft_reached"] = of.draft_reached->value;
  json["draft_reached_low"] = of.draft_reached->low;
  json["draft_reached_high"] = of.draft_reached->high;
  json["draft_disagrees"] = of.draft_disagrees();
  summary::add_open_ends(json, "draft_reached", *of.draft_reached, of.target.measure);
  return json;
}

Json units_json(const design::Settings& settings) {
  Json json = Json::object();
  for (const auto& [key, value] : settings) json[key.name()] = key.row->unit;
  return json;
}

Json history_json(const StageFit& fit) {
  Json json{{"candidate", Json::array()}, {"searched", Json::array()}, {"loss", Json::array()}};
  for (const Evaluation& evaluation : fit.history()) {
    json["candidate"].push_back(evaluation.candidate);
    json["searched"].push_back(evaluation.reached);
    json["loss"].push_back(evaluation.loss);
  }
  return json;
}

Json progress_json(const PointProgress& progress, bool with_history) {
  std::size_t evaluations = 0;
  double loss = 0;
  bool draft = false;
  std::vector<std::string> at_edge;
  Json targets;
  Json stages;
  for (const StageProgress& of : progress.stages) {
    evaluations += of.evaluations();
    loss += of.loss;
    draft |= of.draft;
    for (const auto& setting : of.at_edge) add_if_new(at_edge, setting.first.name());
    for (const TargetProgress& target : of.targets)
      targets.push_back(target_json(target, of.at.stage));
    stages.push_back({{"name", of.at.stage.name},
                      {"best", best_json(of.best)},
                      {"evaluations", of.evaluations()},
                      {"loss", of.loss},
                      {"met", flag_json(of.met)},
                      {"draft", of.draft}});
    if (with_history) stages.back()["history"] = history_json(*of.fit);
  }
  Json json{{"point", progress.point_in_member},
            {"fixed", settings_json(progress.fixed)},
            {"best", best_json(progress.best)},
            {"evaluations", evaluations},
            {"loss", loss},
            {"met", flag_json(progress.met)},
            {"at_edge", at_edge},
            {"draft", draft},
            {"targets", targets},
            {"member", progress.member},
            {"required_met", flag_json(progress.required_met)}};
  if (!progress.stages.front().at.stage.name.empty()) {
    json["stages"] = stages;
  } else if (with_history) {
    json["history"] = stages[0]["history"];
  }
  return json;
}

/// For each point, over the members that have not missed a required target.
Json answers_json(const std::vector<PointProgress>& points) {
  std::vector<std::vector<design::Settings>> by_point;
  for (const PointProgress& progress : points) {
    by_point.resize(std::max(by_point.size(), progress.point_in_member + 1));
    if (progress.required_met != false && !progress.best.empty())
      by_point[progress.point_in_member].push_back(progress.best);
  }
  Json json;
  for (const auto& answers : by_point) json.push_back(summary::member_values_json(answers));
  return json;
}

Json ranges_json(const design::FitStage& stage) {
  Json json = Json::object();
  for (const design::Varied& varied : stage.vary) {
    const model::ParameterKey& key = varied.range.parameter;
    json[key.name()] = {{"from", design::json_value(key, varied.range.from)},
                        {"to", design::json_value(key, varied.range.to)},
                        {"scale", varied.range.logarithmic ? "log" : "linear"},
                        {"start", design::json_value(key, varied.first())},
                        {"unit", key.row->unit}};
  }
  return json;
}

}  // namespace

Json plan_json(const design::FitPlan& plan, std::size_t members) {
  Json json{{"vary", Json::object()}, {"targets", Json::array()}};
  std::size_t evaluations = 0;
  std::size_t checks = 0;
  Json stages;
  for (const design::FitStage& stage : plan.stages) {
    json["vary"].update(ranges_json(stage));
    for (const design::Target& target : stage.targets)
      json["targets"].push_back(target_json(target, stage));
    evaluations += stage.evaluations;
    checks = std::max(checks, stage.check_realizations);
    stages.push_back({{"name", stage.name},
                      {"required", stage.required},
                      {"parameters", settings_json(stage.parameters)},
                      {"vary", ranges_json(stage)},
                      {"evaluations", stage.evaluations},
                      {"realizations", stage.realizations},
                      {"check_realizations", stage.check_realizations}});
  }
  json["evaluations"] = evaluations;
  json["check_realizations"] = checks;
  if (members > 1) json["members"] = members;
  if (plan.has_stages()) json["stages"] = stages;
  return json;
}

Json report_json(const FitState& state, bool with_detail) {
  Json json;
  const std::vector<PointProgress> points = progress_of(state);
  for (const PointProgress& progress : points)
    json["fits"].push_back(progress_json(progress, with_detail));
  json["finished"] = state.finished();
  json["warnings"] = warnings_of(state);
  if (!with_detail) return json;
  const Problem& problem = state.problem;
  json["answer"] = answer_of(state);
  json["preset"] = problem.design.preset->name;
  json["seed"] = problem.design.seed;
  json["realizations"] = problem.design.realizations;
  json["fit"] = plan_json(problem.plan, design::count_members(problem.design));
  auto in_json = json["fit"]["targets"].begin();
  for (const design::FitStage& stage : problem.plan.stages) {
    for (const design::Target& target : stage.targets)
      (in_json++)->update({{"subject", target.subject()},
                           {"demand", target.demand()},
                           {"units", units_json(target.at)}});
  }
  json["member_values"] = answers_json(points);
  json["labels"] = summary::labels_json();
  json["source"] = source_json(problem.source);
  json["earlier_sources"] = Json::array();
  for (const design::SweepSource& source : problem.earlier_sources)
    json["earlier_sources"].push_back(source_json(source));
  return json;
}

}  // namespace blinksweep::fit
