#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/parameters.hpp"
#include "blinksweep/model/poisson.hpp"
#include "blinksweep/model/protocol.hpp"
#include "blinksweep/model/random.hpp"

namespace blinksweep::model {

GranuleLayout granule_layout(const Parameters& parameters);

/// The spikes that enter the network: the tone on the mossy fibres, and the puff.
class ExternalInput {
 public:
  ExternalInput(const Parameters& parameters, Seed seed);

  /// One word for each mossy spike into a block; to_index(word, slots of the block) is the cell
  /// it reaches. A Poisson total scattered uniformly gives each cell an independent Poisson count.
  /// `scratch` has scratch_size() words.
  [[nodiscard]] std::span<const std::uint32_t> granule_events(
      std::size_t block, std::int64_t step, Moment moment, std::span<std::uint32_t> scratch) const;
  [[nodiscard]] std::size_t scratch_size() const;

  /// The same spikes, as a count for each granule cell.
  [[nodiscard]] std::vector<int> granule_counts(std::int64_t step) const;

  [[nodiscard]] std::uint32_t nucleus_count(std::int64_t step, Moment moment) const;
  [[nodiscard]] std::uint32_t puff_count(std::int64_t step, Moment moment) const;

 private:
  /// A Poisson table for each step of a trial. Steps with the same mean share one.
  class Schedule {
   public:
    Schedule(double sources, const std::function<double(Moment)>& rate);
    [[nodiscard]] const PoissonTable& at(Moment moment) const;
    [[nodiscard]] std::uint32_t largest() const;

   private:
    std::vector<PoissonTable> tables_;
    std::vector<std::uint8_t> table_at_;  // the preparation, then each time of a trial
  };

  [[nodiscard]] Schedule block_schedule(std::size_t block) const;

  Parameters parameters_;
  GranuleLayout layout_;
  Seed seed_;
  Schedule full_block_;
  Schedule last_block_;
  Schedule nucleus_;
  Schedule puff_;
};

}  // namespace blinksweep::model
