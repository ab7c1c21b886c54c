#pragma once

#include <optional>

#include "blinksweep/measures/task_measures.hpp"
#include "blinksweep/study/design.hpp"
#include "blinksweep/sweep/dispatch.hpp"

namespace blinksweep::study {

/// Simulates and measures one realization. Empty if it was told to give up.
std::optional<measures::Measurements> run_task(const model::Parameters& parameters,
                                               model::Seed seed, int threads,
                                               const sweep::KeepGoing& keep_going);

/// The memory that a rank needs for the design's largest task, above MPI's own.
double rank_bytes(const Design& design);

/// One core's time for the whole design, from a second or so of simulation on this machine.
double estimate_core_seconds(const Design& design);

}  // namespace blinksweep::study
