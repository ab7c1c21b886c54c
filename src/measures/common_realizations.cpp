#include "measures/common_realizations.hpp"

#include <algorithm>

#include "blinksweep/measures/jackknife.hpp"

namespace blinksweep::measures {

Realizations done_at_all(std::span<const PointSample* const> points) {
  Realizations common = points.front()->realizations();
  for (const PointSample* point : points) {
    std::erase_if(common, [&](std::size_t realization) {
      return !std::ranges::binary_search(point->realizations(), realization);
    });
  }
  return common;
}

CommonSampler::CommonSampler(const PointSample& point, const Realizations& common)
    : pool_(&point.pool()) {
  const Realizations& own = point.realizations();
  for (const std::size_t realization : common)
    places_.push_back(
        static_cast<std::size_t>(std::ranges::lower_bound(own, realization) - own.begin()));
}

std::span<const std::size_t> CommonSampler::in_pool(std::span<const std::size_t> sample) {
  drawn_.resize(sample.size());
  for (std::size_t i = 0; i < sample.size(); ++i) drawn_[i] = places_[sample[i]];
  return drawn_;
}

bool CommonSampler::is_unbounded(std::size_t row) {
  const auto denominator = measure_table()[row].interval.denominator;
  if (denominator == nullptr) return false;
  const Estimate below = Jackknife(size(), [&](std::span<const std::size_t> sample) {
                           return Series{denominator(pool_->sum(in_pool(sample)))};
                         }).smooth(0);
  return below.low <= 0 && below.high >= 0;
}

}  // namespace blinksweep::measures
