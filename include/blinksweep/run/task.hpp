#pragma once

#include <optional>

#include "blinksweep/design/design.hpp"
#include "blinksweep/engine/dispatch.hpp"
#include "blinksweep/measures/task_measures.hpp"

namespace blinksweep::run {

/// Simulates and measures one realization. Empty if it was told to give up.
std::optional<measures::Measurements> run_task(const model::Parameters& parameters,
                                               model::Seed seed, int threads,
                                               const engine::KeepGoing& keep_going);

/// The memory that a rank needs for the design's largest task, above MPI's own.
double rank_bytes(const design::Design& design);

/// One core's time for the whole design, from a second or so of simulation on this machine.
double estimate_core_seconds(const design::Design& design);

}  // namespace blinksweep::run
