#include "summary/claim.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "blinksweep/support/interruption.hpp"
#include "summary/point_groups.hpp"

namespace blinksweep::summary {
namespace {

/// Some members' points, numbered anew from 0 for the statistics.
struct Members {
  std::vector<std::size_t> points;            // in the design
  std::vector<measures::MemberCurve> curves;  // places in `points`
  measures::SampledPair sampled;
};

/// A member with a point that has no finished task gets an empty curve. Otherwise it would leave
/// the others no realization in common.
Members finished_members(const Summary& summary, const std::vector<PointGroup>& members,
                         const Samples& samples) {
  Members found;
  measures::Points of_points;
  const auto has_none = [&](std::size_t point) { return summary.points[point].realizations == 0; };
  for (const PointGroup& member : members) {
    measures::MemberCurve& curve = found.curves.emplace_back();
    if (std::ranges::any_of(member.points, has_none)) continue;
    for (const std::size_t point : member.points) {
      curve.push_back(found.points.size());
      found.points.push_back(point);
      of_points.push_back(&samples.at(point));
    }
  }
  if (!of_points.empty()) found.sampled = measures::sample_pair(of_points, summary.claim.pair);
  return found;
}

PairResult result_of(const PointGroup& group, measures::PairCorrelation correlation,
                     std::size_t members, const measures::SampledPair& sampled,
                     const measures::MemberCurve& used) {
  const auto unbounded = static_cast<std::size_t>(
      std::ranges::count_if(used, [&](std::size_t point) { return sampled.unbounded[point]; }));
  if (unbounded > 0) {
    correlation.r = {correlation.r.value};
    correlation.partial_r = {correlation.partial_r.value};
  }
  return {group, correlation, members, sampled.data.realizations, unbounded};
}

measures::MemberCurve every_point_of(const Members& members) {
  measures::MemberCurve all(members.points.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// Of several listed or sampled columns, p_c if it is one of them, and otherwise the first.
std::optional<std::size_t> peak_axis_of(const design::Design& design,
                                        const std::vector<std::size_t>& running) {
  for (const std::size_t axis : running) {
    if (design.axes[axis].parameter.name() == "p_c") return axis;
  }
  return running.empty() ? std::nullopt : std::optional(running.front());
}

PooledCurve pooled_curve(const Summary& summary, const PointGroup& group,
                         const std::vector<std::size_t>& running, const Samples& samples) {
  const design::Design& design = summary.header.design;
  const std::vector<PointGroup> groups = groups_along(design, running, group.points);
  const Members members = finished_members(summary, groups, samples);
  const measures::PairData& data = members.sampled.data;
  PooledCurve curve{result_of(group, measures::pool_along(data, members.curves, design.seed),
                              groups.size(), members.sampled, every_point_of(members)),
                    name_of_running(design, running)};
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const measures::MemberCurve& own = members.curves[i];
    curve.by_member.push_back(result_of(
        groups[i], groups.size() == 1 ? curve.correlation : measures::correlate_along(data, own), 1,
        members.sampled, own));
  }

  const std::optional<std::size_t> axis = peak_axis_of(design, running);
  curve.peak_axis = axis;
  if (!axis || data.realizations == 0) return curve;
  measures::Series places;
  for (const std::size_t point : members.points) places.push_back(design.rows[point][*axis]);
  std::vector<measures::MemberCurve> finished = members.curves;
  std::erase(finished, measures::MemberCurve());
  curve.peak = measures::peak_along(data, finished, places, design.seed);
  return curve;
}

PairResult across_members(const Summary& summary, const PointGroup& group, const Samples& samples) {
  std::vector<PointGroup> each_alone;
  for (const std::size_t point : group.points) each_alone.push_back({{}, {point}});
  const Members members = finished_members(summary, each_alone, samples);
  const measures::MemberCurve all = every_point_of(members);
  return result_of(
      group, measures::correlate_across(members.sampled.data, all, summary.header.design.seed),
      group.points.size(), members.sampled, all);
}

}  // namespace

Finding PairResult::finding() const {
  const measures::Estimate& r = correlation.r;
  if (std::isnan(r.value)) return Finding::undefined;
  return r.low > 0 ? Finding::rises : r.high < 0 ? Finding::falls : Finding::cannot_tell;
}

void add_to_claim(Summary& summary, const PointGroup& group,
                  const std::vector<std::size_t>& running, const Samples& samples) {
  const design::Design& design = summary.header.design;
  summary.claim.along.push_back(pooled_curve(summary, group, running, samples));
  for (const PointGroup& setting :
       groups_along(design, with_member_axis(design, {}), group.points)) {
    throw_if_interrupted();
    summary.claim.across.push_back(across_members(summary, setting, samples));
  }
}

std::string name_of_running(const design::Design& design, const std::vector<std::size_t>& running) {
  if (running.empty()) return "";
  const design::Axis& first = design.axes[running.front()];
  if (running.size() == 1) return first.parameter.name();
  return first.role == design::Axis::Role::sampled ? "sample" : "points";
}

}  // namespace blinksweep::summary
