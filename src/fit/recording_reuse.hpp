#pragma once

#include "blinksweep/fit/search/fit_state.hpp"

namespace blinksweep::fit {

/// Whether a point's candidates are drafts with the same granular layer, so that a realization's
/// recording serves the whole search.
bool reuses_recordings(const Problem& problem);

}  // namespace blinksweep::fit
