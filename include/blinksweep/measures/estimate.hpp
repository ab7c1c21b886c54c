#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <span>

#include "blinksweep/measures/statistics.hpp"

namespace blinksweep::measures {

/// A value and its 95% interval. An open end is infinite. Both are undefined if there is none.
struct Estimate {
  double value = undefined;
  double low = undefined;
  double high = undefined;
};

/// The chance that an interval may miss, on each side.
inline constexpr double interval_tail = 0.025;

/// Intervals from fewer realizations are not known to hold their level.
inline constexpr std::size_t fewest_for_intervals = 4;

/// The values that something can take.
struct Bounds {
  double lowest = -HUGE_VAL;
  double highest = HUGE_VAL;

  /// With the interval cut to them.
  [[nodiscard]] Estimate limit(const Estimate& estimate) const;
};

inline constexpr Bounds non_negative{0, HUGE_VAL};
inline constexpr Bounds share_bounds{0, 1};
inline constexpr Bounds correlation_bounds{-1, 1};

/// Several statistics of a sample of realizations, given by their indices.
using Statistics = std::function<Series(std::span<const std::size_t>)>;

/// How many standard errors an interval reaches to each side, if they come from `count` values.
double student_t(std::size_t count);

/// The share of `count` realizations in which something happened, with Clopper and Pearson's
/// interval.
Estimate estimate_share(std::size_t happened, std::size_t count);

/// The first trial by which something has happened in half of the realizations, from the trial of
/// each. That is infinite if it did not happen by `last_trial`, and so is an upper end beyond it.
Estimate estimate_median_trial(Series trials, int last_trial);

/// Of a mean of shares. One of 0 or 1 in every realization has no spread, but others might have
/// differed.
Estimate mean_share(const Estimate& mean, std::size_t count);

}  // namespace blinksweep::measures
