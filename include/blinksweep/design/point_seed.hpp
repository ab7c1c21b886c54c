#pragma once

#include <cstdint>

#include "blinksweep/model/parameters.hpp"

namespace blinksweep::design {

/// The seed of a point's networks and noise. It is the sweep's own, unless the point has
/// `noise: per_point` or a `replicate`. The result decides stored bits, so it must never change.
std::uint64_t point_seed(std::uint64_t sweep_seed, const model::Parameters& point);

}  // namespace blinksweep::design
