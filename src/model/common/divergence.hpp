#pragma once

#include <string>

#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/protocol.hpp"

namespace blinksweep::model {

/// Says that a potential stopped being finite or passed v_limit, with the likely cause.
std::string divergence_message(CellKind kind, Moment moment, const Parameters& parameters);

}  // namespace blinksweep::model
