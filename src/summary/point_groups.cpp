#include "summary/point_groups.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "blinksweep/support/lookup.hpp"

namespace blinksweep::summary {

bool varies(const design::Design& design, std::size_t axis) {
  return std::ranges::any_of(
      design.rows, [&](const auto& row) { return row[axis] != design.rows.front()[axis]; });
}

bool follows_others(const design::Axis& axis) {
  return axis.role == design::Axis::Role::derived || axis.is_set_by_members();
}

std::optional<std::size_t> draft_axis(const design::Design& design) {
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    if (design.axes[axis].parameter.name() == "draft.trials") return axis;
  }
  return std::nullopt;
}

std::vector<PointGroup> groups_along(const design::Design& design,
                                     const std::vector<std::size_t>& running) {
  std::vector<std::size_t> all(design.points());
  std::iota(all.begin(), all.end(), 0);
  return groups_along(design, running, all);
}

std::vector<PointGroup> groups_along(const design::Design& design,
                                     const std::vector<std::size_t>& running,
                                     const std::vector<std::size_t>& points) {
  PointGroup blank;
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    if (!follows_others(design.axes[axis]) && !contains(running, axis)) blank.fixed.push_back(axis);
  }

  std::vector<PointGroup> groups;
  std::map<std::vector<double>, std::size_t> index;
  for (const std::size_t point : points) {
    std::vector<double> key;
    for (const std::size_t axis : blank.fixed) key.push_back(design.rows[point][axis]);
    const auto [entry, fresh] = index.emplace(key, groups.size());
    if (fresh) groups.push_back(blank);
    groups[entry->second].points.push_back(point);
  }
  return groups;
}

std::vector<std::size_t> with_member_axis(const design::Design& design,
                                          std::vector<std::size_t> axes) {
  for (const std::size_t axis : design.axes_with(design::Axis::Role::member)) {
    if (!design.axes[axis].is_set_by_members()) axes.push_back(axis);
  }
  return axes;
}

design::Settings fixed_settings(const design::Design& design, const PointGroup& group) {
  const design::Settings all = design.settings(group.points.front());
  design::Settings fixed;
  for (const std::size_t axis : group.fixed) fixed.push_back(all[axis]);
  return fixed;
}

}  // namespace blinksweep::summary
