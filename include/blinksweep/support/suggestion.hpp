#pragma once

#include <string>
#include <vector>

namespace blinksweep {

/// "; did you mean 'p_c'?", if the word is a likely typing slip for just one name. Otherwise empty.
std::string suggestion(const std::string& word, const std::vector<std::string>& known);

}  // namespace blinksweep
