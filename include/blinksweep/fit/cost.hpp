#pragma once

#include "blinksweep/fit/search/fit_state.hpp"
#include "blinksweep/run/estimates.hpp"

namespace blinksweep::fit {

/// What a fit takes if no search ends early, judged from one generation spread over the ranges.
run::Cost most_cost(const Problem& problem, double memory);

}  // namespace blinksweep::fit
