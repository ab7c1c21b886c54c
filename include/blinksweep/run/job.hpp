#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "blinksweep/design/jobs.hpp"
#include "blinksweep/engine/dispatch.hpp"
#include "blinksweep/measures/measure.hpp"
#include "blinksweep/run/recording_cache.hpp"

namespace blinksweep::run {

struct TaskEnd {
  std::size_t index = 0;                // in its job
  measures::Measurements measurements;  // unless it failed
  std::string failure;
  double seconds = 0;  // its share of the job's time
};

/// Simulates and measures one realization of points that share a granular layer, and hands each
/// over as it ends. A draft uses the cache's recording, or offers it its own. False if it was told
/// to give up.
bool run_job(const std::vector<model::Parameters>& points, model::Seed seed, int threads,
             const engine::KeepGoing& keep_going, const std::function<void(const TaskEnd&)>& on_end,
             RecordingCache& recordings);

std::vector<model::Parameters> points_of(const design::Design& design, design::Job job);

}  // namespace blinksweep::run
