#pragma once

#include "blinksweep/design/design.hpp"
#include "blinksweep/design/fit_plan.hpp"
#include "sweepfile/mistakes.hpp"
#include "sweepfile/sweep_settings.hpp"

/// The two steps of resolve_fit(). The sweep file in a fit's file takes only the first.
namespace blinksweep::sweepfile {

design::FitPlan resolve_plan(const SweepSettings& settings, const SweepSettings::Fit& fit,
                             const design::Design& design, Mistakes& mistakes);

/// Refuses each target whose measure is certain to be undefined for every candidate at some point.
void refuse_undefined_targets(const SweepSettings::Fit& fit, const design::FitPlan& plan,
                              const design::Design& design, Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
