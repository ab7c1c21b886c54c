#pragma once

#include <string>
#include <vector>

namespace blinksweep {

/// "; did you mean 'p_c'?", or empty if nothing is close.
std::string suggestion(const std::string& word, const std::vector<std::string>& known);

}  // namespace blinksweep
