#pragma once

#include <cstdint>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

// A step is 1 ms, so a time in ms is also a count of steps.
inline constexpr double steps_per_second = 1000;
inline constexpr int stage_length = 1000;  // [ms] the trial stage, with the tone and the puff
inline constexpr int trial_length = 2000;  // [ms] the stage, then the break
inline constexpr int rest_length = 500;  // [ms] before a tone, which is the second half of a break

/// Where a step lies in the experiment. The preparation is trial -1, and has negative times.
struct Moment {
  int trial = 0;  // from 0
  int time = 0;   // [ms] from the trial's start to the step's start

  [[nodiscard]] bool in_stage() const { return trial >= 0 && time < stage_length; }
  [[nodiscard]] bool at_rest() const {
    return time >= (trial < 0 ? 0 : trial_length) - rest_length;
  }
  [[nodiscard]] bool ends_trial() const { return trial >= 0 && time == trial_length - 1; }
};

/// The steps from the start of the run to the end of this many trials.
inline std::int64_t steps_through(const Parameters& parameters, int trials) {
  return parameters.preparation + std::int64_t{trials} * trial_length;
}

inline Moment moment_of(const Parameters& parameters, std::int64_t step) {
  const std::int64_t since_start = step - parameters.preparation;
  if (since_start < 0) return {-1, static_cast<int>(since_start)};
  return {static_cast<int>(since_start / trial_length),
          static_cast<int>(since_start % trial_length)};
}

}  // namespace blinksweep::model
