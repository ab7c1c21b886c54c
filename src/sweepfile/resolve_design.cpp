#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/design/members.hpp"
#include "blinksweep/support/text.hpp"
#include "sweepfile/point_checker.hpp"
#include "sweepfile/resolve.hpp"
#include "sweepfile/resolve_members.hpp"

namespace blinksweep::sweepfile {
namespace {

using Role = design::Axis::Role;
using Values = SweepSettings::Values;

/// The listed points, each once; or one empty point if none are listed.
std::vector<SweepSettings::ListedPoint> distinct_points(const SweepSettings& settings,
                                                        const model::Parameters& base,
                                                        Mistakes& mistakes) {
  std::vector<SweepSettings::ListedPoint> points;
  struct First {
    std::vector<double> row;
    Place place;
  };
  std::map<std::vector<double>, First> seen;
  for (const auto& point : settings.points.rows) {
    model::Parameters resolved = base;
    for (const auto& [parameter, value] : point.values) parameter.set(resolved, value.number);
    std::vector<double> row{point.member.value_or(Value{}).number};
    for (const auto& column : settings.points.columns) row.push_back(column.get(resolved));
    const auto [first, fresh] =
        seen.emplace(design::to_twelve_digits(row), First{row, point.place});
    if (fresh) {
      points.push_back(point);
    } else if (first->second.row != row) {
      mistakes.note(point.place,
                    fmt::format("this point agrees with that at {} to 12 digits, so it is dropped",
                                mistakes.describe(first->second.place)));
    } else if (!settings.points_collapsed) {
      mistakes.add(point.place,
                   fmt::format("this is a repeated point, the same as at {}; remove one",
                               mistakes.describe(first->second.place)));
    }
  }
  if (points.empty()) points.emplace_back();
  return points;
}

/// Rounding gives each end of a count's range half of a step. A lone count's repeats are dropped,
/// which evens that out.
void note_light_ends(const std::vector<SweepSettings::Ranged>& ranges, Mistakes& mistakes) {
  for (const SweepSettings::Ranged& ranged : ranges) {
    const design::Range& range = ranged.range;
    if (ranges.size() == 1 || range.parameter.row->kind != model::ValueKind::count ||
        std::abs(range.to - range.from) < 2)
      continue;
    mistakes.note(
        ranged.place,
        fmt::format("{} is rounded to whole numbers, so its ends {} and {} get about half "
                    "the weight of the values between; to weigh all alike, list them under axes",
                    range.parameter.name(), range.parameter.text(range.from),
                    range.parameter.text(range.to)));
  }
}

/// The sampled points, each once; or one empty point if there is no sample.
std::vector<Values> sampled_points(const SweepSettings& settings, Mistakes& mistakes) {
  if (!settings.sample || settings.sample->of.empty()) return std::vector<Values>(1);
  const auto& [count, ranges] = *settings.sample;
  note_light_ends(ranges, mistakes);
  std::vector<Values> points;
  std::set<std::vector<double>> seen;
  for (const std::vector<double>& row : settings.sample->resolved().points()) {
    Values point;
    for (std::size_t i = 0; i < ranges.size(); ++i)
      point[ranges[i].named()] = {row[i], ranges[i].place};
    if (seen.insert(row).second) points.push_back(std::move(point));
  }
  if (static_cast<double>(points.size()) < count.number) {
    mistakes.note(count.place, fmt::format("rounding repeats points, so the sample has {}, not {}",
                                           points.size(), count.number));
  }
  return points;
}

std::size_t grid_size(const SweepSettings& settings, std::size_t listed, std::size_t sampled,
                      Mistakes& mistakes) {
  const auto check = [&](std::size_t points, Place place) {
    if (points <= design::most_points) return;
    mistakes.give_up(
        place,
        fmt::format("the sweep has more than the limit of {} points; use fewer values, or split it",
                    design::most_points));
  };
  check(listed, settings.points.rows.empty() ? Place{} : settings.points.rows.front().place);
  if (settings.sample) check(listed * sampled, settings.sample->count.place);
  std::size_t grid = 1;
  for (const auto& axis : settings.axes) {
    grid *= axis.values.size();
    check(grid * listed * sampled, axis.place);
  }
  const double tasks = static_cast<double>(grid * listed * sampled) * settings.realizations.number;
  if (tasks > design::most_tasks) {
    mistakes.give_up(
        settings.realizations.place,
        fmt::format(
            "the sweep has {} tasks, over the limit of {}; use fewer realizations, or split it",
            exact_text(tasks), design::most_tasks));
  }
  return grid;
}

/// The design without its points.
design::Design frame_of(const SweepSettings& settings, bool has_members) {
  design::Design design;
  if (settings.preset != nullptr) design.preset = settings.preset;
  design.seed = settings.seed;
  design.realizations = static_cast<std::size_t>(settings.realizations.number);
  design.base = settings.with_phases(design.preset->parameters());
  for (const auto& [parameter, value] : settings.parameters)
    parameter.set(design.base, value.number);
  if (settings.fit && !settings.fit->stages.empty()) {
    // A set value of what is varied is only the search's start, unless an earlier stage uses it.
    const model::Parameters preset = design.preset->parameters();
    for (const auto& varied : settings.fit->stages.front().vary)
      varied.named().set(design.base, varied.named().get(preset));
  }
  if (has_members) design.axes.push_back({design::member_key(), Role::member});
  for (const auto& column : settings.members.columns) design.axes.push_back({column, Role::member});
  if (settings.sample && !settings.sample->of.empty()) {
    for (const auto& sampled : settings.sample->of)
      design.axes.push_back({sampled.named(), Role::sampled});
    design.set_samples({settings.sample->resolved()});
  }
  for (const auto& column : settings.points.columns) {
    const bool as_axis = std::ranges::any_of(
        settings.as_axes, [&](const auto& named) { return named.first == column; });
    design.axes.push_back({column, as_axis ? Role::grid : Role::listed});
  }
  for (const auto& axis : settings.axes) design.axes.push_back({axis.parameter, Role::grid});
  if (settings.fit) return design;
  for (const auto& derived : settings.derived)
    design.axes.push_back({derived.named(), Role::derived, derived.text});
  return design;
}

/// Adds a point for each cell of the grid.
void add_grid(const SweepSettings& settings, std::size_t cells, Values varied,
              PointChecker& checker, design::Design& design) {
  for (std::size_t cell = 0; cell < cells; ++cell) {
    std::size_t rest = cell;
    for (auto axis = settings.axes.rbegin(); axis != settings.axes.rend(); ++axis) {
      varied[axis->parameter] = axis->values[rest % axis->values.size()];
      rest /= axis->values.size();
    }
    model::Parameters parameters = design.base;
    for (const auto& [parameter, value] : varied) parameter.set(parameters, value.number);
    if (!settings.fit) checker.complete(parameters, varied, design.points());
    design.rows.push_back(design::row_on(design.axes, parameters));
  }
}

}  // namespace

design::Design resolve_design(const SweepSettings& settings, Mistakes& mistakes) {
  const std::vector<Values> members = resolve_members(settings, mistakes);
  design::Design design = frame_of(settings, !members.front().empty());
  const auto listed = distinct_points(settings, design.base, mistakes);
  // Rows that name their members keep their order, and are not crossed with them.
  const std::size_t crossed = listed.front().member ? 1 : members.size();
  const std::vector<Values> sampled = sampled_points(settings, mistakes);
  const std::size_t grid = grid_size(settings, crossed * listed.size(), sampled.size(), mistakes);
  PointChecker checker(settings, mistakes);
  // Members and then the sample change slowest, so that a sweep with more of them begins with the
  // points of one with fewer.
  for (std::size_t member = 0; member < crossed; ++member) {
    for (const Values& drawn : sampled) {
      for (const SweepSettings::ListedPoint& row : listed) {
        const Values& own =
            members[row.member ? static_cast<std::size_t>(row.member->number) : member];
        Values varied = row.values;
        varied.insert(drawn.begin(), drawn.end());
        varied.insert(own.begin(), own.end());
        add_grid(settings, grid, std::move(varied), checker, design);
      }
    }
  }
  return design;
}

}  // namespace blinksweep::sweepfile
