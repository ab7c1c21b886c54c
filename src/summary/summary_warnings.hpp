#pragma once

#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

/// Fills the warnings, which say why values are missing or mean little, and the answer's caveats.
/// The curves must have been judged.
void add_warnings(Summary& summary);

}  // namespace blinksweep::summary
