#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

bool varies(const design::Design& design, std::size_t axis);

/// The axis of draft.trials, whatever its role.
std::optional<std::size_t> draft_axis(const design::Design& design);

/// The points that differ only along the `running` axes, and in what is derived.
std::vector<PointGroup> groups_along(const design::Design& design,
                                     const std::vector<std::size_t>& running);

/// What sets a group apart from the others.
design::Settings fixed_settings(const design::Design& design, const PointGroup& group);

}  // namespace blinksweep::summary
