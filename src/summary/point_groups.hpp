#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

bool varies(const design::Design& design, std::size_t axis);

/// Whether an axis follows from others, so that it sets no points apart.
bool follows_others(const design::Axis& axis);

/// The axis of draft.trials, whatever its role.
std::optional<std::size_t> draft_axis(const design::Design& design);

/// The points that differ only along the `running` axes, and in what follows from those: what is
/// derived, and what the members set.
std::vector<PointGroup> groups_along(const design::Design& design,
                                     const std::vector<std::size_t>& running);
/// The same among some of the points.
std::vector<PointGroup> groups_along(const design::Design& design,
                                     const std::vector<std::size_t>& running,
                                     const std::vector<std::size_t>& points);

/// These axes, and that of the members' numbers if there is one.
std::vector<std::size_t> with_member_axis(const design::Design& design,
                                          std::vector<std::size_t> axes);

/// What sets a group apart from the others.
design::Settings fixed_settings(const design::Design& design, const PointGroup& group);

}  // namespace blinksweep::summary
