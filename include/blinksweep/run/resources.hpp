#pragma once

#include <string>

#include "blinksweep/results/run_log.hpp"
#include "blinksweep/run/run.hpp"

namespace blinksweep::run {

/// What the ranks have to work with.
struct Resources {
  engine::ThreadChoice choice;  // of this rank
  double memory = 0;            // [bytes] of the rank that has least
  results::RunEntry entry;
};

/// All ranks call it together.
Resources survey_resources(const engine::MpiWorld& world, const RunRequest& request);

/// Tells the user on what the work will run: "`work` on 2 ranks with 1 thread each".
void announce(const RunRequest& request, const Resources& resources, const std::string& work);

}  // namespace blinksweep::run
