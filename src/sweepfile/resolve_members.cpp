#include "sweepfile/resolve_members.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

#include "blinksweep/design/members.hpp"
#include "blinksweep/support/lookup.hpp"

namespace blinksweep::sweepfile {
namespace {

void check_members_of_points(const SweepSettings& settings, Mistakes& mistakes) {
  const auto& points = settings.points.rows;
  const auto& members = settings.members.rows;
  const auto names_one = [](const auto& point) { return point.member.has_value(); };
  const auto first = std::ranges::find_if(points, names_one);
  if (first == points.end()) return;
  if (settings.doubtful.contains("members") || settings.doubtful.contains("points"))
    mistakes.throw_if_any();
  if (members.empty())
    mistakes.give_up(first->place, "this point names a member, and the file lists no 'members'");

  std::vector<bool> has_points(members.size());
  for (const auto& point : points) {
    if (!point.member) {
      mistakes.give_up(point.place,
                       fmt::format("the point at {} names its member, so this one must too",
                                   mistakes.describe(first->place)));
    }
    const auto member = static_cast<std::size_t>(point.member->number);
    if (member >= members.size()) {
      mistakes.give_up(point.place, fmt::format("there is no member {}; they count from 0 to {}",
                                                member, members.size() - 1));
    }
    has_points[member] = true;
  }
  if (const std::size_t lacking = index_of(has_points, false); lacking < members.size()) {
    mistakes.give_up(members[lacking].place,
                     fmt::format("no point names member {}; add one, or remove it", lacking));
  }
}

}  // namespace

std::vector<SweepSettings::Values> resolve_members(const SweepSettings& settings,
                                                   Mistakes& mistakes) {
  check_members_of_points(settings, mistakes);
  std::vector<SweepSettings::ListedPoint> rows = settings.members.rows;
  if (rows.size() > design::most_members) {
    mistakes.give_up(rows[design::most_members].place,
                     fmt::format("there are more than the limit of {} members; split the sweep",
                                 design::most_members));
  }
  if (settings.fit && settings.fit->members && settings.fit->members->number > 1) {
    const Value count = *settings.fit->members;
    if (!rows.empty()) {
      mistakes.give_up(
          count.place,
          "fit.members makes new members, and 'members' lists some to fit; remove one");
    }
    rows.resize(static_cast<std::size_t>(count.number), {count.place});
  }
  if (rows.empty()) return std::vector<SweepSettings::Values>(1);

  std::vector<SweepSettings::Values> members;
  for (SweepSettings::ListedPoint& row : rows) {
    row.values[design::member_key()] = {static_cast<double>(members.size()), row.place};
    members.push_back(row.values);
  }
  return members;
}

}  // namespace blinksweep::sweepfile
