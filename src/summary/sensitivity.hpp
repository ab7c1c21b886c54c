#pragma once

#include <string>

#include "blinksweep/design/json.hpp"
#include "blinksweep/summary/summary.hpp"

/// Which sampled parameters matter. All of it is empty for a design with no sample.
namespace blinksweep::summary {

/// Needs the points' estimates. Adds its own warnings.
void add_sensitivities(Summary& summary);

design::Json sensitivity_json(const Summary& summary);
std::string sensitivity_text(const Summary& summary);

}  // namespace blinksweep::summary
