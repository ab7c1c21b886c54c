#include "blinksweep/measures/response.hpp"

#include <algorithm>

namespace blinksweep::measures {

Response response_of(const Series& nucleus_rate, const Series& puff) {
  Series shape = nucleus_rate;
  if (!standardise(shape)) return {};
  const double timing = pearson(nucleus_rate, puff);
  const double strength = modulation(nucleus_rate);
  return {timing, strength, timing * strength};
}

int late_trial_count(const model::Parameters& parameters) {
  return std::clamp(parameters.trials / 2, 1, parameters.measure.late_trials);
}

}  // namespace blinksweep::measures
