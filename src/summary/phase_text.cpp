#include "summary/phase_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <vector>

#include "blinksweep/support/table.hpp"

namespace blinksweep::summary {
namespace {

struct PhaseColumn {
  const char* measure;
  const char* heading;
  bool with_interval = false;
};

/// Of the points with an eyelid, or of those without. Empty if there are none.
std::string phase_table(const Summary& summary, bool of_eyelids,
                        const std::vector<PhaseColumn>& columns, const char* definition) {
  TextTable table{{"point", "phase", "trials"}};
  for (const PhaseColumn& column : columns) table[0].emplace_back(column.heading);
  for (std::size_t point = 0; point < summary.points.size(); ++point) {
    if (summary.points[point].has_eyelid != of_eyelids) continue;
    for (const measures::PhaseEstimates& phase : summary.points[point].phases) {
      table.push_back({std::to_string(point), phase.name, std::to_string(phase.trials.count)});
      for (const PhaseColumn& column : columns) {
        measures::Estimate estimate = measures::estimate_named(phase.estimates, column.measure);
        if (!column.with_interval) estimate = {estimate.value};
        table.back().push_back(with_interval(estimate, 3, column.measure));
      }
    }
  }
  return table.size() == 1 ? "" : fmt::format("{}{}\n\n", aligned(table), definition);
}

}  // namespace

std::string phase_text(const Summary& summary) {
  std::string text =
      phase_table(summary, true,
                  {{"cr_share", "share with a CR", true},
                   {"trials_to_cr_criterion", "trials to CR criterion", true},
                   {"cr_amplitude", "CR amplitude", true},
                   {"eyelid_peak_time", "peak (ms)"},
                   {"probe_peak_time", "peak on probes (ms)"}},
                  "a CR is the eyelid passing measure.cr_threshold before the puff's time");
  const auto has_several = [](const PointSummary& point) { return point.phases.size() > 1; };
  if (summary.header.design.base.protocol.empty() &&
      std::ranges::none_of(summary.points, has_several))
    return text;
  return text + phase_table(summary, false,
                            {{"response_share", "share with a response", true},
                             {"trials_to_criterion", "trials to criterion", true},
                             {"onset_latency", "onset (ms)"},
                             {"peak_time", "peak (ms)"},
                             {"response_width", "width (ms)"},
                             {"timing", "T_d*"},
                             {"strength", "S* (Hz)"},
                             {"efficiency", "L_e* (Hz)"}},
                            "a response is measure.response_spikes spikes of the nucleus anywhere "
                            "in the stage, even after the puff");
}

}  // namespace blinksweep::summary
