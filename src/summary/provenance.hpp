#pragma once

#include "blinksweep/design/json.hpp"
#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

/// Where the results came from.
design::Json provenance_json(const Summary& summary);

}  // namespace blinksweep::summary
