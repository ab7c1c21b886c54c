#include "blinksweep/model/protocol.hpp"

#include <algorithm>

namespace blinksweep::model {
namespace {

/// The share of the step [time, time + 1) that lies in [start, end).
double coverage(int time, double start, double end) {
  return std::max(0.0, std::min<double>(time + 1, end) - std::max<double>(time, start));
}

}  // namespace

Moment moment_of(const Parameters& parameters, std::int64_t step) {
  const std::int64_t since_start = step - parameters.preparation;
  if (since_start < 0) return {-1, static_cast<int>(since_start)};
  return {static_cast<int>(since_start / trial_length),
          static_cast<int>(since_start % trial_length)};
}

double transient_rate(const Parameters& parameters, Moment moment) {
  const double burst = coverage(moment.time, 0, parameters.cs.transient_duration);
  return burst * parameters.cs.transient_rate + (1 - burst) * parameters.cs.background_rate;
}

double sustained_rate(const Parameters& parameters, Moment moment) {
  return moment.in_stage() ? parameters.cs.sustained_rate : parameters.cs.background_rate;
}

double mossy_rate(const Parameters& parameters, int fibres, Moment moment) {
  const int transient = fibres / 2;
  return transient * transient_rate(parameters, moment) +
         (fibres - transient) * sustained_rate(parameters, moment);
}

double puff_coverage(const Parameters& parameters, int time) {
  const double half = parameters.us.duration / 2;
  return coverage(time, parameters.isi - half, parameters.isi + half);
}

double puff_rate(const Parameters& parameters, Moment moment) {
  if (moment.trial >= parameters.trials) return 0;
  return parameters.us.rate * puff_coverage(parameters, moment.time);
}

}  // namespace blinksweep::model
