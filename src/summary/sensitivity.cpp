#include "summary/sensitivity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <vector>

#include "blinksweep/design/sampled_groups.hpp"
#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/support/interruption.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/table.hpp"
#include "blinksweep/support/text.hpp"
#include "summary/draft_answer.hpp"
#include "summary/point_groups.hpp"

namespace blinksweep::summary {
namespace {

using Indices = std::vector<std::size_t>;
using measures::measure_table;

/// The usual bar for trusting a rank regression.
constexpr double low_r_squared = 0.7;
constexpr std::size_t points_for_each_parameter = 10;
constexpr std::size_t strongest_shown = 4;

Indices sampled_axes(const design::Design& design) {
  return design.axes_with(design::Axis::Role::sampled);
}

/// Those that vary within the group.
Indices sampled_axes(const design::Design& design, const PointGroup& group) {
  Indices axes = sampled_axes(design);
  std::erase_if(axes, [&](std::size_t axis) { return contains(group.fixed, axis); });
  return axes;
}

/// One for each sensitivity.
std::vector<design::SampledGroup> groups_of(const design::Design& design) {
  std::vector<design::SampledGroup> groups = design::sampled_groups(design);
  if (!design.samples.empty()) return groups;
  // A newer release wrote sweep files that this one cannot read.
  for (const PointGroup& group : groups_along(design, sampled_axes(design)))
    groups.push_back({0, group.fixed, group.points});
  return groups;
}

std::set<std::size_t> samples_in(const std::vector<design::SampledGroup>& groups) {
  std::set<std::size_t> samples;
  for (const design::SampledGroup& group : groups) samples.insert(group.sample);
  return samples;
}

std::size_t points_outside(const std::vector<design::SampledGroup>& groups,
                           const design::Design& design) {
  std::set<std::size_t> inside;
  for (const design::SampledGroup& group : groups)
    inside.insert(group.points.begin(), group.points.end());
  return design.points() - inside.size();
}

void add_pooling_warnings(const std::vector<design::SampledGroup>& groups, Summary& summary) {
  const design::Design& design = summary.header.design;
  if (const std::set<std::size_t> samples = samples_in(groups); samples.size() > 1) {
    std::vector<std::string> labels;
    for (const std::size_t sample : samples) labels.push_back(design.samples[sample].label());
    summary.warnings.push_back(fmt::format(
        "the file holds {} samples of different ranges ({}). Each has its own partial rank "
        "correlations, but the correlation r and the figures may mix their points; run each "
        "sample into a file of its own",
        samples.size(), join(labels, "; ")));
  }
  if (const std::size_t outside = points_outside(groups, design); outside > 0) {
    summary.warnings.push_back(
        fmt::format("the partial rank correlations leave out {} that no sample gave; the "
                    "correlation r does not",
                    counted(outside, "point")));
  }
}

template <class Value>
std::vector<measures::Series> columns_of(const Indices& columns, const Indices& points,
                                         const Value& value) {
  std::vector<measures::Series> series(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (const std::size_t point : points) series[i].push_back(value(point, columns[i]));
  }
  return series;
}

Sensitivity sensitivity_of(const Summary& summary, const PointGroup& group) {
  const design::Design& design = summary.header.design;
  const auto setting = [&](std::size_t point, std::size_t axis) {
    return design.rows[point][axis];
  };
  const auto measured = [&](std::size_t point, std::size_t measure) {
    return summary.points[point].estimates[measure].estimate.value;
  };
  std::map<Indices, Indices> measures_by_points;
  for (std::size_t measure = 0; measure < measure_table().size(); ++measure) {
    Indices defined = group.points;
    std::erase_if(defined, [&](std::size_t point) { return std::isnan(measured(point, measure)); });
    measures_by_points[defined].push_back(measure);
  }

  Sensitivity sensitivity{group, std::vector<Sensitivity::OfMeasure>(measure_table().size())};
  for (const auto& [points, rows] : measures_by_points) {
    throw_if_interrupted();
    const auto regressions =
        measures::regress_ranks(columns_of(sampled_axes(design, group), points, setting),
                                columns_of(rows, points, measured), design.seed);
    for (std::size_t i = 0; i < rows.size(); ++i)
      sensitivity.measures[rows[i]] = {regressions[i], points.size()};
  }
  return sensitivity;
}

void add_sensitivity_warnings(Summary& summary) {
  const std::size_t parameters = sampled_axes(summary.header.design).size();
  std::set<std::string> unexplained;
  std::set<std::string> patchy;
  std::size_t fewest = design::most_points;
  for (const Sensitivity& sensitivity : summary.sensitivities) {
    const auto done =
        static_cast<std::size_t>(std::ranges::count_if(sensitivity.points, [&](std::size_t point) {
          return summary.points[point].realizations > 0;
        }));
    fewest = std::min(fewest, done);
    for (std::size_t row = 0; row < measure_table().size(); ++row) {
      const Sensitivity::OfMeasure& of = sensitivity.measures[row];
      if (of.r_squared < low_r_squared) unexplained.insert(measure_table()[row].name);
      if (of.points < done && !std::isnan(of.r_squared)) patchy.insert(measure_table()[row].name);
    }
  }
  if (fewest < points_for_each_parameter * parameters) {
    summary.warnings.push_back(fmt::format(
        "the sample has {} done for {}; with fewer than {} for each, chance alone gives large "
        "partial correlations and a high R^2. Raise sample.count",
        counted(fewest, "point"), counted(parameters, "parameter"), points_for_each_parameter));
  }
  if (!unexplained.empty()) {
    summary.warnings.push_back(fmt::format(
        "the rank regression has R^2 below {} for {}: noise, a peaked effect or an interaction "
        "is at work, so a partial correlation near zero does not show that a parameter is idle",
        low_r_squared, join({unexplained.begin(), unexplained.end()}, ", ")));
  }
  if (!patchy.empty()) {
    summary.warnings.push_back(
        fmt::format("the partial correlations of {} leave out the points where they are undefined",
                    join({patchy.begin(), patchy.end()}, ", ")));
  }
}

std::vector<std::string> strongest_cells(const design::Design& design, const Indices& axes,
                                         const Sensitivity::OfMeasure& of) {
  Indices order(of.partial_r.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t i) { return std::isnan(of.partial_r[i].value); });
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
    return std::abs(of.partial_r[a].value) > std::abs(of.partial_r[b].value);
  });
  order.resize(std::min(order.size(), strongest_shown));
  std::vector<std::string> cells;
  for (const std::size_t i : order) {
    const auto& [r, low, high] = of.partial_r[i];
    cells.push_back(
        fmt::format("{} {:+.2f}{}", design.axes[axes[i]].parameter.name(), r,
                    std::isnan(low) ? "" : fmt::format(" [{:.2f}, {:.2f}]", low, high)));
  }
  return cells;
}

}  // namespace

