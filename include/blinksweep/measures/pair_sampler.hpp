#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/measures/pair_correlation.hpp"
#include "blinksweep/measures/point_statistics.hpp"

namespace blinksweep::measures {

/// Two measures of a point.
struct MeasurePair {
  std::string x = "variety_angle";
  std::string y = "efficiency";

  bool operator==(const MeasurePair&) const = default;
};

struct SampledPair {
  PairData data;
  /// By point: whether x or y is a quotient whose denominator may be zero.
  std::vector<bool> unbounded;
};

/// Over the realizations that are done at all of the points, which must outlive the result.
SampledPair sample_pair(const Points& points, const MeasurePair& pair);

}  // namespace blinksweep::measures
