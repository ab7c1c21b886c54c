#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/design/json.hpp"
#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

/// The points that differ only along the `running` axes, and in what is derived.
std::vector<PointGroup> groups_along(const design::Design& design,
                                     const std::vector<std::size_t>& running);

/// What sets a group apart from the others: "isi = 250" for each of its fixed axes.
std::vector<std::string> fixed_settings(const design::Design& design, const PointGroup& group);
design::Json fixed_json(const design::Design& design, const PointGroup& group);

}  // namespace blinksweep::summary
