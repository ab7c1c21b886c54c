#pragma once

#include "blinksweep/measures/statistics.hpp"
#include "blinksweep/model/parameters.hpp"

namespace blinksweep::measures {

/// The conditioned response, from a nucleus rate by bin that is already averaged over realizations.
struct Response {
  double timing = undefined;  // T_d, Eq. 36
  double strength = 0;        // S [Hz]
  double efficiency = 0;      // L_e, Eq. 37 [Hz]
};

Response response_of(const Series& nucleus_rate, const Series& puff);

/// How many of the last paired trials T_d*, S* and L_e* average over.
int late_trial_count(const model::Parameters& parameters);

}  // namespace blinksweep::measures
