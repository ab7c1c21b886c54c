#pragma once

#include <vector>

#include "blinksweep/design/jobs.hpp"

namespace blinksweep::run {

/// An upper estimate of the memory of one job.
double job_bytes(const std::vector<model::Parameters>& points);

/// The memory that a rank needs for the design's largest task alone, above MPI's own.
double rank_bytes(const design::Design& design);
/// The same for the largest of some jobs.
double rank_bytes(const design::Design& design, const design::Jobs& jobs);

/// One core's seconds for each unit of a job's cost, from a moment of simulation on this machine.
double measure_pace(const design::Design& design, const design::Sharing& sharing, design::Job job);

/// One core's time for the jobs, from the pace of a few of them.
double estimate_core_seconds(const design::Design& design, const design::Jobs& jobs);

}  // namespace blinksweep::run
