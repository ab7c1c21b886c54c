#pragma once

#include <cstddef>
#include <vector>

#include "blinksweep/fit/search/fitter.hpp"

namespace blinksweep::fit {

/// By stage: whether a point's candidates are drafts with the same granular layer, so that a
/// realization's recording serves the whole search.
std::vector<bool> stages_that_reuse_recordings(const Problem& problem);

/// For one batch. Searches that reuse recordings take turns, as many at a time as a rank can keep
/// the recordings of, but enough to give all the ranks work. That changes no result.
Fitter::Admit within_recording_memory(std::vector<bool> reusing, double bytes, std::size_t ranks);

}  // namespace blinksweep::fit
