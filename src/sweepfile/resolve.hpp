#pragma once

#include "blinksweep/design/design.hpp"
#include "blinksweep/design/fit_plan.hpp"
#include "sweepfile/sweep_settings.hpp"

/// From settings to every value that will be simulated, checked as a whole.
namespace blinksweep::sweepfile {

design::Design resolve_design(const SweepSettings& settings, Mistakes& mistakes);

/// A fit's points are complete only with a candidate, so they are checked here.
design::FitPlan resolve_fit(const SweepSettings& settings, const SweepSettings::Fit& fit,
                            const design::Design& design, Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
