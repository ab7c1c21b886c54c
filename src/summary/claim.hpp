#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

using Samples = std::map<std::size_t, measures::PointSample>;  // by point

/// Adds to the summary's claim the results of points that differ only along the `running` axes and
/// in their members. The samples are theirs.
void add_to_claim(Summary& summary, const PointGroup& group,
                  const std::vector<std::size_t>& running, const Samples& samples);

/// "p_c", "points" or "sample". Empty if nothing runs.
std::string name_of_running(const design::Design& design, const std::vector<std::size_t>& running);

design::Json claim_json(const Summary& summary);
std::string claim_text(const Summary& summary);

}  // namespace blinksweep::summary
