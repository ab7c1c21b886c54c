#pragma once

#include <cstddef>
#include <string>

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/run/estimates.hpp"
#include "blinksweep/run/run.hpp"

namespace blinksweep::fit {

struct FitResult {
  FitState state;
  std::size_t tasks_run = 0;
  std::string stop_reason;  // if it is not finished
};

/// Throws InputError unless the sweep has a `fit` block.
Problem problem_of(const design::Sweep& sweep, const std::string& sweep_name);

/// What a fit takes if no search ends early, judged from one generation spread over the ranges.
run::Cost most_cost(const Problem& problem, double memory);

/// Starts or continues the fit in the request's file. All ranks call it together, and an error is
/// thrown on all. The result counts on the first rank only.
FitResult run_fit(const engine::MpiWorld& world, const run::RunRequest& request);

}  // namespace blinksweep::fit
