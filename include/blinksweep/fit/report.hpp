#pragma once

#include <string>
#include <vector>

#include "blinksweep/design/json.hpp"
#include "blinksweep/fit/outcome.hpp"

namespace blinksweep::fit {

// Until a point's winner has been checked, these give its best candidate so far, and say so.

/// "Every target is met, on 8 unseen realizations."
std::string answer_of(const Outcome& outcome);
/// What is unmet, what sits at an edge, and what else should make the user doubt the answer.
std::vector<std::string> warnings_of(const Outcome& outcome);

std::string report_table(const Outcome& outcome);
/// One row for each point and target.
std::string report_csv(const Outcome& outcome);
/// Without detail it holds no times or versions, so equal results give equal text.
design::Json report_json(const Outcome& outcome, bool with_detail);

design::Json plan_json(const design::FitPlan& plan);

}  // namespace blinksweep::fit
