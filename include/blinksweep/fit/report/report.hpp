#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/design/json.hpp"
#include "blinksweep/fit/search/fit_state.hpp"

namespace blinksweep::fit {

// Until a point's winner has been checked, these give its best candidate so far, and say so.

/// "Every target is met, on 8 unseen realizations."
std::string answer_of(const FitState& state);
/// What is unmet, what sits at an edge, and what else should make the user doubt the answer.
std::vector<std::string> warnings_of(const FitState& state);

std::string report_table(const FitState& state);
/// One row for each point and target.
std::string report_csv(const FitState& state);
/// Without detail it holds no times or versions, so equal results give equal text.
design::Json report_json(const FitState& state, bool with_detail);

design::Json plan_json(const design::FitPlan& plan, std::size_t members);

}  // namespace blinksweep::fit
