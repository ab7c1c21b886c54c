#include "blinksweep/sweepfile/exported_sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/design/members.hpp"
#include "blinksweep/design/sampled_groups.hpp"
#include "blinksweep/design/sweep_text.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/support/text.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "sweepfile/yaml_tree.hpp"

namespace blinksweep::sweepfile {
namespace {

using AxisRole = design::Axis::Role;

/// The settings of some axes, each once, in the order of the points.
std::vector<design::Settings> distinct_settings(const design::Design& design,
                                                const std::vector<std::size_t>& axes) {
  std::vector<design::Settings> found;
  std::set<std::vector<double>> seen;
  for (const std::vector<double>& row : design.rows) {
    std::vector<double> values;
    for (const std::size_t axis : axes) values.push_back(row[axis]);
    if (!seen.insert(values).second) continue;
    design::Settings& settings = found.emplace_back();
    for (const std::size_t axis : axes)
      settings.emplace_back(design.axes[axis].parameter, row[axis]);
  }
  return found;
}

std::string rows_block(const char* name, const std::vector<design::Settings>& rows) {
  std::string text = fmt::format("{}:\n", name);
  for (const design::Settings& row : rows) text += design::row_text(row) + '\n';
  return text;
}

std::string common_blocks(const design::Design& design) {
  // A phase needs its trials, and a cycle its turns, even where an axis then sets them.
  const model::Parameters first = design.parameters(0);
  return fmt::format("preset: {}\nseed: {}\nrealizations: {}\n", design.preset->name, design.seed,
                     design.realizations) +
         design::parameters_block(design.changes(), first) + design::protocol_block(first) +
         (design.is_axis(design::member_key())
              ? rows_block("members", design::values_by_member(design))
              : "");
}

std::string sample_block(const design::Sample& sample) {
  std::string text = fmt::format("sample:\n  count: {}\n  of:\n", sample.count);
  for (const design::Range& range : sample.ranges) {
    text += fmt::format("    {}: {{from: {}, to: {}{}}}\n", range.parameter.name(),
                        design::value_text(range.parameter, range.from),
                        design::value_text(range.parameter, range.to),
                        range.logarithmic ? ", scale: log" : "");
  }
  return text;
}

/// As one would type it. That is right only if every combination was run, and in this order.
std::string crossed_blocks(const design::Design& design) {
  std::string text;
  if (!design.samples.empty())
    text += sample_block(design::as_drawn_in(
        design, *std::ranges::max_element(design.samples, {}, &design::Sample::count)));
  if (const auto listed = design.axes_with(AxisRole::listed); !listed.empty())
    text += rows_block("points", distinct_settings(design, listed));
  const std::vector<std::size_t> grid = design.axes_with(AxisRole::grid);
  if (!grid.empty()) text += "axes:\n";
  for (const std::size_t axis : grid) {
    std::vector<std::string> values;
    for (const design::Settings& one : distinct_settings(design, {axis}))
      values.push_back(design::value_text(one[0].first, one[0].second));
    text += fmt::format("  {}: [{}]\n", design.axes[axis].parameter.name(), join(values, ", "));
  }
  return text + design::derived_block(design.formulas());
}

std::string blocks_by_point(const design::Design& design, bool with_formulas) {
  std::vector<std::size_t> columns;
  std::vector<std::string> as_axes;
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    const design::Axis& its = design.axes[axis];
    if (its.is_set_by_members() || (with_formulas && its.role == AxisRole::derived)) continue;
    columns.push_back(axis);
    if (its.role == AxisRole::grid) as_axes.push_back(its.parameter.name());
  }
  return (as_axes.empty() ? "" : fmt::format("as_axes: [{}]\n", join(as_axes, ", "))) +
         (columns.empty() ? "" : rows_block("points", distinct_settings(design, columns))) +
         (with_formulas ? design::derived_block(design.formulas()) : "");
}

/// Empty if the text is refused.
std::optional<design::Design> design_given_by(const std::string& text) {
  try {
    return parse_sweep(text, "", {}).design;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool has_points_of(const design::Design& design, const std::optional<design::Design>& other) {
  if (!other || other->points() != design.points()) return false;
  for (std::size_t point = 0; point < design.points(); ++point) {
    if (design::row_on(design.axes, other->parameters(point)) != design.rows[point]) return false;
  }
  return true;
}

}  // namespace

ExportedSweep export_sweep(const design::Design& design) {
  const std::string common = common_blocks(design);
  ExportedSweep exported{common + crossed_blocks(design), {}};
  if (has_points_of(design, design_given_by(exported.text))) return exported;

  exported.text = common + blocks_by_point(design, true);
  if (!design.samples.empty())
    exported.warnings.emplace_back(
        "the sample is written as listed points, so their summary will not say which parameters "
        "matter");
  if (exported.text.size() > most_file_bytes) {
    exported.warnings.push_back(
        fmt::format("the sweep file passes the limit of {}; move its points into a CSV file",
                    bytes_text(most_file_bytes)));
  } else if (!design::twin_points(design).empty()) {
    exported.warnings.emplace_back(
        "some points agree to 12 digits, and a new run keeps only the first of those");
  } else if (!has_points_of(design, design_given_by(exported.text))) {
    exported.text = common + blocks_by_point(design, false);  // a formula gives other digits today
  }
  return exported;
}

}  // namespace blinksweep::sweepfile
