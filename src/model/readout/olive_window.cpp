#include "model/readout/olive_window.hpp"

#include <algorithm>

namespace blinksweep::model {

double OliveWindow::at(std::int64_t lag) const {
  return std::max(0.0, ltd_window(shape_, static_cast<double>(lag)));
}

std::vector<float> OliveWindow::by_lag(double factor) const {
  std::vector<float> values;
  for (int lag = 0; lag <= lags_.last; ++lag)
    values.push_back(static_cast<float>(factor * at(lag)));
  return values;
}

double OliveWindow::advance_spikes(std::int64_t step, bool olive_fired) {
  while (!spikes_.empty() && spikes_.front() - step < lags_.first) spikes_.pop_front();
  double sum = 0;
  for (const std::int64_t spike : spikes_) sum += at(spike - step);
  if (olive_fired) spikes_.push_back(step);
  return sum;
}

}  // namespace blinksweep::model
