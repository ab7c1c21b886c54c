#pragma once

#include "blinksweep/design/members.hpp"
#include "sweepfile/sweep_settings.hpp"

namespace blinksweep::sweepfile {

// The counts that --set can change too.
inline const model::ParameterInfo fit_members =
    count_setting("fit.members", 1, design::most_members);
inline const model::ParameterInfo fit_evaluations =
    count_setting("fit.evaluations", 1, design::most_evaluations);
inline const model::ParameterInfo fit_checks =
    count_setting("fit.check_realizations", 1, design::most_realizations);

/// What is wrong is left out, and goes to `mistakes`.
SweepSettings::Fit read_fit(const YamlNode::Entry& block, Mistakes& mistakes);

}  // namespace blinksweep::sweepfile
