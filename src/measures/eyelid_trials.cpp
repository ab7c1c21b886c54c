#include "blinksweep/measures/eyelid_trials.hpp"

#include <algorithm>
#include <cmath>

namespace blinksweep::measures {

EyelidTrials::EyelidTrials(const Measurements& measurements, const model::MeasureSettings& settings)
    : closures_(measurements.at("eyelid")),
      puff_given_(measurements.at("us_given")),
      puff_times_(measurements.at("us_time")),
      threshold_(settings.cr_threshold) {}

std::span<const float> EyelidTrials::trace(int trial) const {
  return closures_.subspan(static_cast<std::size_t>(trial) * eyelid_samples, eyelid_samples);
}

bool EyelidTrials::responds(int trial) const {
  // A sample holds only the spikes before its own time, so one at the puff's time counts.
  const auto samples = static_cast<std::size_t>(puff_times_.begin()[trial] / eyelid_interval);
  return std::ranges::any_of(trace(trial).first(samples),
                             [&](double closure) { return closure > threshold_; });
}

double EyelidTrials::amplitude(model::TrialRange trials) const {
  double sum = 0;
  for (int trial = trials.first; trial < trials.end(); ++trial) {
    const double place = double{puff_times_.begin()[trial]} / eyelid_interval;
    const auto at = [&](double sample) {
      return sample < 1 ? 0.0 : double{trace(trial)[static_cast<std::size_t>(sample) - 1]};
    };
    sum += std::lerp(at(std::floor(place)), at(std::ceil(place)), place - std::floor(place));
  }
  return ratio(sum, trials.count);
}

Series EyelidTrials::mean_trace(model::TrialRange trials) const {
  Series mean;
  for (int trial = trials.first; trial < trials.end(); ++trial) add_to(mean, trace(trial));
  for (double& closure : mean) closure /= trials.count;
  return mean;
}

Series EyelidTrials::summed_probes(model::TrialRange trials) const {
  Series sum(eyelid_samples);
  for (int trial = trials.first; trial < trials.end(); ++trial) {
    if (puff_given_.begin()[trial] == 0) add_to(sum, trace(trial));
  }
  return sum;
}

double peak_time_of(const Series& trace) {
  const auto first = std::ranges::max_element(trace);
  if (first == trace.end() || *first <= 0) return undefined;
  // A fully closed eyelid has a flat top.
  const auto end = std::find_if(first, trace.end(), [&](double value) { return value < *first; });
  return static_cast<double>((first - trace.begin()) + (end - trace.begin()) + 1) / 2 *
         eyelid_interval;
}

}  // namespace blinksweep::measures
