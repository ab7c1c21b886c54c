#include "summary/point_groups.hpp"

#include <algorithm>
#include <map>

namespace blinksweep::summary {

std::vector<PointGroup> groups_along(const design::Design& design,
                                     const std::vector<std::size_t>& running) {
  PointGroup blank;
  for (std::size_t axis = 0; axis < design.axes.size(); ++axis) {
    if (design.axes[axis].role != design::Axis::Role::derived &&
        std::find(running.begin(), running.end(), axis) == running.end())
      blank.fixed.push_back(axis);
  }

  std::vector<PointGroup> groups;
  std::map<std::vector<double>, std::size_t> index;
  for (std::size_t point = 0; point < design.points(); ++point) {
    std::vector<double> key;
    for (const std::size_t axis : blank.fixed) key.push_back(design.rows[point][axis]);
    const auto [entry, fresh] = index.emplace(key, groups.size());
    if (fresh) groups.push_back(blank);
    groups[entry->second].points.push_back(point);
  }
  return groups;
}

std::vector<std::string> fixed_settings(const design::Design& design, const PointGroup& group) {
  std::vector<std::string> settings;
  for (const std::size_t axis : group.fixed) {
    settings.push_back(design.setting_label(group.points.front(), axis));
  }
  return settings;
}

design::Json fixed_json(const design::Design& design, const PointGroup& group) {
  design::Json fixed = design::Json::object();
  for (const std::size_t axis : group.fixed) {
    const model::ParameterKey& info = design.axes[axis].parameter;
    fixed[info.name()] = design::json_value(info, design.rows[group.points.front()][axis]);
  }
  return fixed;
}

}  // namespace blinksweep::summary
