#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "blinksweep/design/jobs.hpp"

namespace blinksweep::run {

/// An upper estimate of the memory of one job.
double job_bytes(const std::vector<model::Parameters>& points, int threads = 1);

double largest_task_bytes(const design::Design& design, int threads = 1);

/// What a rank needs besides, for a task's measurements and its record.
double record_bytes(const design::Design& design);

/// One core's seconds for each unit of a job's cost, from a moment of simulation on this machine.
double measure_pace(const design::Design& design, design::Job job);

struct Cost {
  std::size_t tasks = 0;
  std::size_t jobs = 0;
  double rank_bytes = 0;
  double core_seconds = 0;
  double saving = 1;  // the time without sharing, over that with it
  double disk_bytes = 0;
};

/// Of running some tasks so many times over, from the pace of a few jobs. The disk is left at 0.
/// If recordings are kept, the layers are simulated only `layer_times` over.
Cost cost_of(const design::Design& design, const std::vector<std::size_t>& tasks, double times,
             double memory, std::optional<double> layer_times = {});

}  // namespace blinksweep::run
