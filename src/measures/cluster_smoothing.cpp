#include "measures/cluster_smoothing.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measures/cluster_smoothing.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace blinksweep::measures::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void smooth_lanes(GroupCounts counts, std::span<const float> taps, std::size_t interval,
                  std::span<ClusterGroup> scratch, std::span<ClusterGroup> rates) {
  constexpr hn::CappedTag<float, 16> floats;
  constexpr hn::RebindToSigned<decltype(floats)> ints;
  constexpr hn::Rebind<std::uint16_t, decltype(floats)> shorts;
  constexpr std::size_t lanes = hn::MaxLanes(floats);
  constexpr std::size_t parts = ClusterGroup().size() / lanes;

  const std::size_t radius = taps.size() - 1;
  std::fill_n(scratch.begin(), radius, ClusterGroup{});
  for (std::size_t step = 0; step < counts.steps; ++step) {
    for (std::size_t part = 0; part < parts; ++part) {
      const auto spikes = hn::LoadU(shorts, counts.first + step * counts.stride + part * lanes);
      hn::Store(hn::ConvertTo(floats, hn::PromoteTo(ints, spikes)), floats,
                &scratch[radius + step][part * lanes]);
    }
  }

  for (std::size_t sample = 0; sample < rates.size(); ++sample) {
    const std::size_t centre = radius + sample * interval;
    const auto at = [&](std::size_t step, std::size_t part)
                        HWY_ATTR { return hn::Load(floats, &scratch[step][part * lanes]); };
    std::array<hn::Vec<decltype(floats)>, parts> sums;
    for (std::size_t part = 0; part < parts; ++part)
      sums[part] = hn::Mul(hn::Set(floats, taps[0]), at(centre, part));
    for (std::size_t distance = 1; distance <= radius; ++distance) {
      HWY_UNROLL(4)
      for (std::size_t part = 0; part < parts; ++part) {
        const auto both = hn::Add(at(centre - distance, part), at(centre + distance, part));
        sums[part] = hn::Add(sums[part], hn::Mul(hn::Set(floats, taps[distance]), both));
      }
    }
    for (std::size_t part = 0; part < parts; ++part)
      hn::Store(sums[part], floats, &rates[sample][part * lanes]);
  }
}

}  // namespace blinksweep::measures::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blinksweep::measures {

HWY_EXPORT(smooth_lanes);

void smooth_group(GroupCounts counts, std::span<const float> taps, std::size_t interval,
                  std::span<ClusterGroup> scratch, std::span<ClusterGroup> rates) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(smooth_lanes);
  kernel(counts, taps, interval, scratch, rates);
}

}  // namespace blinksweep::measures
#endif
