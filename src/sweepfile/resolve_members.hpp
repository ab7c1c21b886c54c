#pragma once

#include <vector>

#include "sweepfile/sweep_settings.hpp"

namespace blinksweep::sweepfile {

/// What each member sets, its number included. A sweep that has none gets one that sets nothing.
/// It also checks the members that listed points name.
std::vector<SweepSettings::Values> resolve_members(const SweepSettings& settings,
                                                   Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
