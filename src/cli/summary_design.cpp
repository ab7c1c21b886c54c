#include "cli/summary_design.hpp"

#include <fmt/format.h>

#include "blinksweep/measures/response.hpp"
#include "blinksweep/support/errors.hpp"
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

void refuse_for_a_fit(const Arguments& arguments, std::initializer_list<const char*> flags) {
  for (const char* flag : flags) {
    if (!arguments.has(flag)) continue;
    throw InputError(fmt::format(
        "--{} needs a sweep's results, and {} holds a fit; save its answer with 'fit --write', and "
        "run that",
        flag, arguments.operands[0]));
  }
}

}  // namespace blinksweep::cli
