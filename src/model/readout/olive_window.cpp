#include "model/readout/olive_window.hpp"

#include <algorithm>

namespace blinksweep::model {

double OliveWindow::at(std::int64_t lag) const {
  return std::max(0.0, ltd_window(shape_, static_cast<double>(lag)));
}

double OliveWindow::advance_spikes(std::int64_t step, bool olive_fired) {
  while (!spikes_.empty() && spikes_.front() - step < lags_.first) spikes_.pop_front();
  if (olive_fired) {
    spikes_.push_back(step);
    return 0;
  }
  double sum = 0;
  for (const std::int64_t spike : spikes_) sum += at(spike - step);
  return sum;
}

}  // namespace blinksweep::model
