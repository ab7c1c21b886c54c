#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "blinksweep/model/readout/ltd_window.hpp"

namespace blinksweep::model {

/// The LTD window W around one olive's recent spikes.
class OliveWindow {
 public:
  explicit OliveWindow(const Plasticity& plasticity)
      : shape_(plasticity), lags_(depressing_lags(plasticity)) {}

  /// Call once for each step. Returns the sum of W over the olive's earlier spikes, for a fibre
  /// that fires now.
  double advance(std::int64_t step, bool olive_fired) {
    return olive_fired || !spikes_.empty() ? advance_spikes(step, olive_fired) : 0;
  }

  /// W, or 0 where it is negative, for an olive spike `lag` steps after the fibre's.
  [[nodiscard]] double at(std::int64_t lag) const;
  /// `factor` times that, for the lags 0, 1, 2 ... as far as it reaches.
  [[nodiscard]] std::vector<float> by_lag(double factor) const;

 private:
  double advance_spikes(std::int64_t step, bool olive_fired);

  Plasticity shape_;
  LagRange lags_;
  std::deque<std::int64_t> spikes_;  // those that the window still reaches
};

}  // namespace blinksweep::model
