#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "blinksweep/design/design.hpp"

/// Which points of a design came from which of its samples.
namespace blinksweep::design {

/// The points of one sample at one setting of the other axes. Only they are spread evenly, and may
/// be analysed together.
struct SampledGroup {
  std::size_t sample;              // the first of Design::samples with its ranges
  std::vector<std::size_t> fixed;  // the axes that it does not sample, but for the derived
  std::vector<std::size_t> points;
};

/// By sample, and then in the order of the points.
std::vector<SampledGroup> sampled_groups(const Design& design);

/// `wanted` with its ranges as `held` drew them, so that it has the same points. Unchanged if no
/// sample of `held` has those ranges.
Sample as_drawn_in(const Design& held, Sample wanted);

/// Names a sample of `held` whose points would mix with those of another sample in `other`.
std::vector<std::string> sample_differences(const Design& held, const Design& other);

}  // namespace blinksweep::design
