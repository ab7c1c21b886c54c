#pragma once

#include <vector>

#include "blinksweep/design/sweep.hpp"

namespace blinksweep::sweepfile {

struct ContinuedFit {
  design::Sweep sweep;
  bool reordered = false;     // whether the earlier sweep files changed the order of any keys
  bool keeps_levels = false;  // whether they gave members other levels of a spread target
};

/// The last of the sweep files that a fit was run with, but with its keys in the order of the ones
/// before. That order decides which candidates and sampled points there are, and how points are
/// numbered. Members also keep the levels that they had. It accepts a target that is never defined,
/// as earlier releases did. Throws InputError.
ContinuedFit parse_continued_fit(const std::vector<design::SweepSource>& sources);

}  // namespace blinksweep::sweepfile
