#pragma once

#include <string>
#include <vector>

#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

/// How far the drafts lie from the exact points that differ from them only in draft.trials. There
/// is one text for each value of that, and none if no such pair has results.
std::vector<std::string> draft_comparisons(const Summary& summary);

}  // namespace blinksweep::summary
