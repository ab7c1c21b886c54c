#include "cli/summary_design.hpp"

#include <fmt/format.h>

#include "blinksweep/measures/response.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/console.hpp"

namespace blinksweep::cli {

design::Design summary_design(const results::ResultsFile& file, const Arguments& arguments) {
  design::Design design = sweepfile::with_summary_overrides(file.design(), arguments.overrides());
  for (std::size_t point = 0; arguments.has("set") && point < design.points(); ++point) {
    const model::Parameters parameters = design.parameters(point);
    const int taken = measures::late_trial_count(parameters);
    if (taken == parameters.measure.late_trials) continue;
    warn(fmt::format("measure.late_trials takes at most half of the paired trials: {} of {} at {}",
                     taken, parameters.trials, design.point_label(point)));
    break;
  }
  return design;
}

}  // namespace blinksweep::cli
