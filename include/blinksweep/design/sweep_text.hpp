#pragma once

#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"

namespace blinksweep::design {

// Parts of a sweep file. Each block ends its last line, and is empty if it has nothing to say.

/// With every digit, and in a form that YAML 1.1 takes for a number too.
std::string value_text(const model::ParameterKey& parameter, double value);
/// "  - {isi: 250, p_c: 0.1}", with no end of line.
std::string row_text(const Settings& settings);
/// Those of the changes that no phase or cycle owns, and the point's own cycle.
std::string parameters_block(const Settings& changes, const model::Parameters& point);
std::string protocol_block(const model::Parameters& point);
std::string derived_block(const std::vector<Formula>& formulas);

}  // namespace blinksweep::design
