#include <fmt/format.h>

#include <cmath>
#include <string>
#include <utility>

#include "blinksweep/design/members.hpp"
#include "blinksweep/support/table.hpp"
#include "summary/claim.hpp"
#include "summary/draft_answer.hpp"
#include "summary/point_groups.hpp"
#include "summary/verdict.hpp"

namespace blinksweep::summary {
namespace {

const char* verdict_name(const PairResult& result) {
  const Finding finding = result.finding();
  return finding == Finding::rises   ? "supports"
         : finding == Finding::falls ? "contradicts"
                                     : "cannot tell";
}

design::Json result_json(const PairResult& result) {
  design::Json json{{"points", result.points}};
  for (const auto& [name, estimate] :
       {std::pair<std::string, measures::Estimate>("r", result.correlation.r),
        {"partial_r", result.correlation.partial_r}}) {
    json[name] = estimate.value;
    json[name + "_low"] = estimate.low;
    json[name + "_high"] = estimate.high;
  }
  json["verdict"] = verdict_name(result);
  return json;
}

design::Json group_json(const Summary& summary, const PairResult& result) {
  design::Json json{
      {"fixed", design::settings_json(fixed_settings(summary.header.design, result))}};
  json.update(result_json(result));
  json["realizations"] = result.realizations;
  json["members_used"] = result.correlation.members;
  json["members_left_out"] = result.members - result.correlation.members;
  json["draft"] = drafts_in(summary, result).any();
  return json;
}

design::Json pooled_json(const Summary& summary, const PooledCurve& curve) {
  const design::Design& design = summary.header.design;
  design::Json json{{"along", curve.along.empty() ? design::Json() : design::Json(curve.along)}};
  json.update(group_json(summary, curve));
  const auto place = [&](double value) {
    if (!curve.peak_axis || std::isnan(value)) return design::Json();
    return design::json_value(design.axes[*curve.peak_axis].parameter, value);
  };
  json["peak_axis"] = curve.peak_axis ? design::Json(design.axes[*curve.peak_axis].parameter.name())
                                      : design::Json();
  json["peak"] = place(curve.peak.value);
  json["peak_low"] = place(curve.peak.low);
  json["peak_high"] = place(curve.peak.high);
  for (const PairResult& member : curve.by_member) {
    json["members"].push_back({{"member", design::member_of(design, member.points.front())}});
    json["members"].back().update(result_json(member));
  }
  return json;
}

constexpr const char* rate_held = "with the granule rate held constant";

std::string peak_text(const Summary& summary, const PooledCurve& curve) {
  if (!curve.peak_axis || std::isnan(curve.peak.value)) return "";
  const model::ParameterKey& key = summary.header.design.axes[*curve.peak_axis].parameter;
  const auto& [value, low, high] = curve.peak;
  return fmt::format(
      "  {}{} is largest at {} = {}{}\n", curve.members > 1 ? "the members' mean " : "",
      symbol_of(summary.claim.pair.y), key.name(), key.brief(value),
      std::isnan(low) ? "" : fmt::format(" [{}, {}]", key.brief(low), key.brief(high)));
}

std::string pooled_text(const Summary& summary, const PooledCurve& curve, const std::string& pair) {
  const design::Design& design = summary.header.design;
  std::string text = pair + " along " + curve.along;
  if (!curve.fixed.empty()) text += ", " + design::settings_label(fixed_settings(design, curve));
  text += draft_mark(summary, curve);
  const measures::PairCorrelation& pooled = curve.correlation;
  text += curve.finding() == Finding::undefined
              ? ": r is undefined\n"
              : fmt::format(": {}r = {}; {}, {}\n", curve.members > 1 ? "pooled " : "",
                            with_interval(pooled.r), rate_held, with_interval(pooled.partial_r));
  text += peak_text(summary, curve);
  if (curve.members == 1 || curve.finding() == Finding::undefined) return text;
  TextTable table{{"  member", "r", rate_held}};
  for (const PairResult& member : curve.by_member) {
    table.push_back({fmt::format("  {}", design::member_of(design, member.points.front())),
                     with_interval(member.correlation.r),
                     with_interval(member.correlation.partial_r)});
  }
  return text + aligned(table);
}

std::string across_text(const Summary& summary, const std::string& pair) {
  TextTable table{{"  at", "members", "r", rate_held}};
  for (const PairResult& result : summary.claim.across) {
    if (result.members == 1) continue;
    const std::string place = design::settings_label(fixed_settings(summary.header.design, result));
    table.push_back(
        {"  " + (place.empty() ? "the one setting" : place) + draft_mark(summary, result),
         std::to_string(result.correlation.members), with_interval(result.correlation.r),
         with_interval(result.correlation.partial_r)});
  }
  return table.size() == 1 ? "" : pair + " across the members\n" + aligned(table);
}

}  // namespace

design::Json claim_json(const Summary& summary) {
  const Claim& claim = summary.claim;
  design::Json json{{"x", claim.pair.x}, {"y", claim.pair.y}};
  for (const PooledCurve& curve : claim.along) json["along"].push_back(pooled_json(summary, curve));
  for (const PairResult& result : claim.across)
    json["across"].push_back(group_json(summary, result));
  return json;
}

std::string claim_text(const Summary& summary) {
  const Claim& claim = summary.claim;
  const std::string pair = symbol_of(claim.pair.x) + " against " + symbol_of(claim.pair.y);
  std::string text;
  for (const PooledCurve& curve : claim.along) {
    if (!curve.along.empty()) text += pooled_text(summary, curve, pair);
  }
  return text + across_text(summary, pair);
}

}  // namespace blinksweep::summary
