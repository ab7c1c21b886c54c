#pragma once

#include <filesystem>
#include <vector>

#include "blinksweep/support/notify.hpp"

namespace blinksweep::results {

/// Joins parts of one sweep. A file already at `output` counts as one more part, so that nothing
/// in it is lost. Only one part is open at a time. Throws InputError if they are not of one sweep.
void merge(const std::vector<std::filesystem::path>& parts, const std::filesystem::path& output,
           const Notify& warn);

}  // namespace blinksweep::results
