#include "blinksweep/measures/smoothing.hpp"

#include <algorithm>
#include <numbers>
#include <vector>

#include "blinksweep/model/stimuli.hpp"

namespace blinksweep::measures {

GaussianKernel::GaussianKernel(double width) {
  const auto radius = static_cast<int>(std::ceil(5 * width));
  for (int distance = 0; distance <= radius; ++distance) {
    const double scaled = distance / width;
    weights_.push_back(std::exp(-scaled * scaled / 2) / (std::sqrt(2 * std::numbers::pi) * width));
  }
}

Series GaussianKernel::smooth(std::span<const double> values) const {
  const auto length = static_cast<int>(values.size());
  Series smoothed(values.size());
  for (int time = 0; time < length; ++time) {
    for (int from = std::max(0, time - radius()); from < std::min(length, time + radius() + 1);
         ++from) {
      smoothed[static_cast<std::size_t>(time)] +=
          at(time - from) * values[static_cast<std::size_t>(from)];
    }
  }
  return smoothed;
}

Series bin_means(std::span<const double> values, int width) {
  const auto run = static_cast<std::size_t>(width);
  Series means(values.size() / run);
  for (std::size_t i = 0; i < means.size() * run; ++i) means[i / run] += values[i];
  for (double& mean : means) mean /= width;
  return means;
}

Series puff_by_bin(const model::Phase& phase, int length) {
  const std::vector<double> intervals = phase.intervals();
  const int trials = std::max(phase.trials.count, 1);
  const auto turns = static_cast<int>(intervals.size());
  Series coverage(static_cast<std::size_t>(length));
  for (int turn = 0; turn < turns; ++turn) {
    const int puffs = (trials - turn + turns - 1) / turns;
    const double share = phase.values.isi_order == model::IsiOrder::random
                             ? 1.0 / turns
                             : static_cast<double>(puffs) / trials;
    for (int time = 0; time < length; ++time) {
      coverage.begin()[time] +=
          share * model::puff_coverage(intervals.begin()[turn], phase.values.us.duration, time);
    }
  }
  return bin_means(coverage, phase.values.measure.bin_width);
}

std::size_t stage_bins(const model::Parameters& parameters) {
  return static_cast<std::size_t>(model::stage_length / parameters.measure.bin_width);
}

}  // namespace blinksweep::measures
