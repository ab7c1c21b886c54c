#include "blinksweep/measures/never_defined.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "blinksweep/measures/measure_table.hpp"
#include "blinksweep/measures/smoothing.hpp"
#include "blinksweep/measures/statistics.hpp"
#include "blinksweep/model/trial_reuse.hpp"
#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::measures {
namespace {

std::string why_no_timing(const model::Phase& phase) {
  Series puff = puff_by_bin(phase);
  // What a cycle covers can change with every further trial.
  if (!phase.values.isi_cycle.empty() || standardise(puff)) return "";
  return "the puff covers every bin alike, so nothing can correlate with it; shorten us.duration "
         "or measure.bin_width";
}

std::string why_no_criterion(const model::Phase& phase) {
  const int responses = phase.values.measure.criterion_responses;
  if (phase.trials.count >= responses) return "";
  return fmt::format(
      "the criterion takes {} responses, and that phase has {}; give it more, or lower "
      "measure.criterion_responses",
      responses, counted(phase.trials.count, "trial"));
}

std::string why_never_of_eyelid(const std::string& measure, const model::Phase& phase) {
  if (!model::has_eyelid(phase.values))
    return "there is no eyelid; make eyelid.gain more than 0, or use the preset mouse";
  if (measure == "trials_to_cr_criterion") return why_no_criterion(phase);
  if (measure == "probe_peak_time" && !phase.has_probes())
    return "it needs paired trials with probes among them; make us.probe_every 2 or more";
  return "";
}

std::string why_never_in_phase(const std::string& measure, const model::Phase& phase) {
  if (phase.trials.count == 0) return "that phase has no trials; give it some";
  if (needs_eyelid(measure)) return why_never_of_eyelid(measure, phase);
  if (measure == "timing") return why_no_timing(phase);
  return measure == "trials_to_criterion" ? why_no_criterion(phase) : "";
}

std::string why_no_time_contrast(const model::Parameters& values) {
  if (values.ring.clusters == 1) return "one cluster makes no pattern; raise ring.clusters";
  const int widest_lag = model::stage_length - values.measure.bin_width;
  if (values.measure.contrast_lag <= widest_lag) return "";
  return fmt::format("no two bins lie measure.contrast_lag apart; lower it to {} or less",
                     widest_lag);
}

std::string why_never_at_point(const std::string& measure, const model::Protocol& protocol) {
  const model::Phase& paired = protocol.last_paired();
  if (needs_eyelid(measure)) return why_never_of_eyelid(measure, paired);
  if ((measure == "extinguished_cn_rate" || measure == "residual_response") &&
      &protocol.phase_of(protocol.trials()) == &paired) {
    return "no trials without the puff follow the paired ones; set extinction_trials, or end the "
           "protocol with a phase that has 'us.rate: 0'";
  }
  if (measure == "efficiency_change" && paired.trials.count < 2)
    return "it compares the late paired trials with earlier ones; give it 2 paired trials or more";
  const bool compares_trials =
      measure == "reproducibility" || measure == "time_contrast" || measure == "pattern_variety";
  if (compares_trials && protocol.trials() < 2)
    return "it compares successive trials; give it 2 trials or more";
  if (compares_trials && model::simulated_trials(protocol) < 2)
    return "it compares the trials that a draft simulates; make draft.trials 2 or more";
  if (measure == "gr_ripple" && protocol.start().cs.duration < 3 * fixed_bin_width) {
    return fmt::format("it needs two bins of the tone after the first; make cs.duration {} or more",
                       3 * fixed_bin_width);
  }
  if (measure == "time_contrast") return why_no_time_contrast(protocol.start());
  if (measure == "timing") return why_no_timing(paired);
  const auto excites_olive = [](const model::Phase& phase) {
    return (phase.has_puff() || phase.values.us.background_rate > 0) &&
           phase.values.us_io.weight > 0;
  };
  if (measure == "learning_progress" && std::ranges::none_of(protocol.phases(), excites_olive)) {
    return "it divides by the olive's excitation, and no puff reaches the olive; make us.rate, "
           "us.probability and us_io.weight more than 0";
  }
  return "";
}

}  // namespace

std::string why_never_defined(const std::string& measure, const std::string& phase,
                              const model::Protocol& protocol) {
  if (phase.empty()) return why_never_at_point(measure, protocol);
  return why_never_in_phase(measure, protocol.phases().at(protocol.number_named(phase)));
}

bool decides_what_is_defined(const model::ParameterInfo& parameter) {
  static const std::vector<std::string> names = split(
      "trials extinction_trials isi us.rate us.duration us.probability us_io.weight ring.clusters "
      "measure.contrast_lag measure.criterion_responses draft.trials cs.duration "
      "eyelid.gain us.probe_every us.background_rate",
      ' ');
  return contains(names, parameter.name);
}

}  // namespace blinksweep::measures
