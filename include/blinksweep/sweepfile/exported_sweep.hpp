#pragma once

#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"

namespace blinksweep::sweepfile {

struct ExportedSweep {
  std::string text;
  std::vector<std::string> warnings;  // where it falls short
};

/// A sweep file that stands alone, and gives the design's points in their order. The design must
/// have its samples.
ExportedSweep export_sweep(const design::Design& design);

}  // namespace blinksweep::sweepfile
