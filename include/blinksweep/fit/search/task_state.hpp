#pragma once

#include <cstddef>
#include <span>

#include "blinksweep/design/fit_plan.hpp"
#include "blinksweep/measures/measure.hpp"
#include "blinksweep/measures/pool.hpp"

/// What a fit keeps of a task: the pool of each phase, if any target names one, and the point's.
namespace blinksweep::fit {

/// With the phases, for a worker does not know the targets.
measures::Series whole_state(const model::Parameters& point,
                             const measures::Measurements& measurements);
measures::Series kept_state(const design::FitPlan& plan, const model::Parameters& point,
                            const measures::Series& whole);
std::size_t kept_state_size(const design::FitPlan& plan, const model::Parameters& point);

/// These kept states, over the trials that the target's measure is taken from.
measures::Pool pool_of(const design::FitPlan& plan, const design::Target& target,
                       const model::Parameters& point,
                       std::span<const measures::Series* const> states);

}  // namespace blinksweep::fit
