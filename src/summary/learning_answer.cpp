#include "summary/learning_answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "blinksweep/design/jobs.hpp"
#include "blinksweep/support/text.hpp"
#include "summary/point_groups.hpp"
#include "summary/variety_curves.hpp"
#include "summary/verdict.hpp"

namespace blinksweep::summary {
namespace {

/// More than this many names would bury the answer.
constexpr std::size_t most_axes_named = 4;

using Reading = std::function<measures::Estimate(const PointSummary&)>;

std::vector<std::size_t> varied_axes(const design::Design& design) {
  std::vector<std::size_t> axes;
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    if (!follows_others(design.axes[axis]) && varies(design, axis)) axes.push_back(axis);
  }
  return axes;
}

std::string varied_words(const design::Design& design) {
  std::vector<std::string> names;
  for (const std::size_t axis : varied_axes(design))
    names.push_back(design.axes[axis].parameter.name());
  return names.size() > most_axes_named ? counted(names.size(), "parameter")
                                        : in_words(names, "and");
}

std::string place_of(const design::Design& design, std::size_t point) {
  const std::vector<std::size_t> axes = varied_axes(design);
  if (axes.size() > most_axes_named) return fmt::format("point {}", point);
  return design::settings_label(fixed_settings(design, {axes, {point}}));
}

/// Where a measure is highest and lowest. Empty if it is the same wherever it is defined.
std::optional<std::string> extremes(const Summary& summary, const std::vector<std::size_t>& points,
                                    const Reading& read, const char* unit = " Hz") {
  std::vector<std::size_t> defined;
  const auto value = [&](std::size_t point) { return read(summary.points[point]).value; };
  for (const std::size_t point : points) {
    if (!std::isnan(value(point))) defined.push_back(point);
  }
  if (defined.empty()) return std::nullopt;
  const std::size_t highest = std::ranges::max(defined, {}, value);
  const std::size_t lowest = std::ranges::min(defined, {}, value);
  if (value(highest) == value(lowest)) return std::nullopt;
  const auto text = [&](std::size_t point) {
    return fmt::format("{}{} at {}", with_interval(read(summary.points[point])), unit,
                       place_of(summary.header.design, point));
  };
  return fmt::format("runs from {} to {}", text(lowest), text(highest));
}

measures::Estimate efficiency_at(const PointSummary& point) {
  return measures::estimate_named(point.estimates, "efficiency");
}

/// Empty unless a finished point has an eyelid.
std::string eyelid_words(const Summary& summary, const std::vector<std::size_t>& points) {
  const auto read = [](const PointSummary& point) {
    return measures::estimate_named(point.estimates, "late_cr_share");
  };
  const auto defined = std::ranges::find_if(
      points, [&](std::size_t point) { return !std::isnan(read(summary.points[point]).value); });
  if (defined == points.end()) return "";
  return fmt::format(
      "The share of the last paired trials on which the eyelid closes before the puff, "
      "late_cr_share, {}. ",
      extremes(summary, points, read, "")
          .value_or("is " + with_interval(read(summary.points[*defined]))));
}

std::string effect_words(const Summary& summary, const std::vector<std::size_t>& points) {
  if (const auto range = extremes(summary, points, efficiency_at))
    return fmt::format("The learning efficiency L_e* {}.", *range);

  const auto first_done = std::ranges::find_if(
      points, [&](std::size_t point) { return summary.points[point].realizations > 0; });
  if (first_done == points.end()) return "No task is done.";
  const PointSummary& done = summary.points[*first_done];
  std::string same =
      fmt::format("The learning efficiency L_e* is {} Hz{}.", with_interval(efficiency_at(done)),
                  points.size() == 1 ? "" : " at every finished point");
  // The points may differ only in a phase that L_e* is not taken from.
  for (std::size_t phase = done.phases.size(); phase-- > 0;) {
    const auto range = extremes(summary, points, [&](const PointSummary& point) {
      if (phase >= point.phases.size()) return measures::Estimate{};
      return measures::estimate_named(point.phases[phase].estimates, "late_cn_rate");
    });
    if (!range) continue;
    return fmt::format("{} The nucleus rate at the end of the phase '{}' {}.", same,
                       done.phases[phase].name, *range);
  }
  return same;
}

}  // namespace

bool compares_varieties(const Summary& summary) {
  const design::Sharing sharing(summary.header.design);
  return std::ranges::any_of(summary.curves, [&](const Curve& curve) {
    if (curve.points.size() == 1) return false;
    if (tests_the_claim(curve.along)) return true;
    std::set<std::size_t> layers;
    for (const std::size_t point : curve.points) layers.insert(sharing.family_of(point));
    return layers.size() >= measures::fewest_correlated_points &&
           !has_too_few_varieties(summary, curve);
  });
}

std::string learning_answer(const Summary& summary, std::span<const PooledCurve> curves) {
  std::vector<std::size_t> points;
  for (const PooledCurve& curve : curves)
    points.insert(points.end(), curve.points.begin(), curve.points.end());
  std::ranges::sort(points);
  const design::Design& design = summary.header.design;
  const std::string what =
      varied_axes(design).empty() ? "has one point" : "varies " + varied_words(design);
  const std::string along =
      summary.curves.size() > 1 ? " along " + along_words(curves.front().along) : "";
  return fmt::format(
      "Under the preset {}, this sweep {}. {}{} It does not test granule variety: that needs three "
      "points{} whose granule cells fire differently in the first trial.",
      design.preset->name, what, eyelid_words(summary, points), effect_words(summary, points),
      along);
}

}  // namespace blinksweep::summary
