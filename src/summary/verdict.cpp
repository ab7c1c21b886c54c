#include "summary/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "blinksweep/support/text.hpp"

namespace blinksweep::summary {
namespace {

using measures::estimate_named;

constexpr const char* claim = "more varied granule firing makes learning more efficient";

template <class Condition>
bool at_any_point(const Summary& summary, const Curve& curve, Condition&& holds) {
  return std::ranges::any_of(curve.points,
                             [&](std::size_t point) { return holds(summary.points[point]); });
}

const char* why_undefined(const Summary& summary, const Curve& curve) {
  if (curve.points.size() < measures::fewest_correlated_points) return "it needs three points";
  if (curve.correlation.realizations == 0) return "no realization is done at every point";
  const auto lacks_variety = [](const PointSummary& point) {
    return std::isnan(estimate_named(point.estimates, "variety").value);
  };
  if (at_any_point(summary, curve, lacks_variety)) return "V is undefined at one point or more";
  const auto responds = [](const PointSummary& point) {
    return estimate_named(point.estimates, "efficiency").value != 0;
  };
  return at_any_point(summary, curve, responds)
             ? "V or L_e* is the same at every point"
             : "there is no learned response, and L_e* is 0 at every point";
}

std::pair<Finding, std::string> finding_of(const Summary& summary, const Curve& curve) {
  const measures::Estimate& r = estimate_named(curve.correlation.estimates, "r");
  if (std::isnan(r.value)) return {Finding::undefined, why_undefined(summary, curve)};
  if (has_too_few_varieties(summary, curve))
    return {Finding::cannot_tell, "V takes only two values, so r means nothing"};
  if (const std::size_t points = curve.correlation.unbounded_points; points > 0) {
    return {Finding::cannot_tell,
            fmt::format(
                "r = {:.3g}, but it has no meaningful interval, because V is unbounded at {} of {}",
                r.value, points, counted(curve.points.size(), "point"))};
  }
  if (std::isnan(r.low)) {
    return {Finding::cannot_tell, fmt::format("r = {:.3g}, but it has no interval", r.value)};
  }
  const bool unsigned_r = r.low <= 0 && r.high >= 0;
  const std::string found = fmt::format("r = {:.3g}, and its 95% interval [{:.3g}, {:.3g}] {} zero",
                                        r.value, r.low, r.high,
                                        unsigned_r  ? "includes"
                                        : r.low > 0 ? "lies above"
                                                    : "lies below");
  if (unsigned_r) return {Finding::cannot_tell, found};
  if (at_any_point(summary, curve, variety_is_unsound)) {
    return {Finding::cannot_tell, found + ", but V does not measure variety at every point"};
  }
  return {r.low > 0 ? Finding::rises : Finding::falls, found};
}

std::string finding_words(const Curve& curve) {
  if (curve.finding == Finding::undefined) {
    return "the correlation between granule variety and learning efficiency is undefined";
  }
  const bool clear = curve.finding != Finding::cannot_tell;
  if (tests_the_claim(curve)) {
    return clear ? fmt::format("this sweep {} the claim that {}", finding_name(curve), claim)
                 : fmt::format("this sweep cannot tell whether {}", claim);
  }
  return fmt::format("{}learning efficiency {} with granule variety along {}",
                     clear ? "" : "this sweep cannot tell whether ",
                     clear ? finding_name(curve) : "rises or falls", along_words(curve));
}

}  // namespace

bool variety_is_unsound(const PointSummary& point) {
  const measures::Estimate& mean = estimate_named(point.estimates, "matching_mean");
  return mean.value <= 0 || mean.low <= 0;
}

bool tests_the_claim(const Curve& curve) { return curve.along == "p_c"; }

bool has_too_few_varieties(const Summary& summary, const Curve& curve) {
  std::set<double> values;
  for (const std::size_t point : curve.points) {
    const double variety = estimate_named(summary.points[point].estimates, "variety").value;
    if (std::isnan(variety)) return false;
    values.insert(variety);
  }
  return values.size() < measures::fewest_correlated_points;
}

std::string along_words(const Curve& curve) {
  if (curve.along == "sample") return "the sampled points";
  return curve.along == "points" ? "the listed points" : curve.along;
}

void set_finding(const Summary& summary, Curve& curve) {
  std::tie(curve.finding, curve.reason) = finding_of(summary, curve);
}

const char* finding_name(const Curve& curve) {
  constexpr std::array on_the_claim{"supports", "contradicts", "cannot tell", "undefined"};
  constexpr std::array plain{"rises", "falls", "cannot tell", "undefined"};
  return (tests_the_claim(curve) ? on_the_claim : plain)
      .at(static_cast<std::size_t>(curve.finding));
}

std::string answer_of(const Summary& summary, std::span<const Curve> curves) {
  const std::string opening = "Under the preset " + summary.header.design.preset->name;
  const Curve& first = curves.front();
  if (curves.size() == 1) {
    return fmt::format("{}, {}: {}.", opening, finding_words(first), first.reason);
  }

  std::map<std::string, std::size_t> tally;
  for (const Curve& curve : curves) ++tally[finding_name(curve)];
  if (tally.size() == 1) {
    return fmt::format("{}, {}, on each of the {} curves.", opening, finding_words(first),
                       curves.size());
  }
  std::vector<std::string> counts;
  for (const auto& [name, count] : tally) counts.push_back(fmt::format("{}: {}", name, count));
  return fmt::format("{}, the {} curves along {} give different verdicts on {} ({}).", opening,
                     curves.size(), along_words(first),
                     tests_the_claim(first) ? fmt::format("the claim that {}", claim)
                                            : "how learning efficiency goes with granule variety",
                     join(counts, "; "));
}

std::string verdict_of(const Summary& summary) {
  std::string verdict = summary.answer;
  std::ranges::replace(verdict, '\n', ' ');
  for (const std::string& caveat : summary.caveats) verdict += ' ' + caveat;
  return verdict;
}

}  // namespace blinksweep::summary
