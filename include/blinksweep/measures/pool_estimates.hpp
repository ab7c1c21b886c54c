#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "blinksweep/measures/estimate.hpp"
#include "blinksweep/measures/pool.hpp"

namespace blinksweep::measures {

struct NamedEstimate {
  std::string name;
  Estimate estimate;
};

/// Throws std::out_of_range for an unknown name.
const Estimate& estimate_named(const std::vector<NamedEstimate>& estimates, std::string_view name);

/// Every measure of a pool in the table's order, each with the interval that its row asks for.
std::vector<NamedEstimate> estimates_of(const Pool& pool, std::uint64_t seed);

}  // namespace blinksweep::measures
