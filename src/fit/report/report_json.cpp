#include <cstddef>
#include <optional>

#include "blinksweep/fit/report/report.hpp"
#include "blinksweep/summary/summary.hpp"
#include "fit/report/search_progress.hpp"

namespace blinksweep::fit {
namespace {

using design::Json;
using design::settings_json;

Json flag_json(std::optional<bool> flag) { return flag ? Json(*flag) : Json(); }

Json target_json(const design::Target& target) {
  return {{"measure", target.measure},
          {"at", settings_json(target.at)},
          {target.kind_name(), target.level},
          {"within", target.within},
          {"phase", target.phase.empty() ? Json() : Json(target.phase)}};
}

Json progress_json(const SearchProgress& progress, std::size_t point) {
  Json json{{"point", point},
            {"fixed", settings_json(progress.fixed)},
            {"best", progress.best.empty() ? Json() : settings_json(progress.best)},
            {"evaluations", progress.evaluations},
            {"loss", progress.loss},
            {"met", flag_json(progress.met)},
            {"at_edge", Json::array()},
            {"draft", progress.draft}};
  for (const auto& setting : progress.at_edge) json["at_edge"].push_back(setting.first.name());
  for (const SearchProgress::OfTarget& of : progress.targets) {
    Json target = target_json(*of.target);
    target["reached"] = of.reached.value;
    target["reached_low"] = of.reached.low;
    target["reached_high"] = of.reached.high;
    target["met"] = flag_json(of.met);
    target["searched"] = of.searched;
    summary::add_open_ends(target, "reached", of.reached, of.target->measure);
    if (of.draft_reached) {
      target["draft_reached"] = of.draft_reached->value;
      target["draft_reached_low"] = of.draft_reached->low;
      target["draft_reached_high"] = of.draft_reached->high;
      target["draft_disagrees"] = of.draft_disagrees();
      summary::add_open_ends(target, "draft_reached", *of.draft_reached, of.target->measure);
    }
    json["targets"].push_back(target);
  }
  return json;
}

Json source_json(const design::SweepSource& source) {
  return {{"text", source.text}, {"overrides", source.overrides}};
}

Json history_json(const PointFit& fit) {
  Json json{{"candidate", Json::array()}, {"searched", Json::array()}, {"loss", Json::array()}};
  for (const Evaluation& evaluation : fit.history()) {
    json["candidate"].push_back(evaluation.candidate);
    json["searched"].push_back(evaluation.reached);
    json["loss"].push_back(evaluation.loss);
  }
  return json;
}

}  // namespace

Json plan_json(const design::FitPlan& plan) {
  Json json{{"vary", Json::object()},
            {"targets", Json::array()},
            {"evaluations", plan.evaluations},
            {"check_realizations", plan.check_realizations}};
  for (const design::Varied& varied : plan.vary) {
    const model::ParameterKey& key = varied.range.parameter;
    json["vary"][key.name()] = {{"from", design::json_value(key, varied.range.from)},
                                {"to", design::json_value(key, varied.range.to)},
                                {"scale", varied.range.logarithmic ? "log" : "linear"},
                                {"start", design::json_value(key, varied.first())},
                                {"unit", key.row->unit}};
  }
  for (const design::Target& target : plan.targets) json["targets"].push_back(target_json(target));
  return json;
}

Json report_json(const FitState& state, bool with_detail) {
  Json json;
  for (std::size_t point = 0; point < state.points.size(); ++point) {
    json["fits"].push_back(progress_json(SearchProgress(state, point), point));
    if (with_detail) json["fits"].back()["history"] = history_json(state.points[point]);
  }
  json["finished"] = state.finished();
  json["warnings"] = warnings_of(state);
  if (!with_detail) return json;
  const Problem& problem = state.problem;
  json["answer"] = answer_of(state);
  json["preset"] = problem.design.preset->name;
  json["seed"] = problem.design.seed;
  json["realizations"] = problem.design.realizations;
  json["fit"] = plan_json(problem.plan);
  for (std::size_t i = 0; i < problem.plan.targets.size(); ++i) {
    json["fit"]["targets"][i]["subject"] = problem.plan.targets[i].subject();
    json["fit"]["targets"][i]["demand"] = problem.plan.targets[i].demand();
  }
  json["labels"] = summary::labels_json();
  json["source"] = source_json(problem.source);
  json["earlier_sources"] = Json::array();
  for (const design::SweepSource& source : problem.earlier_sources)
    json["earlier_sources"].push_back(source_json(source));
  return json;
}

}  // namespace blinksweep::fit
