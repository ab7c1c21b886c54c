#pragma once

#include <cstddef>
#include <vector>

#include "blinksweep/run/job_plan.hpp"
#include "blinksweep/run/run.hpp"

namespace blinksweep::run {

/// The coordinator's plan for some tasks. It tells the user what sharing saves, or could save. The
/// request and the design must outlive it.
engine::Workload agenda_for(const RunRequest& request, const design::Design& design,
                            std::vector<std::size_t> tasks, const JobLimits& limits);

}  // namespace blinksweep::run
