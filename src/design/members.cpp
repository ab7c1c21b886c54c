#include "blinksweep/design/members.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "blinksweep/design/agreement.hpp"
#include "blinksweep/support/lookup.hpp"

namespace blinksweep::design {
namespace {

model::ParameterInfo member_row() {
  const model::Parameters fields;
  return {.name = "member",
          .meaning = "member of the ensemble, from 0",
          .kind = model::ValueKind::count,
          .maximum = most_members - 1,
          .affects = model::Affects::summary,
          .offset = static_cast<std::size_t>(reinterpret_cast<const char*>(&fields.member) -
                                             reinterpret_cast<const char*>(&fields))};
}

/// By member.
std::map<std::size_t, std::size_t> first_points(const Design& design) {
  std::map<std::size_t, std::size_t> first;
  for (std::size_t point = 0; point < design.points(); ++point)
    first.try_emplace(member_of(design, point), point);
  return first;
}

}  // namespace

const model::ParameterKey& member_key() {
  static const model::ParameterInfo row = member_row();
  static const model::ParameterKey key(row);
  return key;
}

std::size_t member_of(const Design& design, std::size_t point) {
  const auto axis = std::ranges::find(design.axes, member_key(), &Axis::parameter);
  if (axis == design.axes.end()) return 0;
  return static_cast<std::size_t>(
      design.rows[point][static_cast<std::size_t>(axis - design.axes.begin())]);
}

std::size_t count_members(const Design& design) { return first_points(design).size(); }

std::vector<std::string> member_differences(const Design& held, const Design& other) {
  std::vector<model::ParameterKey> columns;
  for (const Design* design : {&held, &other}) {
    for (const Axis& axis : design->axes) {
      if (axis.is_set_by_members()) add_if_new(columns, axis.parameter);
    }
  }
  for (const Design* design : {&held, &other}) {
    for (const Axis& axis : design->axes) {
      if (axis.role == Axis::Role::member || !contains(columns, axis.parameter)) continue;
      return {fmt::format("{} is set by the members in one, and varies within them in the other",
                          axis.parameter.name())};
    }
  }
  const auto held_points = first_points(held);
  for (const auto& [member, point] : first_points(other)) {
    if (!held_points.contains(member)) continue;
    const model::Parameters was = held.parameters(held_points.at(member));
    const model::Parameters is = other.parameters(point);
    for (const model::ParameterKey& key : columns) {
      if (agree(key.get(was), key.get(is))) continue;
      return {fmt::format("member {} has {} = {}, not {} (new members go after the old ones)",
                          member, key.name(), key.text(key.get(is)), key.text(key.get(was)))};
    }
  }
  return {};
}

std::vector<Settings> values_by_member(const Design& design) {
  std::vector<Settings> members(count_members(design));
  for (std::size_t point = 0; point < design.points(); ++point) {
    Settings& own = members.at(member_of(design, point));
    own.clear();
    for (const std::size_t axis : design.axes_with(Axis::Role::member)) {
      if (design.axes[axis].is_set_by_members())
        own.emplace_back(design.axes[axis].parameter, design.rows[point][axis]);
    }
  }
  return members;
}

}  // namespace blinksweep::design
