#pragma once

#include <filesystem>

#include "blinksweep/engine/dispatch.hpp"

namespace blinksweep::run {

/// If `totals` say that the run went to its end, checks that the closed file says so too, and
/// gives them an error if it does not.
void read_back(const std::filesystem::path& results, engine::Totals& totals);

}  // namespace blinksweep::run
