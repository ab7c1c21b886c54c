#include "blinksweep/model/poisson_schedule.hpp"

#include <algorithm>

#include "blinksweep/support/lookup.hpp"

namespace blinksweep::model {

PoissonSchedule::PoissonSchedule(double sources, const std::function<double(Moment)>& rate) {
  std::vector<double> means;
  for (int time = -1; time < trial_length; ++time) {
    const double mean = sources * rate({time < 0 ? -1 : 0, time}) / steps_per_second;
    const auto index = index_of(means, mean);
    if (index == means.size()) {
      means.push_back(mean);
      tables_.emplace_back(mean);
    }
    table_at_.push_back(static_cast<std::uint16_t>(index));
  }
}

std::uint32_t PoissonSchedule::largest() const {
  std::uint32_t largest = 0;
  for (const PoissonTable& table : tables_) largest = std::max(largest, table.largest());
  return largest;
}

}  // namespace blinksweep::model
