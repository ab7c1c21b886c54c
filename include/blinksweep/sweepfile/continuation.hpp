#pragma once

#include <string>
#include <vector>

#include "blinksweep/design/sweep.hpp"

namespace blinksweep::sweepfile {

/// A sweep as an addition to a results file.
struct Continuation {
  design::Design design;                 // the sweep's own points, in the file's order of axes
  std::vector<std::string> differences;  // what forbids adding them
};

/// What an accepted sweep adds to a file that holds `held`, which `held_sources` made.
Continuation continuation(const design::SweepSource& source, const std::string& file_name,
                          design::Design held,
                          const std::vector<design::SweepSource>& held_sources);

}  // namespace blinksweep::sweepfile
