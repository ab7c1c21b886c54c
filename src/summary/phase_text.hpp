#pragma once

#include <string>

#include "blinksweep/summary/summary.hpp"

namespace blinksweep::summary {

/// Tables of each phase's measures: the eyelid's where there is one, and elsewhere the nucleus's.
/// The second is left out unless some point has a protocol or an extinction.
std::string phase_text(const Summary& summary);

}  // namespace blinksweep::summary
