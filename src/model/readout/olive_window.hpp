#pragma once

#include <cstdint>
#include <deque>

#include "blinksweep/model/readout/ltd_window.hpp"

namespace blinksweep::model {

/// The LTD window W around one olive's recent spikes.
class OliveWindow {
 public:
  explicit OliveWindow(const Plasticity& plasticity)
      : shape_(plasticity), lags_(depressing_lags(plasticity)) {}

  /// Call once for each step. Returns the sum of W over the olive's earlier spikes, for a fibre
  /// that fires now. That is 0 if the olive fires too, for its new spike then acts alone.
  double advance(std::int64_t step, bool olive_fired) {
    return olive_fired || !spikes_.empty() ? advance_spikes(step, olive_fired) : 0;
  }

  /// W, or 0 where it is negative, for an olive spike `lag` steps after the fibre's.
  [[nodiscard]] double at(std::int64_t lag) const;
  [[nodiscard]] int longest_lag() const { return lags_.last; }

 private:
  double advance_spikes(std::int64_t step, bool olive_fired);

  Plasticity shape_;
  LagRange lags_;
  std::deque<std::int64_t> spikes_;  // those that the window still reaches
};

}  // namespace blinksweep::model
