#pragma once

#include <filesystem>

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/support/notify.hpp"

namespace blinksweep::fit {

/// Throws InputError if an answer cannot be written there, or would replace anything but an earlier
/// answer. A fit asks before it starts.
void require_answer_path(const std::filesystem::path& path);

/// Writes a finished fit's answer as an ordinary sweep file, with one listed point for each fit
/// that has an answer, or for an ensemble with those `members` that met what is required. Returns
/// false, and writes nothing, if there is none that can be run.
bool write_answer(const std::filesystem::path& path, const FitState& state, const Notify& warn);

}  // namespace blinksweep::fit
