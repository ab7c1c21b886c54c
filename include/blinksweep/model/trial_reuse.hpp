#pragma once

#include <cstddef>
#include <vector>

#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/random.hpp"

/// Which trials of the granular layer a draft simulates, and which of them the others reuse.
namespace blinksweep::model {

/// What --draft sets. docs/drafts.md says how close it comes.
inline constexpr int recommended_draft_trials = 24;

/// For each phase, how many of its first trials the granular layer is simulated for. In an exact
/// run that is all. A draft stops once it has `draft.trials` with the phase's granular values.
std::vector<int> simulated_by_phase(const Protocol& protocol);
/// The sum of those.
int simulated_trials(const Protocol& protocol);

/// For each trial, the simulated one whose granular spikes it has. Reuse goes through all the
/// trials with the same granular values in a random order, and then in another. A protocol that
/// ends sooner has the same sources for as long as it lasts.
std::vector<int> source_trials(const Protocol& protocol, Seed seed);

}  // namespace blinksweep::model
