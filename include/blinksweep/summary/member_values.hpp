#pragma once

#include <vector>

#include "blinksweep/design/json.hpp"

namespace blinksweep::summary {

/// For figures: the names of the numbers that all these members set, and the rank correlation of
/// each pair of them over the members.
design::Json member_values_json(const std::vector<design::Settings>& members);

}  // namespace blinksweep::summary
