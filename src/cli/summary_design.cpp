#include "cli/summary_design.hpp"

#include <fmt/format.h>

#include <string>

#include "blinksweep/design/misrounding.hpp"
#include "blinksweep/measures/response.hpp"
#include "blinksweep/support/errors.hpp"
#include "blinksweep/sweepfile/sweep_file.hpp"
#include "cli/console.hpp"

namespace blinksweep::cli {

design::Design summary_design(const results::ResultsFile& file, const Arguments& arguments) {
  design::Design design = sweepfile::with_summary_overrides(file.design(), arguments.overrides());
  design.set_samples(sweepfile::read_samples(file.header().sources));
  if (const std::string text = design::misrounding_warning(file.design()); !text.empty())
    warn(text);
  const bool sets_late =
      sweepfile::overrides_parameter(arguments.overrides(), "measure.late_trials");
  for (std::size_t point = 0; sets_late && point < design.points(); ++point) {
    const model::Protocol protocol(design.parameters(point));
    const model::Phase& paired = protocol.last_paired();
    const int taken = measures::late_trials(paired).count;
    if (taken == paired.values.measure.late_trials) continue;
    warn(fmt::format("measure.late_trials takes at most half of the paired trials: {} of {} at {}",
                     taken, paired.trials.count, design.point_label(point)));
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
