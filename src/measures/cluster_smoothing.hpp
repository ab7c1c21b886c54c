#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace blinksweep::measures {

/// Clusters are handled side by side, so that the compiler can vectorise across them.
struct alignas(64) ClusterGroup : std::array<float, 32> {};

/// A group's counts in successive steps, `stride` apart.
struct GroupCounts {
  const std::uint16_t* first;
  std::size_t stride;
  std::size_t steps;
};

/// Smooths the counts with `taps` to each side, at every `interval`-th step from the first. There
/// is silence before them. `scratch` has room for the steps and the taps.
void smooth_group(GroupCounts counts, std::span<const float> taps, std::size_t interval,
                  std::span<ClusterGroup> scratch, std::span<ClusterGroup> rates);

}  // namespace blinksweep::measures
