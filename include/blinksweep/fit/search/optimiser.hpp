#pragma once

#include <string>

namespace blinksweep::fit {

/// "pagmo 2.18.0", or empty in a build without it.
std::string optimiser_version();

/// Throws SystemError, saying what to install, in a build without it.
void require_optimiser();

}  // namespace blinksweep::fit
