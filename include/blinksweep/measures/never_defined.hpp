#pragma once

#include <string>

#include "blinksweep/model/parameter_table.hpp"
#include "blinksweep/model/protocol.hpp"

namespace blinksweep::measures {

/// Why a measure is undefined under this protocol whatever the network does, and what would help.
/// Empty if it may be defined. `phase` names a phase of the protocol, or is empty for the point.
std::string why_never_defined(const std::string& measure, const std::string& phase,
                              const model::Protocol& protocol);

/// Whether that answer depends on a parameter. If it is not empty at either end of a range of such
/// a parameter, it is not empty in between.
bool decides_what_is_defined(const model::ParameterInfo& parameter);

}  // namespace blinksweep::measures
