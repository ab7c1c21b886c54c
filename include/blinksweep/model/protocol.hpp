#pragma once

#include <cstdint>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

// A step is 1 ms, so a time in ms is also a count of steps.
inline constexpr double steps_per_second = 1000;
inline constexpr int stage_length = 1000;  // [ms] the trial stage, while the tone sounds
inline constexpr int trial_length = 2000;  // [ms] the stage, then the break

/// Where a step lies in the experiment. The preparation is trial -1, and has negative times.
struct Moment {
  int trial = 0;  // from 0
  int time = 0;   // [ms] from the trial's start to the step's start

  [[nodiscard]] bool in_stage() const { return trial >= 0 && time < stage_length; }
  [[nodiscard]] bool ends_trial() const { return trial >= 0 && time == trial_length - 1; }
};

inline int all_trials(const Parameters& parameters) {
  return parameters.trials + parameters.extinction_trials;
}

/// The steps from the start of the run to the end of this many trials.
inline std::int64_t steps_through(const Parameters& parameters, int trials) {
  return parameters.preparation + std::int64_t{trials} * trial_length;
}

inline std::int64_t total_steps(const Parameters& parameters) {
  return steps_through(parameters, all_trials(parameters));
}

Moment moment_of(const Parameters& parameters, std::int64_t step);

// Mean rates of one fibre over one step [Hz].
double transient_rate(const Parameters& parameters, Moment moment);
double sustained_rate(const Parameters& parameters, Moment moment);
double puff_rate(const Parameters& parameters, Moment moment);

/// The summed rate of a cell's mossy fibres: half are transient, and the rest sustained [Hz].
double mossy_rate(const Parameters& parameters, int fibres, Moment moment);

/// The share of the step starting at `time` that the puff covers in a paired trial.
double puff_coverage(const Parameters& parameters, int time);

}  // namespace blinksweep::model
