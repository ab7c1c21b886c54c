#pragma once

#include <cstddef>
#include <vector>

#include "blinksweep/design/jobs.hpp"

namespace blinksweep::run {

struct JobLimits {
  bool sharing = true;
  std::size_t ranks = 1;
  double memory = 0;  // [bytes] of the rank that has least
};

/// Puts tasks into jobs. Sharing is cut back where a job would take half of the memory, where a
/// stop would lose minutes of work that single tasks would have kept, and where ranks would stand
/// idle.
design::Jobs plan_jobs(const design::Design& design, const design::Sharing& sharing,
                       std::vector<std::size_t> tasks, const JobLimits& limits);

}  // namespace blinksweep::run
