#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "blinksweep/measures/statistics.hpp"

namespace blinksweep::measures {

/// A value and its 95% interval.
struct Estimate {
  double value = undefined;
  double low = undefined;
  double high = undefined;
};

/// Several statistics of a sample of realizations, given by their indices.
using Statistics = std::function<Series(std::span<const std::size_t>)>;

inline constexpr std::uint32_t default_resamples = 2000;

/// Percentile intervals over `count` realizations. The same seed and count draw the same samples.
/// There is no interval from one realization, or where most samples leave a statistic undefined.
std::vector<Estimate> bootstrap(std::size_t count, std::uint64_t seed, const Statistics& statistics,
                                std::uint32_t resamples = default_resamples);

}  // namespace blinksweep::measures
