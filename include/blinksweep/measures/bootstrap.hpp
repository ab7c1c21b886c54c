#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "blinksweep/measures/estimate.hpp"

namespace blinksweep::measures {

inline constexpr std::uint32_t default_resamples = 2000;

/// For statistics that jump, such as a rank or the place of a peak, which the jackknife cannot
/// follow. These are percentile intervals over `count` realizations, widened as Student's t widens
/// the normal interval. The same seed and count draw the same samples.
///
/// A resample that leaves a statistic undefined counts as lying beyond both ends, so enough of
/// them open the interval. There is none from one realization.
std::vector<Estimate> bootstrap(std::size_t count, std::uint64_t seed, const Statistics& statistics,
                                std::uint32_t resamples = default_resamples);

/// For a sample of realizations: the statistics of any sample of members.
using TwoWayStatistics = std::function<Statistics(std::span<const std::size_t>)>;

/// For the members of an ensemble, which share their realizations. Each resample draws members, and
/// one set of realizations for them all. There is no interval unless there are two of each.
std::vector<Estimate> two_way_bootstrap(std::size_t members, std::size_t realizations,
                                        std::uint64_t seed, const TwoWayStatistics& statistics);

}  // namespace blinksweep::measures
