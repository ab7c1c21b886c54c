#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/moment.hpp"
#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/poisson_schedule.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::model {

/// The spikes that the tone brings to the granule cells, under one set of values.
class MossyInput {
 public:
  MossyInput(const Parameters& parameters, Seed seed);

  /// One word for each mossy spike into a block; to_index(word, slots of the block) is the cell
  /// it reaches. A Poisson total scattered uniformly gives each cell an independent Poisson count.
  /// `scratch` has scratch_size() words.
  [[nodiscard]] std::span<std::uint32_t> granule_events(std::size_t block, std::int64_t step,
                                                        Moment moment,
                                                        std::span<std::uint32_t> scratch) const;
  [[nodiscard]] std::size_t scratch_size() const;

 private:
  [[nodiscard]] PoissonSchedule block_schedule(std::size_t block) const;

  Parameters parameters_;
  GranuleLayout layout_;
  Seed seed_;
  PoissonSchedule full_block_;
  PoissonSchedule last_block_;
};

}  // namespace blinksweep::model
