#pragma once

#include <string>
#include <vector>

#include "blinksweep/design/sweep.hpp"

namespace blinksweep::sweepfile {

/// What an accepted sweep adds to a file that holds `held`, which `held_sources` made.
design::Continuation continuation(const design::SweepSource& source, const std::string& file_name,
                                  design::Design held,
                                  const std::vector<design::SweepSource>& held_sources);

}  // namespace blinksweep::sweepfile