void add_sensitivities(Summary& summary) {
  const design::Design& design = summary.header.design;
  if (sampled_axes(design).empty()) return;
  const std::vector<design::SampledGroup> groups = groups_of(design);
  for (const design::SampledGroup& group : groups)
    summary.sensitivities.push_back(sensitivity_of(summary, {group.fixed, group.points}));
  add_pooling_warnings(groups, summary);
  add_sensitivity_warnings(summary);
}

design::Json sensitivity_json(const Summary& summary) {
  const design::Design& design = summary.header.design;
  const std::vector<design::SampledGroup> groups = groups_of(design);
  const bool mixed = samples_in(groups).size() > 1 || points_outside(groups, design) > 0;
  design::Json list = design::Json::array();
  for (std::size_t number = 0; number < summary.sensitivities.size(); ++number) {
    const Sensitivity& sensitivity = summary.sensitivities[number];
    const Indices axes = sampled_axes(design, sensitivity);
    const design::Json fixed = design::settings_json(fixed_settings(design, sensitivity));
    for (std::size_t row = 0; row < measure_table().size(); ++row) {
      const Sensitivity::OfMeasure& of = sensitivity.measures[row];
      for (std::size_t i = 0; i < axes.size(); ++i) {
        list.push_back({{"measure", measure_table()[row].name},
                        {"parameter", design.axes[axes[i]].parameter.name()},
                        {"r", of.partial_r[i].value},
                        {"r_low", of.partial_r[i].low},
                        {"r_high", of.partial_r[i].high},
                        {"r_squared", of.r_squared},
                        {"points", of.points},
                        {"fixed", fixed}});
        if (!mixed) continue;
        list.back()["sample"] = design.samples[groups[number].sample].label();
        list.back()["sample_points"] = sensitivity.points;
      }
    }
  }
  return list;
}

std::string sensitivity_text(const Summary& summary) {
  const design::Design& design = summary.header.design;
  if (summary.sensitivities.empty()) return "";
  const std::vector<design::SampledGroup> groups = groups_of(design);
  const bool several = samples_in(groups).size() > 1;
  std::string text;
  for (std::size_t number = 0; number < summary.sensitivities.size(); ++number) {
    const Sensitivity& sensitivity = summary.sensitivities[number];
    const Indices axes = sampled_axes(design, sensitivity);
    TextTable table{{"measure", "R^2", "strongest first"}};
    for (std::size_t row = 0; row < measure_table().size(); ++row) {
      const Sensitivity::OfMeasure& of = sensitivity.measures[row];
      if (std::isnan(of.r_squared)) continue;
      table.push_back({measure_table()[row].name, fmt::format("{:.2f}", of.r_squared)});
      for (const std::string& cell : strongest_cells(design, axes, of))
        table.back().push_back(cell);
    }
    text += "\npartial rank correlations with the sampled parameters";
    if (several) text += " (" + design.samples[groups[number].sample].label() + ")";
    if (!sensitivity.fixed.empty())
      text += ", " + design::settings_label(fixed_settings(design, sensitivity));
    text += draft_mark(summary, sensitivity);
    if (axes.size() > strongest_shown) text += "; --format json has them all";
    text += table.size() > 1 ? "\n\n" + aligned(table) : ": none is defined\n";
  }
  return text;
}

}  // namespace blinksweep::summary
