#include "blinksweep/model/readout/ltd_window.hpp"

#include <algorithm>
#include <cmath>

namespace blinksweep::model {

double ltd_window(const Plasticity& plasticity, double lag) {
  const double distance = (lag - plasticity.window_peak) / plasticity.window_width;
  return plasticity.window_offset + plasticity.window_height * std::exp(-distance * distance);
}

LagRange depressing_lags(const Plasticity& plasticity) {
  const double ratio = plasticity.window_height / -plasticity.window_offset;
  if (ratio <= 1) return {};
  const double half_width = plasticity.window_width * std::sqrt(std::log(ratio));
  return {static_cast<int>(std::floor(plasticity.window_peak - half_width)) + 1,
          static_cast<int>(std::ceil(plasticity.window_peak + half_width)) - 1};
}

std::size_t window_history(const Plasticity& plasticity) {
  return static_cast<std::size_t>(std::max(0, depressing_lags(plasticity).last));
}

}  // namespace blinksweep::model
