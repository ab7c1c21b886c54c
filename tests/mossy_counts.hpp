#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "blinksweep/model/granular/mossy_input.hpp"

namespace blinksweep::testing {

/// The mossy spikes of one step, as a count for each granule cell.
inline std::vector<int> mossy_counts(const model::MossyInput& input,
                                     const model::Parameters& parameters, std::int64_t step) {
  const model::GranuleLayout layout = model::granule_layout(parameters);
  const model::Moment moment = model::moment_of(parameters, step);
  std::vector<int> counts(layout.slots());
  std::vector<std::uint32_t> scratch(input.scratch_size());
  for (std::size_t block = 0; block < layout.blocks(); ++block) {
    const auto slots = static_cast<std::uint32_t>(layout.slots_in(block));
    for (const auto word : input.granule_events(block, step, moment, scratch))
      ++counts[layout.cell_at(layout.first_slot(block) + model::to_index(word, slots))];
  }
  counts.resize(layout.cells());
  return counts;
}

}  // namespace blinksweep::testing
