#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "blinksweep/model/moment.hpp"
#include "blinksweep/model/parameters.hpp"

namespace blinksweep::model {

/// Follows the nucleus, and is open when each tone begins:
///   tau dx/dt = gain (rate of the nucleus - its rate at rest before the tone) - x.
class Eyelid {
 public:
  explicit Eyelid(const Parameters& values)
      : gain_(values.eyelid.gain), decay_(std::exp(-1 / values.eyelid.tau)) {}

  /// Call once for each step. Returns the closure at its end: x, kept from 0 to 1.
  double advance(Moment moment, bool nucleus_fired) {
    const double rate = nucleus_fired ? steps_per_second : 0;
    if (moment.time == 0) {
      resting_rate_ =
          std::exchange(summed_rate_, 0) / std::max(1, std::exchange(steps_at_rest_, 0));
      unbounded_ = 0;
    } else if (moment.at_rest()) {
      summed_rate_ += rate;
      ++steps_at_rest_;
    }
    if (moment.trial < 0) return 0;
    unbounded_ = decay_ * unbounded_ + (1 - decay_) * gain_ * (rate - resting_rate_);
    return std::clamp(unbounded_, 0.0, 1.0);
  }

 private:
  double gain_;  // [1/Hz]
  double decay_;
  double resting_rate_ = 0;  // [Hz] before the last tone
  double summed_rate_ = 0;   // [Hz] over the steps at rest since then
  int steps_at_rest_ = 0;
  double unbounded_ = 0;  // x
};

}  // namespace blinksweep::model
