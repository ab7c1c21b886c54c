#include <cmath>
#include <vector>

#include "blinksweep/design/json.hpp"
#include "blinksweep/design/members.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/measures/response.hpp"
#include "blinksweep/model/protocol_parameters.hpp"
#include "blinksweep/summary/member_values.hpp"
#include "blinksweep/summary/summary.hpp"
#include "summary/claim.hpp"
#include "summary/draft_answer.hpp"
#include "summary/point_groups.hpp"
#include "summary/provenance.hpp"
#include "summary/sensitivity.hpp"
#include "summary/variety_curves.hpp"
#include "summary/verdict.hpp"

namespace blinksweep::summary {
namespace {

void add_estimates(design::Json& json, const std::vector<measures::NamedEstimate>& estimates) {
  for (const auto& [name, estimate] : estimates) {
    json[name] = estimate.value;
    json[name + "_low"] = estimate.low;
    json[name + "_high"] = estimate.high;
  }
  for (const auto& [name, estimate] : estimates) add_open_ends(json, name, estimate, name);
}

design::Json course_json(const std::vector<measures::Estimate>& course) {
  design::Json json = design::Json::array();
  for (const auto& [value, low, high] : course)
    json.push_back(design::Json::array({value, low, high}));
  return json;
}

design::Json phase_detail_json(const model::Phase& phase, std::size_t number,
                               const measures::PointDetail& detail) {
  design::Json json{{"late_trials", measures::late_trials(phase).count},
                    {"has_puff", phase.has_puff()},
                    {"intervals", phase.intervals()},
                    {"tone_duration", phase.values.cs.duration},
                    {"late_profile", course_json(detail.phase_profiles[number])}};
  if (!detail.phase_eyelids.empty())
    json["late_eyelid"] = course_json(detail.phase_eyelids[number]);
  return json;
}

design::Json detail_json(const measures::PointDetail& detail, const model::Parameters& parameters) {
  design::Json histograms = design::Json::object();
  for (const auto& [name, histogram] : detail.histograms) {
    histograms[name] = {
        {"start", -1}, {"bin_width", histogram.bin_width}, {"fractions", histogram.fractions}};
  }
  const model::Protocol protocol(parameters);
  design::Json phases = design::Json::array();
  for (const model::Phase& phase : protocol.named_phases())
    phases.push_back(phase_detail_json(phase, phases.size(), detail));
  const model::Phase& paired = protocol.last_paired();
  return {{"paired_trials", paired.trials.count},
          {"late_trials", measures::late_trials(paired).count},
          {"paired_phase", protocol.phase_number(paired.trials.first)},
          {"phases", phases},
          {"by_trial", detail.by_trial},
          {"by_block", detail.by_block},
          {"by_bin", detail.by_bin},
          {"late_by_bin", detail.late_by_bin},
          {"histograms", histograms},
          {"groups", detail.groups},
          {"cluster_sample",
           {{"matching", detail.sampled_matching},
            {"reproducibility", detail.sampled_reproducibility}}}};
}

design::Json point_json(const Summary& summary, std::size_t point) {
  const design::Design& design = summary.header.design;
  const PointSummary& result = summary.points[point];
  design::Json json{{"point", point}};
  json.update(design::settings_json(design.settings(point)));
  json["realizations"] = result.realizations;
  add_estimates(json, result.estimates);
  json["saturated"] = result.saturated ? design::Json(*result.saturated) : design::Json();
  json["silent_clusters"] = result.silent_clusters;
  json["draft"] = result.draft;
  json["has_eyelid"] = result.has_eyelid;
  for (const measures::PhaseEstimates& phase : result.phases) {
    json["phases"].push_back({{"name", phase.name},
                              {"first_trial", phase.trials.first + 1},
                              {"trials", phase.trials.count}});
    add_estimates(json["phases"].back(), phase.estimates);
  }
  if (result.detail) {
    json["detail"] = detail_json(*result.detail, design.parameters(point));
    json["detail"]["recorded"] = result.recorded;
  }
  return json;
}

design::Json curve_json(const Summary& summary, const Curve& curve) {
  const design::Design& design = summary.header.design;
  design::Json json{{"along", curve.along.empty() ? design::Json() : design::Json(curve.along)},
                    {"fixed", design::settings_json(fixed_settings(design, curve))},
                    {"points", curve.points},
                    {"realizations", curve.correlation.realizations}};
  add_estimates(json, curve.correlation.estimates);
  json["verdict"] = finding_name(curve.finding, curve.along);
  json["unbounded_points"] = curve.correlation.unbounded_points;
  json["too_few_varieties"] = has_too_few_varieties(summary, curve);
  json["draft"] = drafts_in(summary, curve).any();
  return json;
}

}  // namespace

void add_open_ends(design::Json& json, const std::string& key, const measures::Estimate& estimate,
                   std::string_view measure) {
  if (std::isinf(estimate.low)) json["open_ends"][key + "_low"] = "unbounded";
  if (std::isinf(estimate.high))
    json["open_ends"][key + "_high"] = measures::may_never_happen(measure) ? "never" : "unbounded";
}

design::Json labels_json() {
  design::Json json;
  for (const auto scope : {measures::Scope::point, measures::Scope::phase}) {
    for (const measures::MeasureInfo& measure : measures::measure_table(scope)) {
      json[measure.name] = {
          {"words", measure.label.words}, {"symbol", measure.label.symbol}, {"unit", measure.unit}};
    }
  }
  return json;
}

/// Without detail it holds no times or versions, so equal results give equal text.
std::string summary_json(const Summary& summary) {
  const design::Design& design = summary.header.design;
  design::Json json{
      {"preset", design.preset->name}, {"seed", design.seed}, {"axes", design::Json::array()}};
  for (const design::Axis& axis : design.axes) {
    json["axes"].push_back({{"name", axis.parameter.name()}, {"unit", axis.parameter.row->unit}});
    if (axis.role == design::Axis::Role::sampled) json["axes"].back()["sampled"] = true;
    if (axis.role == design::Axis::Role::derived) json["axes"].back()["formula"] = axis.formula;
    if (axis.role == design::Axis::Role::member) json["axes"].back()["of_members"] = true;
  }
  json["tasks"] = {{"total", design.tasks()},
                   {"done", summary.done},
                   {"failed", summary.failed},
                   {"damaged", summary.damaged},
                   {"pending", design.tasks() - summary.done - summary.failed - summary.damaged}};
  for (std::size_t point = 0; point < design.points(); ++point) {
    json["points"].push_back(point_json(summary, point));
  }
  for (const Curve& curve : summary.curves)
    json["correlations"].push_back(curve_json(summary, curve));
  const design::Json only = summary.curves.size() == 1 ? json["correlations"][0] : design::Json();
  json["correlation"] = only;
  json["claim"] = claim_json(summary);
  json["unrelated_matching_sd"] = measures::unrelated_matching_sd(design.base);
  json["warnings"] = summary.warnings;
  json["verdict"] = verdict_of(summary);
  for (const measures::DatasetInfo& dataset : measures::dataset_table()) {
    json["recorded"][dataset.name] = summary.recorded(dataset.name);
  }
  if (!summary.sensitivities.empty()) json["sensitivity"] = sensitivity_json(summary);
  if (summary.detail == Detail::without) return design::json_text(json);
  json["answer"] = summary.answer;
  json["compares_varieties"] = summary.compares_varieties;
  json["caveats"] = summary.caveats;
  json["labels"] = labels_json();
  json["stage_length"] = model::stage_length;
  json["trial_length"] = model::trial_length;
  for (const std::size_t axis : design.axes_with(design::Axis::Role::sampled))
    json["axes"][axis]["scale"] = design.axes[axis].logarithmic ? "log" : "linear";
  for (const std::size_t axis : design.axes_with(design::Axis::Role::listed))
    json["axes"][axis]["listed"] = true;
  json["member_values"] = member_values_json(design::values_by_member(design));
  json["provenance"] = provenance_json(summary);
  return design::json_text(json, -1);
}

}  // namespace blinksweep::summary
