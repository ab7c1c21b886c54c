#pragma once

#include <cstdint>
#include <vector>

#include "blinksweep/measures/estimate.hpp"

namespace blinksweep::measures {

/// The linear regression of one output's ranks on the ranks of all inputs.
struct RankRegression {
  /// For each input, its correlation with the output once the other inputs are taken out of both.
  std::vector<Estimate> partial_r;
  double r_squared = undefined;
};

/// One for each output. All series have a defined value at each of the same points, and intervals
/// come from resampling those. It needs two points more than there are inputs.
std::vector<RankRegression> regress_ranks(const std::vector<Series>& inputs,
                                          const std::vector<Series>& outputs, std::uint64_t seed);

}  // namespace blinksweep::measures
