#include "blinksweep/measures/pair_sampler.hpp"

#include <memory>
#include <span>

#include "measures/common_realizations.hpp"

namespace blinksweep::measures {

SampledPair sample_pair(const Points& points, const MeasurePair& pair) {
  struct Shared {
    std::vector<CommonSampler> samplers;
    Series scratch;
  };
  const auto shared = std::make_shared<Shared>();
  const std::size_t x = row_named(measure_table(), pair.x);
  const std::size_t y = row_named(measure_table(), pair.y);
  const std::size_t rate = row_named(measure_table(), "gr_rate_trial");
  const Realizations common = done_at_all(points);

  SampledPair sampled{{common.size()}};
  for (const PointSample* point : points) {
    CommonSampler& sampler = shared->samplers.emplace_back(*point, common);
    sampled.unbounded.push_back(sampler.is_unbounded(x) || sampler.is_unbounded(y));
  }
  const auto value = [shared](std::size_t point, std::span<const std::size_t> sample,
                              std::size_t row) {
    CommonSampler& sampler = shared->samplers[point];
    return sampler.pool().value(sampler.in_pool(sample), row, shared->scratch);
  };
  sampled.data.values = [=](std::size_t point, std::span<const std::size_t> sample) {
    return PairValues{value(point, sample, x), value(point, sample, y), value(point, sample, rate)};
  };
  sampled.data.y = [=](std::size_t point, std::span<const std::size_t> sample) {
    return value(point, sample, y);
  };
  return sampled;
}

}  // namespace blinksweep::measures
