#pragma once

#include <cstddef>
#include <vector>

#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

bool varies(const design::Design& design, std::size_t axis);

/// The points that differ only along the `running` axes, and in what is derived.
std::vector<PointGroup> groups_along(const design::Design& design,
                                     const std::vector<std::size_t>& running);

/// What sets a group apart from the others.
design::Settings fixed_settings(const design::Design& design, const PointGroup& group);

}  // namespace blinksweep::summary
