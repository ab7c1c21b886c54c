#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "blinksweep/model/layout.hpp"
#include "blinksweep/model/plasticity.hpp"
#include "model/aligned_array.hpp"
#include "model/block_spikes.hpp"

namespace blinksweep::model {

/// The plastic synapses on the Purkinje cells, and the recent granule spikes that the rule needs.
/// All Purkinje cells see the same olive, so one number serves all of a granule cell's synapses.
/// It is the depression, 1 - J / J_0: near J_0, a float J could not hold a step of potentiation.
class ParallelFibres {
 public:
  /// Depressions are summed across clusters as whole multiples of this, so order cannot matter.
  static constexpr float depression_unit = 0x1p-20F;

  ParallelFibres(GranuleLayout layout, std::vector<float> recent_rates);

  /// A step's spikes. They outlast the LTD window, and at least the next step.
  std::span<RowBits> fired(std::int64_t step) {
    const auto index =
        static_cast<std::size_t>(step + history_steps_) % static_cast<std::size_t>(history_steps_);
    return std::span(history_).subspan(index * layout_.rows(), layout_.rows());
  }

  /// The history is too long to stay in the cache, so a block's rows are fetched before it writes.
  void prefetch_fired(std::size_t block, std::int64_t step) {
    constexpr std::size_t line = cache_line / sizeof(RowBits);
    const RowBits* const rows = &fired(step)[layout_.first_row(block)];
    for (std::size_t row = 0; row < layout_.rows_in(block) + line; row += line) {
      __builtin_prefetch(rows + row, 1);
    }
  }

  /// Writes each cluster's count of spikes and the depression that they carry, then changes the
  /// fibres that fired.
  void transmit(const BlockSpikes& spikes, PlasticityAction action, std::int32_t* depressions);

  /// Depresses a block's fibres for their spikes up to `step`. Returns the sum of the changes of
  /// J / J_0. `scratch` has a float for each slot of the block.
  double depress_recent(std::size_t block, std::int64_t step, float* scratch);

  [[nodiscard]] std::vector<float> weights() const;

 private:
  GranuleLayout layout_;
  std::vector<float> recent_rates_;
  std::int64_t history_steps_;
  AlignedArray<RowBits> history_;
  AlignedArray<float> depression_;
};

}  // namespace blinksweep::model
