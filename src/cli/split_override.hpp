#pragma once

#include <string>
#include <vector>

namespace blinksweep::cli {

/// The end of an error message, if the shell seems to have cut a --set into several words.
/// Otherwise `fallback`.
std::string split_override_hint(const std::vector<std::string>& words, const std::string& fallback);

}  // namespace blinksweep::cli
