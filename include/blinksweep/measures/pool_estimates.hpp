#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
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

/// The estimates up to the one of this name, and those after it. CSV columns keep their places, so
/// they stand in the order in which they were added.
using Estimates = std::span<const NamedEstimate>;
std::pair<Estimates, Estimates> split_after(Estimates estimates, std::string_view name);

/// Every measure of a pool in the table's order, each with the interval that its row asks for.
std::vector<NamedEstimate> estimates_of(const Pool& pool, std::uint64_t seed);

}  // namespace blinksweep::measures
